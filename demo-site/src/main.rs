//! Jotter: a small service that uses Crosslogin as any other would.

mod notes;

use std::{
    net::{Ipv4Addr, SocketAddr},
    path::PathBuf,
    time::Duration,
};

use anyhow::{Context, ensure};
use axum::{
    Router,
    http::{HeaderValue, StatusCode, header},
    response::Html,
    routing::get,
};
use clap::Parser;
use crosslogin_server::{Crosslogin, Signup};
use tokio::net::TcpListener;
use tower_http::{
    compression::CompressionLayer, services::ServeDir, set_header::SetResponseHeaderLayer,
};

const SHELL: Html<&str> = Html(include_str!("../static/index.html"));
const STYLE: &str = include_str!("../static/site.css");
const POLICY: &str = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; \
    base-uri 'none'; frame-ancestors 'none'";

/// Serves the Crosslogin demo site on localhost.
#[derive(Parser)]
struct Flags {
    /// The port to listen on. With 0, the system picks one
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// Where accounts and sessions are kept
    #[arg(long, default_value = "sqlite://demo.db")]
    database: String,
    /// The folder that `./just spa` writes
    #[arg(long, default_value = "demo-site/dist")]
    spa: PathBuf,
    /// Seconds to approve a login
    #[arg(long, default_value_t = 120)]
    login_ttl: u64,
}

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let flags = Flags::parse();
    let built = flags.spa.join("start.js").exists();
    ensure!(built, "{} has no pages; run `./just spa`", flags.spa.display());
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, flags.port)).await;
    let listener = listener.with_context(|| format!("cannot listen on port {}", flags.port))?;
    let origin = format!("http://localhost:{}", listener.local_addr()?.port());

    let crosslogin = Crosslogin::builder(&origin)
        .name("Jotter")
        .database(flags.database)
        .signup(Signup::Open)
        .danger_allow_token(true)
        .login_ttl(Duration::from_secs(flags.login_ttl))
        .landing("/welcome")
        .build()
        .await?;
    let app = pages(flags.spa).merge(notes::router(crosslogin.clone())).merge(crosslogin.router());

    println!("Jotter is at {origin}");
    axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?;
    Ok(())
}

fn pages(spa: PathBuf) -> Router {
    let set =
        |name, value| SetResponseHeaderLayer::overriding(name, HeaderValue::from_static(value));
    let shell = ["/", "/login", "/notes", "/welcome"].into_iter();
    shell
        .fold(Router::new(), |router, path| router.route(path, get(SHELL)))
        .route("/site.css", get(([(header::CONTENT_TYPE, "text/css")], STYLE)))
        .nest_service("/spa", ServeDir::new(spa))
        .fallback((StatusCode::NOT_FOUND, SHELL))
        .layer(set(header::CONTENT_SECURITY_POLICY, POLICY))
        .layer(set(header::CACHE_CONTROL, "no-cache"))
        .layer(CompressionLayer::new())
}
