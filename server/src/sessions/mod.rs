//! Starting, checking and ending sessions, and the trait through which a service issues its own.

mod borrowed;
pub(crate) mod confirmations;
mod cookie;
mod current;
mod ending;
mod issuer;
mod lasting;
mod login_notice;
mod network_hint;
mod offer;
pub(crate) mod pairing;
pub(crate) mod redemption;
mod remembered;
pub(crate) mod remote_logout;

use std::sync::Arc;

use axum::{
    Json,
    extract::{RawQuery, State},
    http::HeaderMap,
};
use crosslogin_protocol::{BrowserToken, borrowed::Borrowed, message::Account, server::Guard};
use serde::Serialize;

pub use self::{
    confirmations::{Confirmed, PendingConfirmation},
    current::LoggedIn,
    issuer::{Session, SessionIssuer},
};
pub(crate) use self::{cookie::SiteCookie, issuer::Issued, offer::Offer, remembered::SetCookies};
use crate::{
    authority::{Grant, Identity, SessionRecord},
    crypto::seal::Sealer,
    error::Error,
    events::AuditEvent,
    http::{Call, SameOrigin},
    mail::LoginNotice,
    settings::Settings,
    store::Store,
    system::System,
    text::catalogues::Language,
};

pub(crate) struct Sessions {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) cookie: SiteCookie,
    /// If this is set, the service issues the sessions, and the server stores none.
    pub(crate) issuer: Option<Box<dyn SessionIssuer>>,
    /// Seals an application's request for a login.
    pub(crate) sealer: Sealer,
    pub(crate) network_hint: network_hint::NetworkHint,
}

/// What a person has just done on the device that gets a session.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SameDevice {
    /// Only this enrols the browser.
    PasskeyLogin,
    OtherLogin,
    /// A registration proves nothing about the browser, since a mailed link can allow it.
    Registration,
}

/// The account to which a session belongs.
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct Holder {
    account: Account,
    /// The session's limits, if the session is borrowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    borrowed: Option<Borrowed>,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum LogoutReply {
    LoggedOut {
        /// The name of the upstream provider, if this browser may still be logged in there.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        upstream: Option<String>,
    },
}

pub(crate) async fn session(
    State(sessions): State<Arc<Sessions>>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Result<Json<Holder>, Error> {
    // Services call this to admit a visitor. The server's own pages only watch the session.
    let session = match query.as_deref() == Some("for=any") {
        true => sessions.current_without_use(&headers).await?,
        false => sessions.current_for_service(&headers).await?,
    };
    let session = session.ok_or(Error::of(crosslogin_protocol::ErrorCode::NoSession))?;
    Ok(Json(Holder { account: session.account().clone(), borrowed: sessions.limits_of(&session) }))
}

pub(crate) async fn logout(
    State(sessions): State<Arc<Sessions>>,
    _: SameOrigin,
    headers: HeaderMap,
) -> Result<(SetCookies, Json<LogoutReply>), Error> {
    let presented = sessions.current(&headers).await?;
    let has_visited = presented.as_ref().is_some_and(|session| session.has_visited_upstream());
    let upstream = sessions.settings.upstream_name().filter(|_| has_visited);
    let cookies = sessions.log_out(presented.as_deref(), &headers).await?;
    Ok((cookies, Json(LogoutReply::LoggedOut { upstream })))
}

impl Sessions {
    /// Completes a same-device login: starts a session for the device that has just authenticated,
    /// and returns its cookies.
    pub(crate) async fn start_same_device(
        &self,
        identity: Identity,
        how: SameDevice,
        call: Call<'_>,
    ) -> Result<SetCookies, Error> {
        let mut grant = Grant::direct(identity, call.peer.device().description);
        grant.enrols_browser =
            how == SameDevice::PasskeyLogin && grant.identity.provisional_acr.is_none();
        let remembered = self.remembered_token(call.headers);
        let is_new_browser = !self.recognise(remembered, &grant.account().id).await?.known;
        let now = self.system.now();
        let issued = match &self.issuer {
            Some(issuer) => {
                // Checks first, so that the service is not asked for a session that nobody will
                // get.
                self.store.read().check_not_revoked(&grant.identity).await?;
                Issued::by(issuer.as_ref(), &grant, now).await?
            }
            None => Issued::own(self.system.rng.token().into(), &grant, &self.settings, now),
        };
        let mut transaction = self.store.begin(&grant.account().id).await?;
        transaction.read().check_not_revoked(&grant.identity).await?;
        transaction.record(grant.account(), logged_in(&grant));
        let browser_token = (self.settings.rules.guard != Guard::Off)
            .then(|| BrowserToken::from(self.system.rng.token()));
        if let Some(token) = &browser_token {
            let browser = issued.browser_to_remember(&grant, token, remembered);
            transaction.remember_browser(&browser, now).await?;
        }
        if self.issuer.is_none() {
            let session = SessionRecord::new(issued.token.hash(), grant, now);
            transaction.insert_session(&session).await?;
            // Without relay protection no browser is remembered, so every login would look new. A
            // registration has a mail of its own.
            let is_news =
                is_new_browser && browser_token.is_some() && how != SameDevice::Registration;
            let notice =
                is_news.then(|| (LoginNotice::Remembered, Language::asked_for(call.headers)));
            self.announce(&mut transaction, &session, None, notice).await?;
        }
        transaction.commit().await?;
        // The new cookie overwrites the former cookie, whose session nobody could then log out.
        let former = self.current(call.headers).await?;
        self.end_presented(former.as_deref(), call.headers, Some(issued.token.hash())).await?;
        let lifetime = now.seconds_until(issued.expires_at);
        let session = self.cookie.set(issued.token.expose(), lifetime);
        Ok(self.set_cookies(Some(session), browser_token))
    }
}

pub(crate) fn logged_in(grant: &Grant) -> AuditEvent {
    AuditEvent::LoggedIn {
        browser: grant.browser.clone(),
        method: grant.identity.method.clone(),
        same_device: grant.direct,
    }
}
