//! An extractor that sends a browser to the sign-in page, and back after the login.

use axum::{
    extract::{FromRef, FromRequestParts, OriginalUri},
    http::{StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use crosslogin_protocol::ErrorCode;

use super::CurrentSession;
use crate::{
    error::Error,
    http::{Navigation, uncached},
    service::Crosslogin,
    sidecar::forward_auth::sign_in_page,
};

/// An extractor for pages that need a login. Without a session, it redirects a page load to the
/// sign-in page, which returns to the same path and query after the login. A browser's form gets a page
/// that says the form was not sent. Any other request, such as a script's, gets 401.
///
/// With a [`SessionIssuer`](crate::SessionIssuer), Crosslogin cannot see sessions, so a redirect
/// would repeat after every login. The extractor then answers 503, and logs the cause. Redirect to
/// `/crosslogin/signin?return=PATH` from your own session check instead.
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
        let redirect = |page| (StatusCode::FOUND, [(header::LOCATION, page)]).into_response();
        let rejection = match sessions.current_for_service(&request.headers).await {
            Ok(Some(session)) => return Ok(Self(CurrentSession(session))),
            Ok(None) => match Navigation::of(Some(request.method.as_str()), &request.headers) {
                Navigation::PageLoad => {
                    let return_path = original_path_and_query(request);
                    redirect(sign_in_page(&sessions.settings.url, return_path, false))
                }
                Navigation::Form => {
                    redirect(crosslogin.parts().hosts.form_not_sent(None, &request.headers))
                }
                Navigation::SameSiteFrame | Navigation::None => {
                    Error::of(ErrorCode::NoSession).into_response()
                }
            },
            Err(error) => error.into_response(),
        };
        Err(uncached(rejection))
    }
}

/// Returns the request's path and query, with any prefix that a nested router has stripped.
fn original_path_and_query(request: &Parts) -> Option<&str> {
    let uri = request.extensions.get().map_or(&request.uri, |OriginalUri(uri)| uri);
    uri.path_and_query().map(|path| path.as_str())
}
