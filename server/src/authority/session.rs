//! A session that this server has issued and stores.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};

use super::{FullName, Grant};

pub(crate) struct SessionRecord {
    pub(crate) token_hash: TokenHash,
    pub(crate) grant: Grant,
    pub(crate) created_at: Timestamp,
    /// When the session was last used. While this is `None`, the browser may repeat finalization.
    pub(crate) used_at: Option<Timestamp>,
    /// Until when the session may add a passkey through "This is my computer". Adding the passkey
    /// clears this field.
    pub(crate) enrol_until: Option<Timestamp>,
    /// If this is the copy to which a lasting grant belongs: the session that gave that grant.
    pub(crate) given_by: Option<TokenHash>,
    /// The groups that the operator has given the account, as of when this record was read.
    pub(crate) account_groups: Vec<String>,
    /// The full name that the operator has given the account, as of when this record was read.
    pub(crate) account_full_name: FullName,
}

impl SessionRecord {
    pub(crate) fn new(token_hash: TokenHash, grant: Grant, now: Timestamp) -> Self {
        let enrol_until = grant.enrolment_window.map(|window| now + window);
        Self {
            token_hash,
            grant,
            created_at: now,
            used_at: None,
            enrol_until,
            given_by: None,
            account_groups: Vec::new(),
            account_full_name: FullName::default(),
        }
    }

    /// Returns the record that keeps this session's identity for a lasting grant. Nobody may have a
    /// token for `token_hash`.
    pub(crate) fn copy_for_lasting_grant(&self, token_hash: TokenHash) -> Self {
        Self {
            given_by: Some(self.token_hash),
            ..Self::new(token_hash, self.grant.clone(), self.created_at)
        }
    }

    pub(crate) fn account(&self) -> &Account {
        self.grant.account()
    }

    /// Returns the full name that the operator has set, or else the name that came with the login.
    pub(crate) fn full_name(&self) -> FullName {
        let identity = &self.grant.identity;
        self.account_full_name.clone().or(FullName {
            display_name: identity.display_name.clone(),
            given_name: identity.given_name.clone(),
            family_name: identity.family_name.clone(),
        })
    }

    /// Returns when the person authenticated, on whichever device they did so.
    pub(crate) fn authenticated_at(&self) -> Timestamp {
        self.grant.identity.authenticated_at.unwrap_or(self.created_at)
    }

    /// Returns whether the service on the public origin accepts the session. A session that was
    /// borrowed for an application is good for that application alone.
    pub(crate) fn is_for_public_origin(&self) -> bool {
        self.grant.borrowing.as_ref().is_none_or(|terms| terms.application.is_none())
    }

    /// Returns whether the session's own browser logged in at the upstream provider.
    pub(crate) fn has_visited_upstream(&self) -> bool {
        let credential = self.grant.identity.credential.as_deref();
        self.grant.direct && credential.is_some_and(|id| id.starts_with(super::UPSTREAM_CREDENTIAL))
    }

    /// Returns the groups that the authentication method or the service supplied at login, followed
    /// by the operator's other groups.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &String> {
        let from_login = &self.grant.identity.groups;
        from_login
            .iter()
            .chain(self.account_groups.iter().filter(|group| !from_login.contains(group)))
    }
}

/// Returns the `sid` claim of a session's new grants. The session's key is hashed again, so that
/// clients do not learn that key.
pub(crate) fn sid_of(session: TokenHash) -> TokenHash {
    TokenHash::of(&format!("sid {session}"))
}
