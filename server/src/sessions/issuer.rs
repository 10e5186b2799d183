//! Making a session.

use std::time::Duration;

use async_trait::async_trait;
use crosslogin_protocol::{SessionToken, Timestamp};
use serde::{Deserialize, Serialize};

use crate::{authority::Grant, error::Error, settings::Settings};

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
            return Err(Error::internal(
                "the session issuer made a token that does not fit in a cookie",
            ));
        }
        Ok(Self { token, expires_at: now + lifetime })
    }
}
