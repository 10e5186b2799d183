//! The operator's commands, which work directly on the database and need no running server.

use std::{
    fmt::Display,
    io::{self, Write},
    path::PathBuf,
    time::{Duration, SystemTime},
};

use anyhow::Context;
use clap::Subcommand;
use crosslogin_protocol::text::printable;
use crosslogin_server::{Admin, Listing};

use crate::{
    accounts, apply, backup, clients, events,
    flags::{Database, Encryption},
    invitations,
};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Make the applications, hosts, groups and people match a set-up file
    Apply {
        #[command(flatten)]
        apply: apply::Flags,
        #[command(flatten)]
        database: Database,
    },
    /// Print an invitation: a one-time URL, with its QR code, that creates or recovers an account
    Invite {
        #[command(flatten)]
        invite: invitations::Flags,
        #[command(flatten)]
        database: Database,
    },
    /// List or withdraw unused invitations
    Invitations {
        #[command(subcommand)]
        action: invitations::Action,
        #[command(flatten)]
        database: Database,
    },
    /// List, change, disable or delete accounts
    Accounts {
        #[command(subcommand)]
        action: accounts::Action,
        #[command(flatten)]
        database: Database,
    },
    /// Add, list, change or remove applications: hosts behind forward auth, and OpenID Connect clients
    Clients {
        #[command(subcommand)]
        action: Box<clients::Action>,
        /// Print JSON
        #[arg(long, global = true, display_order = 99)]
        json: bool,
        #[command(flatten)]
        database: Database,
    },
    /// Print the latest events of the audit log
    Events {
        #[command(flatten)]
        flags: events::Flags,
        #[command(flatten)]
        database: Database,
    },
    /// Create a new signing key for ID tokens. Tokens signed with the old key stay valid
    RotateSigningKey {
        /// Withdraw the old keys at once, because they have leaked. Logins to applications may fail briefly
        #[arg(long)]
        leaked: bool,
        /// Discard the signing keys, so that the next start can have another encryption key, or none
        #[arg(long, conflicts_with = "leaked")]
        lost_encryption_key: bool,
        #[command(flatten)]
        encryption: Encryption,
        #[command(flatten)]
        database: Database,
    },
    /// Add a WebIdentity website key. The old keys keep working
    RotateWebsiteKey {
        #[command(flatten)]
        database: Database,
    },
    /// Write the database as JSON Lines. The export contains the server's secret keys
    Export {
        /// The file to write. An earlier export there is replaced atomically [default: standard output]
        file: Option<PathBuf>,
        #[command(flatten)]
        database: Database,
    },
    /// Read an export into an empty SQLite or PostgreSQL database
    Import {
        /// The export to read [default: standard input]
        file: Option<PathBuf>,
        /// Log everybody out, and end every invitation, since some may have been revoked after the export
        #[arg(long)]
        end_sessions: bool,
        #[command(flatten)]
        database: Database,
    },
}

pub(crate) async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Apply { apply, database } => apply.run(&database).await,
        Command::Invite { invite, database } => {
            with_existing_database(&database, async |admin| invite.run(admin).await).await
        }
        Command::Invitations { action, database } => {
            with_existing_database(&database, async |admin| invitations::run(action, admin).await)
                .await
        }
        Command::Events { flags, database } => {
            with_existing_database(&database, async |admin| events::run(flags, admin).await).await
        }
        Command::Accounts { action, database } => {
            with_existing_database(&database, async |admin| accounts::run(action, admin).await)
                .await
        }
        Command::Clients { action, json, database } => {
            with_existing_database(&database, async |admin| {
                clients::run(*action, json, admin).await
            })
            .await
        }
        Command::RotateSigningKey { lost_encryption_key: true, database, .. } => {
            with_existing_database(&database, async |admin| {
                Ok(admin.forget_encryption_key().await?)
            })
            .await?;
            print(
                "The signing keys are discarded. The server makes a new key, and encrypts it only if it \
                 starts with --encryption-key-file.",
            )
        }
        Command::RotateSigningKey { leaked, encryption, database, .. } => {
            let rotate = async |admin: &Admin| {
                encryption.key()?.iter().try_for_each(|key| admin.use_encryption_key(key))?;
                Ok(admin.rotate_signing_key(leaked).await?)
            };
            print(match with_existing_database(&database, rotate).await?.as_secs() {
                0 => "A new key signs from now on, and is the only one.".into(),
                wait => format!("The new key is published, and starts to sign in {wait} seconds."),
            })
        }
        Command::RotateWebsiteKey { database } => {
            let rotate = async |admin: &Admin| Ok(admin.rotate_website_key().await?);
            print(format!(
                "Key {} is now the newest.",
                with_existing_database(&database, rotate).await?
            ))
        }
        Command::Export { file, database } => backup::export(file, &database).await,
        Command::Import { file, end_sessions, database } => {
            backup::import(file, end_sessions, &database).await
        }
    }
}

pub(crate) async fn with_existing_database<T>(
    database: &Database,
    work: impl AsyncFnOnce(&Admin) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    run_and_close(Admin::open_existing(&database.url()?).await?, work).await
}

/// Runs `work`, and then closes the database even if `work` failed.
pub(crate) async fn run_and_close<T>(
    admin: Admin,
    work: impl AsyncFnOnce(&Admin) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let outcome = work(&admin).await;
    let closed = admin.close().await.map_err(anyhow::Error::from).context("the command is done");
    outcome.and_then(|value| closed.map(|()| value))
}

/// Prints one line of tab-separated fields.
pub(crate) fn print_row(fields: &[&str]) -> anyhow::Result<()> {
    print(Vec::from_iter(fields.iter().copied().map(printable)).join("\t"))
}

pub(crate) fn date(millis: i64) -> String {
    // An HTTP date has a four-digit year (RFC 9110, section 5.6.7).
    let millis = millis.clamp(0, 253_402_300_799_000).unsigned_abs();
    httpdate::fmt_http_date(SystemTime::UNIX_EPOCH + Duration::from_millis(millis))
}

pub(crate) fn listing(search: Option<String>, limit: u32) -> Listing {
    let mut listing = Listing::first(limit);
    listing.search = search.unwrap_or_default();
    listing
}

/// Prints a line on standard output. A closed pipe, as after `| head`, is not an error.
pub(crate) fn print(text: impl Display) -> anyhow::Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Prints a line on standard error. `eprintln!` would panic if that were a file on a full disk.
pub(crate) fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}
