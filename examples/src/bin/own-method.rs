//! A service's own authentication method: the app presents a long random key from the service.

use std::net::SocketAddr;

use crosslogin_server::{Account, Crosslogin, Error, Method, Progress, Step, async_trait};
use subtle::ConstantTimeEq;
use tokio::{net::TcpListener, signal::ctrl_c};

struct StaffKey(String);

#[derive(serde::Deserialize)]
struct Request {
    key: String,
}

#[async_trait]
impl Method for StaffKey {
    fn name(&self) -> &str {
        "staff-key"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let Request { key } = step.fields()?;
        if !bool::from(key.as_bytes().ct_eq(self.0.as_bytes())) {
            return Err(Error::refused("That is not the staff key."));
        }
        let account = Account { id: "staff-1".into(), name: "Front desk".into() };
        Ok(Progress::Authenticated(account.into()))
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let key = std::env::var("STAFF_KEY").ok().filter(|key| key.len() >= 32);
    let key = key.ok_or("set STAFF_KEY to at least 32 random characters")?;
    let port = std::env::var("PORT").unwrap_or("8080".into());
    let origin = format!("http://localhost:{port}");
    let crosslogin = Crosslogin::builder(&origin).method(StaffKey(key)).build().await?;
    let app = crosslogin.router::<()>();

    let listener = TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    println!("Open {origin}/crosslogin/signin");
    let app = app.into_make_service_with_connect_info::<SocketAddr>();
    axum::serve(listener, app).with_graceful_shutdown(crosslogin.shutdown_signal(ctrl_c())).await?;
    Ok(crosslogin.close().await?)
}
