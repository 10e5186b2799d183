//! Turns the outcome of an authorization request into the browser's response.

use axum::{
    http::{HeaderMap, header},
    response::{IntoResponse, Redirect, Response},
};

use super::{
    Provider,
    rules::{OAuthError, Requester, Token},
};
use crate::{
    authority::ClientRecord,
    pages::{self, ErrorPage},
    values::redirect::with_query,
};

pub(super) enum Outcome {
    /// The browser goes to another of this server's pages.
    Redirect { url: String, cookie: Option<String> },
    /// The person is told why they get no further.
    Stop(ErrorPage),
    /// The person is asked whether to continue. `proceed` and `cancel` are the two links.
    Ask { account: String, proceed: String, cancel: String },
    /// The client gets this authorization code.
    Code(Token),
}

impl Provider {
    pub(super) fn respond(
        &self,
        outcome: Result<Outcome, OAuthError>,
        to: &Requester,
        client: &ClientRecord,
        request: &HeaderMap,
    ) -> Response {
        let application = &client.settings.name;
        let to_client = |fields: &[(&'static str, &str)]| {
            let state = to.state.as_deref().map(|state| ("state", state));
            // `iss` lets the client detect a mix-up attack (RFC 9207).
            let issuer = self.issuer();
            let fields =
                Vec::from_iter(fields.iter().copied().chain(state).chain([("iss", &*issuer)]));
            match to.form_post {
                true => pages::form_post(
                    &self.settings,
                    request,
                    application,
                    &to.redirect_uri,
                    &fields,
                ),
                false => Redirect::to(&with_query(&to.redirect_uri, fields)).into_response(),
            }
        };
        let mut response = match outcome {
            Ok(Outcome::Redirect { url, cookie }) => {
                (cookie.map(|cookie| [(header::SET_COOKIE, cookie)]), Redirect::to(&url))
                    .into_response()
            }
            Ok(Outcome::Stop(page)) => self.show(page, "account", request),
            Ok(Outcome::Ask { account, proceed, cancel }) => pages::ask_to_continue(
                &self.settings,
                request,
                [application, &account],
                [&proceed, &cancel],
            ),
            Ok(Outcome::Code(code)) => to_client(&[("code", &code.expose())]),
            // OpenID Connect Core, section 3.1.2.6.
            Err(error) => {
                error.source.iter().for_each(|source| source.log());
                to_client(&[("error", error.code), ("error_description", &error.description)])
            }
        };
        if client.settings.popup {
            pages::keep_opener(&mut response);
        }
        response
    }
}
