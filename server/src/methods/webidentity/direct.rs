//! WebIdentity on a service's own routes, as the scheme was designed: each request authenticates
//! itself, and there is no session.

use std::convert::Infallible;

use axum::{
    http::HeaderMap,
    response::{IntoResponse, IntoResponseParts, Response, ResponseParts},
};
use crosslogin_protocol::webidentity::{Authorization, Challenge};
use serde_json::json;

use super::{
    Audience, NAME, Request, RevokedKeys, WebsiteKeys, handshake, read, reply_headers, stored_id,
    unknown,
};
use crate::{
    error::Error,
    http::{Call, Peer},
    methods::{Methods, Route, Step},
};

/// An extractor for the user whom a request's WebIdentity headers authenticate.
///
/// An `Auth` header is checked in memory. Keeping the list of retired and disabled keys fresh costs
/// about one query a second. Return the extracted value with the response, as in `(user, body)`,
/// because it holds the header that gives the browser its key.
#[derive(Debug)]
pub struct WebIdentityUser {
    uids: Vec<String>,
    headers: HeaderMap,
}

impl WebIdentityUser {
    /// Returns the user's id, which changes when the website key is rotated or the browser key is
    /// reset.
    pub fn uid(&self) -> &str {
        &self.uids[0]
    }

    /// Returns the same user's ids under earlier website keys, newest first. Use them to migrate
    /// the user's data.
    pub fn former_uids(&self) -> &[String] {
        &self.uids[1..]
    }

    pub(crate) async fn of(
        methods: &Methods,
        keys: (&WebsiteKeys, &RevokedKeys),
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
    (website_keys, revoked): (&WebsiteKeys, &RevokedKeys),
    peer: &Peer,
    headers: &HeaderMap,
    reply: &mut HeaderMap,
) -> Result<Vec<String>, Error> {
    if website_keys.cached().is_empty() {
        return Err(Error::internal("WebIdentityUser needs Builder::web_identity(true)"));
    }
    let revoked = revoked.current(&methods.store, website_keys, &methods.system).await?;
    let keys = website_keys.cached();
    let now = methods.system.now();
    let request = Request::read(headers, keys, Audience::Service, now)?;
    match &request.authorization {
        Authorization::Auth { kid, auid, lid, totp } => {
            let newer = request.verify(*kid, auid, lid, totp)?;
            let uids = request.uids(auid);
            if uids.iter().any(|uid| revoked.contains(&stored_id(uid))) {
                return Err(unknown());
            }
            newer.inspect(|key| *reply = reply_headers(key, now));
            Ok(uids)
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
