//! The session that a request presents, and what it may do.

use std::{sync::Arc, time::Duration};

use axum::{
    extract::{FromRef, FromRequestParts, OptionalFromRequestParts},
    http::{HeaderMap, request::Parts},
};
use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash, message::Account};

use crate::{Core, Crosslogin, Error, authority::SessionRecord, http::bearer, settings::Settings};

/// How long after a direct login its session may change credentials.
const RECENT: Duration = Duration::from_secs(600);
/// Use is written down no more often than this, so that checking a session is rarely a write.
const TOUCH_INTERVAL: Duration = Duration::from_secs(60);

/// An extractor for the account behind a request's session cookie or bearer token.
///
/// It answers 401 when there is none; take `Option<LoggedIn>` to decide that yourself. The router's
/// state must be the [`Crosslogin`], or give it through `FromRef`.
#[derive(Clone, Debug)]
pub struct LoggedIn(pub Account);

pub(crate) type Current = SessionRecord;

impl Current {
    /// Tries the cookie too, since behind forward auth a bearer token may be the service's own.
    pub(crate) async fn of(core: &Core, headers: &HeaderMap) -> Result<Option<Arc<Self>>, Error> {
        for token in [bearer(headers), core.cookie.read(headers)].into_iter().flatten() {
            let (token, now) = (TokenHash::of(token), core.clock.now());
            let session = core.store.cached_session(token, now, || Self::find(core, token, now));
            if let Some(session) = session.await?.filter(|it| it.lasts(&core.settings, now)) {
                return Ok(Some(session));
            }
        }
        Ok(None)
    }

    pub(crate) async fn required(core: &Core, headers: &HeaderMap) -> Result<Arc<Self>, Error> {
        Self::of(core, headers).await?.ok_or_else(|| Error::of(ErrorCode::NoSession))
    }

    async fn find(core: &Core, token: TokenHash, now: Timestamp) -> Result<Option<Self>, Error> {
        let session = core.store.read().session(token).await?;
        let Some(mut session) = session.filter(|it| it.lasts(&core.settings, now)) else {
            return Ok(None);
        };
        let interval = TOUCH_INTERVAL.min(core.settings.session_idle / 10);
        if session.used_at.is_none_or(|at| now >= at + interval) {
            core.store.touch_session(token, now).await?;
            session.used_at = Some(now);
        }
        Ok(Some(session))
    }

    /// The lifetimes are today's settings, so shortening one takes effect at once.
    pub(crate) fn lasts(&self, settings: &Settings, now: Timestamp) -> bool {
        let idle = self.used_at.unwrap_or(self.created_at) + settings.session_idle;
        now < idle.min(self.created_at + settings.session_lifetime)
    }

    /// A login from another device never counts, since it may have been relayed.
    pub(crate) fn require_recent_direct_login(&self, now: Timestamp) -> Result<(), Error> {
        let recent = self.grant.direct && now < self.created_at + RECENT;
        if recent { Ok(()) } else { Err(Error::of(ErrorCode::LoginRequired)) }
    }

    pub(crate) fn may_enrol(&self, now: Timestamp) -> bool {
        self.enrol_until.is_some_and(|until| now < until)
    }
}

impl<S: Sync> OptionalFromRequestParts<S> for LoggedIn
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Error> {
        let session = Current::of(&Crosslogin::from_ref(state).0, &parts.headers).await?;
        Ok(session.map(|it| Self(it.account().clone())))
    }
}

impl<S: Sync> FromRequestParts<S> for LoggedIn
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let session = Current::required(&Crosslogin::from_ref(state).0, &parts.headers).await?;
        Ok(Self(session.account().clone()))
    }
}
