//! Speaking to a mail server one step at a time, since whose fault a refusal is depends on the step.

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
    delivery_error::{Fault, Stage, Undelivered},
};
use crate::{error::Error, system::deadline::within, values::secret_url};

const FORMS: &str = "give it as smtps://USER:PASSWORD@HOST or smtp://USER:PASSWORD@HOST:587";
/// lettre's own timeout covers nothing but the TCP handshake.
const OPENING: Duration = Duration::from_secs(15);
/// Never more, since a stranger chooses the recipient, and all other mail waits meanwhile.
const ADDRESSING: Duration = Duration::from_secs(25);
const SENDING: Duration = Duration::from_secs(25);
/// For a server that greets late on purpose, or scans a mail before it answers.
const SLOW: Duration = Duration::from_secs(120);
const LEAVING: Duration = Duration::from_secs(1);

pub(super) struct Server {
    host: String,
    port: u16,
    tls: Tls,
    hello: ClientId,
    credentials: Option<Credentials>,
    opening: AdaptiveTimeout,
    sending: AdaptiveTimeout,
}

/// The server has taken the sender, and waits for a recipient.
pub(super) struct Conversation<'a> {
    connection: AsyncSmtpConnection,
    patience: &'a AdaptiveTimeout,
}

impl Server {
    /// A path in the URL takes the place of `own_host` in the greeting.
    pub(super) fn parse(text: &str, own_host: &str) -> Result<Self, String> {
        let url = secret_url::parse_with_no_later_at(text)
            .map_err(|cause| format!("{cause}; {FORMS}"))?;
        let (host, is_local) = match Host::parse(url.host_str().ok_or(FORMS)?).map_err(|_| FORMS)? {
            Host::Domain(name) => (name.clone(), name == "localhost"),
            Host::Ipv4(address) => (address.to_string(), address.is_loopback()),
            Host::Ipv6(address) => (address.to_string(), address.is_loopback()),
        };
        let parameters = || TlsParameters::new(host.clone()).map_err(|it| it.to_string());
        let asked = url.query_pairs().find(|(key, _)| key == "tls").map(|(_, value)| value);
        let (tls, port) = match (url.scheme(), asked.as_deref()) {
            ("smtps", _) => (Tls::Wrapper(parameters()?), SUBMISSIONS_PORT),
            // These mails are keys, so they leave this machine in the clear only on request.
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
        let name = Some(url.path().trim_matches('/')).filter(|it| !it.is_empty());
        let hello = ClientId::Domain(name.unwrap_or(own_host).into());
        let (opening, sending) =
            (AdaptiveTimeout::new(OPENING, SLOW), AdaptiveTimeout::new(SENDING, SLOW));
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

    /// For the next mail.
    pub(super) fn longest_wait(&self) -> Duration {
        self.opening.limit() + ADDRESSING + self.sending.limit() + LEAVING
    }

    pub(super) async fn open(
        &self,
        from: &Address,
        is_ascii: bool,
    ) -> Result<Conversation<'_>, Undelivered> {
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
            Ok(Some(Conversation { connection, patience: &self.sending }))
        };
        let failure = |fault, cause: &dyn std::fmt::Display| {
            let Undelivered { reason, fault } = Undelivered::new(fault, cause);
            Undelivered { reason: format!("{}:{}: {reason}", self.host, self.port), fault }
        };
        match self.opening.wait_for(opening).await.flatten() {
            Ok(Some(conversation)) => Ok(conversation),
            Ok(None) => Err(failure(
                if is_ascii { Fault::Server } else { Fault::Lasting },
                &"it lacks SMTPUTF8, so an address must be ASCII before its @",
            )),
            Err(error) => Err(failure(Fault::Server, &error)),
        }
    }

    async fn connect(&self) -> Result<AsyncSmtpConnection, Error> {
        let wrapper = if let Tls::Wrapper(it) = &self.tls { Some(it.clone()) } else { None };
        let address = (self.host.as_str(), self.port);
        let connecting = AsyncSmtpConnection::connect_tokio1(
            address,
            Some(OPENING / 3),
            &self.hello,
            wrapper,
            None,
        );
        let mut connection = connecting.await?;
        match &self.tls {
            Tls::Opportunistic(_) if !connection.can_starttls() => {}
            Tls::Opportunistic(it) | Tls::Required(it) => {
                connection.starttls(it.clone(), &self.hello).await?;
            }
            _ => {}
        }
        if let Some(credentials) = &self.credentials {
            let logged_in = connection.auth(DEFAULT_MECHANISMS, credentials).await;
            // Not its words, which may quote the password.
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

impl Conversation<'_> {
    pub(super) async fn send(&mut self, to: &Address, message: &[u8]) -> Result<(), Undelivered> {
        let addressing = async {
            self.name_recipient(to).await?;
            // It has yet to see the mail, and has taken its address.
            self.connection.command(Data).await.map_err(|it| Undelivered::new(Fault::Passing, it))
        };
        let addressed = within(ADDRESSING, PEER, addressing).await;
        addressed.map_err(|late| Undelivered::new(Fault::Passing, late))??;
        let answer = self.patience.wait_for(self.connection.message(message)).await;
        let answer = answer.map_err(|late| Undelivered::new(Fault::Unanswered, late))?;
        answer.map(drop).map_err(|error| Undelivered::at(Stage::Content, &error))
    }

    /// Postfix says what it thinks of a sender only once it has a recipient.
    pub(super) async fn try_sender(&mut self, from: &Address) -> Result<(), String> {
        let answer = within(ADDRESSING, PEER, self.name_recipient(from)).await;
        // A sender need have no mailbox.
        match answer.map_err(|late| late.to_string())?.err().filter(Undelivered::is_about_us) {
            Some(refusal) => Err(format!("it refuses the sender {from}: {}", refusal.reason)),
            None => Ok(()),
        }
    }

    async fn name_recipient(&mut self, to: &Address) -> Result<(), Undelivered> {
        let answer = self.connection.command(Rcpt::new(to.clone(), Vec::new())).await;
        answer.map(drop).map_err(|error| Undelivered::at(Stage::Recipient, &error))
    }

    pub(super) async fn leave(mut self) {
        let _ = within(LEAVING, PEER, self.connection.abort()).await;
    }
}
