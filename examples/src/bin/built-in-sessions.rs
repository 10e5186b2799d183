//! An axum service that leaves accounts and sessions to Crosslogin.

use std::net::SocketAddr;

use axum::{Router, routing::get};
use crosslogin_server::{Crosslogin, RequireLogin, Signup};
use tokio::{net::TcpListener, signal::ctrl_c};

async fn home(RequireLogin(session): RequireLogin) -> String {
    format!("Hello, {}", session.account().name)
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::var("PORT").unwrap_or("8080".into());
    let public_url = format!("http://localhost:{port}");
    let crosslogin = Crosslogin::builder(&public_url).signup(Signup::Open).build().await?;
    let app = Router::new().route("/", get(home)).merge(crosslogin.router());
    let app = app.with_state(crosslogin.clone());

    let listener = TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    println!("Open {public_url}");
    let app = app.into_make_service_with_connect_info::<SocketAddr>();
    axum::serve(listener, app).with_graceful_shutdown(crosslogin.shutdown_signal(ctrl_c())).await?;
    Ok(crosslogin.close().await?)
}
