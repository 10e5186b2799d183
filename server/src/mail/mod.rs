//! Mail: asking for a link, and the queue that keeps a slow mail server out of every reply.

mod courier;
mod letters;
mod transport;

use axum::{Json, extract::State};
use crosslogin_protocol::{ErrorCode, text::is_disruptive};
use lettre::{Address, message::Mailbox};
use serde::Deserialize;
use serde_json::{Value, json};

pub use self::transport::Mail;
use self::transport::Transport;
pub(crate) use self::{
    courier::keep_sending,
    letters::{CODE_LIFETIME, Letter},
};
use crate::{
    BuildError, Crosslogin, Error,
    http::{Body, Peer},
    settings::Settings,
};

pub(crate) struct Mailer {
    transport: Transport,
    from: Mailbox,
}

impl Mailer {
    pub(crate) fn new(
        mail: &Mail,
        from: Option<&str>,
        settings: &Settings,
    ) -> Result<Self, BuildError> {
        let default = format!("no-reply@{}", settings.url.domain());
        let wrong = |_| BuildError::setting("mail sender", "give an address, or Name <address>");
        let from = from.unwrap_or(&default).parse().map_err(wrong)?;
        Ok(Self { transport: Transport::new(mail)?, from })
    }
}

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct EnrolRequest {
    email: String,
    /// Puts the seed of a joint credential in the link.
    #[serde(default)]
    seed: bool,
}

/// It looks up no account, so neither its reply nor its timing can tell whether there is one.
pub(crate) async fn enrol(
    State(Crosslogin(core)): State<Crosslogin>,
    peer: Peer,
    Body(request): Body<EnrolRequest>,
) -> Result<Json<Value>, Error> {
    let off = || Error::new(ErrorCode::NotFound, "This service sends no mail.");
    core.mailer.as_ref().ok_or_else(off)?;
    let address = checked(&request.email)?;
    if core.limits.allow_mail(&peer, address)? {
        core.store.queue(&Letter::Link { seed: request.seed }.queued(&core, address)?).await?;
    }
    Ok(Json(json!({"status": "sent"})))
}

fn checked(text: &str) -> Result<&str, Error> {
    let text = text.trim();
    // Quoted and bracketed forms are legal, but mail servers disagree on where they lead.
    let odd = |it: char| is_disruptive(it) || it.is_whitespace() || "\"[]<>,;\\".contains(it);
    if text.len() > 254 || text.contains(odd) || text.parse::<Address>().is_err() {
        return Err(Error::invalid("The email must be one address, such as ann@example.org."));
    }
    Ok(text)
}
