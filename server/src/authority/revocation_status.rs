//! Whether an authentication is still valid. Checking a credential takes time, and a revocation can
//! happen between that check and the use of its result (TOCTOU).

use super::Identity;
use crate::error::Reason;

/// The current state of an identity's account and credential.
pub(crate) struct RevocationStatus {
    pub(crate) disabled: bool,
    pub(crate) deleted: bool,
    pub(crate) credential_exists: bool,
    /// The number of the latest revocation that affects the account or the credential, or 0.
    pub(crate) last_revocation: i64,
}

impl RevocationStatus {
    /// Refuses `identity` if its account or credential has been revoked since authentication began.
    pub(crate) fn check(&self, identity: &Identity) -> Result<(), Reason> {
        let revoked_since = identity.as_of.is_some_and(|began| began < self.last_revocation);
        let reason = if self.deleted {
            Reason::AccountDeleted
        } else if self.disabled {
            Reason::AccountDisabled
        } else if revoked_since || (identity.credential.is_some() && !self.credential_exists) {
            Reason::AccountChanged
        } else {
            return Ok(());
        };
        Err(reason)
    }
}
