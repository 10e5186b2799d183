//! An extractor that sends a browser to the sign-in page, and back after the login.

use axum::{
    extract::{FromRef, FromRequestParts, NestedPath, RawPathParams},
    http::{StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::ErrorCode;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::CurrentSession;
use crate::{
    error::Error,
    http::uncached,
    service::Crosslogin,
    sidecar::forward_auth::{is_page_load, sign_in_page},
};

/// Everything but the unreserved characters of RFC 3986, section 2.3.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// An extractor for pages that need a login. Without a session, it redirects a page load to the
/// sign-in page, which returns to the same path and query after the login. Any other request, such
/// as a script's or a form's POST, gets 401.
///
/// With a [`SessionIssuer`](crate::SessionIssuer), Crosslogin cannot see sessions, so a redirect
/// would repeat after every login. The extractor then answers 503, and logs the cause. Redirect to
/// `/crosslogin/signin?return=PATH` from your own session check instead.
///
/// It works in nested routers. The return path for the root of a nested router is the prefix as you
/// wrote it, so under `nest_service("/docs", …)` a visit to `/docs/` returns to `/docs`.
///
/// ```
/// use axum::{Router, middleware::from_extractor_with_state, routing::get};
/// use crosslogin_server::{Crosslogin, RequireLogin};
///
/// async fn inbox(RequireLogin(session): RequireLogin) -> String {
///     format!("Hello, {}", session.account().name)
/// }
///
/// /// As a layer, the extractor protects every route that the router has so far.
/// fn reports(crosslogin: Crosslogin) -> Router {
///     Router::new()
///         .route("/reports", get("Reports"))
///         .route_layer(from_extractor_with_state::<RequireLogin, _>(crosslogin))
/// }
/// ```
#[derive(Clone, Debug)]
pub struct RequireLogin(pub CurrentSession);

impl<S: Sync> FromRequestParts<S> for RequireLogin
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Response> {
        let crosslogin = Crosslogin::from_ref(state);
        let sessions = &crosslogin.parts().sessions;
        if sessions.issuer.is_some() {
            let cause = "RequireLogin cannot see the sessions that a SessionIssuer makes";
            return Err(uncached(Error::internal(cause).into_response()));
        }
        let rejection = match sessions.current(&request.headers).await {
            Ok(Some(session)) => return Ok(Self(CurrentSession(session))),
            Ok(None) if is_page_load(Some(request.method.as_str()), &request.headers) => {
                let return_path = original_path_and_query(request).await;
                let page = sign_in_page(&sessions.settings.url, return_path.as_deref(), false);
                (StatusCode::FOUND, [(header::LOCATION, page)]).into_response()
            }
            Ok(None) => Error::of(ErrorCode::NoSession).into_response(),
            Err(error) => error.into_response(),
        };
        Err(uncached(rejection))
    }
}

/// Returns the request's path and query, with the prefix that nested routers have stripped. With
/// `None`, the login ends at the landing path.
async fn original_path_and_query(request: &mut Parts) -> Option<String> {
    let Some(nested) = request.extensions.get::<NestedPath>().cloned() else {
        return request.uri.path_and_query().map(ToString::to_string);
    };
    // The prefix is a pattern, such as `/teams/{team}`. Its parameters are the request's first.
    let parameters = RawPathParams::from_request_parts(request, &()).await.ok()?;
    let mut values = parameters.iter().map(|(_, value)| utf8_percent_encode(value, ESCAPED));
    let segments = nested.as_str().split('/').map(|segment| {
        if !segment.contains('{') {
            return Some(segment.to_owned());
        }
        // axum does not strip a prefix that has a parameter in part of a segment, such as `/v{n}`.
        let is_parameter = segment.starts_with('{') && segment.ends_with('}');
        values.next().filter(|_| is_parameter).map(|value| value.to_string())
    });
    let prefix = segments.collect::<Option<Vec<_>>>()?.join("/");
    let query = request.uri.query().map(|query| format!("?{query}")).unwrap_or_default();
    Some(match request.uri.path() {
        "/" => format!("{prefix}{query}"),
        path => format!("{}{path}{query}", prefix.trim_end_matches('/')),
    })
}
