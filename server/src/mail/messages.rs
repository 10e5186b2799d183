//! What the server writes to people.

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

/// The catalogues name it.
pub(crate) const CODE_LIFETIME: Duration = Duration::from_secs(15 * 60);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MailMessage {
    Link { seed: bool },
    NewCredential { method: String, browser: String },
    Proof { account_id: String, id: String },
    AddressLost { replaced: bool },
}

/// As the outbox keeps it.
#[derive(Serialize, Deserialize)]
struct Kept {
    #[serde(flatten)]
    letter: MailMessage,
    /// The first release noted none.
    #[serde(default)]
    language: String,
}

struct Draft {
    to: String,
    /// Its part of the catalogue's `mail`.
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
        let kept = Kept { letter: self, language: language.tag().into() };
        let (now, letter) = (system.now().millis(), serde_json::to_string(&kept)?);
        let (id, address) = (system.rng.token(), address.to_owned());
        Ok(QueuedMail { id, address, letter, attempts: 0, created_at: now })
    }

    async fn draft(&self, mail_worker: &MailWorker, address: &str) -> Result<Option<Draft>, Error> {
        let url = &mail_worker.settings.url;
        let notice = |key| {
            let link = url.origin.url(&url.path("account")).into();
            Ok(Some(Draft { to: address.into(), key, link }))
        };
        match self {
            Self::Link { seed } => link(mail_worker, address, *seed).await,
            Self::NewCredential { .. } => notice("new_credential"),
            Self::Proof { account_id, id } => proof(mail_worker, account_id, id).await,
            Self::AddressLost { replaced: true } => notice("address_changed"),
            Self::AddressLost { replaced: false } => notice("address_removed"),
        }
    }
}

/// `None` if there is nothing to send to its address.
pub(super) async fn write(
    mail_worker: &MailWorker,
    mail: &QueuedMail,
) -> Result<Option<Message>, Error> {
    let Kept { letter, language } = serde_json::from_str(&mail.letter)?;
    let Some(Draft { to, key, link }) = letter.draft(mail_worker, &mail.address).await? else {
        return Ok(None);
    };
    let (url, language) =
        (&mail_worker.settings.url, Language::tagged(&language).unwrap_or_default());
    let (service, host) = (printable(&mail_worker.settings.name), url.origin.host().to_string());
    let say = |language: Language, part: &str| {
        let (method, browser) = match &letter {
            MailMessage::NewCredential { method, browser } => {
                (wording::method(language, method), wording::browser(language, browser))
            }
            _ => Default::default(),
        };
        let values = [
            ("service", &*service),
            ("host", &host),
            ("link", &link),
            ("method", method),
            ("browser", &browser),
        ];
        language.say(&format!("mail.{key}.{part}"), &values)
    };
    let mut text = say(language, "text") + "\n";
    // An intruder may have caused it, and so have chosen its language.
    let is_warning =
        matches!(letter, MailMessage::NewCredential { .. } | MailMessage::AddressLost { .. });
    if is_warning && language != Language::default() {
        text += &format!("\n\n{}\n", say(Language::default(), "text"));
    }
    let message = Message::builder()
        .from(mail_worker.sender.from.clone())
        .to(Mailbox::new(None, names::deliverable(&to).parse()?))
        .subject(say(language, "subject"))
        .message_id(Some(format!("<{}@{}>", &mail_worker.system.rng.token()[..22], url.domain())))
        .header(MIME_VERSION_1_0)
        .header(ContentType::TEXT_PLAIN);
    Ok(Some(message.body(mail_worker.sender.body(text))?))
}

async fn link(mail_worker: &MailWorker, address: &str, seed: bool) -> Result<Option<Draft>, Error> {
    let Some(code) = bind(mail_worker, address).await? else { return Ok(None) };
    let (secret, now) = (mail_worker.system.rng.token(), mail_worker.system.now());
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

/// It does not name the account, since a stranger could write to anybody in that name.
async fn proof(
    mail_worker: &MailWorker,
    account_id: &str,
    id: &str,
) -> Result<Option<Draft>, Error> {
    let mut transaction = mail_worker.store.begin(account_id).await?;
    let (secret, now) = (mail_worker.system.rng.token(), mail_worker.system.now());
    let proof = transaction.read().email_verification_of(account_id, now).await?;
    // Each try starts the code's time anew, so that alone would never be up.
    let is_wanted = |it: &EmailVerification| it.id == id && now < it.made_at + CODE_LIFETIME;
    let Some(proof) = proof.filter(is_wanted) else { return Ok(None) };
    transaction
        .set_email_verification_code(account_id, TokenHash::of(&secret), now + CODE_LIFETIME)
        .await?;
    transaction.commit().await?;
    let link = mail_worker.settings.url.email_verification_link(&secret);
    Ok(Some(Draft { to: proof.email, key: "prove_address", link }))
}

/// A known account gets its mail at the spelling that was proved, not the one just typed.
async fn bind(mail_worker: &MailWorker, address: &str) -> Result<Option<EnrolmentCode>, Error> {
    Ok(match mail_worker.store.read().account_verified_as(address).await? {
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
