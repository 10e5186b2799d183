//! The emails that the server sends.

use std::time::Duration;

use crosslogin_protocol::{TokenHash, text::printable};
use lettre::{
    Message,
    message::{
        Mailbox,
        header::{ContentType, MIME_VERSION_1_0},
    },
};
use serde::{Deserialize, Serialize};

use super::{MailWorker, wording};
use crate::{
    error::Error,
    settings::Signup,
    store::{EmailVerification, EnrolmentCode, QueuedMail},
    system::System,
    text::catalogues::Language,
    values::names,
};

/// How long an emailed link is valid. The messages in the catalogues state this time.
pub(crate) const CODE_LIFETIME: Duration = Duration::from_secs(15 * 60);

/// An email to send. Its serde form is stored in the outbox, so the serde names must not change.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MailMessage {
    /// An enrolment link, which includes a joint credential's seed if `seed` is true.
    Link { seed: bool },
    /// A warning that a credential was added to the account.
    NewCredential { method: String, browser: String },
    /// A warning of a login, with a link that ends what the remote logout token `token` ends.
    /// `is_last` says that the day's further notices of this kind are left out.
    Login {
        notice: LoginNotice,
        browser: String,
        account_id: String,
        token: TokenHash,
        is_last: bool,
    },
    /// A link for email verification.
    #[serde(rename = "proof")]
    EmailVerification { account_id: String, id: String },
    /// A warning that this email address was replaced or removed.
    #[serde(rename = "address_lost")]
    EmailAddressLost { replaced: bool },
}

/// What is remarkable about a login.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LoginNotice {
    /// The account does not remember the browser.
    NewBrowser,
    /// The account remembers the browser from now on.
    Remembered,
    /// The browser was enrolled from the account page.
    Enrolled,
}

impl LoginNotice {
    /// Returns the message's key under `mail` in the catalogues.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::NewBrowser => "new_browser",
            Self::Remembered => "browser_remembered",
            Self::Enrolled => "browser_enrolled",
        }
    }
}

/// An email as the outbox stores it.
#[derive(Serialize, Deserialize)]
struct StoredMessage {
    #[serde(flatten)]
    message: MailMessage,
    /// Empty in emails that release 0.1.0 queued.
    #[serde(default)]
    language: String,
}

struct Draft {
    to: String,
    /// The message's key under `mail` in the catalogues.
    key: &'static str,
    link: String,
}

impl MailMessage {
    pub(crate) fn queued(
        self,
        system: &System,
        address: &str,
        language: Language,
    ) -> Result<QueuedMail, Error> {
        let stored = StoredMessage { message: self, language: language.tag().into() };
        let now = system.now().millis();
        let letter = serde_json::to_string(&stored)?;
        let id = system.rng.token();
        let address = address.to_owned();
        Ok(QueuedMail { id, address, letter, attempts: 0, created_at: now })
    }

    async fn draft(&self, mail_worker: &MailWorker, address: &str) -> Result<Option<Draft>, Error> {
        let url = &mail_worker.settings.url;
        let notice = |key| {
            let link = url.origin.url(&url.path("account")).into();
            Ok(Some(Draft { to: address.into(), key, link }))
        };
        match self {
            Self::Link { seed } => draft_enrolment(mail_worker, address, *seed).await,
            Self::NewCredential { .. } => notice("new_credential"),
            Self::Login { notice, account_id, token, .. } => {
                let link = remote_logout_link(mail_worker, account_id, *token).await?;
                Ok(Some(Draft { to: address.into(), key: notice.key(), link }))
            }
            Self::EmailVerification { account_id, id } => {
                draft_verification(mail_worker, account_id, id).await
            }
            Self::EmailAddressLost { replaced: true } => notice("address_changed"),
            Self::EmailAddressLost { replaced: false } => notice("address_removed"),
        }
    }
}

