//! The `app-sim` command.

mod prompts;

use std::{io::Read, panic, path::PathBuf, process::ExitCode, thread};

use anyhow::{Context, bail};
use app_sim::{Entry, Phone, camera};
use clap::{CommandFactory, Parser, Subcommand, ValueEnum, error::ErrorKind};
use crosslogin_protocol::{Link, Origin, OriginError};
use crosslogin_sim_kit::terminal;

use crate::prompts::Prompts;

const MAX_IMAGE_BYTES: u64 = 256 * 1024 * 1024;

/// Plays the phone's app in a Crosslogin login, with a software passkey.
#[derive(Parser)]
#[command(name = "app-sim", version)]
struct Cli {
    /// The folder for passkeys [default: crosslogin/app-sim in your data folder]
    #[arg(long, global = true, value_name = "DIR")]
    vault: Option<PathBuf>,
    /// Confirm the service without asking. A login still needs its digits
    #[arg(long, global = true)]
    yes: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make an account, or join one through an invitation or a mailed link
    Register {
        /// The service, such as https://shop.example, or the link
        #[arg(value_name = "ORIGIN|LINK", value_parser = service)]
        service: (Origin, Option<String>),
        /// The new account's name. A link brings its own
        #[arg(long)]
        name: Option<String>,
    },
    /// Answer a browser's QR code, then approve with its two digits
    Scan {
        /// A PNG or JPEG image of the code, or the link in it
        #[arg(value_name = "IMAGE|LINK")]
        code: PathBuf,
        /// How to authenticate
        #[arg(long, value_name = "NAME", default_value = "passkey")]
        method: MethodFlag,
        /// The account to use, when the vault has several for the service
        #[arg(long, value_name = "NAME")]
        account: Option<String>,
        /// Make a new account with this name, and log the browser in to it
        #[arg(long, value_name = "NAME", conflicts_with = "account")]
        sign_up: Option<String>,
        /// The browser is your own, and may add a passkey
        #[arg(long)]
        my_computer: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodFlag {
    Passkey,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().name() != Some(camera::THREAD_NAME) {
            report(panic);
        }
    }));
    terminal::run(run(Cli::parse())).await
}

async fn run(cli: Cli) -> anyhow::Result<()> {
    let default = || Some(dirs::data_dir()?.join("crosslogin").join("app-sim"));
    let vault = cli.vault.or_else(default);
    let phone = Phone::new(vault.context("There is no home folder. Name one with --vault.")?);
    let mut prompts = Prompts::new(cli.yes);
    match cli.command {
        Command::Register { service: (origin, code), name } => {
            let entry = code.as_deref().map(Entry::Code).or(name.as_deref().map(Entry::Name));
            let missing = "give --name, or a link with a code";
            let entry = entry.unwrap_or_else(|| {
                Cli::command().error(ErrorKind::MissingRequiredArgument, missing).exit()
            });
            prompts.register(&phone, &origin, entry).await
        }
        Command::Scan { code, method: MethodFlag::Passkey, account, sign_up, my_computer } => {
            let link = read_code(code)?;
            (prompts.account, prompts.my_computer) = (account, my_computer);
            let outcome = match sign_up {
                Some(name) => phone.sign_up(&link, &name, &mut prompts).await,
                None => phone.log_in(&link, &mut prompts).await,
            };
            prompts.finish(outcome)
        }
    }
}

fn service(text: &str) -> Result<(Origin, Option<String>), OriginError> {
    let text = text.trim().trim_matches(['<', '>']);
    Ok((text.parse()?, text.split_once("#code=").map(|(_, code)| code.to_owned())))
}

fn read_code(argument: PathBuf) -> anyhow::Result<Link> {
    let text = argument.to_string_lossy();
    if !argument.exists() {
        if !text.contains(':') {
            bail!("{text}: there is no such file, and it is not a login code");
        }
        return Ok(text.parse()?);
    }
    let mut file = Vec::new();
    let read = std::fs::File::open(&argument)
        .and_then(|source| source.take(MAX_IMAGE_BYTES).read_to_end(&mut file));
    read.with_context(|| text.to_string())?;
    camera::scan(file).with_context(|| text.to_string())
}
