//! The access that a session has given to an application.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{SessionRecord, session::sid_of};

/// An OAuth grant or a host session.
pub(crate) struct ClientGrant {
    /// The prefix of each of the grant's codes and tokens. The id alone gives no access.
    pub(crate) id: String,
    pub(crate) account_id: String,
    pub(crate) client_id: String,
    /// The name of the host behind forward auth, or `None` for an OAuth grant.
    pub(crate) host: Option<String>,
    /// The session that gave the grant, or the session that has replaced it in the same browser. For
    /// a lasting grant, this is [a copy](SessionRecord::copy_for_lasting_grant) of that session.
    pub(crate) session: TokenHash,
    /// The `sid` claim of the grant's ID tokens, which stays when the grant moves to another session.
    pub(crate) sid: TokenHash,
    pub(crate) credential: Option<String>,
    pub(crate) app: Option<TokenHash>,
    /// A description of the session's browser, or `None` if the grant was issued to a device.
    pub(crate) browser: Option<String>,
    /// What the account page calls a device.
    pub(crate) label: Option<String>,
    /// Whether the grant outlives the logout of the session that gave it.
    pub(crate) is_lasting: bool,
    /// When the person logged in. Unless the grant is lasting, its lifetime runs from then, so that
    /// a session cannot extend its access through an application.
    pub(crate) logged_in_at: Timestamp,
    pub(crate) created_at: Timestamp,
    pub(crate) used_at: Timestamp,
    /// The deadline for exchanging the authorization code, device code or sign-on code, or `None`
    /// after the exchange. Until the exchange, the grant counts as a login in progress.
    pub(crate) collect_by: Option<Timestamp>,
}

impl ClientGrant {
    /// Returns an OAuth grant for a browser, whose code has yet to be exchanged.
    pub(crate) fn new(
        id: String,
        client_id: &str,
        session: &SessionRecord,
        now: Timestamp,
        collect_by: Timestamp,
    ) -> Self {
        let identity = &session.grant.identity;
        Self {
            id,
            account_id: identity.account.id.clone(),
            client_id: client_id.to_owned(),
            host: None,
            session: session.token_hash,
            sid: sid_of(session.token_hash),
            credential: identity.credential.clone(),
            app: identity.app,
            browser: Some(session.grant.browser.clone()),
            label: None,
            is_lasting: false,
            logged_in_at: session.created_at,
            created_at: now,
            used_at: now,
            collect_by: Some(collect_by),
        }
    }

    /// Returns whether the grant's code has been exchanged for tokens or for a host's cookie.
    pub(crate) fn is_collected(&self) -> bool {
        self.collect_by.is_none()
    }

    /// Returns whether the grant is a cookie on a host behind forward auth. A sign-on code that
    /// has yet to be exchanged is not.
    pub(crate) fn is_host_session(&self) -> bool {
        self.host.is_some() && self.is_collected()
    }

    /// Returns whether an OAuth client has tokens from the grant, and so may have a session of its own.
    pub(crate) fn has_tokens(&self) -> bool {
        self.host.is_none() && self.is_collected()
    }

    /// Returns whether the grant lasts because of the scope `offline_access`.
    pub(crate) fn is_offline_access(&self) -> bool {
        self.is_lasting && !self.is_device()
    }

    /// Returns whether the grant came from the device authorization grant (RFC 8628).
    pub(crate) fn is_device(&self) -> bool {
        self.browser.is_none()
    }
}
