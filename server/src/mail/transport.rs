//! The two mail transports: an SMTP server, or a folder.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
};

use lettre::{
    Address, Message,
    message::{Body, Mailbox, header::ContentTransferEncoding},
};

use super::{
    delivery_error::{DeliveryError, FailureKind},
    smtp::{Server, SmtpSession},
};
use crate::{
    settings::{BuildError, Settings},
    values::names,
};

/// How to send email. Once email is enabled, whoever can read a person's mailbox can get into that
/// person's account.
#[derive(Clone)]
#[non_exhaustive]
pub enum Mail {
    /// An SMTP URL: `smtps://USER:PASSWORD@HOST` for TLS, or `smtp://USER:PASSWORD@HOST:587` for
    /// STARTTLS. By default, only a connection to a server on this machine is unencrypted.
    Smtp(String),
    /// Writes `.eml` files into this folder, for trials.
    Folder(PathBuf),
}

pub(crate) struct Sender {
    transport: Transport,
    pub(super) from: Mailbox,
}

enum Transport {
    Smtp(Box<Server>),
    Folder(PathBuf),
}

/// A transport that has been opened for one email.
pub(super) enum Channel<'a> {
    Smtp(Box<SmtpSession<'a>>),
    Folder(&'a Path),
}

impl Sender {
    pub(crate) fn new(
        mail: &Mail,
        from: Option<&str>,
        settings: &Settings,
    ) -> Result<Self, BuildError> {
        let host = settings.url.domain();
        let default = format!("no-reply@{host}");
        let wrong = |_| BuildError::setting("mail sender", "give an address, or Name <address>");
        let mut from: Mailbox = from.unwrap_or(&default).parse().map_err(wrong)?;
        from.email = names::with_ascii_domain(from.email.as_ref()).parse().map_err(wrong)?;
        let transport = match mail {
            Mail::Smtp(url) => Transport::Smtp(Box::new(
                Server::parse(url, host)
                    .map_err(|reason| BuildError::setting("SMTP URL", reason))?,
            )),
            Mail::Folder(path) => Transport::Folder(path.clone()),
        };
        Ok(Self { transport, from })
    }

    pub(crate) fn make_folder(&self) -> Result<(), BuildError> {
        let Transport::Folder(path) = &self.transport else { return Ok(()) };
        let wrong =
            |error| BuildError::setting("mail folder", format!("{}: {error}", path.display()));
        fs::create_dir_all(path).map_err(wrong)
    }

    /// Returns the longest time that the next delivery attempt can keep the mail worker waiting.
    pub(super) fn longest_wait(&self) -> Duration {
        match &self.transport {
            Transport::Smtp(server) => server.longest_wait(),
            Transport::Folder(_) => Duration::ZERO,
        }
    }

    /// Leaves the text unencoded where possible, because quoted-printable folds a link and escapes
    /// its `=`. Non-ASCII text for SMTP is encoded all the same: not every mail server accepts
    /// 8-bit data, and the recipient's mail program decodes the text.
    pub(super) fn body(&self, text: String) -> Body {
        let encoding = match self.transport {
            _ if text.is_ascii() => ContentTransferEncoding::SevenBit,
            Transport::Folder(_) => ContentTransferEncoding::EightBit,
            Transport::Smtp(_) => return Body::new(text),
        };
        Body::dangerous_pre_encoded(text.replace('\n', "\r\n").into(), encoding)
    }

    /// Tests the transport as far as possible without sending an email, and describes the result.
    pub(crate) async fn check(&self) -> Result<String, String> {
        let from = &self.from.email;
        match self.open(from).await.map_err(|failure| failure.reason)? {
            Channel::Smtp(mut session) => {
                let verdict = session.try_sender(from).await;
                session.quit().await;
                verdict.map(|()| format!("the mail server takes mail from {from}"))
            }
            Channel::Folder(folder) => {
                let trial = folder.join("trial.part");
                let written = fs::write(&trial, "trial").and_then(|()| fs::remove_file(trial));
                written.map_err(|error| format!("{}: {error}", folder.display()))?;
                Ok(format!("it is written into {}, and not sent", folder.display()))
            }
        }
    }

    pub(super) async fn open(&self, to: &Address) -> Result<Channel<'_>, DeliveryError> {
        Ok(match &self.transport {
            Transport::Smtp(server) => {
                Channel::Smtp(server.open(&self.from.email, to.user().is_ascii()).await?.into())
            }
            Transport::Folder(path) => Channel::Folder(path),
        })
    }
}

impl Channel<'_> {
    /// Sends the email. `name` is its file name in a folder, which must be unique and sort by time.
    pub(super) async fn send(
        &mut self,
        message: &Message,
        name: &str,
    ) -> Result<(), DeliveryError> {
        match self {
            Self::Smtp(session) => {
                session.send(&message.envelope().to()[0], &message.formatted()).await
            }
            Self::Folder(folder) => write_private(&folder.join(name), &message.formatted())
                .map_err(|error| DeliveryError::new(FailureKind::Server, error)),
        }
    }

    pub(super) async fn close(self) {
        if let Self::Smtp(session) = self {
            session.quit().await;
        }
    }
}

/// Writes a file that only its owner can read. The file gets its final name last, so that a reader
/// never sees half an email.
fn write_private(stem: &Path, contents: &[u8]) -> std::io::Result<()> {
    let mut options = fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let draft = stem.with_extension("part");
    options.write(true).create(true).truncate(true).open(&draft)?.write_all(contents)?;
    fs::rename(draft, stem.with_extension("eml"))
}
