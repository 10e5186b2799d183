//! The playground's pages, and a separate server whose clock and client IP addresses the page
//! controls.

use std::{
    net::SocketAddr,
    sync::Arc,
    time::{Duration, SystemTime},
};

use axum::{
    Router,
    extract::{ConnectInfo, Request},
    http::header,
    middleware::map_request,
    routing::{get, post},
};
use crosslogin_server::{BuildError, Builder, Clock, Sleep, Timestamp};
use tokio::sync::watch;

const SKIP: Duration = Duration::from_secs(120);

macro_rules! files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../playground/", $name)))),*]
    };
}

pub(crate) async fn router(server: Builder) -> Result<Router, BuildError> {
    let clock = SkippingClock::default();
    let server = server.name("Playground").login_ttl(SKIP).clock(clock.clone()).build().await?;
    let skip = move || async move { clock.0.send_modify(|skipped| *skipped += SKIP) };
    let mut router = Router::new()
        // Unlike a real service's, this router is nested, so the page adds this prefix to every
        // path.
        .nest("/playground/server", server.router().layer(map_request(set_client_ip_address)))
        .route("/playground/skip", post(skip));

    for (name, text) in files!(
        "index.html",
        "pane.html",
        "playground.css",
        "main.js",
        "passkey.js",
        "scene.js",
        "stages.js",
        "trace.js",
        "wire.js"
    ) {
        let kind = name.rsplit('.').next().unwrap_or_default().replace("js", "javascript");
        let headers = [(header::CONTENT_TYPE, format!("text/{kind}; charset=utf-8"))];
        let path = format!("/playground/{name}").replace("/index.html", "");
        router = router.route(&path, get((headers, text)));
    }
    Ok(router)
}

/// Sets the client IP address from a header. All parties run in one page, so each request says
/// which of three networks it simulates.
async fn set_client_ip_address(mut request: Request) -> Request {
    let headers = request.headers_mut();
    let network = match headers.get("playground-place").map(|value| value.as_bytes()) {
        Some(b"office") => [198, 51, 100, 1],
        Some(b"abroad") => [192, 0, 2, 1],
        _ => [203, 0, 113, 1],
    };
    // A tunnel's forwarding headers would make every client IP address unknown.
    for name in ["forwarded", "x-forwarded-for", "x-real-ip"] {
        headers.remove(name);
    }
    request.extensions_mut().insert(ConnectInfo(SocketAddr::from((network, 0))));
    request
}

/// The system's time, plus all the time that the page has skipped.
#[derive(Clone, Default)]
struct SkippingClock(Arc<watch::Sender<Duration>>);

#[expect(clippy::disallowed_methods, reason = "this is the playground's clock")]
impl Clock for SkippingClock {
    fn now(&self) -> Timestamp {
        let elapsed = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH);
        Timestamp::from_millis(0) + elapsed.unwrap_or_default() + *self.0.borrow()
    }

    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_> {
        Box::pin(async move {
            let mut skips = self.0.subscribe();
            while self.now() < moment {
                tokio::select! {
                    () = tokio::time::sleep(self.now().until(moment)) => {}
                    _ = skips.changed() => {}
                }
            }
        })
    }
}
