//! Where mail goes: to an SMTP server, or into a folder.

use std::{fs, io::Write, path::PathBuf, time::Duration};

use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use url::{Host, Url};

use crate::settings::BuildError;

/// For each exchange with the mail server.
const TIMEOUT: Duration = Duration::from_secs(15);

/// How to send mail. Turning mail on makes a person's mailbox a key to their account.
#[derive(Clone)]
#[non_exhaustive]
pub enum Mail {
    /// `smtps://USER:PASSWORD@HOST` for TLS, or `smtp://USER:PASSWORD@HOST:587` for STARTTLS.
    /// Only a server on this machine is spoken to in the clear.
    Smtp(String),
    /// Writes `.eml` files into this folder, for trials.
    Folder(PathBuf),
}

pub(super) enum Transport {
    Smtp(AsyncSmtpTransport<Tokio1Executor>),
    Folder(PathBuf),
}

pub(super) struct Undelivered {
    pub(super) reason: String,
    /// The mail server has refused this mail itself, so trying again is useless.
    pub(super) for_good: bool,
}

impl Transport {
    pub(super) fn new(mail: &Mail) -> Result<Self, BuildError> {
        match mail {
            Mail::Smtp(url) => smtp(url).map(Self::Smtp).ok_or_else(|| {
                let forms =
                    "give it as smtps://USER:PASSWORD@HOST or smtp://USER:PASSWORD@HOST:587";
                BuildError::setting("SMTP URL", forms)
            }),
            Mail::Folder(path) => {
                fs::create_dir_all(path).map(|()| Self::Folder(path.clone())).map_err(|error| {
                    BuildError::setting("mail folder", format!("{}: {error}", path.display()))
                })
            }
        }
    }

    /// `name` is unique, and sorts by time.
    pub(super) async fn send(&self, message: Message, name: &str) -> Result<(), Undelivered> {
        match self {
            Self::Smtp(server) => {
                server.send(message).await.map(drop).map_err(|error| Undelivered {
                    // Other 5xx codes, such as a wrong password's, are for the operator to mend.
                    for_good: error.status().is_some_and(|code| code.to_string().starts_with("55")),
                    reason: error.to_string(),
                })
            }
            Self::Folder(folder) => write_private(&folder.join(name), &message.formatted())
                .map_err(|error| Undelivered { reason: error.to_string(), for_good: false }),
        }
    }
}

fn smtp(text: &str) -> Option<AsyncSmtpTransport<Tokio1Executor>> {
    let mut url = Url::parse(text).ok()?;
    let local = match Host::parse(url.host_str()?).ok()? {
        Host::Domain(name) => name == "localhost",
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    };
    // lettre's default is no TLS, and these mails are keys.
    if url.scheme() == "smtp" && !local && !url.query_pairs().any(|(key, _)| key == "tls") {
        url.query_pairs_mut().append_pair("tls", "required");
    }
    let builder = AsyncSmtpTransport::<Tokio1Executor>::from_url(url.as_str()).ok()?;
    Some(builder.timeout(Some(TIMEOUT)).build())
}

/// Under another name first, so that a reader never sees half a mail.
fn write_private(stem: &std::path::Path, contents: &[u8]) -> std::io::Result<()> {
    let mut options = fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let draft = stem.with_extension("part");
    options.write(true).create(true).truncate(true).open(&draft)?.write_all(contents)?;
    fs::rename(draft, stem.with_extension("eml"))
}
