//! One of the server's own sessions.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account};

use super::Grant;

pub(crate) struct SessionRecord {
    pub(crate) token_hash: TokenHash,
    pub(crate) grant: Grant,
    pub(crate) created_at: Timestamp,
    /// `None` until the first use, which is how long finalize may be repeated.
    pub(crate) used_at: Option<Timestamp>,
    /// Until when it may add a passkey by "This is my computer", unless it has done so.
    pub(crate) enrol_until: Option<Timestamp>,
    /// The operator's, as they were when this was read.
    pub(crate) account_groups: Vec<String>,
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
            account_groups: Vec::new(),
        }
    }

    pub(crate) fn account(&self) -> &Account {
        self.grant.account()
    }

    pub(crate) fn authenticated_at(&self) -> Timestamp {
        self.grant.identity.authenticated_at.unwrap_or(self.created_at)
    }

    /// Those that its method or service named at the login, and then the operator's.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &String> {
        let named = &self.grant.identity.groups;
        named.iter().chain(self.account_groups.iter().filter(|it| !named.contains(it)))
    }
}
