//! Making a session.

use std::time::Duration;

use async_trait::async_trait;
use crosslogin_protocol::{
    SessionToken, Timestamp,
    message::{Account, Delivery},
    server::Approved,
};
use serde::{Deserialize, Serialize};

use crate::{Error, Identity, audit::Event, http::Peer, settings::Settings};

/// Makes a service's own sessions: an account in, a token out.
///
/// The server puts the token in a cookie or in the reply, as the browser asked.
#[async_trait]
pub trait SessionIssuer: Send + Sync + 'static {
    /// Makes a fresh session. Never reuse one that the browser may have had before its login.
    ///
    /// It is called once for a login, and again only if it returned an error.
    async fn issue(&self, grant: &Grant) -> Result<Session, Error>;
}

/// A login that has succeeded, and is owed one session.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Grant {
    pub(crate) identity: Identity,
    pub(crate) browser: String,
    pub(crate) direct: bool,
    delivery: Delivery,
    #[serde(skip)]
    pub(crate) enrolment_window: Option<Duration>,
}

impl Grant {
    pub(crate) fn approved(approved: &Approved) -> Result<Self, serde_json::Error> {
        Ok(Self {
            identity: Identity::deserialize(&approved.app().context)?,
            browser: approved.browser().to_owned(),
            direct: false,
            delivery: approved.delivery(),
            enrolment_window: approved.enrolment_window(),
        })
    }

    pub(super) fn direct(identity: Identity, peer: &Peer) -> Self {
        let browser = peer.device().description;
        Self { identity, browser, direct: true, delivery: Delivery::Cookie, enrolment_window: None }
    }

    /// Who the session is for.
    pub fn account(&self) -> &Account {
        &self.identity.account
    }

    /// Whether the session goes into a cookie or to page script.
    pub fn delivery(&self) -> Delivery {
        self.delivery
    }

    /// Whether the person authenticated on this very device. If not, the login may have been
    /// relayed, so its session should not be able to change how the account logs in.
    pub fn is_direct(&self) -> bool {
        self.direct
    }

    pub(crate) fn event(&self, now: Timestamp) -> Event {
        let how = if self.direct { "on that device" } else { "on another device" };
        let detail = format!("{}, by {} {how}", self.browser, self.identity.method);
        Event::new("logged_in", &self.account().id, &detail, now)
    }
}

/// What a [`SessionIssuer`] makes.
#[derive(Debug)]
pub struct Session {
    token: SessionToken,
    lifetime: Duration,
}

impl Session {
    /// `token` must be hard to guess, and fit in a cookie: ASCII without spaces or `" , ; \`.
    pub fn new(token: impl Into<String>, lifetime: Duration) -> Self {
        Self { token: token.into().into(), lifetime }
    }
}

/// A session that exists.
#[derive(Serialize, Deserialize)]
pub(crate) struct Issued {
    pub(crate) token: SessionToken,
    pub(crate) expires_at: Timestamp,
}

impl Issued {
    pub(crate) fn own(token: SessionToken, settings: &Settings, made: Timestamp) -> Self {
        Self { token, expires_at: made + settings.session_lifetime }
    }

    pub(crate) async fn by(
        issuer: &dyn SessionIssuer,
        grant: &Grant,
        now: Timestamp,
    ) -> Result<Self, Error> {
        let Session { token, lifetime } = issuer.issue(grant).await?;
        let fits = |byte: u8| byte.is_ascii_graphic() && !b"\",;\\".contains(&byte);
        if token.expose().is_empty() || !token.expose().bytes().all(fits) {
            return Err("the session issuer made a token that does not fit in a cookie".into());
        }
        Ok(Self { token, expires_at: now + lifetime })
    }
}
