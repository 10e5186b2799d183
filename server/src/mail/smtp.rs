//! An SMTP client that sends one command at a time, because the meaning of a rejection depends on
//! which command was rejected.

use std::time::Duration;

use lettre::{
    Address,
    transport::smtp::{
        SMTP_PORT, SUBMISSION_PORT, SUBMISSIONS_PORT,
        authentication::{Credentials, DEFAULT_MECHANISMS},
        client::{AsyncSmtpConnection, Tls, TlsParameters},
        commands::{Data, Mail, Rcpt},
        extension::{ClientId, Extension, MailBodyParameter, MailParameter},
    },
};
use percent_encoding::percent_decode_str;
use url::Host;

use super::{
    adaptive_timeout::{AdaptiveTimeout, PEER},
    delivery_error::{DeliveryError, FailureKind, SmtpStep},
};
use crate::{error::Error, system::deadline::within, values::secret_url};

const FORMS: &str = "give it as smtps://USER:PASSWORD@HOST or smtp://USER:PASSWORD@HOST:587";
/// The timeout up to `MAIL FROM`. lettre's own timeout covers only the TCP handshake.
const OPEN_TIMEOUT: Duration = Duration::from_secs(15);
/// The timeout for `RCPT TO` and `DATA`. It never rises, because the recipient is untrusted input,
/// and all other emails wait in the meantime.
const RECIPIENT_TIMEOUT: Duration = Duration::from_secs(25);
const MESSAGE_TIMEOUT: Duration = Duration::from_secs(25);
/// The raised timeout, for a server that delays its greeting, or scans an email before it answers.
const RAISED_TIMEOUT: Duration = Duration::from_secs(120);
const QUIT_TIMEOUT: Duration = Duration::from_secs(1);

pub(super) struct Server {
    host: String,
    port: u16,
    tls: Tls,
    hello: ClientId,
    credentials: Option<Credentials>,
    opening: AdaptiveTimeout,
    sending: AdaptiveTimeout,
}

/// An SMTP connection on which the server has accepted the sender, and waits for a recipient.
pub(super) struct SmtpSession<'a> {
    connection: AsyncSmtpConnection,
    timeout: &'a AdaptiveTimeout,
}

impl Server {
    /// Parses an SMTP URL. If the URL has a path, the path replaces `own_host` in the `EHLO`
    /// command.
    pub(super) fn parse(text: &str, own_host: &str) -> Result<Self, String> {
        let url = secret_url::parse_with_no_later_at(text)
            .map_err(|cause| format!("{cause}; {FORMS}"))?;
        let (host, is_local) = match Host::parse(url.host_str().ok_or(FORMS)?).map_err(|_| FORMS)? {
            Host::Domain(name) => (name.clone(), name == "localhost"),
            Host::Ipv4(address) => (address.to_string(), address.is_loopback()),
            Host::Ipv6(address) => (address.to_string(), address.is_loopback()),
        };
        let parameters = || TlsParameters::new(host.clone()).map_err(|error| error.to_string());
        let asked = url.query_pairs().find(|(key, _)| key == "tls").map(|(_, value)| value);
        let (tls, port) = match (url.scheme(), asked.as_deref()) {
            ("smtps", _) => (Tls::Wrapper(parameters()?), SUBMISSIONS_PORT),
            // An emailed link gives access to an account, so TLS is required by default, except on
            // loopback.
            ("smtp", None) if is_local => (Tls::None, SMTP_PORT),
            ("smtp", None | Some("required")) => (Tls::Required(parameters()?), SUBMISSION_PORT),
            ("smtp", Some("opportunistic")) => (Tls::Opportunistic(parameters()?), SUBMISSION_PORT),
            ("smtp", Some(_)) => return Err("tls= takes required or opportunistic".into()),
            _ => return Err(FORMS.into()),
        };
        let decoded = |part| match percent_decode_str(part).decode_utf8() {
            Ok(text) => Ok(text.into_owned()),
            Err(_) => Err("a % in its name or password needs percent-encoding: write it as %25"),
        };
        let credentials = match url.password() {
            Some(password) => Some(Credentials::new(decoded(url.username())?, decoded(password)?)),
            None => None,
        };
        let name = Some(url.path().trim_matches('/')).filter(|path| !path.is_empty());
        let hello = ClientId::Domain(name.unwrap_or(own_host).into());
        let opening = AdaptiveTimeout::new(OPEN_TIMEOUT, RAISED_TIMEOUT);
        let sending = AdaptiveTimeout::new(MESSAGE_TIMEOUT, RAISED_TIMEOUT);
        Ok(Self {
            host,
            port: url.port().unwrap_or(port),
            tls,
            hello,
            credentials,
            opening,
            sending,
        })
    }

    /// Returns the longest time that the next delivery attempt can take.
    pub(super) fn longest_wait(&self) -> Duration {
        self.opening.limit() + RECIPIENT_TIMEOUT + self.sending.limit() + QUIT_TIMEOUT
    }

