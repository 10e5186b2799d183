//! The `crosslogin` program: the library served on its own, and an operator's commands.

mod connections;
mod flags;
mod healthcheck;
#[cfg(feature = "joint-credential")]
mod joint;
mod operate;
mod serve;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use crosslogin_protocol::text::printable;
use crosslogin_server::BuildError;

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
    /// Exit with 0 if the server on this machine is ready
    Healthcheck(healthcheck::Flags),
    /// Print the OpenAPI document
    Openapi,
    #[command(flatten)]
    Operate(operate::Command),
}

#[tokio::main]
async fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Serve(flags) => serve::run(*flags).await,
        Command::Healthcheck(flags) => healthcheck::run(&flags),
        Command::Openapi => operate::print(crosslogin_server::openapi()),
        Command::Operate(command) => operate::run(command).await,
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {}", printable(&format!("{error:#}")));
    let wrong_call = matches!(error.downcast_ref(), Some(BuildError::Setting { .. }));
    ExitCode::from(if wrong_call { 2 } else { 1 })
}
