//! What the authorization and logout endpoints share: checking the client, its redirect URI and
//! `id_token_hint`, and showing an error page.

use axum::{http::HeaderMap, response::Response};

use super::{
    Provider,
    rules::{Hint, OAuthError},
};
use crate::{
    authority::ClientRecord,
    error::Error,
    pages::{ErrorPage, quotable_url},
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
    /// Returns the client, if `uri` is among the registered URIs that `listed` selects. A failure
    /// is an error page and never a redirect (RFC 6749, section 4.1.2.1).
    pub(super) async fn registered(
        &self,
        client_id: &str,
        uri: &str,
        listed: fn(&ClientRecord) -> &[String],
    ) -> Result<ClientRecord, ErrorPage> {
        let client = self.store.read().client(client_id).await?;
        let client = client.ok_or_else(|| ErrorPage::without_link("unknown_client"))?;
        if redirect::is_registered(uri, listed(&client)) {
            return Ok(client);
        }
        let application = client.settings.name;
        let uri = quotable_url(uri);
        // The log omits the URI's query, which may contain secrets.
        let start = uri.split('?').next();
        tracing::info!(client = application, address = start, "an address is not registered");
        Err(ErrorPage {
            names: vec![("application", application)],
            quoted: uri,
            ..ErrorPage::without_link("unregistered")
        })
    }

    /// Verifies an `id_token_hint`. This provider must have issued it, and to the client
    /// `client_id` if that is given. An expired ID token is accepted.
    pub(super) async fn hint(
        &self,
        token: &str,
        client_id: Option<&str>,
    ) -> Result<Hint, OAuthError> {
        let hint = self.keys.verified::<Hint>(&self.store, token).await?;
        let is_ours =
            |hint: &Hint| hint.iss == self.issuer() && client_id.is_none_or(|id| id == hint.aud);
        let invalid =
            || OAuthError::invalid_request("id_token_hint is no ID token of this client's.");
        hint.filter(is_ours).ok_or_else(invalid)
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
