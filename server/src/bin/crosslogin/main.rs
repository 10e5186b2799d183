//! The `crosslogin` program: the library, served on its own.

mod flags;

use std::{io::IsTerminal, net::SocketAddr, process::ExitCode};

use anyhow::Context;
use clap::Parser;
use crosslogin_server::BuildError;
use tokio::net::TcpListener;

use crate::flags::{Cli, Command, Serve};

#[tokio::main]
async fn main() -> ExitCode {
    let Cli { command } = Cli::parse();
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal())
        .with_target(false)
        .init();
    let outcome = match command {
        Command::Serve(flags) => serve(flags).await,
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error:#}");
    let wrong_call = matches!(error.downcast_ref(), Some(BuildError::Setting { .. }));
    ExitCode::from(if wrong_call { 2 } else { 1 })
}

async fn serve(flags: Serve) -> anyhow::Result<()> {
    let crosslogin = flags.builder().build().await?;
    let listener = TcpListener::bind(flags.listen).await.with_context(|| {
        format!("cannot listen on {}; choose another with --listen", flags.listen)
    })?;
    let address = listener.local_addr()?;
    tracing::info!("listening on {address}, for {}", flags.public_url);

    let app = crosslogin.router::<()>();
    axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>())
        .with_graceful_shutdown(async move {
            told_to_stop().await;
            tracing::info!("stopping");
            crosslogin.release_held_requests();
        })
        .await?;
    Ok(())
}

async fn told_to_stop() {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        if let Ok(mut terminate) = signal(SignalKind::terminate()) {
            return tokio::select! {
                _ = terminate.recv() => {}
                _ = tokio::signal::ctrl_c() => {}
            };
        }
    }
    let _ = tokio::signal::ctrl_c().await;
}
