//! The `crosslogin` program: a standalone server built on the library, and the operator's commands.

mod accounts;
mod apply;
mod backup;
mod clients;
mod connections;
mod develop;
mod doctor;
mod duration;
mod events;
mod flags;
mod healthcheck;
mod invitations;
#[cfg(feature = "joint-credential")]
mod joint;
mod mistyped;
mod operate;
mod serve;
mod upstream;
mod variables;

use std::{io::IsTerminal, process::ExitCode};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use crosslogin_protocol::text::printable;
use crosslogin_server::BuildError;
use tracing::{Level, level_filters::LevelFilter};
use tracing_subscriber::{filter::Targets, layer::SubscriberExt, util::SubscriberInitExt};

use crate::{flags::LogFormat, operate::remark};

/// Lets people log in to a website with another device.
#[derive(Parser)]
#[command(name = "crosslogin", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the login server
    Serve(Box<flags::Serve>),
    /// Run the server for an adapter in development: print its port, and stop when standard input closes. Takes the same settings as serve
    Develop(Box<flags::Serve>),
    /// Check the database, the mail server and the public URL. Takes the same settings as serve
    Doctor(Box<flags::Serve>),
    /// Exit with status 0 if the server on this machine is ready
    Healthcheck(healthcheck::Flags),
    /// Print the OpenAPI document
    Openapi,
    #[command(flatten)]
    Operate(Box<operate::Command>),
}

#[tokio::main]
async fn main() -> ExitCode {
    let definition = Cli::command();
    let warnings = variables::warnings(&definition);
    let matches = variables::normalize(definition).try_get_matches();
    let command = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli.command,
        Err(error) => {
            let causes = warnings.iter().filter(|_| error.use_stderr());
            causes.for_each(|warning| remark(format!("warning: {}", printable(warning))));
            error.exit()
        }
    };
    start_log(&command);
    if let Command::Serve(_) | Command::Develop(_) | Command::Doctor(_) = command {
        warnings.iter().for_each(|warning| tracing::warn!("{}", printable(warning)));
    }
    let outcome = match command {
        Command::Serve(flags) => serve::run(*flags).await,
        Command::Develop(flags) => develop::run(*flags).await,
        Command::Doctor(flags) => doctor::run(*flags).await,
        Command::Healthcheck(flags) => healthcheck::run(&flags),
        Command::Openapi => operate::print(crosslogin_server::openapi()),
        Command::Operate(command) => operate::run(*command).await,
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    remark(format!("error: {}", printable(&format!("{error:#}"))));
    let is_usage_error = matches!(error.downcast_ref(), Some(BuildError::Setting { .. }));
    ExitCode::from(if is_usage_error { 2 } else { 1 })
}

fn start_log(command: &Command) {
    // If the log's disk is full, reporting the failed write to that same disk would panic in the
    // middle of a request.
    let log = tracing_subscriber::fmt().log_internal_errors(false).with_writer(std::io::stderr);
    let colour = std::io::stderr().is_terminal();
    // webauthn-rs logs whole credentials, whose length the sender controls. The server logs the
    // result of each authentication itself.
    let filter =
        Targets::new().with_default(Level::INFO).with_target("webauthn_rs", LevelFilter::OFF);
    match command {
        Command::Serve(flags) => match flags.operations.log_format {
            LogFormat::Text => log.with_ansi(colour).finish().with(filter).init(),
            LogFormat::Json => log.json().flatten_event(true).finish().with(filter).init(),
        },
        _ => log
            .with_ansi(colour)
            .with_max_level(Level::WARN)
            .without_time()
            .with_target(false)
            .init(),
    }
}
