//! An account's credentials, and which of them came from which.

use crosslogin_protocol::{ErrorCode, Timestamp};

use crate::error::Reason;

/// As many as Chromium lets a new passkey's options exclude.
pub(crate) const MOST_CREDENTIALS: usize = 64;
/// Well below that, so that an intruder cannot use up the owner's room.
const MOST_PROVISIONAL: usize = 16;

pub(crate) struct CredentialRecord {
    /// The method's name, a colon, and what that method finds it by.
    pub(crate) id: String,
    pub(crate) method: String,
    /// JSON of the method's own.
    pub(crate) data: String,
    pub(crate) label: String,
    pub(crate) synced: Option<i64>,
    pub(crate) created_at: Timestamp,
    pub(crate) used_at: Option<Timestamp>,
    pub(crate) provenance: Provenance,
}

#[derive(Clone, Default)]
pub(crate) struct Provenance {
    /// The credential that let in the session that added it.
    pub(crate) added_by: Option<String>,
    /// A passkey from "This is my computer" may be an intruder's, and so may all that it adds.
    pub(crate) provisional_until: Option<Timestamp>,
}

/// All the credentials of one account, at one moment.
pub(crate) struct CredentialSet {
    pub(crate) account_id: String,
    pub(crate) credentials: Vec<CredentialRecord>,
    pub(crate) now: Timestamp,
}

impl CredentialSet {
    pub(crate) fn get(&self, id: &str) -> Option<&CredentialRecord> {
        self.credentials.iter().find(|it| it.id == id)
    }

    /// When its probation ends, if it is on one.
    pub(crate) fn provisional_until(&self, credential: &CredentialRecord) -> Option<Timestamp> {
        credential.provenance.provisional_until.filter(|until| self.now < *until)
    }

    fn provisional(&self) -> impl Iterator<Item = &CredentialRecord> {
        self.credentials.iter().filter(|it| self.provisional_until(it).is_some())
    }

    /// Whether a session can add one. A link always can.
    pub(crate) fn check_capacity(&self, provenance: &Provenance) -> Result<(), Reason> {
        if self.credentials.len() >= MOST_CREDENTIALS
            || (provenance.provisional_until.is_some()
                && self.provisional().count() >= MOST_PROVISIONAL)
        {
            return Err(Reason::TooManyCredentials);
        }
        Ok(())
    }

    /// Whether one of these `methods` is left once `target` is removed, whatever the service ends.
    pub(crate) fn check_removable(
        &self,
        target: &CredentialRecord,
        methods: &[String],
    ) -> Result<(), Reason> {
        let usable = |it: &&CredentialRecord| it.id != target.id && methods.contains(&it.method);
        let others: Vec<_> = self.credentials.iter().filter(usable).collect();
        let unsure = [self.with_derived([target]), self.derived_from_service_logins()].concat();
        if others.is_empty() {
            Err(ErrorCode::LastCredential.into())
        } else if others.iter().all(|other| unsure.iter().any(|it| it.id == other.id)) {
            Err(Reason::ConfirmFirst)
        } else {
            Ok(())
        }
    }

    /// Those on probation that came from a login of the service's own, which used no credential here.
    pub(crate) fn derived_from_service_logins(&self) -> Vec<&CredentialRecord> {
        self.with_derived(self.provisional().filter(|it| it.provenance.added_by.is_none()))
    }

    /// These, and all on probation that came from them. They go together, or an intruder could
    /// keep a stolen password's access, and add passkeys as fast as the owner removes them.
    pub(crate) fn with_derived<'a>(
        &'a self,
        roots: impl IntoIterator<Item = &'a CredentialRecord>,
    ) -> Vec<&'a CredentialRecord> {
        let mut family: Vec<_> = roots.into_iter().collect();
        let mut rest: Vec<_> = self.provisional().collect();
        rest.retain(|it| family.iter().all(|root| root.id != it.id));
        let mut next = 0;
        while let Some(&parent) = family.get(next) {
            family.extend(
                rest.extract_if(.., |it| it.provenance.added_by.as_ref() == Some(&parent.id)),
            );
            next += 1;
        }
        family
    }
}
