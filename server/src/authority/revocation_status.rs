//! Whether what a method found is still so. A check takes time, and a revocation can overtake it.

use super::Identity;
use crate::error::Reason;

/// How an identity's account and credential stand now.
pub(crate) struct RevocationStatus {
    pub(crate) disabled: bool,
    pub(crate) deleted: bool,
    pub(crate) credential_exists: bool,
    /// The number of the latest revocation of either, or 0.
    pub(crate) last_revocation: i64,
}

impl RevocationStatus {
    pub(crate) fn check(&self, identity: &Identity) -> Result<(), Reason> {
        let overtaken = identity.as_of.is_some_and(|began| began < self.last_revocation);
        let reason = if self.deleted {
            Reason::AccountDeleted
        } else if self.disabled {
            Reason::AccountDisabled
        } else if overtaken || (identity.credential.is_some() && !self.credential_exists) {
            Reason::AccountChanged
        } else {
            return Ok(());
        };
        Err(reason)
    }
}
