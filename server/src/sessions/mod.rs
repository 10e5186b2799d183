//! Sessions: checking one, ending one, and the seam through which a service makes its own.

mod cookie;
mod issuer;

use axum::{
    Json,
    extract::{FromRef, FromRequestParts, OptionalFromRequestParts, State},
    http::{HeaderMap, header, request::Parts},
    response::IntoResponse,
};
use crosslogin_protocol::{ErrorCode, TokenHash, message::Account};
use serde_json::{Value, json};

pub use self::issuer::{Session, SessionIssuer};
pub(crate) use self::{cookie::SessionCookie, issuer::Issued};
use crate::{Core, Crosslogin, Error, http::SameOrigin};

/// An extractor for the account behind a request's session cookie or bearer token.
///
/// It answers 401 when there is none; take `Option<LoggedIn>` to decide that yourself. The router's
/// state must be the [`Crosslogin`], or give it through `FromRef`.
#[derive(Clone, Debug)]
pub struct LoggedIn(pub Account);

impl<S: Sync> OptionalFromRequestParts<S> for LoggedIn
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Error> {
        let Crosslogin(core) = Crosslogin::from_ref(state);
        let Some(token) = presented(&core, &parts.headers) else {
            return Ok(None);
        };
        let account = core.store.use_session(token, core.clock.now()).await?;
        Ok(account.map(Self))
    }
}

impl<S: Sync> FromRequestParts<S> for LoggedIn
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let found = <Self as OptionalFromRequestParts<S>>::from_request_parts(parts, state);
        found.await?.ok_or_else(|| Error::of(ErrorCode::NoSession))
    }
}

pub(crate) async fn session(LoggedIn(account): LoggedIn) -> Json<Value> {
    Json(json!({"account": account}))
}

pub(crate) async fn logout(
    State(Crosslogin(core)): State<Crosslogin>,
    _: SameOrigin,
    headers: HeaderMap,
) -> Result<impl IntoResponse, Error> {
    if let Some(token) = presented(&core, &headers) {
        core.store.end_session(token).await?;
    }
    // Ending a token's session leaves alone the cookie of another.
    let by_cookie = bearer(&headers).is_none();
    let removal = by_cookie.then(|| [(header::SET_COOKIE, core.cookie.set("", 0))]);
    Ok((removal, Json(json!({"status": "logged_out"}))))
}

fn presented(core: &Core, headers: &HeaderMap) -> Option<TokenHash> {
    let token = bearer(headers).or_else(|| core.cookie.read(headers));
    token.map(TokenHash::of)
}

fn bearer(headers: &HeaderMap) -> Option<&str> {
    let value = headers.get(header::AUTHORIZATION)?.to_str().ok()?;
    let (scheme, token) = value.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}
