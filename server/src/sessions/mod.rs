//! Sessions: starting, checking and ending one, and the seam through which a service makes its own.

mod cookie;
mod current;
mod issuer;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, HeaderName, header},
    response::IntoResponse,
};
use crosslogin_protocol::TokenHash;
use serde_json::json;

pub(crate) use self::{cookie::SessionCookie, current::Current, issuer::Issued};
pub use self::{
    current::LoggedIn,
    issuer::{Session, SessionIssuer},
};
use crate::{
    Account, Core, Crosslogin, Error, Grant, Identity,
    audit::Event,
    http::{Peer, SameOrigin},
};

#[derive(serde::Serialize, utoipa::ToSchema)]
pub(crate) struct Holder {
    account: Account,
}

pub(crate) async fn session(LoggedIn(account): LoggedIn) -> Json<Holder> {
    Json(Holder { account })
}

pub(crate) async fn logout(
    State(Crosslogin(core)): State<Crosslogin>,
    _: SameOrigin,
    headers: HeaderMap,
) -> Result<impl IntoResponse, Error> {
    let ended = end_presented(&core, &headers, "logged_out").await?;
    // Ending a token's session leaves alone the cookie of another.
    let cookie = core.cookie.read(&headers).map(TokenHash::of);
    let removal = (ended.is_none() || ended == cookie)
        .then(|| [(header::SET_COOKIE, core.cookie.set("", 0))]);
    Ok((removal, Json(json!({"status": "logged_out"}))))
}

/// Logs in the device that has just authenticated itself, and gives its `Set-Cookie`.
pub(crate) async fn start_direct(
    core: &Core,
    identity: Identity,
    peer: &Peer,
    headers: &HeaderMap,
) -> Result<[(HeaderName, String); 1], Error> {
    let (grant, now) = (Grant::direct(identity, peer), core.clock.now());
    let event = grant.event(now);
    let (issued, own) = match &core.issuer {
        Some(issuer) => (Issued::by(issuer.as_ref(), &grant, now).await?, None),
        None => {
            // The new cookie takes its place, and nobody could then log it out.
            end_presented(core, headers, "session_renewed").await?;
            let issued = Issued::own(core.rng.token().into(), &core.settings, now);
            let token_hash = issued.token.hash();
            (issued, Some(Current::new(token_hash, grant, now)))
        }
    };
    let mut transaction = core.store.begin(&event.account_id).await?;
    if let Some(session) = &own {
        transaction.insert_session(session).await?;
    }
    transaction.record(event).await?;
    transaction.commit().await?;
    let lifetime = now.seconds_until(issued.expires_at);
    Ok([(header::SET_COOKIE, core.cookie.set(issued.token.expose(), lifetime))])
}

async fn end_presented(
    core: &Core,
    headers: &HeaderMap,
    kind: &'static str,
) -> Result<Option<TokenHash>, Error> {
    let Some(session) = Current::of(core, headers).await? else { return Ok(None) };
    let event = Event::new(kind, &session.account().id, &session.grant.browser, core.clock.now());
    core.store.end_session(session.token_hash, &event).await?;
    Ok(Some(session.token_hash))
}
