//! The `end_session_endpoint` of OpenID Connect RP-Initiated Logout 1.0.

use std::sync::Arc;

use axum::{
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};

use super::{
    Provider,
    form::Form,
    rules::{OAuthError, Requester},
};
use crate::{authority::sid_of, pages::ErrorPage, values::redirect::with_query};

const HINT: &str = "id_token_hint";
const RETURN_URI: &str = "post_logout_redirect_uri";

pub(crate) async fn ask(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    form: Result<Form, OAuthError>,
) -> Response {
    let reply = async { provider.log_out(form?, &headers).await };
    reply.await.unwrap_or_else(|page| provider.show(page, "logout", &headers))
}

impl Provider {
    async fn log_out(&self, form: Form, headers: &HeaderMap) -> Result<Response, ErrorPage> {
        let Form { parameters, posted } = form;
        let token = parameters.get(HINT)?;
        let client_id = parameters.get("client_id")?;
        let hint = match token {
            Some(token) => Some(self.hint(token, client_id).await?),
            None => None,
        };
        let return_uri = parameters.get(RETURN_URI)?;
        let state = Requester::state(&parameters)?;
        let state = state.as_deref().map(|state| ("state", state));
        let mut request = Vec::new();
        if let Some(uri) = return_uri {
            let no_client =
                || OAuthError::invalid_request(format!("{RETURN_URI} needs {HINT} or client_id."));
            let id =
                client_id.or(hint.as_ref().map(|hint| hint.aud.as_str())).ok_or_else(no_client)?;
            self.registered(id, uri, |client| &client.settings.logout_uris).await?;
            request.extend([("client_id", id), (RETURN_URI, uri)].into_iter().chain(state));
        }
        let here = self.path("oidc/logout");
        let page = self.path("logout");
        // A cross-site `POST` lacks the `SameSite=Lax` session cookie, so redirect to a `GET`,
        // which has the cookie.
        if posted {
            request.extend(token.map(|token| (HINT, token)));
            return Ok(Redirect::to(&with_query(&here, request)).into_response());
        }

        let done = Redirect::to(&return_uri.map_or(page.clone(), |uri| with_query(uri, state)));
        let Some(session) = self.sessions.current(headers).await? else {
            // The response does not clear the cookie, because a cross-site request may merely have
            // been sent without it.
            return Ok(self.sessions.log_out(None, headers).await.map(|_| done.into_response())?);
        };
        if let Some(hint) = &hint
            && (hint.sid == sid_of(session.token_hash)
                || self.store.read().has_grant_with_sid(session.token_hash, hint.sid).await?)
        {
            return Ok(
                (self.sessions.log_out(Some(&session), headers).await?, done).into_response()
            );
        }
        // To prevent logout CSRF, the logout page asks the person to confirm. The browser then
        // returns here without a session.
        let resume_url = with_query(&here, request);
        Ok(Redirect::to(&with_query(&page, return_uri.map(|_| ("return", &*resume_url))))
            .into_response())
    }
}
