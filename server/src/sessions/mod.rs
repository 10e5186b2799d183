//! Sessions: starting, checking and ending one, and the seam through which a service makes its own.

mod cookie;
mod current;
mod issuer;
mod known;
mod offer;

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap, response::IntoResponse};
use crosslogin_protocol::{BrowserToken, Timestamp, TokenHash, message::Account, server::Guard};
use serde_json::json;

pub(crate) use self::{cookie::SiteCookie, issuer::Issued};
pub use self::{
    current::LoggedIn,
    issuer::{Session, SessionIssuer},
};
use crate::{
    audit::Event,
    authority::{Cause, Grant, Identity, SessionRecord, Standing},
    error::Error,
    http::{Call, SameOrigin},
    settings::Settings,
    store::Store,
    system::System,
};

pub(crate) struct Sessions {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) cookie: SiteCookie,
    /// With one, the server has no sessions of its own.
    pub(crate) issuer: Option<Box<dyn SessionIssuer>>,
}

#[derive(serde::Serialize, utoipa::ToSchema)]
pub(crate) struct Holder {
    account: Account,
}

pub(crate) async fn session(
    State(sessions): State<Arc<Sessions>>,
    headers: HeaderMap,
) -> Result<Json<Holder>, Error> {
    Ok(Json(Holder { account: sessions.required(&headers).await?.account().clone() }))
}

pub(crate) async fn logout(
    State(sessions): State<Arc<Sessions>>,
    _: SameOrigin,
    headers: HeaderMap,
) -> Result<impl IntoResponse, Error> {
    Ok((sessions.log_out(&headers).await?, Json(json!({"status": "logged_out"}))))
}

impl Sessions {
    /// Ends the session that the request presents, and gives the removal of its cookie.
    pub(crate) async fn log_out(&self, headers: &HeaderMap) -> Result<known::SetCookies, Error> {
        let presented = self.current(headers).await?;
        self.vacate(presented.as_deref(), headers, None).await?;
        // Ending a token's session leaves alone the cookie of another.
        let cookie = self.cookie.read(headers).map(TokenHash::of);
        let is_cookies = presented.is_none_or(|it| Some(it.token_hash) == cookie);
        Ok(self.set_cookies(is_cookies.then(|| self.cookie.set("", 0)), None))
    }

    /// Logs in the device that has just authenticated itself, and gives its cookies.
    pub(crate) async fn start_direct(
        &self,
        identity: Identity,
        call: Call<'_>,
    ) -> Result<known::SetCookies, Error> {
        let (grant, now) =
            (Grant::direct(identity, call.peer.device().description), self.system.now());
        let issued = match &self.issuer {
            Some(issuer) => {
                // Or the service would be asked for a session that nobody is to get.
                self.store.read().vet(&grant.identity).await?;
                Issued::by(issuer.as_ref(), &grant, now).await?
            }
            None => Issued::own(self.system.rng.token().into(), &self.settings, now),
        };
        let mut transaction = self.store.begin(&grant.account().id).await?;
        transaction.read().vet(&grant.identity).await?;
        transaction.record(logged_in(&grant, now)).await?;
        let browser_token = (self.settings.rules.guard != Guard::Off)
            .then(|| BrowserToken::from(self.system.rng.token()));
        if let Some(token) = &browser_token {
            let browser = issued.makes_known(&grant, token, self.known_token(call.headers));
            transaction.remember(&browser, now).await?;
        }
        if self.issuer.is_none() {
            transaction
                .insert_session(&SessionRecord::new(issued.token.hash(), grant, now))
                .await?;
        }
        transaction.commit().await?;
        // The new cookie takes its place, and nobody could then log it out.
        let former = self.current(call.headers).await?;
        self.vacate(former.as_deref(), call.headers, Some(issued.token.hash())).await?;
        let lifetime = now.seconds_until(issued.expires_at);
        let session = self.cookie.set(issued.token.expose(), lifetime);
        Ok(self.set_cookies(Some(session), browser_token))
    }

    async fn vacate(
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
        let session = self.store.read().session_or_heir(cookie).await?;
        let is_left = |it: &SessionRecord| {
            let is_shown =
                it.token_hash != cookie && self.store.unwritten_use(it.token_hash).is_some();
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
        let used_at = session.used_at.max(self.store.unwritten_use(session.token_hash));
        // What has gone idle with it stays ended.
        if let Some(successor) = successor.filter(|_| self.lasts_since(session, used_at, now)) {
            transaction.hand_on_grants(session.token_hash, successor, cookie).await?;
        }
        let keyring = transaction.read().keyring(account_id, now).await?;
        let (cause, by) = (Cause::Session(session.token_hash), Standing::of(session, &keyring));
        if transaction.revoke(cause, by).await? {
            let kind = if successor.is_some() { "session_renewed" } else { "logged_out" };
            transaction.record(Event::new(kind, account_id, &session.grant.browser, now)).await?;
        }
        transaction.hurry();
        transaction.commit().await
    }
}

pub(crate) fn logged_in(grant: &Grant, now: Timestamp) -> Event {
    let how = if grant.direct { "on that device" } else { "on another device" };
    let detail = format!("{}, by {} {how}", grant.browser, grant.identity.method);
    Event::new("logged_in", &grant.account().id, &detail, now)
}
