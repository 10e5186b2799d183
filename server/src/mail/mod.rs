//! Email: the route that requests an enrolment link, and the outbox, thanks to which no request
//! waits for the mail server.

mod adaptive_timeout;
mod delivery_error;
mod messages;
mod smtp;
mod transport;
mod wording;
mod worker;

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::text::is_disruptive;
use lettre::{Address, message::Mailbox};
use serde::{Deserialize, Serialize};

pub use self::transport::Mail;
pub(crate) use self::{
    messages::{CODE_LIFETIME, LoginNotice, MailMessage},
    transport::Sender,
    worker::MailWorker,
};
use crate::{
    error::{Error, Reason},
    http::{Body, Limits, Peer},
    settings::Settings,
    store::Store,
    system::System,
    text::catalogues::Language,
    values::names,
};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct EnrolRequest {
    email: String,
    /// Whether the enrolment link should include the seed of a joint credential.
    #[serde(default)]
    seed: bool,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum EnrolReply {
    Sent,
}

/// Queues an enrolment link. To prevent account enumeration, this handler looks up no account, so
/// neither its reply nor its timing shows whether an account exists.
pub(crate) async fn enrol(
    State(settings): State<Arc<Settings>>,
    State(system): State<Arc<System>>,
    State(store): State<Arc<Store>>,
    State(limits): State<Arc<Limits>>,
    peer: Peer,
    headers: HeaderMap,
    Body(request): Body<EnrolRequest>,
) -> Result<Json<EnrolReply>, Error> {
    let address = recipient(&settings, &request.email)?;
    if limits.allow_mail(&peer, address)? {
        let message = MailMessage::Link { seed: request.seed };
        store.queue(&message.queued(&system, address, Language::asked_for(&headers))?).await?;
    }
    Ok(Json(EnrolReply::Sent))
}

/// Returns the trimmed email address. Fails if it is invalid, or if the service sends no email.
pub(crate) fn recipient<'a>(settings: &Settings, text: &'a str) -> Result<&'a str, Error> {
    if !settings.sends_mail {
        return Err(Reason::NoMail.into());
    }
    checked_email(text)
}

/// Returns the trimmed email address, unless it is invalid.
pub(crate) fn checked_email(text: &str) -> Result<&str, Error> {
    let text = text.trim();
    // Quoted and bracketed forms are legal, but mail servers disagree on where to deliver them.
    let odd = |character: char| {
        is_disruptive(character) || character.is_whitespace() || "\"[]<>,;\\".contains(character)
    };
    // Both the typed form and the form for SMTP are checked, because the conversion can turn a
    // harmless character into a comma.
    let is_wrong = |address: &str| {
        address.len() > 254 || address.contains(odd) || address.parse::<Address>().is_err()
    };
    let sent = names::with_ascii_domain(text);
    let has_ascii_form = sent.rsplit('@').next().is_some_and(str::is_ascii);
    if is_wrong(text) || is_wrong(&sent) || !has_ascii_form || sent.parse::<Mailbox>().is_err() {
        return Err(Reason::EmailInvalid.into());
    }
    Ok(text)
}
