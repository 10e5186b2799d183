//! The result of authentication: who the person is, and how they were authenticated.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};
use serde::{Deserialize, Serialize};

use super::Acr;

/// An account, with the attributes that applications are told. Make one from an [`Account`], with
/// `into`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Identity {
    /// The account. Its id must be unique across all of a service's authentication methods.
    pub account: Account,
    /// The person's full name, if that differs from the account's name.
    #[serde(default)]
    pub display_name: Option<String>,
    /// The person's given name, if the upstream provider has sent it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) given_name: Option<String>,
    /// The person's family name, if the upstream provider has sent it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) family_name: Option<String>,
    /// The person's verified email address.
    #[serde(default)]
    pub email: Option<String>,
    /// The groups or roles by which the service grants access.
    #[serde(default)]
    pub groups: Vec<String>,
    /// The name of the authentication method.
    pub(crate) method: String,
    /// The id of the stored credential that was used, if any. Removing the credential ends the
    /// session.
    pub(crate) credential: Option<String>,
    /// If that credential was provisional: how the session that added the credential was let in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) provisional_acr: Option<Acr>,
    /// The enrolled app that approved the login, if any. Removing the app ends the session.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) app: Option<TokenHash>,
    /// The session that started the login with "Log in another device". Ending that session cancels
    /// the login.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) started_by: Option<TokenHash>,
    /// The number of the latest revocation when authentication began, by which a later revocation
    /// is detected. Release 0.1.0 did not record it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) as_of: Option<i64>,
    /// When the person authenticated on the other device or at the upstream provider, which is
    /// before the session is made.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) authenticated_at: Option<Timestamp>,
    /// What the service passed with its vouch. It is kept until the service redeems the login.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) service_data: Option<String>,
    /// Whether a session has just added this credential, and must stay the session that it is.
    #[serde(skip)]
    pub(crate) keeps_session: bool,
}

impl From<Account> for Identity {
    fn from(account: Account) -> Self {
        Self {
            account,
            display_name: None,
            given_name: None,
            family_name: None,
            email: None,
            groups: Vec::new(),
            method: String::new(),
            credential: None,
            provisional_acr: None,
            app: None,
            started_by: None,
            as_of: None,
            authenticated_at: None,
            service_data: None,
            keeps_session: false,
        }
    }
}
