//! An error as OAuth has it.

use serde::Serialize;

/// The description is for a developer. It never holds the request's own text.
#[derive(Debug, Serialize)]
pub(crate) struct OAuthError {
    #[serde(rename = "error")]
    pub(crate) code: &'static str,
    #[serde(rename = "error_description")]
    pub(crate) description: String,
}

impl OAuthError {
    pub(crate) fn new(code: &'static str, description: impl Into<String>) -> Self {
        Self { code, description: description.into() }
    }

    pub(crate) fn invalid_request(description: impl Into<String>) -> Self {
        Self::new("invalid_request", description)
    }

    pub(crate) fn invalid_grant(description: &str) -> Self {
        Self::new("invalid_grant", description)
    }

    /// The same for every reason that a stranger could probe for.
    pub(crate) fn no_grant() -> Self {
        Self::invalid_grant("The code or token is unknown, has ended, or is another client's.")
    }

    pub(crate) fn not_admitted(code: &'static str) -> Self {
        Self::new(code, "The account is in none of the client's groups.")
    }
}
