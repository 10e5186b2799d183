//! WebIdentity as its author meant it: each request carries its own proof, and there is no session.

use std::convert::Infallible;

use axum::{
    http::HeaderMap,
    response::{IntoResponse, IntoResponseParts, Response, ResponseParts},
};
use crosslogin_protocol::webidentity::{Authorization, Challenge};
use serde_json::json;

use super::{Audience, NAME, Request, WebsiteKeys, handshake, read, reply_headers};
use crate::{
    error::Error,
    http::{Call, Peer},
    methods::{Methods, Route, Step},
};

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

    pub(crate) async fn of(
        methods: &Methods,
        keys: &WebsiteKeys,
        peer: &Peer,
        request: &HeaderMap,
    ) -> Result<Self, Box<Response>> {
        let mut headers = reply_headers(&Challenge::Advertisement, methods.system.now());
        match identify(methods, keys, peer, request, &mut headers).await {
            Ok(uids) => Ok(Self { uids, headers }),
            Err(error) => Err(Box::new((headers, error).into_response())),
        }
    }
}

async fn identify(
    methods: &Methods,
    website_keys: &WebsiteKeys,
    peer: &Peer,
    headers: &HeaderMap,
    reply: &mut HeaderMap,
) -> Result<Vec<String>, Error> {
    let (keys, now) = (website_keys.cached(), methods.system.now());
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
            let call = Call { peer, headers, body: &json!({}) };
            let step = Step::new(methods, Route::Direct, NAME, call)?;
            let request = read(&step, website_keys, Audience::Service).await?;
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
