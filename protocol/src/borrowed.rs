//! The messages of borrowed sessions (`docs/protocol.md`, "Borrowed sessions").

use serde::{Deserialize, Serialize};

/// The application that a login is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Application {
    /// The id that the approval of a borrowed session repeats.
    pub id: String,
    /// The name under which the operator has registered the application.
    pub name: String,
    /// Whether every cross-device session for this application is borrowed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub always_borrowed: bool,
}

impl Application {
    /// An application that leaves it to the app whether a session is borrowed.
    pub fn new(id: String, name: String) -> Self {
        Self { id, name, always_borrowed: false }
    }
}

/// What a browser is told about its borrowed session.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Borrowed {
    /// Seconds without use after which the session ends.
    pub idle: u64,
    /// Seconds until the session ends, even if it is in use.
    pub expires_in: u64,
    /// The name of the only application that accepts the session. If this is absent, the session is
    /// good on the login's own origin alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<String>,
}

impl Borrowed {
    /// The limits of a session that is good on the login's own origin.
    pub fn new(idle: u64, expires_in: u64) -> Self {
        Self { idle, expires_in, application: None }
    }
}
