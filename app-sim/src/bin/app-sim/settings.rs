//! The commands that a real app would keep in its settings, away from any login.

use std::{fs, io::Write};

use anyhow::{Context, ensure};
use app_sim::{Phone, camera};
use crosslogin_protocol::text::printable;
use crosslogin_sim_kit::terminal;
use encoding_rs_io::DecodeReaderBytes;
use url::Position;

use crate::{
    cli::{Command, Identity},
    prompts::Prompts,
    read_code,
};

pub(crate) async fn run(
    command: Command,
    phone: &Phone,
    prompts: &mut Prompts,
) -> anyhow::Result<()> {
    match command {
        Command::SavePassword { origin, name } => {
            phone.save_password(&origin, &name, &prompts.new_password("Password").await?)?;
            prompts.done(format!("Saved. It is filled in at {} alone.", origin.host()));
        }
        Command::LogOut { origin } => match phone.log_browser_out(&origin).await? {
            Some(browser) => prompts.done(format!("Logged out: {}.", printable(&browser))),
            None => prompts.say(format!(
                "No browser that this app has let in is logged in at {}.",
                origin.host()
            )),
        },
        Command::Pair { code } => {
            let pairing = read_code(&code, camera::scan_pairing)?;
            let id = pairing.id();
            prompts.say("Pair only with a code that you have just made yourself, in your own browser, unseen.");
            prompts.require_confirmation(format!("Pair with browser {id}?")).await?;
            phone.pair(pairing)?;
            prompts.done(format!("Paired with browser {id}. Codes from any other are refused."));
        }
        Command::Pairings => terminal::list_pairings(&phone.pairings()?),
        Command::Unpair { id } => terminal::report_unpairing(phone.unpair(&id)?, &id)?,
        Command::Enrol { origin, require } => {
            let outcome = phone.enrol_for_pairing(&origin, require, prompts).await;
            prompts.finish(outcome, "This app is enrolled for pairing.")?;
        }
        Command::AllowBorrowedComputer => {
            prompts.say("A borrowed computer cannot be told from an attacker's. Be sure that you are sitting at it.");
            prompts
                .require_confirmation("Allow one login from a browser that is not paired?".into())
                .await?;
            phone.allow_borrowed_computer()?;
            prompts.done("Allowed, for one login in the next ten minutes.");
        }
        Command::Webidentity(command) => identity(command, phone, prompts).await?,
        Command::Register { .. } | Command::Scan { .. } => unreachable!("main takes these"),
    }
    Ok(())
}

async fn identity(command: Identity, phone: &Phone, prompts: &mut Prompts) -> anyhow::Result<()> {
    match command {
        Identity::Get { url } => {
            let path = url.url[Position::BeforePath..Position::AfterQuery].parse()?;
            phone
                .fetch(&url.origin, &path)
                .await?
                .lines()
                .for_each(|line| prompts.say(printable(line)));
        }
        Identity::Logout { origin } => {
            phone.log_out(&origin)?;
            prompts.done("Logged out.");
        }
        Identity::Export { file } => {
            let export = phone.export_browser_key(&prompts.new_password("Passphrase").await?)?;
            let written =
                fs::File::create_new(&file).and_then(|mut output| writeln!(output, "{export}"));
            written.with_context(|| file.display().to_string())?;
            prompts
                .done("Exported. That file and its passphrase open all your WebIdentity accounts.");
        }
        Identity::Import { file } => {
            let export =
                fs::File::open(&file).map(DecodeReaderBytes::new).and_then(std::io::read_to_string);
            let export = export.with_context(|| file.display().to_string())?;
            phone.import_browser_key(
                &export,
                &prompts.secret("Passphrase", false).await.unwrap_or_default(),
            )?;
            prompts.done("Imported. Scan with --method webidentity to use it.");
        }
        Identity::Reset => {
            prompts
                .require_confirmation("Move every WebIdentity account to a new key?".into())
                .await?;
            let outcomes = phone.reset_browser_key().await?;
            for (origin, outcome) in &outcomes {
                let outcome =
                    outcome.as_ref().map_or_else(ToString::to_string, |()| "moved".into());
                prompts.say(format!("{}: {outcome}", origin.host()));
            }
            ensure!(
                outcomes.iter().all(|(_, outcome)| outcome.is_ok()),
                "Some services still have the old key. Run this again."
            );
            prompts.done("The key is reset. Export it again for your other devices.");
        }
    }
    Ok(())
}
