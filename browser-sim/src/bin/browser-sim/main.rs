//! The `browser-sim` command.

mod dialog;

use std::{path::PathBuf, process::ExitCode};

use browser_sim::{Advance, Delivery, Options};
use clap::{Args, Parser, Subcommand, ValueEnum};
use crosslogin_protocol::{Origin, SameOriginPath};
use crosslogin_sim_kit::terminal;

use crate::dialog::Dialog;

/// Plays the browser in a Crosslogin login.
#[derive(Parser)]
#[command(name = "browser-sim", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a QR code, then the digits, and end with a cookie or a token
    Login(Login),
}

#[derive(Args)]
struct Login {
    /// The service, such as https://shop.example
    origin: Origin,
    /// Also write the QR code to this image
    #[arg(long, value_name = "FILE.png")]
    qr: Option<PathBuf>,
    /// What to end with
    #[arg(long, default_value = "cookie")]
    deliver: DeliverFlag,
    /// With "manual", each line of input is a press of the button
    #[arg(long, default_value = "auto")]
    advance: AdvanceFlag,
    /// Print one line of JSON for each event
    #[arg(long)]
    json: bool,
    /// Where the app authenticates [default: from the well-known file]
    #[arg(long, value_name = "PATH")]
    login_path: Option<SameOriginPath>,
    /// Where the browser claims [default: from the well-known file]
    #[arg(long, value_name = "PATH")]
    claim_path: Option<SameOriginPath>,
    /// Where the app approves [default: from the well-known file]
    #[arg(long, value_name = "PATH")]
    approve_path: Option<SameOriginPath>,
    /// Where the browser gets its session [default: from the well-known file]
    #[arg(long, value_name = "PATH")]
    finalize_path: Option<SameOriginPath>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DeliverFlag {
    Cookie,
    Token,
}

#[derive(Clone, Copy, ValueEnum)]
enum AdvanceFlag {
    Auto,
    Manual,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let Command::Login(flags) = Cli::parse().command;
    terminal::run(login(flags)).await
}

async fn login(flags: Login) -> anyhow::Result<()> {
    let mut options = Options::new(flags.origin);
    options.login = flags.login_path;
    options.claim = flags.claim_path;
    options.approve = flags.approve_path;
    options.finalize = flags.finalize_path;
    options.deliver = match flags.deliver {
        DeliverFlag::Cookie => Delivery::Cookie,
        DeliverFlag::Token => Delivery::Token,
    };
    options.advance = match flags.advance {
        AdvanceFlag::Auto => Advance::Auto,
        AdvanceFlag::Manual => Advance::Manual,
    };
    let mut dialog = Dialog::new(&options, flags.qr, flags.json);
    let outcome = browser_sim::login(&options, &mut dialog).await;
    dialog.finish(outcome)
}
