//! The redirect URI. It only leads the browser back to its page, which can show progress and errors.

use std::sync::Arc;

use axum::{
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};

use super::{
    RelyingParty, STOPPED,
    attempt::{self, Attempt, Page},
};
use crate::{
    error::Error,
    http::Peer,
    oidc::{Form, Parameters},
    pages::ErrorPage,
    settings::Settings,
};

/// In bytes. An authorization code from Microsoft Entra has up to about 2,000.
const LONGEST_CODE: usize = 8192;
const LONGEST_TEXT: usize = 1024;

pub(crate) async fn callback(
    State(party): State<Arc<RelyingParty>>,
    peer: Peer,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Response {
    match party.next_url(&parameters, &peer, &headers).await {
        Ok(url) => Redirect::to(&url).into_response(),
        Err(error) => ErrorPage::unavailable(error).page(&party.settings, &headers),
    }
}

/// A page of its own, so that the address bar no longer holds the authorization code.
pub(crate) async fn stopped(State(settings): State<Arc<Settings>>, headers: HeaderMap) -> Response {
    ErrorPage::new("not_started_here", "site", settings.landing.to_string())
        .page(&settings, &headers)
}

impl RelyingParty {
    async fn next_url(
        &self,
        parameters: &Parameters,
        peer: &Peer,
        headers: &HeaderMap,
    ) -> Result<String, Error> {
        let url = &self.settings.url;
        // A redirect without a fragment keeps the request's, where `response_mode=fragment` puts the code.
        let stopped = format!("{}#-", url.path(STOPPED));
        let get =
            |longest, name| parameters.at_most(longest, name).ok().flatten().map(String::from);
        let state = get(LONGEST_TEXT, "state");
        let Some(attempt) =
            state.and_then(|text| self.sealer.open::<Attempt>(attempt::STATE, &text))
        else {
            return Ok(stopped);
        };
        if !self.was_started_by(&attempt, headers) {
            // Somebody may have sent this person the provider's URL. The code is then for this
            // person's account, so the sender must not be able to use the code, even after seeing it.
            // An error page at this URL would show the code, so a failure is only logged.
            let spending = async {
                self.limits.charge_step(peer)?;
                self.spend(&attempt).await
            };
            if let Err(cause) = spending.await {
                tracing::warn!(%cause, "an upstream login in another browser could not be used up");
            }
            return Ok(stopped);
        }
        let page = attempt.page;
        let response = attempt::Response {
            attempt,
            code: get(LONGEST_CODE, "code"),
            error: get(LONGEST_TEXT, "error"),
            error_description: get(LONGEST_TEXT, "error_description"),
            iss: get(LONGEST_TEXT, "iss"),
        };
        let code = self.sealer.seal(attempt::RESPONSE, &response, &self.system.rng)?;
        Ok(match page {
            Page::Phone(session_id) => self.settings.phone_page_with_code(session_id, &code),
            Page::SignIn => format!("{}#crosslogin-code={code}", url.path("signin")),
            Page::Pair => format!("{}#crosslogin-code={code}", url.path("pair")),
        })
    }
}
