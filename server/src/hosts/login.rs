//! Step 2 of cross-domain sign-on, which is on the public origin.

use std::sync::Arc;

use axum::{
    extract::{RawQuery, State},
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};
use crosslogin_protocol::{ErrorCode, TokenHash};

use super::{CALLBACK_PATH, Host, Hosts, SECOND_ATTEMPT, field, secrets::HostSecrets};
use crate::{
    authority::{Acr, SessionRecord},
    error::Error,
    http::Navigation,
    pages::ErrorPage,
    sessions::Offer,
    values::{grant_token::Token, redirect::with_query},
};

/// Redirects the browser back to the host with a sign-on code, or first to the sign-in page.
pub(crate) async fn login(
    State(hosts): State<Arc<Hosts>>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Response {
    let next = hosts.next(&query.unwrap_or_default(), &headers).await;
    match next.unwrap_or_else(|error| Err(ErrorPage::unavailable(error))) {
        Ok(url) => Redirect::to(&url).into_response(),
        Err(error_page) => error_page.page(&hosts.settings, &headers),
    }
}

impl Hosts {
    /// Returns the URL that the browser goes to next, or an error page.
    async fn next(
        &self,
        query: &str,
        headers: &HeaderMap,
    ) -> Result<Result<String, ErrorPage>, Error> {
        let [name, state, return_path] =
            ["host", "ticket", "return"].map(|name| field(query, name));
        let (host, hash) =
            match (self.listed(&name).await?, serde_json::from_value((&*state).into())) {
                (Some(host), Ok(hash)) => (host, hash),
                (host, _) => return Ok(Err(self.error_page(host.as_ref(), query))),
            };
        // Another page could otherwise make the browser fetch a code that nothing then uses.
        if !Navigation::by_destination(headers).can_sign_on() {
            return Ok(Err(self.error_page(Some(&host), query)));
        }
        let is_second_attempt = !field(query, SECOND_ATTEMPT.0).is_empty();
        let attempt = is_second_attempt.then_some(SECOND_ATTEMPT);
        let url = &self.settings.url;
        let application = &host.client.settings.name;
        let request = [("host", &*name), ("ticket", &state), ("return", &return_path)];
        let here = with_query(url.path("host/login").as_str(), request.into_iter().chain(attempt));
        let accepted = Acr::join(&host.client.settings.acr_values);
        let sign_in = [("application", &**application), ("return", &here), ("acr", &accepted)];
        let sign_in = sign_in.into_iter().filter(|(_, value)| !value.is_empty());
        let sign_in = with_query(url.path("signin").as_str(), sign_in);

        let Some(session) = self.sessions.current(headers).await? else { return Ok(Ok(sign_in)) };
        if !host.client.is_within_reach_of(&session) {
            return Ok(Ok(with_query(&sign_in, [("again", "1")])));
        } else if !host.client.admits(&session) {
            let application = application.clone();
            let account = session.account().name.clone();
            return Ok(Err(ErrorPage::not_admitted(application, account, &here, &self.settings)));
        } else if !host.client.settings.accepts(session.grant.acr()) {
            return Ok(Ok(with_query(&sign_in, [("again", "1"), ("unmet", "1")])));
        }
        Ok(Ok(match self.issue_code(&host, hash, &session).await {
            // The session was revoked while this request waited for the account's lock.
            Err(error) if error.code() == ErrorCode::NoSession => sign_in,
            code => {
                let arrival = format!("{}{CALLBACK_PATH}", host.origin);
                let query = [("code", &*code?.expose()), ("return", &return_path)];
                with_query(&arrival, query.into_iter().chain(attempt))
            }
        }))
    }

    /// Stores a new grant for the host, and returns its sign-on code.
    async fn issue_code(
        &self,
        host: &Host,
        state: TokenHash,
        presented: &SessionRecord,
    ) -> Result<Token, Error> {
        self.limits.charge_token(presented.token_hash)?;
        let secrets =
            |code: &Token, _: &SessionRecord| HostSecrets::Offered { code: code.hash(), state };
        self.sessions
            .offer_code(presented, &host.client.id, Offer::HostSession(&host.name), secrets)
            .await
    }
}
