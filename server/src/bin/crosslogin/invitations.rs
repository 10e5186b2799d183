//! `crosslogin invite`, and `crosslogin invitations`.

use std::{
    io::{self, IsTerminal},
    time::Duration,
};

use anyhow::{anyhow, ensure};
use clap::{Args, Subcommand};
use crosslogin_protocol::text::printable;
use crosslogin_server::{Admin, Listing, Rights};
use icu_normalizer::ComposingNormalizer;
use qrcode::{EcLevel, QrCode, render::unicode::Dense1x2};

use crate::{
    duration,
    operate::{date, listing, print, print_row},
};

/// In seconds.
const DAY: u64 = 24 * 60 * 60;

#[derive(Args)]
pub(crate) struct Flags {
    /// The account's name. If the account exists, the invitation adds a passkey to it
    name: String,
    /// Make the new account an administrator, who can use the admin page
    #[arg(long)]
    admin: bool,
    /// Add the new account to this group. May be repeated
    #[arg(long)]
    group: Vec<String>,
    /// Give the new account this email address, which applications get as verified. No mail is sent
    #[arg(long)]
    email: Option<String>,
    /// The name that applications show for the person [default: the account's name]
    #[arg(long, value_name = "NAME")]
    display_name: Option<String>,
    /// How long the invitation stays valid
    #[arg(long, env = "CROSSLOGIN_EXPIRES_IN", value_name = "DURATION", default_value = "15m", value_parser = duration::parse)]
    expires_in: Duration,
    /// The server's public URL [default: the URL that the server last ran with]
    #[arg(long, env = "CROSSLOGIN_PUBLIC_URL", value_name = "URL")]
    public_url: Option<String>,
}

#[derive(Subcommand)]
pub(crate) enum Action {
    /// Print each invitation's id, account name, purpose, expiry and groups, separated by tabs
    List {
        /// Only invitations whose account name contains this text
        #[arg(long, value_name = "TEXT")]
        search: Option<String>,
    },
    /// Withdraw every invitation for an account name, or one invitation by its id
    Withdraw {
        /// An account's name, or an invitation's id
        #[arg(allow_hyphen_values = true)]
        name: String,
    },
}

impl Flags {
    pub(crate) async fn run(self, admin: &Admin) -> anyhow::Result<()> {
        let mut rights = Rights::default();
        rights.admin = self.admin;
        rights.groups = self.group;
        rights.email = self.email;
        rights.display_name = self.display_name;
        let invitation = admin.invite_with(
            &self.name,
            rights,
            self.public_url.as_deref(),
            Some(self.expires_in),
        );
        let invitation = invitation.await?;
        let purpose =
            if invitation.recovers { "adds a passkey to the account" } else { "makes the account" };
        let lifetime = match self.expires_in.as_secs() {
            DAY => "1 day".to_owned(),
            seconds @ DAY.. if seconds % DAY == 0 => format!("{} days", seconds / DAY),
            seconds => format!("{} min", seconds.div_ceil(60)),
        };
        print(format!(
            "{}\nThis link {purpose} {}{}. It works once, within {}:\n{}",
            qr_code(&invitation.link)?,
            printable(&self.name),
            if self.admin { ", an administrator" } else { "" },
            lifetime,
            invitation.link
        ))
    }
}

pub(crate) async fn run(action: Action, admin: &Admin) -> anyhow::Result<()> {
    match action {
        Action::List { search } => {
            let open = admin.invitations(&listing(search, u32::MAX)).await?;
            open.iter().try_for_each(|invitation| {
                let new = if invitation.rights.admin { "new admin" } else { "new" };
                let purpose = if invitation.account_id.is_some() { "recovery" } else { new };
                print_row(&[
                    &invitation.id,
                    &invitation.name,
                    purpose,
                    &date(invitation.expires_at),
                    &invitation.rights.groups.join(","),
                ])
            })
        }
        Action::Withdraw { name } => {
            let mut open = admin.invitations(&Listing::first(u32::MAX)).await?;
            let folded =
                |name: &str| ComposingNormalizer::new_nfc().normalize(name.trim()).to_lowercase();
            open.retain(|invitation| {
                invitation.id == name || folded(&invitation.name) == folded(&name)
            });
            ensure!(!open.is_empty(), "No open invitation is for {name}.");
            for invitation in open {
                admin.withdraw(&invitation.id).await?;
                print(format!("Withdrew an invitation for {}.", printable(&invitation.name)))?;
            }
            Ok(())
        }
    }
}

fn qr_code(link: &str) -> anyhow::Result<String> {
    let code = QrCode::with_error_correction_level(link, EcLevel::L)
        .map_err(|error| anyhow!("{error}"))?;
    let text = code.render().dark_color(Dense1x2::Light).light_color(Dense1x2::Dark).build();
    if !io::stdout().is_terminal() {
        return Ok(text);
    }
    // The colours are fixed at white on black, so that the QR code scans under any terminal theme.
    let lines: Vec<_> =
        text.lines().map(|line| format!("\x1b[38;5;231;48;5;16m{line}\x1b[0m")).collect();
    Ok(lines.join("\n"))
}
