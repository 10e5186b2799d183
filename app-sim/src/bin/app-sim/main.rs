//! The `app-sim` command.

mod prompts;

use std::{io::Read, panic, path::PathBuf, process::ExitCode, thread};

use anyhow::{Context, bail};
use app_sim::{Phone, camera};
use clap::{Parser, Subcommand, ValueEnum};
use crosslogin_protocol::{Link, Origin};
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
    /// Make an account, with a new passkey
    Register {
        /// The service, such as https://shop.example
        origin: Origin,
        /// The account's name
        #[arg(long)]
        name: String,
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
        Command::Register { origin, name } => prompts.register(&phone, &origin, &name).await,
        Command::Scan { code, method: MethodFlag::Passkey, account } => {
            prompts.log_in(&phone, &read_code(code)?, account).await
        }
    }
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
