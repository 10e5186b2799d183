//! `crosslogin serve`.

use std::{net::SocketAddr, sync::Arc, time::Duration};

use anyhow::Context;
use axum::{
    Router,
    extract::{MatchedPath, Request},
    middleware::{self, Next},
    response::{Redirect, Response},
    routing::get,
};
use crosslogin_server::Crosslogin;
use metrics_exporter_prometheus::PrometheusBuilder;
use tokio::sync::Semaphore;
use url::Url;

use crate::{connections, flags::Serve, mistyped};

/// The limit on open files to ask for. It is more than the server uses at full capacity.
const FILES_WANTED: u64 = 32_768;
const METRICS_CONNECTIONS: usize = 32;
const METRICS_IDLE: Duration = Duration::from_secs(15);

pub(crate) async fn run(flags: Serve) -> anyhow::Result<()> {
    run_until(flags, |_| Ok(std::future::pending())).await
}

/// Calls `listening` once the server listens, and serves until a signal arrives or the future from
/// `listening` ends.
pub(crate) async fn run_until<F: Future<Output = ()>>(
    flags: Serve,
    listening: impl FnOnce(SocketAddr) -> anyhow::Result<F>,
) -> anyhow::Result<()> {
    // Failure is harmless: the server derives its capacity limits from whatever limit is in force.
    let _ = rlimit::increase_nofile_limit(FILES_WANTED);
    // The recorder must be installed before the background tasks start, because they set gauges.
    if let Some(address) = flags.operations.metrics_listen {
        serve_metrics(address)?;
    }
    let setup = flags.setup.read()?;
    let crosslogin = flags.builder()?.build().await?;
    let served = async {
        if let Some(setup) = setup {
            flags.setup.apply(&setup, crosslogin.admin()).await?;
        }
        serve(&crosslogin, &flags, listening).await
    };
    let served = served.await;
    let closed = crosslogin.close().await;
    served?;
    Ok(closed?)
}

async fn serve<F: Future<Output = ()>>(
    crosslogin: &Crosslogin,
    flags: &Serve,
    listening: impl FnOnce(SocketAddr) -> anyhow::Result<F>,
) -> anyhow::Result<()> {
    let mut app = crosslogin.router().fallback_service(mistyped::fallback(crosslogin.path("go/")));
    if !flags.applications.adapter {
        app = app.route("/", get(Redirect::temporary(&crosslogin.path("account"))));
    }
    if flags.operations.metrics_listen.is_some() {
        app = app.layer(middleware::from_fn(count_request));
    }
    let listener = connections::listen(flags.listen).with_context(|| {
        format!("cannot listen on {}; choose another with --listen", flags.listen)
    })?;
    // The signal handlers are installed before "listening" is logged, because a supervisor that
    // reads that line may send a signal at once.
    let stop = stop_signal()?;
    tracing::info!("listening on {}, for {}", listener.local_addr()?, flags.public_url);
    let finished = listening(listener.local_addr()?)?;

    if flags.upstream.is_on() {
        let url = |route| Url::parse(&flags.public_url)?.join(&crosslogin.path(route));
        tracing::info!(
            "the upstream provider needs the redirect URI {}, and the back-channel logout URI {}. \
             `crosslogin doctor` checks the set-up",
            url("upstream/callback")?,
            url("upstream/logout")?
        );
    } else if flags.applications.login_path.is_none() && !flags.applications.adapter {
        let accounts = crosslogin.admin().accounts(1).await;
        if accounts.is_ok_and(|accounts| accounts.is_empty()) {
            tracing::info!(
                "There are no accounts yet. Make an administrator with `crosslogin invite NAME --admin`, \
                 given the same --database. They can do the rest at {}.",
                Url::parse(&flags.public_url)?.join(&crosslogin.path("admin"))?
            );
        }
    }
    if flags.applications.oidc {
        tracing::info!(
            "the OpenID Connect issuer is {}; add applications with `crosslogin clients add`",
            Url::parse(&flags.public_url)?.origin().ascii_serialization()
        );
    }
    let stopping = async {
        tokio::select! {
            () = stop => {}
            () = finished => {}
        }
        tracing::info!("stopping");
        crosslogin.release_held_requests();
    };
    let admit =
        |ip_address| crosslogin.admit(ip_address).map(|permit| (permit.idle_timeout(), permit));
    connections::serve(listener, app, admit, stopping).await;
    Ok(())
}

fn serve_metrics(address: SocketAddr) -> anyhow::Result<()> {
    let listener = connections::listen(address).with_context(|| {
        format!("cannot listen on {address}; choose another with --metrics-listen")
    })?;
    let recorder = PrometheusBuilder::new().install_recorder()?;
    let app = Router::new().route("/metrics", get(async move || recorder.render()));
    let permits = Arc::new(Semaphore::new(METRICS_CONNECTIONS));
    let admit = move |_| Some((METRICS_IDLE, permits.clone().try_acquire_owned().ok()?));
    tokio::spawn(connections::serve(listener, app, admit, std::future::pending()));
    Ok(())
}

/// Counts a request by its matched route. Counting by path would let any caller create metric labels.
async fn count_request(route: Option<MatchedPath>, request: Request, next: Next) -> Response {
    let response = next.run(request).await;
    let route = route.as_ref().map_or("other", MatchedPath::as_str).to_owned();
    let status = response.status().as_str().to_owned();
    metrics::counter!("crosslogin_requests_total", "route" => route, "status" => status)
        .increment(1);
    response
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
