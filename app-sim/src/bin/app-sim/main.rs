//! The `app-sim` command.

mod cli;
mod prompts;
mod settings;

use std::{io::Read, panic, path::Path, process::ExitCode, thread};

use anyhow::{Context, bail};
use app_sim::{Application, Method, Person, Phone, camera};
use clap::{CommandFactory, Parser, error::ErrorKind};
use console::style;
use crosslogin_protocol::{Link, text::printable};
use crosslogin_sim_kit::terminal;

use crate::{
    cli::{Cli, Command},
    prompts::Prompts,
};

const MAX_IMAGE_BYTES: u64 = 256 * 1024 * 1024;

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
    let vault =
        cli.vault.or_else(default).context("There is no home folder. Name one with --vault.")?;
    let method = cli.method.map(Method::from);
    let phone = method.into_iter().fold(Phone::new(vault), Phone::with_method);
    let mut prompts = Prompts::new(cli.yes, cli.account);
    let joint = method == Some(Method::Joint);

    match cli.command {
        Command::Register { service, email: Some(address), .. } => {
            phone.ask_for_link(&service.origin, &address).await?;
            prompts.done(
                "If that address can be used, a link is on its way. Register with that link.",
            );
        }
        Command::Register { service, name, ask_password, .. } => {
            let application = Application::through(service.url.as_str())
                .or(name.as_deref().map(Application::named));
            let missing = || {
                Cli::command()
                    .error(ErrorKind::MissingRequiredArgument, "give --name, or a link with a code")
            };
            let application = application.unwrap_or_else(|| missing().exit());
            let host = style(service.origin.host()).bold();
            if prompts.interactive {
                prompts.require_confirmation(format!("Register at {host}?")).await?;
            }
            let password = if joint || ask_password {
                Some(prompts.new_password("Password").await?)
            } else {
                None
            };
            let account = phone
                .register(&service.origin, application.with_password(password.as_deref()))
                .await?;
            prompts
                .done(format!("Registered {} at {host}.", style(printable(&account.name)).bold()));
        }
        Command::Scan { code, sign_up, my_computer, borrowed, guard } => {
            // A script that does not expect the verification step would wait for ever.
            let phone = phone.with_guard(guard || prompts.interactive).with_borrowed(borrowed);
            let link: Link = read_code(&code, camera::scan)?;
            prompts.my_computer = my_computer;
            let outcome = match sign_up {
                Some(name) => {
                    let password = if joint { prompts.password().await } else { None };
                    phone
                        .sign_up(
                            &link,
                            Application::named(&name).with_password(password.as_deref()),
                            &mut prompts,
                        )
                        .await
                }
                None => phone.log_in(&link, &mut prompts).await,
            };
            let success = match prompts.confirms_action {
                true => "Confirmed. The browser can now go on.",
                false => "Approved. The browser can now finish logging in.",
            };
            prompts.finish(outcome.map(drop), success)?;
        }
        other => settings::run(other, &phone, &mut prompts).await?,
    }
    Ok(())
}

fn read_code<T: std::str::FromStr<Err: std::error::Error + Send + Sync + 'static>>(
    argument: &Path,
    scan: fn(Vec<u8>) -> Result<T, camera::ScanError>,
) -> anyhow::Result<T> {
    let text = argument.to_string_lossy();
    if !argument.exists() {
        if !text.contains(':') {
            bail!("{text}: there is no such file, and it is not a login code");
        }
        return Ok(text.parse()?);
    }
    let mut file = Vec::new();
    let read = std::fs::File::open(argument)
        .and_then(|image| image.take(MAX_IMAGE_BYTES).read_to_end(&mut file));
    read.with_context(|| text.to_string())?;
    scan(file).with_context(|| text.to_string())
}
