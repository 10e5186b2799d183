//! Jotter: a small service that uses Crosslogin as any other would.

mod mailbox;
mod name_tag;
mod notes;
mod pages;
mod payment;
mod playground;

use std::{
    net::{Ipv4Addr, SocketAddr},
    path::PathBuf,
    time::Duration,
};

use anyhow::{Context, anyhow, ensure};
use axum::{
    Router,
    http::{HeaderValue, header},
};
use clap::Parser;
use crosslogin_server::{Crosslogin, Mail, Signup};
use tokio::net::TcpListener;
use tower_http::{compression::CompressionLayer, set_header::SetResponseHeaderLayer};

const CSP: &str = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; \
    base-uri 'none'; frame-ancestors 'self'";

/// Serves the Crosslogin demo site on localhost.
#[derive(Parser)]
struct Flags {
    /// The port to listen on. With 0, the system picks one
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// The https URL of a reverse proxy or tunnel, for trying a real phone
    #[arg(long, env = "DEMO_URL")]
    public_url: Option<String>,
    /// The folder for accounts and sessions
    #[arg(long, default_value = "target/demo")]
    data: PathBuf,
    /// The folder of pages that `./just spa` builds
    #[arg(long, default_value = "demo-site/dist")]
    spa: PathBuf,
    /// Start before those pages are built, and show a waiting page until they are
    #[arg(long)]
    spa_pending: bool,
    /// Seconds allowed for approving a login
    #[arg(long, default_value_t = 120)]
    login_ttl: u64,
    /// Require the verification URL of a same-network browser too
    #[arg(long)]
    ignore_near: bool,
    /// Take a cross-device login only from a paired or an enrolled browser
    #[arg(long)]
    known_browsers_only: bool,
}

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let flags = Flags::parse();
    let may_start = flags.spa_pending || pages::are_built(&flags.spa);
    ensure!(may_start, "{} has no pages; run `./just spa`", flags.spa.display());
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, flags.port)).await;
    let listener = listener.with_context(|| format!("cannot listen on port {}", flags.port))?;
    let local = format!("http://localhost:{}", listener.local_addr()?.port());
    let origin = flags.public_url.unwrap_or(local).trim_end_matches('/').to_owned();

    std::fs::create_dir_all(&flags.data)?;
    let database = |file: &str| format!("sqlite://{}", flags.data.join(file).display());
    let server = |file: &str| {
        Crosslogin::builder(&origin)
            .database(database(file))
            .signup(Signup::Open)
            .danger_allow_token(true)
    };
    let crosslogin = server("site.db")
        .name("Jotter")
        .login_ttl(Duration::from_secs(flags.login_ttl))
        .count_near(!flags.ignore_near)
        .known_browsers_only(flags.known_browsers_only)
        .short_url(true)
        .landing("/welcome")
        .passwords(true)
        .web_identity(true)
        .oidc(true)
        .mail(Mail::Folder(flags.data.join("mail")))
        .build()
        .await?;
    let playground = playground::router(server("playground.db").cookie_name("playground")).await?;
    let name_tag = name_tag::router(crosslogin.admin(), &origin).await;
    let name_tag = name_tag.map_err(|error| anyhow!("Name Tag cannot be registered: {error}"))?;
    let payment = payment::router(crosslogin.clone());
    let app = as_pages(pages::router(flags.spa).merge(playground).merge(name_tag).merge(payment))
        .merge(notes::router(crosslogin.clone()))
        .merge(mailbox::router(flags.data.join("mail")))
        .merge(crosslogin.router());

    println!("Start at {origin}/playground, then try the demo site at {origin}");
    axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?;
    Ok(())
}

fn as_pages(router: Router) -> Router {
    let set =
        |name, value| SetResponseHeaderLayer::if_not_present(name, HeaderValue::from_static(value));
    router
        .layer(set(header::CONTENT_SECURITY_POLICY, CSP))
        .layer(set(header::CACHE_CONTROL, "no-cache"))
        .layer(CompressionLayer::new())
}
