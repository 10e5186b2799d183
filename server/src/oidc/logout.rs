//! Logging out at a client's request.

use std::sync::Arc;

use axum::{
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};

use super::{
    Provider,
    form::Form,
    rules::{self, OAuthError, Requester},
};
use crate::{pages::ErrorPage, values::redirect::with_query};

const HINT: &str = "id_token_hint";
const BACK: &str = "post_logout_redirect_uri";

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
        let (token, named) = (parameters.get(HINT)?, parameters.get("client_id")?);
        let hint = match token {
            Some(token) => Some(self.hint(token, named).await?),
            None => None,
        };
        let (back, state) = (parameters.get(BACK)?, Requester::state(&parameters)?);
        let state = state.as_deref().map(|it| ("state", it));
        let mut request = Vec::new();
        if let Some(address) = back {
            let nobody =
                || OAuthError::invalid_request(format!("{BACK} needs {HINT} or client_id."));
            let id = named.or(hint.as_ref().map(|it| it.aud.as_str())).ok_or_else(nobody)?;
            self.registered(id, address, |it| &it.settings.logout_uris).await?;
            request.extend([("client_id", id), (BACK, address)].into_iter().chain(state));
        }
        let (here, page) = (self.path("oidc/logout"), self.path("logout"));
        // Another site's form comes without the cookie, but the `GET` that follows has it.
        if posted {
            request.extend(token.map(|it| (HINT, it)));
            return Ok(Redirect::to(&with_query(&here, request)).into_response());
        }

        let done = Redirect::to(&back.map_or(page.clone(), |it| with_query(it, state)));
        let Some(session) = self.sessions.current(headers).await? else {
            // It leaves the cookie alone, which another site's request may simply lack.
            return Ok(self.sessions.log_out(headers).await.map(|_| done.into_response())?);
        };
        if hint.as_ref().is_some_and(|it| it.sid == rules::session_id(&session)) {
            return Ok((self.sessions.log_out(headers).await?, done).into_response());
        }
        // Any site can link here, so the page asks. It then comes back without a session.
        let again = with_query(&here, request);
        Ok(Redirect::to(&with_query(&page, back.map(|_| ("return", &*again)))).into_response())
    }
}