    pub(super) async fn open(
        &self,
        from: &Address,
        is_ascii: bool,
    ) -> Result<SmtpSession<'_>, DeliveryError> {
        let opening = async {
            let mut connection = self.connect().await?;
            let offers = |extension| connection.server_info().supports_feature(extension);
            let mut options = Vec::new();
            if !is_ascii || !from.user().is_ascii() {
                if !offers(Extension::SmtpUtfEight) {
                    return Ok(None);
                }
                options.push(MailParameter::SmtpUtfEight);
                let eight_bits = MailParameter::Body(MailBodyParameter::EightBitMime);
                options.extend(offers(Extension::EightBitMime).then_some(eight_bits));
            }
            let taken = connection.command(Mail::new(Some(from.clone()), options)).await;
            taken.map_err(|error| {
                Error::internal(format!("it refuses the sender {from}: {error}"))
            })?;
            Ok(Some(SmtpSession { connection, timeout: &self.sending }))
        };
        let failure = |kind, cause: &dyn std::fmt::Display| {
            let DeliveryError { reason, kind } = DeliveryError::new(kind, cause);
            DeliveryError { reason: format!("{}:{}: {reason}", self.host, self.port), kind }
        };
        match self.opening.wait_for(opening).await.flatten() {
            Ok(Some(session)) => Ok(session),
            Ok(None) => Err(failure(
                if is_ascii { FailureKind::Server } else { FailureKind::Permanent },
                &"it lacks SMTPUTF8, so an address must be ASCII before its @",
            )),
            Err(error) => Err(failure(FailureKind::Server, &error)),
        }
    }

    async fn connect(&self) -> Result<AsyncSmtpConnection, Error> {
        let wrapper =
            if let Tls::Wrapper(parameters) = &self.tls { Some(parameters.clone()) } else { None };
        let address = (self.host.as_str(), self.port);
        let connecting = AsyncSmtpConnection::connect_tokio1(
            address,
            Some(OPEN_TIMEOUT / 3),
            &self.hello,
            wrapper,
            None,
        );
        let mut connection = connecting.await?;
        match &self.tls {
            Tls::Opportunistic(_) if !connection.can_starttls() => {}
            Tls::Opportunistic(parameters) | Tls::Required(parameters) => {
                connection.starttls(parameters.clone(), &self.hello).await?;
            }
            _ => {}
        }
        if let Some(credentials) = &self.credentials {
            let logged_in = connection.auth(DEFAULT_MECHANISMS, credentials).await;
            // The server's reply text is left out, because it may quote the password.
            logged_in.map_err(|error| {
                Error::internal(match error.status() {
                    Some(code) => format!("it refuses the name and password ({code})"),
                    None if error.is_client() => "it takes no password on this connection".into(),
                    None => "it broke off while logging us in".into(),
                })
            })?;
        }
        Ok(connection)
    }
}

impl SmtpSession<'_> {
    pub(super) async fn send(&mut self, to: &Address, message: &[u8]) -> Result<(), DeliveryError> {
        let addressing = async {
            self.name_recipient(to).await?;
            // The server has accepted the recipient and not yet seen the content, so a rejection
            // here says nothing about this email.
            self.connection
                .command(Data)
                .await
                .map_err(|error| DeliveryError::new(FailureKind::Transient, error))
        };
        let addressed = within(RECIPIENT_TIMEOUT, PEER, addressing).await;
        addressed.map_err(|late| DeliveryError::new(FailureKind::Transient, late))??;
        let answer = self.timeout.wait_for(self.connection.message(message)).await;
        let answer = answer.map_err(|late| DeliveryError::new(FailureKind::Unanswered, late))?;
        answer.map(drop).map_err(|error| DeliveryError::at(SmtpStep::Content, &error))
    }

    /// Checks that the server accepts the sender, by also naming the sender as recipient. Postfix
    /// rejects a sender only after `RCPT TO`.
    pub(super) async fn try_sender(&mut self, from: &Address) -> Result<(), String> {
        let answer = within(RECIPIENT_TIMEOUT, PEER, self.name_recipient(from)).await;
        // A rejection of the recipient is ignored, because a sender need not have a mailbox.
        match answer
            .map_err(|late| late.to_string())?
            .err()
            .filter(DeliveryError::is_about_the_sender)
        {
            Some(refusal) => Err(format!("it refuses the sender {from}: {}", refusal.reason)),
            None => Ok(()),
        }
    }

    async fn name_recipient(&mut self, to: &Address) -> Result<(), DeliveryError> {
        let answer = self.connection.command(Rcpt::new(to.clone(), Vec::new())).await;
        answer.map(drop).map_err(|error| DeliveryError::at(SmtpStep::Recipient, &error))
    }

    pub(super) async fn quit(mut self) {
        let _ = within(QUIT_TIMEOUT, PEER, self.connection.abort()).await;
    }
}
