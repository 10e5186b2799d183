//! Issuing a session, either built in or through a service's own [`SessionIssuer`].

use std::time::Duration;

use async_trait::async_trait;
use crosslogin_protocol::{SessionToken, Timestamp};
use serde::{Deserialize, Serialize};

use crate::{authority::Grant, error::Error, settings::Settings};

/// Issues a service's own sessions: takes an authenticated login, and returns a session token.
///
/// The server puts the token in a cookie or in the JSON reply, whichever the browser asked for.
#[async_trait]
pub trait SessionIssuer: Send + Sync + 'static {
    /// Creates a new session. To prevent session fixation, never reuse a session that the browser
    /// may have had before it logged in.
    ///
    /// The server calls this method once for each login, and again only after an error.
    async fn issue(&self, grant: &Grant) -> Result<Session, Error>;
}

/// A session that a [`SessionIssuer`] has created: its token and its lifetime.
#[derive(Debug)]
pub struct Session {
    token: SessionToken,
    lifetime: Duration,
}

impl Session {
    /// Creates a session that lasts for `lifetime`. `token` must be hard to guess, and valid as a
    /// cookie's value: ASCII without spaces or `" , ; \`.
    pub fn new(token: impl Into<String>, lifetime: Duration) -> Self {
        Self { token: token.into().into(), lifetime }
    }
}

/// The token and the expiry time of a session that has been issued.
#[derive(Serialize, Deserialize)]
pub(crate) struct Issued {
    pub(crate) token: SessionToken,
    pub(crate) expires_at: Timestamp,
}

impl Issued {
    pub(crate) fn own(
        token: SessionToken,
        grant: &Grant,
        settings: &Settings,
        created_at: Timestamp,
    ) -> Self {
        let lifetime = settings.lifetimes.of_session(grant.is_borrowed());
        Self { token, expires_at: created_at + lifetime.absolute }
    }

    pub(crate) async fn by(
        issuer: &dyn SessionIssuer,
        grant: &Grant,
        now: Timestamp,
    ) -> Result<Self, Error> {
        let Session { token, lifetime } = issuer.issue(grant).await?;
        let fits = |byte: u8| byte.is_ascii_graphic() && !b"\",;\\".contains(&byte);
        if token.expose().is_empty() || !token.expose().bytes().all(fits) {
            return Err(Error::internal(
                "the session issuer made a token that does not fit in a cookie",
            ));
        }
        Ok(Self { token, expires_at: now + lifetime })
    }
}
