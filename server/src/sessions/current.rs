//! The session that a request presents, and what it may do.

use std::{sync::Arc, time::Duration};

use axum::{
    extract::{FromRef, FromRequestParts, OptionalFromRequestParts},
    http::{HeaderMap, request::Parts},
};
use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash, message::Account};

use crate::{Core, Crosslogin, Error, Grant, http::bearer, settings::Settings, store::SessionRow};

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

pub(crate) struct Current {
    pub(crate) token_hash: TokenHash,
    pub(crate) grant: Grant,
    pub(crate) created_at: Timestamp,
    pub(crate) used_at: Option<Timestamp>,
    /// Unless it is used again before then.
    pub(crate) ends_at: Timestamp,
    enrol_until: Option<Timestamp>,
}

impl Current {
    /// Tries the cookie too, since behind forward auth a bearer token may be the service's own.
    pub(crate) async fn of(core: &Core, headers: &HeaderMap) -> Result<Option<Arc<Self>>, Error> {
        for token in [bearer(headers), core.cookie.read(headers)].into_iter().flatten() {
            let (token, now, cache) =
                (TokenHash::of(token), core.clock.now(), &core.store.session_cache);
            let miss = match cache.get(token, now) {
                Ok(session) => return Ok(Some(session)),
                Err(miss) => miss,
            };
            if let Some(session) = Box::pin(Self::find(core, token)).await?.map(Arc::new) {
                cache.keep(miss, session.clone(), now);
                return Ok(Some(session));
            }
        }
        Ok(None)
    }

    pub(crate) async fn required(core: &Core, headers: &HeaderMap) -> Result<Arc<Self>, Error> {
        Self::of(core, headers).await?.ok_or_else(|| Error::of(ErrorCode::NoSession))
    }

    async fn find(core: &Core, token: TokenHash) -> Result<Option<Self>, Error> {
        let Some(row) = core.store.session(token).await? else { return Ok(None) };
        let (session, now) = (Self::read(row, &core.settings)?, core.clock.now());
        if now >= session.ends_at {
            return Ok(None);
        }
        let interval = TOUCH_INTERVAL.min(core.settings.session_idle / 10);
        if session.used_at.is_none_or(|at| now >= at + interval) {
            core.store.touch_session(token, now).await?;
        }
        Ok(Some(session))
    }

    /// The lifetimes are today's settings, so shortening one takes effect at once.
    pub(crate) fn read(row: SessionRow, settings: &Settings) -> Result<Self, Error> {
        let created_at = Timestamp::from_millis(row.created_at);
        let used_at = row.used_at.map(Timestamp::from_millis);
        let idle = used_at.unwrap_or(created_at) + settings.session_idle;
        Ok(Self {
            token_hash: serde_json::from_value(row.token_hash.into())?,
            grant: serde_json::from_str(&row.details)?,
            created_at,
            used_at,
            ends_at: idle.min(created_at + settings.session_lifetime),
            enrol_until: row.enrol_until.map(Timestamp::from_millis),
        })
    }

    pub(crate) fn account(&self) -> &Account {
        self.grant.account()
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
