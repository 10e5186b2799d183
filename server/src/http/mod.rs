//! What the API's requests and responses share: body parsing, the CSRF check, limits and headers.

pub(crate) mod arrival;
pub(crate) mod body;
mod browser_headers;
mod capacity;
mod limiter;
mod navigation;
pub(crate) mod outgoing;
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
    browser_headers::BrowserHeaders,
    capacity::Capacity,
    limiter::Limits,
    navigation::{Navigation, text as header_text},
    peer::Peer,
    permits::SourceNetwork,
    user_agent::describe as describe_browser,
};
use crate::{error::Error, settings::Settings};

/// The parts of a request, for code that several routes call.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) peer: &'a Peer,
    pub(crate) headers: &'a HeaderMap,
    pub(crate) body: &'a serde_json::Value,
}

/// An extractor for the CSRF check. A value of this type shows that neither `Origin` nor
/// `Sec-Fetch-Site` names another site (docs/protocol.md, "Errors", `cross_site`).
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
    pub(crate) fn check(headers: &HeaderMap, ours: &Origin) -> Result<Self, Error> {
        let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or("null"));
        let site = text("sec-fetch-site");
        let foreign = match text("origin") {
            None => false,
            // Sandboxed frames send `null`, but so do the server's own pages under a strict
            // referrer policy.
            Some("null") => site != Some("same-origin"),
            Some(origin) if origin.starts_with("http:") || origin.starts_with("https:") => {
                origin.parse().as_ref() != Ok(ours)
            }
            // The sender is an extension or an installed app, and not a web page.
            Some(_) => false,
        };
        if foreign || matches!(site, Some("cross-site" | "same-site")) {
            let description = format!("Requests from sites other than {ours} are refused.");
            return Err(Error::new(ErrorCode::CrossSite, description));
        }
        Ok(Self)
    }
}

/// Returns the request's bearer token (RFC 6750, section 2.1).
pub(crate) fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}

/// Forbids MIME sniffing, and forbids caching unless the handler has set `Cache-Control` itself.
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

/// Registers `route` as its path's fallback, so that a service's own route at that path takes
/// precedence. A service may have used the path before the server did, and axum panics when it
/// merges two routes for the same path and HTTP method.
pub(crate) fn overridable<S: Clone>(route: MethodRouter) -> MethodRouter<S> {
    any_service(route.fallback(wrong_method))
}
