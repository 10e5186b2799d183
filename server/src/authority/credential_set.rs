//! An account's credentials, and which credential is derived from which.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::Acr;
use crate::error::Reason;

/// Chromium accepts no more entries than this in WebAuthn's `excludeCredentials`.
pub(crate) const MOST_CREDENTIALS: usize = 64;
/// This is well below [`MOST_CREDENTIALS`], so that an intruder's provisional credentials cannot
/// stop the account holder from adding a credential.
const MOST_PROVISIONAL: usize = 16;

/// The `method` of the credential that ties an account to a subject of the upstream provider. Its
/// label is the issuer. The colon keeps it apart from the name of any method of a service's own.
pub(crate) const UPSTREAM_CREDENTIAL: &str = "oidc:upstream";

/// A stored credential, such as a passkey or a password hash.
pub(crate) struct CredentialRecord {
    /// The authentication method's name, a colon, and the key by which the method finds the
    /// credential.
    pub(crate) id: String,
    pub(crate) method: String,
    /// JSON in a format that the authentication method defines.
    pub(crate) data: String,
    pub(crate) label: String,
    pub(crate) synced: Option<i64>,
    pub(crate) created_at: Timestamp,
    pub(crate) used_at: Option<Timestamp>,
    pub(crate) provenance: Provenance,
}

/// Where a credential came from.
#[derive(Clone, Default)]
pub(crate) struct Provenance {
    /// The parent credential: the one used to log in to the session that added this credential.
    pub(crate) added_by: Option<String>,
    /// When the credential gets full rights. A passkey added through "This is my computer" may be
    /// an intruder's, so that passkey and the credentials added with it are provisional at first.
    pub(crate) provisional_until: Option<Timestamp>,
    /// For a provisional credential: how the session that added the credential was let in. Release
    /// 0.2.0 did not record that.
    pub(crate) acr: Option<Acr>,
    /// For a provisional credential: the session that added the credential.
    pub(crate) added_in: Option<TokenHash>,
}

impl Provenance {
    /// Returns the best `acr` that a login with the credential can have, if the credential is
    /// provisional.
    pub(crate) fn provisional_acr(&self, now: Timestamp) -> Option<Acr> {
        let is_provisional = self.provisional_until.is_some_and(|until| now < until);
        is_provisional.then(|| self.acr.unwrap_or(Acr::Unchecked))
    }
}

/// All the credentials of one account, at one moment.
pub(crate) struct CredentialSet {
    pub(crate) account_id: String,
    pub(crate) credentials: Vec<CredentialRecord>,
    pub(crate) now: Timestamp,
}

impl CredentialSet {
    pub(crate) fn get(&self, id: &str) -> Option<&CredentialRecord> {
        self.credentials.iter().find(|credential| credential.id == id)
    }

    /// Returns whether the account logs in through the upstream provider.
    pub(crate) fn is_upstream(&self) -> bool {
        self.credentials.iter().any(|credential| credential.method == UPSTREAM_CREDENTIAL)
    }

    /// Returns when `credential` gets full rights, or `None` if it has them already.
    pub(crate) fn provisional_until(&self, credential: &CredentialRecord) -> Option<Timestamp> {
        credential.provenance.provisional_until.filter(|until| self.now < *until)
    }

    fn provisional(&self) -> impl Iterator<Item = &CredentialRecord> {
        self.credentials.iter().filter(|credential| self.provisional_until(credential).is_some())
    }

    /// Checks that a session may add another credential with this provenance. Enrolment links and
    /// invitations are exempt, so that a full account can still be recovered.
    pub(crate) fn check_capacity(&self, provenance: &Provenance) -> Result<(), Reason> {
        if self.credentials.len() >= MOST_CREDENTIALS
            || (provenance.provisional_until.is_some()
                && self.provisional().count() >= MOST_PROVISIONAL)
        {
            return Err(Reason::TooManyCredentials);
        }
        Ok(())
    }

    /// Checks that removing `target` leaves a credential for one of the enabled `methods`.
    ///
    /// Credentials derived from `target` do not count, since they are removed with it. Nor do those
    /// derived from the service's own login, which the service can remove at any time.
    pub(crate) fn check_removable(
        &self,
        target: &CredentialRecord,
        methods: &[String],
    ) -> Result<(), Reason> {
        let usable =
            |other: &&CredentialRecord| other.id != target.id && methods.contains(&other.method);
        let others: Vec<_> = self.credentials.iter().filter(usable).collect();
        let may_be_removed =
            [self.with_derived([target]), self.derived_from_service_logins()].concat();
        if others.is_empty() {
            Err(ErrorCode::LastCredential.into())
        } else if others
            .iter()
            .all(|other| may_be_removed.iter().any(|removed| removed.id == other.id))
        {
            Err(Reason::ConfirmFirst)
        } else {
            Ok(())
        }
    }

    /// Returns the provisional credentials that are derived from the service's own login, which
    /// uses no credential stored here.
    pub(crate) fn derived_from_service_logins(&self) -> Vec<&CredentialRecord> {
        self.with_derived(
            self.provisional().filter(|credential| credential.provenance.added_by.is_none()),
        )
    }

    /// Returns the provisional credentials that these sessions have added, and those derived from
    /// them. The list is empty if the account would be left without any credential.
    pub(crate) fn added_in(&self, sessions: &[TokenHash]) -> Vec<&CredentialRecord> {
        let added = self.with_derived(self.provisional().filter(|credential| {
            credential.provenance.added_in.is_some_and(|session| sessions.contains(&session))
        }));
        // A provisional password may have replaced the account's only credential.
        let replaced_the_last = added.len() == self.credentials.len()
            && added.iter().all(|credential| credential.provenance.added_by.is_some());
        if replaced_the_last { Vec::new() } else { added }
    }

    /// Returns `roots`, and every provisional credential derived from them, directly or indirectly.
    ///
    /// These credentials are removed together. Otherwise an intruder could keep access after a
    /// stolen password is changed, and add passkeys as fast as the account holder removes them.
    pub(crate) fn with_derived<'a>(
        &'a self,
        roots: impl IntoIterator<Item = &'a CredentialRecord>,
    ) -> Vec<&'a CredentialRecord> {
        let mut found: Vec<_> = roots.into_iter().collect();
        let mut candidates: Vec<_> = self.provisional().collect();
        candidates.retain(|credential| found.iter().all(|root| root.id != credential.id));
        let mut next = 0;
        while let Some(&parent) = found.get(next) {
            found
                .extend(candidates.extract_if(.., |child| {
                    child.provenance.added_by.as_ref() == Some(&parent.id)
                }));
            next += 1;
        }
        found
    }
}
