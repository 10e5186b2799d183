//! What a session has let a client have.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::SessionRecord;

pub(crate) struct ClientGrant {
    /// Each of its codes and tokens starts with this. Alone it is good for nothing.
    pub(crate) id: String,
    pub(crate) account_id: String,
    pub(crate) client_id: String,
    /// Where it is a cookie behind forward auth, and not a family of tokens.
    pub(crate) host: Option<String>,
    /// The one that gave it, or the one that took its place in the same browser.
    pub(crate) session: TokenHash,
    pub(crate) credential: Option<String>,
    pub(crate) app: Option<TokenHash>,
    /// `None` for a device.
    pub(crate) browser: Option<String>,
    /// Its lifetime runs from here, so that no session can make itself last through a client.
    pub(crate) logged_in_at: Timestamp,
    pub(crate) created_at: Timestamp,
    pub(crate) used_at: Timestamp,
    /// Until the client has exchanged its code, it is a login under way.
    pub(crate) collect_by: Option<Timestamp>,
}

impl ClientGrant {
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
            credential: identity.credential.clone(),
            app: identity.app,
            browser: Some(session.grant.browser.clone()),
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

    /// Returns whether the grant came from the device authorization grant (RFC 8628).
    pub(crate) fn is_device(&self) -> bool {
        self.browser.is_none()
    }
}
