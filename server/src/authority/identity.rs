//! Who a method found someone to be.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};
use serde::{Deserialize, Serialize};

/// An account, with what a proxy passes on about it. Start from an [`Account`], with `into`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Identity {
    /// Its id must be unique across all methods of a service.
    pub account: Account,
    /// A fuller name than the account's.
    #[serde(default)]
    pub display_name: Option<String>,
    /// An address that is known to be the person's.
    #[serde(default)]
    pub email: Option<String>,
    /// Whatever the service grants access by.
    #[serde(default)]
    pub groups: Vec<String>,
    pub(crate) method: String,
    /// The stored credential that was used, if any. Its sessions end with it.
    pub(crate) credential: Option<String>,
    /// The enrolled app that it came through, if any. Its sessions end with that too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) app: Option<TokenHash>,
    /// The session that started the login, by "Log in another device". The login ends with it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) started_by: Option<TokenHash>,
    /// The number of the latest revocation when the check began. The first release noted none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) as_of: Option<i64>,
    /// When the other device authenticated, which can be minutes before there is a session.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) authenticated_at: Option<Timestamp>,
}

impl From<Account> for Identity {
    fn from(account: Account) -> Self {
        let (groups, method, credential, app, started_by, as_of, authenticated_at) =
            Default::default();
        Self {
            account,
            display_name: None,
            email: None,
            groups,
            method,
            credential,
            app,
            started_by,
            as_of,
            authenticated_at,
        }
    }
}