/// Composes a queued email. Returns `None` if there is nothing to send to its email address.
pub(super) async fn write(
    mail_worker: &MailWorker,
    mail: &QueuedMail,
) -> Result<Option<Message>, Error> {
    let StoredMessage { message: kind, language } = serde_json::from_str(&mail.letter)?;
    let Some(Draft { to, key, link }) = kind.draft(mail_worker, &mail.address).await? else {
        return Ok(None);
    };
    let url = &mail_worker.settings.url;
    let language = Language::tagged(&language).unwrap_or_default();
    let service = printable(&mail_worker.settings.name);
    let host = url.origin.host().to_string();
    let say = |language: Language, part: &str| {
        let (method, browser) = match &kind {
            MailMessage::NewCredential { method, browser } => {
                (wording::method(language, method), wording::browser(language, browser))
            }
            MailMessage::Login { browser, .. } => ("", wording::browser(language, browser)),
            _ => Default::default(),
        };
        let values = [
            ("service", &*service),
            ("host", &host),
            ("link", &link),
            ("method", method),
            ("browser", &browser),
        ];
        let said = language.say(&format!("mail.{key}.{part}"), &values);
        match kind {
            MailMessage::Login { is_last: true, .. } if part == "text" => {
                format!("{said}\n\n{}", language.say("mail.last_notice", &[]))
            }
            _ => said,
        }
    };
    let mut text = say(language, "text") + "\n";
    // An intruder may have caused this warning, and so have chosen its language. The English text
    // is added, so that the choice cannot hide the warning.
    let is_warning = matches!(
        kind,
        MailMessage::NewCredential { .. }
            | MailMessage::Login { .. }
            | MailMessage::EmailAddressLost { .. }
    );
    if is_warning && language != Language::default() {
        text += &format!("\n\n{}\n", say(Language::default(), "text"));
    }
    let message = Message::builder()
        .from(mail_worker.sender.from.clone())
        .to(Mailbox::new(None, names::with_ascii_domain(&to).parse()?))
        .subject(say(language, "subject"))
        .message_id(Some(format!("<{}@{}>", &mail_worker.system.rng.token()[..22], url.domain())))
        .header(MIME_VERSION_1_0)
        .header(ContentType::TEXT_PLAIN);
    Ok(Some(message.body(mail_worker.sender.body(text))?))
}

async fn draft_enrolment(
    mail_worker: &MailWorker,
    address: &str,
    seed: bool,
) -> Result<Option<Draft>, Error> {
    let Some(code) = enrolment_for(mail_worker, address).await? else { return Ok(None) };
    let secret = mail_worker.system.rng.token();
    let now = mail_worker.system.now();
    let mut transaction = mail_worker.store.begin(code.subject()).await?;
    if !transaction.insert_code(TokenHash::of(&secret), &code, now, CODE_LIFETIME).await? {
        return Ok(None);
    }
    transaction.commit().await?;
    let key = if code.account_id.is_some() { "new_device" } else { "new_account" };
    let to = code.email.unwrap_or_default();
    let link =
        mail_worker.settings.url.enrol_link(&secret) + &seed_field(mail_worker, &to, seed).await?;
    Ok(Some(Draft { to, key, link }))
}

/// Makes a token that ends what `original` ends, and returns the link to the page that uses it.
async fn remote_logout_link(
    mail_worker: &MailWorker,
    account_id: &str,
    original: TokenHash,
) -> Result<String, Error> {
    let token = mail_worker.system.rng.token();
    let mut transaction = mail_worker.store.begin(account_id).await?;
    transaction.copy_remote_logout(original, TokenHash::of(&token)).await?;
    transaction.commit().await?;
    let url = &mail_worker.settings.url;
    Ok(format!("{}#token={token}", url.origin.url(&url.path("remote-logout"))))
}

/// Drafts a verification email. It does not name the account, because anybody could choose a name
/// and so send text of their choice to any email address.
async fn draft_verification(
    mail_worker: &MailWorker,
    account_id: &str,
    id: &str,
) -> Result<Option<Draft>, Error> {
    let mut transaction = mail_worker.store.begin(account_id).await?;
    let secret = mail_worker.system.rng.token();
    let now = mail_worker.system.now();
    let verification = transaction.read().email_verification_of(account_id, now).await?;
    // Each delivery attempt issues a link with a new lifetime, so the request's own age is checked
    // too.
    let is_wanted = |verification: &EmailVerification| {
        verification.id == id && now < verification.made_at + CODE_LIFETIME
    };
    let Some(verification) = verification.filter(is_wanted) else { return Ok(None) };
    transaction
        .set_email_verification_code(account_id, TokenHash::of(&secret), now + CODE_LIFETIME)
        .await?;
    transaction.commit().await?;
    let link = mail_worker.settings.url.email_verification_link(&secret);
    Ok(Some(Draft { to: verification.email, key: "prove_address", link }))
}

/// Returns what an enrolment link for this email address allows, if anything. An existing account's
/// email goes to the verified spelling of its email address, and not to the spelling just typed.
async fn enrolment_for(
    mail_worker: &MailWorker,
    address: &str,
) -> Result<Option<EnrolmentCode>, Error> {
    Ok(match mail_worker.store.read().account_by_email(address).await? {
        Some(account) if account.email_unconfirmed => None,
        Some(account) => Some(EnrolmentCode {
            account_id: Some(account.id),
            name: account.name,
            email: account.email,
            rights: Default::default(),
            invited_by: None,
        }),
        None if mail_worker.settings.signup == Signup::Invite => None,
        None => Some(EnrolmentCode {
            account_id: None,
            name: address.into(),
            email: Some(address.into()),
            rights: Default::default(),
            invited_by: None,
        }),
    })
}

async fn seed_field(
    _mail_worker: &MailWorker,
    _address: &str,
    _wanted: bool,
) -> Result<String, Error> {
    #[cfg(feature = "joint-credential")]
    if let Some(seeds) = _mail_worker.seeds.as_ref().filter(|_| _wanted) {
        return Ok(format!("&seed={}", seeds.of(_address).await?));
    }
    Ok(String::new())
}
