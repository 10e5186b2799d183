//! Lets a pop-up keep its opener through the login, if the client has the `popup` setting.
//!
//! Every page otherwise cuts that link with `Cross-Origin-Opener-Policy`, and one such page is
//! enough: the client's own page could then never hand its code to the opener.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::Uri,
    middleware::Next,
    response::Response,
};

use super::{Provider, rules::Parameters};
use crate::pages;

/// The pages that a browser passes between the authorization endpoint and `oidc/resume`.
const LOGIN_PAGES: [&str; 2] = ["signin", "offer"];

/// A middleware for the pages.
pub(crate) async fn keep_opener(
    State(provider): State<Arc<Provider>>,
    request: Request,
    next: Next,
) -> Response {
    let client_id = provider.client_awaiting(request.uri());
    let mut response = next.run(request).await;
    if let Some(id) = client_id
        && let Ok(Some(client)) = provider.store.read().client(&id).await
        && client.settings.popup
    {
        pages::keep_opener(&mut response);
    }
    response
}

impl Provider {
    /// Returns the id of the client whose authorization request the login page at `uri` returns to.
    fn client_awaiting(&self, uri: &Uri) -> Option<String> {
        let query = Parameters::parse(uri.query()?.as_bytes());
        let (path, ticket) = query.get("return").ok()??.split_once('?')?;
        let is_login_page = LOGIN_PAGES.iter().any(|page| uri.path() == self.path(page));
        if !is_login_page || path != self.path("oidc/resume") {
            return None;
        }
        Some(self.unsealed(&Parameters::parse(ticket.as_bytes())).ok()?.requester.client_id)
    }
}
