//! What the two endpoints that a browser visits share: whom they believe, and how they stop.

use axum::{http::HeaderMap, response::Response};
use crosslogin_protocol::ErrorCode;

use super::{
    Provider,
    error_response::Failure,
    rules::{Hint, OAuthError},
};
use crate::{
    authority::ClientRecord,
    error::Error,
    pages::{ErrorPage, as_an_address},
    redirect,
};

/// Why a browser gets a page, and no redirect.
pub(super) enum Halt {
    UnknownClient,
    Unregistered { application: String, address: String },
    NotAdmitted { application: String, account: String, retry: String },
    Malformed(String),
    Ours(Box<Error>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        match error.code() {
            ErrorCode::Unavailable | ErrorCode::SlowDown => Self::Ours(error.into()),
            _ => Self::Malformed(error.description().into()),
        }
    }
}

impl From<OAuthError> for Halt {
    fn from(fault: OAuthError) -> Self {
        Self::Malformed(fault.description)
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Standard(fault) => fault.into(),
            Failure::Ours(error) => (*error).into(),
        }
    }
}

impl Provider {
    /// The client, if the address is among those that `listed` takes from it.
    pub(super) async fn registered(
        &self,
        client_id: &str,
        address: &str,
        listed: fn(&ClientRecord) -> &[String],
    ) -> Result<ClientRecord, Halt> {
        let client = self.store.read().client(client_id).await?.ok_or(Halt::UnknownClient)?;
        if redirect::is_among(address, listed(&client)) {
            return Ok(client);
        }
        let (application, address) = (client.settings.name, as_an_address(address));
        // Without its query, in which an application may have put anything.
        let start = address.split('?').next();
        tracing::info!(client = application, address = start, "an address is not registered");
        Err(Halt::Unregistered { application, address })
    }

    /// An ID token that we gave, to this client if one is named.
    pub(super) async fn hint(&self, token: &str, client_id: Option<&str>) -> Result<Hint, Failure> {
        let hint = self.keys.verified::<Hint>(&self.store, token).await?;
        let fits = |it: &Hint| it.iss == self.issuer() && client_id.is_none_or(|id| id == it.aud);
        let wrong =
            || OAuthError::invalid_request("id_token_hint is no ID token of this client's.");
        Ok(hint.filter(fits).ok_or_else(wrong)?)
    }

    /// `way_on` is the route, and the key of its words, of the page that the person is offered.
    pub(super) fn stop(&self, halt: Halt, way_on: &'static str, request: &HeaderMap) -> Response {
        let stop = |cause| ErrorPage::new(cause, way_on, self.path(way_on));
        let stop = match halt {
            Halt::UnknownClient => stop("unknown_client"),
            Halt::Malformed(quoted) => ErrorPage { quoted, ..stop("malformed") },
            Halt::Unregistered { application, address } => ErrorPage {
                names: vec![("application", application)],
                quoted: address,
                ..stop("unregistered")
            },
            Halt::NotAdmitted { application, account, retry } => {
                ErrorPage::not_admitted(application, account, &retry, &self.settings)
            }
            Halt::Ours(error) => ErrorPage::unavailable(*error),
        };
        stop.page(&self.settings, request)
    }
}
