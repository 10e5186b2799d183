//! Finds the session that a request presents, and decides when sessions and grants expire.

use std::{sync::Arc, time::Duration};

use axum::http::HeaderMap;
use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash, message::Account};

use super::Sessions;
use crate::{
    authority::{ClientGrant, SessionRecord},
    error::Error,
    http::bearer,
    live::CacheKey,
    settings::Lifetime,
};

/// A session's last use is recorded at most once in this interval.
const TOUCH_INTERVAL: Duration = Duration::from_secs(60);

/// An extractor for the account of a request's session cookie or bearer token.
///
/// A request without a valid session is rejected with 401. Extract `Option<LoggedIn>` to handle
/// that case yourself. The router's state must be the [`Crosslogin`](crate::Crosslogin), or provide
/// it through `FromRef`.
#[derive(Clone, Debug)]
pub struct LoggedIn(pub Account);

impl Sessions {
    /// Returns the session of the bearer token, or else of the cookie. An unknown bearer token is
    /// no error, because behind forward auth the token may belong to the service itself.
    pub(crate) async fn current(
        &self,
        headers: &HeaderMap,
    ) -> Result<Option<Arc<SessionRecord>>, Error> {
        for token in [bearer(headers), self.cookie.read(headers)].into_iter().flatten() {
            if let Some(session) = self.by_token(TokenHash::of(token)).await? {
                return Ok(Some(session));
            }
        }
        Ok(None)
    }

    /// Like [`current`](Self::current), for the service's own pages on the public origin.
    pub(crate) async fn current_for_service(
        &self,
        headers: &HeaderMap,
    ) -> Result<Option<Arc<SessionRecord>>, Error> {
        Ok(self
            .current(headers)
            .await?
            .filter(|session| self.on_public_origin_since(session).is_some()))
    }

    /// Returns the time of the login by which the public origin accepts the session, if it does.
    pub(super) fn on_public_origin_since(&self, session: &SessionRecord) -> Option<Timestamp> {
        if session.is_for_public_origin() {
            return Some(session.created_at);
        }
        let lifetime = self.settings.lifetimes.borrowed.absolute;
        session.grant.public_origin_since.filter(|&since| self.system.now() < since + lifetime)
    }

    /// Like [`current`](Self::current), for a page that watches the session of its cookie.
    pub(super) async fn current_without_use(
        &self,
        headers: &HeaderMap,
    ) -> Result<Option<Arc<SessionRecord>>, Error> {
        match self.cookie.read(headers) {
            Some(token) => self.without_use(TokenHash::of(token)).await,
            None => Ok(None),
        }
    }

    /// Returns an unexpired session, from the cache if possible, and counts that as a use.
    pub(crate) async fn by_token(
        &self,
        token: TokenHash,
    ) -> Result<Option<Arc<SessionRecord>>, Error> {
        let now = self.system.now();
        let monotonic = self.system.monotonic.now();
        let find = || self.find(token, now, true);
        let session =
            self.store.live.sessions.get_or_find(CacheKey::Session(token), monotonic, find);
        Ok(session
            .await?
            .map(|checked| checked.session)
            .filter(|session| self.is_live(session, now)))
    }

    /// Returns an unexpired session, and does not reset its idle timeout.
    pub(crate) async fn without_use(
        &self,
        token: TokenHash,
    ) -> Result<Option<Arc<SessionRecord>>, Error> {
        Ok(self.read_live(token, self.system.now()).await?.map(Arc::new))
    }

    async fn read_live(
        &self,
        token: TokenHash,
        now: Timestamp,
    ) -> Result<Option<SessionRecord>, Error> {
        let session = self.store.session_with_last_use(token).await?;
        Ok(session.filter(|session| self.is_live(session, now)))
    }

    pub(crate) async fn required(&self, headers: &HeaderMap) -> Result<Arc<SessionRecord>, Error> {
        self.current(headers).await?.ok_or_else(|| Error::of(ErrorCode::NoSession))
    }

    /// Reads an unexpired session from the database, and records the use. A first use counts only
    /// if the request presented the session's own token, which proves that the browser has received
    /// it.
    pub(crate) async fn find(
        &self,
        token: TokenHash,
        now: Timestamp,
        has_own_token: bool,
    ) -> Result<Option<SessionRecord>, Error> {
        let Some(mut session) = self.read_live(token, now).await? else { return Ok(None) };
        let interval = TOUCH_INTERVAL.min(self.lifetime_of(&session).idle / 10);
        if session.used_at.map_or(has_own_token, |at| now >= at + interval) {
            self.store.live.last_uses.note(token, now);
            session.used_at = Some(now);
        }
        Ok(Some(session))
    }

    /// Returns whether the session is within its idle timeout and its absolute lifetime. Both come
    /// from the current settings, so shortening either takes effect at once.
    pub(crate) fn is_live(&self, session: &SessionRecord, now: Timestamp) -> bool {
        self.is_live_after(session, session.used_at, now)
    }

    pub(super) fn is_live_after(
        &self,
        session: &SessionRecord,
        used_at: Option<Timestamp>,
        now: Timestamp,
    ) -> bool {
        let start = session.created_at;
        now < self.lifetime_of(session).end(start, used_at.unwrap_or(start))
    }

    /// Returns when a grant of a borrowed session ends, unless the session is used again. A later
    /// login in the same browser takes the grant over, but does not restart the grant's lifetime.
    pub(crate) fn borrowed_until(
        &self,
        session: &SessionRecord,
        grant: &ClientGrant,
    ) -> Option<Timestamp> {
        let used_at = self.store.last_use(session).unwrap_or(session.created_at);
        let end = self.settings.lifetimes.borrowed.end(grant.logged_in_at, used_at);
        session.grant.is_borrowed().then_some(end)
    }

    fn lifetime_of(&self, session: &SessionRecord) -> Lifetime {
        self.settings.lifetimes.of_session(session.grant.is_borrowed())
    }

    /// Returns when a grant expires. A grant has the same absolute lifetime and idle timeout as a
    /// session, and obtaining tokens counts as using it. A host session, once its one-time code is
    /// redeemed, has no idle timeout of its own: it follows the session that it came from. A lasting
    /// grant has timeouts of its own.
    pub(crate) fn end_of(&self, grant: &ClientGrant) -> Timestamp {
        let lifetime = self.settings.lifetimes.session;
        let end = match grant.is_host_session() {
            true => grant.logged_in_at + lifetime.absolute,
            false if grant.is_lasting => {
                self.settings.lifetimes.lasting.end(grant.created_at, grant.used_at)
            }
            false => lifetime.end(grant.logged_in_at, grant.used_at),
        };
        grant.collect_by.map_or(end, |deadline| deadline.min(end))
    }
}
