//! Serves a single-page app from a folder, with one protected API route.

use std::net::SocketAddr;

use axum::{Router, routing::get};
use crosslogin_server::{Crosslogin, LoggedIn, Signup};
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
        .with_state(crosslogin);

    let listener = tokio::net::TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    println!("Open http://localhost:{port}");
    Ok(axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?)
}
