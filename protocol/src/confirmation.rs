//! The message of a login that confirms one action, and yields no session (`docs/protocol.md`,
//! "Confirmations").

use serde::{Deserialize, Serialize};

/// An action that a session asks the person to confirm, as the `methods` reply gives it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Confirmation {
    /// What the app sends as `confirmation` in each authentication request, once it has shown `text`.
    pub id: String,
    /// The lines that describe the action, as plain text.
    pub text: Vec<String>,
    /// The name of the application that wrote the text. If this is absent, the server wrote it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<String>,
}

impl Confirmation {
    /// A confirmation whose text the server has written.
    pub fn new(id: String, text: Vec<String>) -> Self {
        Self { id, text, application: None }
    }
}
