//! Serves a single-page app from a folder, with one protected API route.

use std::net::SocketAddr;

use axum::{Router, routing::get};
use crosslogin_server::{Crosslogin, LoggedIn, Signup};
use tokio::{net::TcpListener, signal::ctrl_c};
use tower_http::services::ServeDir;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::args().nth(1).ok_or("name the folder to serve")?;
    let port = std::env::var("PORT").unwrap_or("8080".into());
    let crosslogin = Crosslogin::builder(format!("http://localhost:{port}"))
        .signup(Signup::Open)
        .danger_allow_token(true)
        .build()
        .await?;
    let app = Router::new()
        .route("/api/hello", get(async |LoggedIn(account)| format!("Hello, {}", account.name)))
        .merge(crosslogin.router())
        .fallback_service(ServeDir::new(folder))
        .with_state(crosslogin.clone());

    let listener = TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    println!("Open http://localhost:{port}");
    let app = app.into_make_service_with_connect_info::<SocketAddr>();
    axum::serve(listener, app).with_graceful_shutdown(crosslogin.shutdown_signal(ctrl_c())).await?;
    Ok(crosslogin.close().await?)
}
