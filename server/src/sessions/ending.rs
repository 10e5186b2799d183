//! Ends a browser's session, at logout or when a new session overwrites its cookie.

use axum::http::{HeaderMap, header::SET_COOKIE};
use crosslogin_protocol::TokenHash;

use super::{Sessions, remembered};
use crate::{
    authority::{Cause, Principal, SessionEnding, SessionRecord},
    error::Error,
    store::Transaction,
};

/// In seconds. The cookie should outlast the upstream provider's session.
const LOGGED_OUT_LIFETIME: u64 = 90 * 24 * 3600;

impl Sessions {
    /// Ends the session that the request presents, and returns the cookies for the response.
    pub(crate) async fn log_out(
        &self,
        presented: Option<&SessionRecord>,
        headers: &HeaderMap,
    ) -> Result<remembered::SetCookies, Error> {
        self.end_presented(presented, headers, None).await?;
        // Logging out with a bearer token must not remove the cookie of a different session.
        let cookie = self.cookie.read(headers).map(TokenHash::of);
        let is_cookie_session = presented.is_none_or(|session| Some(session.token_hash) == cookie);
        let mut cookies = self.set_cookies(is_cookie_session.then(|| self.cookie.set("", 0)), None);
        // A borrowed session may have ended already, at the phone's request or by going idle.
        if is_cookie_session && presented.is_none_or(|session| session.grant.is_borrowed()) {
            let removals = self.cookie.remove_leftovers(headers);
            cookies.0.extend(removals.into_iter().map(|removal| (SET_COOKIE, removal)));
        }
        if presented.is_some_and(SessionRecord::has_visited_upstream) {
            cookies.0.push((SET_COOKIE, self.cookie.logged_out().set("1", LOGGED_OUT_LIFETIME)));
        }
        Ok(cookies)
    }

    /// Ends the presented session, or else the session that the request's cookie still leads to.
    /// `successor` is the new session that replaces it, if any.
    pub(super) async fn end_presented(
        &self,
        presented: Option<&SessionRecord>,
        headers: &HeaderMap,
        successor: Option<TokenHash>,
    ) -> Result<(), Error> {
        match (presented, self.cookie.read(headers)) {
            (Some(session), _) => self.end(session, session.token_hash, successor).await,
            (None, Some(cookie)) => self.end_by_cookie(TokenHash::of(cookie), successor).await,
            (None, None) => Ok(()),
        }
    }

    /// Ends the session of a cookie that the browser is about to lose. If that session was replaced
    /// and the browser never used the replacement, ends the replacement. Never ends `new`.
    pub(crate) async fn end_by_cookie(
        &self,
        cookie: TokenHash,
        new: Option<TokenHash>,
    ) -> Result<(), Error> {
        // Bypasses the cache, because a lookup there would count as a use.
        let session = self.store.read().session_or_replacement(cookie).await?;
        let should_end = |session: &SessionRecord| {
            let was_presented = session.token_hash != cookie
                && self.store.live.last_uses.unwritten(session.token_hash).is_some();
            Some(session.token_hash) != new && !was_presented
        };
        match session.filter(should_end) {
            Some(session) => self.end(&session, cookie, new).await,
            None => Ok(()),
        }
    }

    /// Ends a session. `successor` is the session that replaces it in the browser, if any.
    async fn end(
        &self,
        session: &SessionRecord,
        cookie: TokenHash,
        successor: Option<TokenHash>,
    ) -> Result<(), Error> {
        let account_id = &session.account().id;
        let now = self.system.now();
        let mut transaction = self.store.begin(account_id).await?;
        if let Some(successor) = successor {
            self.hand_over(&mut transaction, session, cookie, successor).await?;
        }
        let credential_set = transaction.read().credential_set(account_id, now).await?;
        let ending =
            if successor.is_some() { SessionEnding::Replaced } else { SessionEnding::Logout };
        let cause = Cause::Session(session.token_hash, ending);
        transaction.revoke(cause, Principal::of(session, &credential_set)).await?;
        transaction.commit().await
    }

    /// Gives a successor of the same account what the browser must not lose by logging in again.
    async fn hand_over(
        &self,
        transaction: &mut Transaction<'_>,
        session: &SessionRecord,
        cookie: TokenHash,
        successor: TokenHash,
    ) -> Result<(), Error> {
        let now = self.system.now();
        let is_live = self.is_live_after(session, self.store.last_use(session), now);
        let next = transaction.read().session(successor).await?;
        let is_next_borrowed = next.as_ref().is_some_and(|next| next.grant.is_borrowed());
        // Approving a further application must not log the browser out of the public origin.
        if let Some(mut next) = next.filter(|next| {
            is_live && next.account().id == session.account().id && !next.is_for_public_origin()
        }) {
            // The borrowed lifetime did not run for an ordinary session, so it starts now.
            next.grant.public_origin_since = match session.grant.is_borrowed() {
                true => self.on_public_origin_since(session),
                false => Some(now),
            };
            transaction.save_session_details(&next).await?;
        }
        // Neither may an idle session's host sessions be revived, nor may a borrowed session's
        // grants shed their limits.
        if is_live && (is_next_borrowed || !session.grant.is_borrowed()) {
            transaction.move_grants(session.token_hash, successor, cookie).await?;
        }
        transaction.pass_on_remote_logouts(session.token_hash, successor).await?;
        // Logging a borrowed computer out must not log a TV out.
        if !is_next_borrowed {
            transaction.pass_on_lasting_grants(session.token_hash, successor).await?;
        }
        Ok(())
    }
}
