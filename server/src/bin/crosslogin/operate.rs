//! The commands that work on the database.

use std::{
    fmt::Display,
    fs::{self, File, OpenOptions},
    io::{self, BufReader, BufWriter, IsTerminal, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, anyhow};
use clap::Subcommand;
use crosslogin_protocol::text::printable;
use crosslogin_server::{Admin, Error};
use icu_normalizer::ComposingNormalizer;
use qrcode::{EcLevel, QrCode, render::unicode::Dense1x2};

use crate::{clients, flags::Database};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print a one-time link and its QR code, for a new account or to recover one
    Invite {
        /// The account's name
        name: String,
        /// A group for the new account. May be repeated
        #[arg(long)]
        group: Vec<String>,
        /// How long the link lasts
        #[arg(long, env = "CROSSLOGIN_EXPIRES_IN", value_name = "SECONDS", default_value_t = 900)]
        expires_in: u32,
        /// The address that people see [default: what the server last ran with]
        #[arg(long, env = "CROSSLOGIN_PUBLIC_URL", value_name = "URL")]
        public_url: Option<String>,
        #[command(flatten)]
        database: Database,
    },
    /// List, disable, enable or delete accounts, set groups, or remove an address
    Accounts {
        #[command(subcommand)]
        action: Accounts,
        #[command(flatten)]
        database: Database,
    },
    /// Add, list, change or remove applications: hosts behind forward auth, and OpenID Connect clients
    Clients {
        #[command(subcommand)]
        action: clients::Action,
        /// Print JSON
        #[arg(long, global = true)]
        json: bool,
        #[command(flatten)]
        database: Database,
    },
    /// Make a new key for ID tokens. Those that the old one signed keep working
    RotateSigningKey {
        /// The old keys have leaked: withdraw them now, though applications may fail for a moment
        #[arg(long)]
        leaked: bool,
        #[command(flatten)]
        database: Database,
    },
    /// Add a WebIdentity website key. The old ones keep working
    RotateWebsiteKey {
        #[command(flatten)]
        database: Database,
    },
    /// Write the database as lines of JSON. The result holds the server's keys
    Export {
        /// A file that does not exist yet [default: standard output]
        file: Option<PathBuf>,
        #[command(flatten)]
        database: Database,
    },
    /// Read an export into an empty database, of either kind
    Import {
        /// [default: standard input]
        file: Option<PathBuf>,
        #[command(flatten)]
        database: Database,
    },
}

#[derive(Subcommand)]
pub(crate) enum Accounts {
    /// Print id, state, name and address, with tabs between
    List,
    /// Change an account's groups, and print those that it is in, one on a line
    Groups {
        name: String,
        /// May be repeated
        #[arg(long, value_name = "GROUP")]
        add: Vec<String>,
        /// May be repeated
        #[arg(long, value_name = "GROUP")]
        remove: Vec<String>,
    },
    /// End an account's sessions, and let it log in no more
    Disable { name: String },
    /// Let a disabled account log in again
    Enable { name: String },
    /// Take away an account's mail address, and with it recovery by mail
    RemoveAddress { name: String },
    /// Remove an account for good
    Delete { name: String },
}

pub(crate) async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Invite { name, group, expires_in, public_url, database } => {
            let work =
                async |admin: &Admin| invite(admin, &name, &group, public_url, expires_in).await;
            on_existing(&database, work).await
        }
        Command::Accounts { action, database } => {
            on_existing(&database, async |admin| accounts(action, admin).await).await
        }
        Command::Clients { action, json, database } => {
            on_existing(&database, async |admin| clients::run(action, json, admin).await).await
        }
        Command::RotateSigningKey { leaked, database } => {
            let rotate =
                async |admin: &Admin| admin.rotate_signing_key(leaked).await.map_err(plain);
            print(match on_existing(&database, rotate).await?.as_secs() {
                0 => "The new key signs from now on, and is the only one.".into(),
                wait => format!("The new key is published, and starts to sign in {wait} seconds."),
            })
        }
        Command::RotateWebsiteKey { database } => {
            let rotate = async |admin: &Admin| admin.rotate_website_key().await.map_err(plain);
            print(format!("Key {} is now the newest.", on_existing(&database, rotate).await?))
        }
        Command::Export { file, database } => {
            let rows = on_existing(&database, async |admin| export(admin, named(file)).await);
            remark(format!("Exported {} rows.", rows.await?));
            Ok(())
        }
        Command::Import { file, database } => {
            let input: Box<dyn io::Read> = match named(file) {
                Some(path) => {
                    Box::new(File::open(&path).with_context(|| path.display().to_string())?)
                }
                None => Box::new(io::stdin()),
            };
            let import = async |admin: &Admin| {
                admin
                    .import(BufReader::new(input))
                    .await
                    .map_err(plain)
                    .context("nothing was imported")
            };
            let rows = on(Admin::open(&database.url()?).await?, import).await?;
            remark(format!("Imported {rows} rows."));
            Ok(())
        }
    }
}

