//! A session leaves its browser: by a logout, or because a new one takes its cookie.

use axum::http::HeaderMap;
use crosslogin_protocol::TokenHash;

use super::{Sessions, remembered};
use crate::{
    authority::{Cause, Principal, SessionEnding, SessionRecord},
    error::Error,
};

impl Sessions {
    /// Ends the session that the request presents, and gives the removal of its cookie.
    pub(crate) async fn log_out(
        &self,
        headers: &HeaderMap,
    ) -> Result<remembered::SetCookies, Error> {
        let presented = self.current(headers).await?;
        self.vacate(presented.as_deref(), headers, None).await?;
        // Ending a token's session leaves alone the cookie of another.
        let cookie = self.cookie.read(headers).map(TokenHash::of);
        let is_cookies = presented.is_none_or(|it| Some(it.token_hash) == cookie);
        Ok(self.set_cookies(is_cookies.then(|| self.cookie.set("", 0)), None))
    }

    pub(super) async fn vacate(
        &self,
        presented: Option<&SessionRecord>,
        headers: &HeaderMap,
        successor: Option<TokenHash>,
    ) -> Result<(), Error> {
        match (presented, self.cookie.read(headers)) {
            (Some(session), _) => self.end(session, session.token_hash, successor).await,
            (None, Some(cookie)) => self.replace(TokenHash::of(cookie), successor).await,
            (None, None) => Ok(()),
        }
    }

    /// Ends whatever a browser still has by this cookie, which it is about to lose.
    pub(crate) async fn replace(
        &self,
        cookie: TokenHash,
        new: Option<TokenHash>,
    ) -> Result<(), Error> {
        // Not through the cache, which would count as a use.
        let session = self.store.read().session_or_replacement(cookie).await?;
        let is_left = |it: &SessionRecord| {
            let is_shown = it.token_hash != cookie
                && self.store.live.last_uses.unwritten(it.token_hash).is_some();
            Some(it.token_hash) != new && !is_shown
        };
        match session.filter(is_left) {
            Some(session) => self.end(&session, cookie, new).await,
            None => Ok(()),
        }
    }

    /// A session leaves its browser. If one of the same account takes its place there, the
    /// applications that it logged in to go on with that one.
    async fn end(
        &self,
        session: &SessionRecord,
        cookie: TokenHash,
        successor: Option<TokenHash>,
    ) -> Result<(), Error> {
        let (account_id, now) = (&session.account().id, self.system.now());
        let mut transaction = self.store.begin(account_id).await?;
        let used_at = session.used_at.max(self.store.live.last_uses.unwritten(session.token_hash));
        // What has gone idle with it stays ended.
        if let Some(successor) = successor.filter(|_| self.is_live_after(session, used_at, now)) {
            transaction.move_grants(session.token_hash, successor, cookie).await?;
        }
        let credential_set = transaction.read().credential_set(account_id, now).await?;
        let ending =
            if successor.is_some() { SessionEnding::Replaced } else { SessionEnding::Logout };
        let cause = Cause::Session(session.token_hash, ending);
        transaction.revoke(cause, Principal::of(session, &credential_set)).await?;
        transaction.commit().await
    }
}
