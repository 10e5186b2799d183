//! The messages by which an app ends the session that it has approved (`docs/protocol.md`, "Remote
//! logout").

use serde::{Deserialize, Serialize};

use crate::{RemoteLogoutToken, SameOriginPath};

/// What an app keeps in order to log the browser out later.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct RemoteLogout {
    /// Where to send a [`RemoteLogoutRequest`], on the login's origin.
    #[cfg_attr(feature = "openapi", schema(value_type = String))]
    pub path: SameOriginPath,
    /// The token for that request.
    pub token: RemoteLogoutToken,
}

impl RemoteLogout {
    /// Pairs a server's path with a login's [token](crate::server::Login::remote_logout_token).
    pub fn new(path: SameOriginPath, token: RemoteLogoutToken) -> Self {
        Self { path, token }
    }

    /// The request to send to [`path`](Self::path).
    pub fn request(&self, action: RemoteLogoutAction) -> RemoteLogoutRequest {
        RemoteLogoutRequest { token: self.token.clone(), action }
    }
}

/// The app's request to the remote logout path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct RemoteLogoutRequest {
    /// The token from the `approved` or `finalized` reply.
    pub token: RemoteLogoutToken,
    /// What to do.
    pub action: RemoteLogoutAction,
}

/// What a [`RemoteLogoutRequest`] can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RemoteLogoutAction {
    /// Ask whether the browser still has access.
    Status,
    /// End that access.
    LogOut,
}

/// The reply of the remote logout path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(tag = "status", rename_all = "snake_case")]
#[non_exhaustive]
pub enum RemoteLogoutReply {
    /// The browser has its session, may still collect it, or has added a provisional credential.
    LoggedIn,
    /// The browser has none of those. An unknown token gets this reply too.
    LoggedOut,
}