pub(crate) async fn on_existing<T>(
    database: &Database,
    work: impl AsyncFnOnce(&Admin) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    on(Admin::open_existing(&database.url()?).await?, work).await
}

/// Closes the database, whatever becomes of the work.
async fn on<T>(
    admin: Admin,
    work: impl AsyncFnOnce(&Admin) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let outcome = work(&admin).await;
    let closed = admin.close().await.map_err(plain).context("the command is done");
    outcome.and_then(|value| closed.map(|()| value))
}

async fn invite(
    admin: &Admin,
    name: &str,
    groups: &[String],
    url: Option<String>,
    seconds: u32,
) -> anyhow::Result<()> {
    let lifetime = Some(Duration::from_secs(seconds.into()));
    let invitation =
        admin.invite_into(name, groups, url.as_deref(), lifetime).await.map_err(plain)?;
    let aim =
        if invitation.recovers { "adds a passkey to the account" } else { "makes the account" };
    print(format!(
        "{}\nThis link {aim} {}. It works once, within {} min:\n{}",
        qr_code(&invitation.link)?,
        printable(name),
        seconds.div_ceil(60),
        invitation.link
    ))
}

/// A file is on disk when this returns, or else is not there at all.
async fn export(admin: &Admin, path: Option<PathBuf>) -> anyhow::Result<u64> {
    let Some(path) = path else {
        return admin.export(BufWriter::new(io::stdout())).await.map_err(plain);
    };
    let file = create_private(&path)?;
    let rows = admin.export(BufWriter::new(&file)).await.map_err(plain);
    // Not every file system can sync.
    let synced = file.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    });
    let rows = rows.and_then(|rows| Ok(synced.map(|()| rows)?));
    rows.inspect_err(|_| drop(fs::remove_file(&path))).with_context(|| path.display().to_string())
}

/// `None` for standard input or output.
fn named(file: Option<PathBuf>) -> Option<PathBuf> {
    file.filter(|it| it != Path::new("-"))
}

async fn accounts(action: Accounts, admin: &Admin) -> anyhow::Result<()> {
    let (outcome, verb, name) = match action {
        Accounts::Disable { name } => (admin.disable(&name).await, "Disabled", name),
        Accounts::Enable { name } => (admin.enable(&name).await, "Enabled", name),
        Accounts::RemoveAddress { name } => {
            (admin.remove_address(&name).await, "Removed any address of", name)
        }
        Accounts::Delete { name } => (admin.delete(&name).await, "Deleted", name),
        Accounts::Groups { name, add, remove } => return groups(admin, &name, &add, &remove).await,
        Accounts::List => {
            return admin.accounts(u32::MAX).await.map_err(plain)?.into_iter().try_for_each(|it| {
                let state = if it.disabled_at.is_some() { "disabled" } else { "active" };
                let email = it.email.unwrap_or_default();
                print([&it.id, state, &it.name, &email].map(printable).join("\t"))
            });
        }
    };
    outcome.map_err(plain)?;
    print(format!("{verb} {}.", printable(&name)))
}

async fn groups(
    admin: &Admin,
    name: &str,
    add: &[String],
    remove: &[String],
) -> anyhow::Result<()> {
    let before = admin.change_groups(name, &[], &[]).await.map_err(plain)?;
    let after = admin.change_groups(name, add, remove).await.map_err(plain)?;
    let (name, nfc) = (printable(name), ComposingNormalizer::new_nfc());
    for absent in remove.iter().filter(|it| !before.contains(&nfc.normalize(it.trim()).into())) {
        remark(format!("warning: {name} was not in {}; case counts", printable(absent)));
    }
    if after.is_empty() {
        remark(format!("{name} is in no group."));
    }
    after.iter().try_for_each(|it| print(printable(it)))
}

/// A reader that has had enough, as `head` does, is no failure.
pub(crate) fn print(text: impl Display) -> anyhow::Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// On standard error. `eprintln!` would panic where that is a file on a full disk.
pub(crate) fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn qr_code(link: &str) -> anyhow::Result<String> {
    let code = QrCode::with_error_correction_level(link, EcLevel::L)
        .map_err(|error| anyhow!("{error}"))?;
    let text = code.render().dark_color(Dense1x2::Light).light_color(Dense1x2::Dark).build();
    if !io::stdout().is_terminal() {
        return Ok(text);
    }
    // Exact white on exact black, whatever the terminal's theme.
    let lines: Vec<_> =
        text.lines().map(|line| format!("\x1b[38;5;231;48;5;16m{line}\x1b[0m")).collect();
    Ok(lines.join("\n"))
}

fn create_private(path: &Path) -> anyhow::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path).with_context(|| path.display().to_string())
}

pub(crate) fn plain(error: Error) -> anyhow::Error {
    anyhow!("{error}")
}
