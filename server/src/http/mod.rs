//! What every request and reply of the API goes through.

pub(crate) mod arrival;
pub(crate) mod body;
mod capacity;
mod limiter;
mod peer;
mod permits;
mod user_agent;

use std::sync::Arc;

use axum::{
    extract::{FromRef, FromRequestParts},
    http::{HeaderMap, HeaderValue, Method, StatusCode, header, request::Parts},
    response::Response,
    routing::{MethodRouter, any_service},
};
use crosslogin_protocol::{ErrorCode, Origin};

pub use self::capacity::Admission;
pub(crate) use self::{
    body::{Body, fields},
    capacity::Capacity,
    limiter::Limits,
    peer::Peer,
    permits::SourceNetwork,
};
use crate::{error::Error, settings::Settings};

/// A request, for code that several routes lead to.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) peer: &'a Peer,
    pub(crate) headers: &'a HeaderMap,
    pub(crate) body: &'a serde_json::Value,
}

/// Proof that no other site's page sent this request.
pub(crate) struct SameOrigin;

impl<S: Sync> FromRequestParts<S> for SameOrigin
where
    Arc<Settings>: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        Self::check(&parts.headers, &Arc::<Settings>::from_ref(state).url.origin)
    }
}

impl SameOrigin {
    fn check(headers: &HeaderMap, ours: &Origin) -> Result<Self, Error> {
        let text = |name| headers.get(name).map(|it| it.to_str().unwrap_or("null"));
        let site = text("sec-fetch-site");
        let foreign = match text("origin") {
            None => false,
            // Sandboxed frames send this, but so do our own pages under a strict referrer policy.
            Some("null") => site != Some("same-origin"),
            Some(origin) if origin.starts_with("http:") || origin.starts_with("https:") => {
                origin.parse().as_ref() != Ok(ours)
            }
            // An extension or an installed app, neither of which is a web origin.
            Some(_) => false,
        };
        if foreign || matches!(site, Some("cross-site" | "same-site")) {
            let description = format!("Requests from sites other than {ours} are refused.");
            return Err(Error::new(ErrorCode::CrossSite, description));
        }
        Ok(Self)
    }
}

pub(crate) fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}

/// Nothing is stored unless its handler says so.
pub(crate) fn uncached(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    let nosniff = HeaderValue::from_static("nosniff");
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, nosniff);
    response
}

pub(crate) async fn wrong_method(method: Method) -> Error {
    Error::invalid(format!("This path does not take {method} requests."))
        .with_status(StatusCode::METHOD_NOT_ALLOWED)
}

/// For a path at which a service may have had a route before we did. Merging two of one method
/// panics, so ours is the path's fallback, and the service's comes first.
pub(crate) fn yielding<S: Clone>(route: MethodRouter) -> MethodRouter<S> {
    any_service(route.fallback(wrong_method))
}
