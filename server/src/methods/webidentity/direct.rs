//! WebIdentity as its author meant it: each request carries its own proof, and there is no session.

use std::convert::Infallible;

use axum::{
    extract::{FromRef, FromRequestParts},
    http::{HeaderMap, request::Parts},
    response::{IntoResponse, IntoResponseParts, Response, ResponseParts},
};
use crosslogin_protocol::webidentity::{Authorization, Challenge};
use serde_json::json;

use super::{Audience, Request, WebIdentity, handshake, read, reply_headers};
use crate::{Crosslogin, Error, Method, Step, http::Peer, methods::Route};

/// An extractor for the user behind a request's WebIdentity headers.
///
/// An `Auth` header is checked without the database, so disabling an account takes effect only at
/// its next hourly log-in. Return the value with the reply, as in `(user, body)`: it holds the
/// header that gives the browser its key.
#[derive(Debug)]
pub struct WebIdentityUser {
    uids: Vec<String>,
    headers: HeaderMap,
}

impl WebIdentityUser {
    /// The user's id. It changes when the website key is rotated, or the browser key is reset.
    pub fn uid(&self) -> &str {
        &self.uids[0]
    }

    /// The same user's ids under earlier website keys, newest first, for moving their data.
    pub fn former_uids(&self) -> &[String] {
        &self.uids[1..]
    }
}

impl<S: Sync> FromRequestParts<S> for WebIdentityUser
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let crosslogin = Crosslogin::from_ref(state);
        let Ok(peer) = Peer::from_request_parts(parts, &crosslogin).await;
        let mut headers = reply_headers(&Challenge::Advertisement, crosslogin.0.clock.now());
        match identify(&crosslogin, &peer, &parts.headers, &mut headers).await {
            Ok(uids) => Ok(Self { uids, headers }),
            Err(error) => Err((headers, error).into_response()),
        }
    }
}

async fn identify(
    Crosslogin(core): &Crosslogin,
    peer: &Peer,
    headers: &HeaderMap,
    reply: &mut HeaderMap,
) -> Result<Vec<String>, Error> {
    let (keys, now) = (core.website_keys.cached(), core.clock.now());
    if keys.is_empty() {
        return Err("WebIdentityUser needs Builder::web_identity(true)".into());
    }
    let request = Request::read(headers, keys, Audience::Service, now)?;
    match &request.authorization {
        Authorization::Auth { kid, auid, lid, totp } => {
            request.verify(*kid, auid, lid, totp)?.inspect(|key| *reply = reply_headers(key, now));
            Ok(request.uids(auid))
        }
        Authorization::SignUp { auid, .. }
        | Authorization::LogIn { auid, .. }
        | Authorization::ReSignUp { auid, .. } => {
            let fields = json!({});
            let step =
                Step::new(core, Route::Direct, WebIdentity.name(), (peer, headers, &fields))?;
            let request = read(&step, Audience::Service).await?;
            let outcome = handshake(&step, &request).await;
            *reply = step.take_reply_headers();
            outcome.map(|_| request.uids(auid))
        }
    }
}

impl IntoResponseParts for WebIdentityUser {
    type Error = Infallible;

    fn into_response_parts(self, parts: ResponseParts) -> Result<ResponseParts, Infallible> {
        self.headers.into_response_parts(parts)
    }
}
