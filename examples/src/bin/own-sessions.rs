//! An axum service that keeps its own users and sessions.

use std::{collections::HashMap, net::SocketAddr, sync::Arc, time::Duration};

use axum::{
    Router,
    response::{Html, Redirect},
    routing::{get, post},
};
use crosslogin_server::{Crosslogin, Error, Grant, SessionIssuer, Signup, async_trait};
use tokio::{net::TcpListener, signal::ctrl_c, sync::Mutex};
use tower_sessions::{MemoryStore, Session, SessionManagerLayer, cookie::SameSite};

/// Stands in for your user table: a user's number, by Crosslogin's account id.
type Users = Mutex<HashMap<String, usize>>;

struct Issuer(Users, MemoryStore);

#[async_trait]
impl SessionIssuer for Issuer {
    async fn issue(&self, grant: &Grant) -> Result<crosslogin_server::Session, Error> {
        let mut users = self.0.lock().await;
        let next = users.len() + 1;
        let user = *users.entry(grant.account().id.clone()).or_insert(next);

        // Always create a new session. Reusing the browser's would allow session fixation.
        let session = Session::new(None, Arc::new(self.1.clone()), None);
        session.insert("user", user).await?;
        session.save().await?;
        let id = session.id().ok_or("the session has no id")?;
        Ok(crosslogin_server::Session::new(id.to_string(), Duration::from_secs(8 * 3600)))
    }
}

async fn home(session: Session) -> Html<String> {
    Html(match session.get::<usize>("user").await {
        Ok(Some(user)) => format!(
            "<h1>You are user {user}</h1><form method=post action=/logout><button>Log out</button></form>"
        ),
        _ => r#"<a href="/crosslogin/signin">Log in</a>"#.into(),
    })
}

async fn log_out(session: Session) -> Result<Redirect, Error> {
    session.flush().await?;
    Ok(Redirect::to("/"))
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::var("PORT").unwrap_or("8080".into());
    let store = MemoryStore::default();
    let crosslogin = Crosslogin::builder(format!("http://localhost:{port}"))
        .signup(Signup::Open)
        .session_issuer(Issuer(Users::default(), store.clone()))
        .build()
        .await?;
    let sessions = SessionManagerLayer::new(store)
        .with_name(crosslogin.cookie_name().to_owned())
        .with_same_site(SameSite::Lax);
    let app = Router::new()
        .route("/", get(home))
        .route("/logout", post(log_out))
        .layer(sessions)
        .merge(crosslogin.router());

    let listener = TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    println!("Open http://localhost:{port}");
    let app = app.into_make_service_with_connect_info::<SocketAddr>();
    axum::serve(listener, app).with_graceful_shutdown(crosslogin.shutdown_signal(ctrl_c())).await?;
    Ok(crosslogin.close().await?)
}
