//! The `browser-sim` command.

mod dialog;

use std::{path::PathBuf, process::ExitCode};

use browser_sim::{Advance, Delivery, Options, Profile};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, error::ErrorKind};
use crosslogin_protocol::{Origin, SameOriginPath};
use crosslogin_sim_kit::terminal;

use crate::dialog::Dialog;

/// Simulates the browser in a cross-device login.
#[derive(Parser)]
#[command(name = "browser-sim", version)]
struct Cli {
    /// The folder for pairings and cookies. Without it, the browser is neither paired nor
    /// remembered
    #[arg(long, global = true, value_name = "DIR")]
    profile: Option<PathBuf>,
    /// Also write the QR code to this image
    #[arg(long, global = true, value_name = "FILE.png")]
    qr: Option<PathBuf>,
    /// Print one line of JSON for each event
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a QR code, then the digits, and print the session cookie or bearer token
    Login(Box<Login>),
    /// Open the verification URL that the app shows, as a new tab would. Use the login's --profile
    Open {
        /// The verification URL, such as shop.example/crosslogin/go/7K2M-XH9D
        #[arg(value_name = "URL", value_parser = parse_verification_url)]
        address: (Origin, SameOriginPath),
    },
    /// Make a pairing, and show the pairing code for the app. Let nobody else see that code
    Pair {
        /// Pair with this site's phone page, instead of with an app for all sites
        #[arg(long, value_name = "ORIGIN")]
        site: Option<Origin>,
    },
    /// List the pairings
    Pairings,
    /// Remove a pairing
    Unpair { id: String },
}

#[derive(Args)]
struct Login {
    /// The service, such as https://shop.example
    origin: Origin,
    /// How the session is delivered
    #[arg(long, default_value = "cookie")]
    deliver: DeliverFlag,
    /// How the login advances. With "manual", each line of input is a press of the button
    #[arg(long, default_value = "auto")]
    advance: AdvanceFlag,
    /// Ask before a remembered browser logs in to a different account [default: on in a terminal]
    #[arg(long)]
    guard: bool,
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
    terminal::run(run(Cli::parse())).await
}

async fn run(cli: Cli) -> anyhow::Result<()> {
    let profile = cli.profile.map(Profile::new);
    let mut dialog = Dialog::new(cli.qr, cli.json);
    let missing =
        || Cli::command().error(ErrorKind::MissingRequiredArgument, "give --profile DIR").exit();
    let required = || profile.as_ref().unwrap_or_else(missing);
    match cli.command {
        Command::Login(flags) => login(*flags, profile.as_ref(), dialog).await,
        Command::Open { address: (origin, path) } => {
            let mut options = Options::new(origin);
            options.profile = profile;
            options.asks = true;
            let outcome = browser_sim::open(&options, path, &mut dialog).await;
            dialog.finish(outcome, options.deliver)
        }
        Command::Pair { site } => {
            let pairing = required().pair(site.as_ref())?;
            // A pairing that no app has would make this browser refuse every app.
            dialog
                .show_pairing(&pairing)
                .inspect_err(|_| drop(required().unpair(&pairing.id())))?;
            Ok(())
        }
        Command::Pairings => {
            terminal::list_pairings(&required().pairings()?);
            Ok(())
        }
        Command::Unpair { id } => terminal::report_unpairing(required().unpair(&id)?, &id),
    }
}

async fn login(flags: Login, profile: Option<&Profile>, mut dialog: Dialog) -> anyhow::Result<()> {
    let mut options = Options::new(flags.origin);
    options.pairings = profile.map(Profile::pairings).transpose()?.unwrap_or_default();
    options.profile = profile.cloned();
    // A script that does not expect the question would wait for ever.
    options.asks = flags.guard || dialog.is_interactive();
    // A script may wait for the digits before it opens the verification URL.
    options.shows_address_first = dialog.is_interactive();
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
    dialog.advance = options.advance;
    let outcome = browser_sim::login(&options, &mut dialog).await;
    dialog.finish(outcome.map(Some), options.deliver)
}

/// Parses a verification URL. As in an address bar, the scheme may be left out.
fn parse_verification_url(text: &str) -> Result<(Origin, SameOriginPath), String> {
    let (scheme, rest) = text.trim().split_once("://").unwrap_or(("https", text.trim()));
    let (host, path) = rest.split_at(rest.find('/').ok_or("it has no path; type all of it")?);
    let origin =
        format!("{scheme}://{host}").parse::<Origin>().map_err(|error| error.to_string())?;
    Ok((origin, path.parse::<SameOriginPath>().map_err(|error| error.to_string())?))
}
