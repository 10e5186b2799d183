//! What the two endpoints that a browser visits share: checking the client, and the error page.

use axum::{http::HeaderMap, response::Response};

use super::{
    Provider,
    rules::{Hint, OAuthError},
};
use crate::{
    authority::ClientRecord,
    error::Error,
    pages::{ErrorPage, as_an_address},
    values::redirect,
};

impl From<OAuthError> for ErrorPage {
    fn from(error: OAuthError) -> Self {
        match error.source {
            Some(source) if source.is_temporary() => Self::unavailable(*source),
            _ => Self { quoted: error.description, ..Self::without_link("malformed") },
        }
    }
}

impl From<Error> for ErrorPage {
    fn from(error: Error) -> Self {
        OAuthError::from(error).into()
    }
}

impl Provider {
    /// The client, if the address is among those that `listed` takes from it.
    pub(super) async fn registered(
        &self,
        client_id: &str,
        address: &str,
        listed: fn(&ClientRecord) -> &[String],
    ) -> Result<ClientRecord, ErrorPage> {
        let client = self.store.read().client(client_id).await?;
        let client = client.ok_or_else(|| ErrorPage::without_link("unknown_client"))?;
        if redirect::is_among(address, listed(&client)) {
            return Ok(client);
        }
        let (application, address) = (client.settings.name, as_an_address(address));
        // Without its query, in which an application may have put anything.
        let start = address.split('?').next();
        tracing::info!(client = application, address = start, "an address is not registered");
        Err(ErrorPage {
            names: vec![("application", application)],
            quoted: address,
            ..ErrorPage::without_link("unregistered")
        })
    }

    /// An ID token that we gave, to this client if one is named.
    pub(super) async fn hint(
        &self,
        token: &str,
        client_id: Option<&str>,
    ) -> Result<Hint, OAuthError> {
        let hint = self.keys.verified::<Hint>(&self.store, token).await?;
        let fits = |it: &Hint| it.iss == self.issuer() && client_id.is_none_or(|id| id == it.aud);
        let wrong =
            || OAuthError::invalid_request("id_token_hint is no ID token of this client's.");
        hint.filter(fits).ok_or_else(wrong)
    }

    /// Renders `page`. If the page has no link of its own, its link leads to `route`.
    pub(super) fn show(
        &self,
        mut page: ErrorPage,
        route: &'static str,
        request: &HeaderMap,
    ) -> Response {
        page.link.get_or_insert_with(|| (route, self.path(route)));
        page.page(&self.settings, request)
    }
}
