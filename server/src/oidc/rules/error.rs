//! An OAuth error response (RFC 6749, sections 4.1.2.1 and 5.2).

use serde::Serialize;

use crate::error::Error;

/// An OAuth error. The description is for the client's developer, and never quotes the request.
#[derive(Debug, Serialize, utoipa::ToSchema)]
pub(crate) struct OAuthError {
    #[serde(rename = "error")]
    pub(crate) code: &'static str,
    #[serde(rename = "error_description")]
    pub(crate) description: String,
    /// The server error that caused this OAuth error, if any. It determines the HTTP status and
    /// `Retry-After`.
    #[serde(skip)]
    pub(crate) source: Option<Box<Error>>,
}

impl From<Error> for OAuthError {
    fn from(error: Error) -> Self {
        let code = if error.is_temporary() { "temporarily_unavailable" } else { "invalid_request" };
        Self { code, description: error.description().into(), source: Some(error.into()) }
    }
}

impl OAuthError {
    pub(crate) fn new(code: &'static str, description: impl Into<String>) -> Self {
        Self { code, description: description.into(), source: None }
    }

    pub(crate) fn invalid_request(description: impl Into<String>) -> Self {
        Self::new("invalid_request", description)
    }

    pub(crate) fn invalid_grant(description: &str) -> Self {
        Self::new("invalid_grant", description)
    }

    /// Returns one error for an unknown, ended or other client's token, so that a caller cannot
    /// tell those cases apart.
    pub(crate) fn no_grant() -> Self {
        Self::invalid_grant("The code or token is unknown, has ended, or is another client's.")
    }

    pub(crate) fn not_admitted(code: &'static str) -> Self {
        Self::new(code, "The account is in none of the client's groups.")
    }
}
