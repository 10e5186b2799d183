//! What a session may do.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, Timestamp};

use super::{Access, AccessKind, CredentialRecord, CredentialSet, Provenance, SessionRecord};
use crate::error::Reason;

/// How long a direct login shows that its person is present.
const RECENT: Duration = Duration::from_secs(600);
/// Long enough for the owner to read the mail or see the account page.
const PROVISIONAL_FOR: Duration = Duration::from_secs(3 * 24 * 3600);

/// Weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Privilege {
    /// From another device, and so perhaps relayed; or direct, but perhaps left unattended since.
    Standard,
    /// A recent direct login by a credential on probation.
    Provisional,
    /// Any other recent direct login. Also a link, the operator, and the service.
    RecentlyAuthenticated,
}

pub(crate) enum Action<'a> {
    AddCredential,
    /// Without authenticating again. A weaker session could renew itself that way for ever.
    LogInAnotherDevice,
    /// Rename, remove or replace it.
    Change(&'a CredentialRecord),
    Confirm,
    /// Or whether being near counts.
    ChangeLoginPolicy,
    /// Ask for a mail address, or remove it.
    ChangeEmail,
    /// Use the admin page, if its account is an administrator's.
    Administer,
    End(&'a SessionRecord),
}

/// Someone who acts on an account.
#[derive(Clone, Copy)]
pub(crate) struct Principal<'a> {
    pub(crate) credential_set: &'a CredentialSet,
    session: Option<&'a SessionRecord>,
    credential: Option<&'a CredentialRecord>,
    privilege: Privilege,
}

impl<'a> Principal<'a> {
    pub(crate) fn of(session: &'a SessionRecord, credential_set: &'a CredentialSet) -> Self {
        let direct =
            Self::same_device(session.grant.identity.credential.as_deref(), credential_set);
        let recent = session.grant.direct && credential_set.now < session.created_at + RECENT;
        let privilege = if recent { direct.privilege } else { Privilege::Standard };
        Self { session: Some(session), privilege, ..direct }
    }

    /// Someone who has just authenticated on the device itself, and has no session from it.
    pub(crate) fn same_device(
        credential_id: Option<&str>,
        credential_set: &'a CredentialSet,
    ) -> Self {
        let credential = credential_id.and_then(|id| credential_set.get(id));
        let privilege = match credential {
            None if credential_id.is_some() => Privilege::Standard,
            Some(it) if credential_set.provisional_until(it).is_some() => Privilege::Provisional,
            _ => Privilege::RecentlyAuthenticated,
        };
        Self { credential_set, session: None, credential, privilege }
    }

    /// Whoever holds a link, the operator, or the service.
    pub(crate) fn privileged(credential_set: &'a CredentialSet) -> Self {
        Self::same_device(None, credential_set)
    }

    pub(crate) fn account_id(&self) -> &'a str {
        &self.credential_set.account_id
    }

    /// The session through which the principal acts, if there is a session.
    pub(crate) fn session(&self) -> Option<&'a SessionRecord> {
        self.session
    }

    pub(crate) fn may(&self, action: Action<'_>) -> Result<(), Reason> {
        let needs = match action {
            Action::AddCredential | Action::LogInAnotherDevice => Privilege::Provisional,
            Action::Change(target) => {
                let own = self.credential_set.with_derived(self.credential);
                if own.iter().any(|it| it.id == target.id) {
                    Privilege::Provisional
                } else {
                    Privilege::RecentlyAuthenticated
                }
            }
            Action::Confirm
            | Action::ChangeLoginPolicy
            | Action::ChangeEmail
            | Action::Administer => Privilege::RecentlyAuthenticated,
            Action::End(session) => Principal::of(session, self.credential_set).privilege,
        };
        match self.privilege {
            privilege if privilege >= needs => Ok(()),
            Privilege::Provisional => Err(Reason::ProvisionalCredential),
            _ => Err(ErrorCode::LoginRequired.into()),
        }
    }

    /// Whether it may add one passkey because the phone said "This is my computer".
    pub(crate) fn may_enrol(&self) -> bool {
        self.session
            .and_then(|it| it.enrol_until)
            .is_some_and(|until| self.credential_set.now < until)
    }

    /// When the probation of the credential that let it in ends, if that is on one.
    pub(crate) fn provisional_until(&self) -> Option<Timestamp> {
        self.credential_set.provisional_until(self.credential?)
    }

    /// Of a credential that it adds, in place of those that `end`.
    pub(crate) fn provenance(&self, end: &[&CredentialRecord]) -> Provenance {
        let added_by = self.credential.map(|it| it.id.clone());
        match self.credential {
            _ if self.privilege == Privilege::Standard => Provenance {
                added_by,
                provisional_until: Some(self.credential_set.now + PROVISIONAL_FOR),
            },
            Some(own) if end.iter().any(|it| it.id == own.id) => own.provenance.clone(),
            _ => Provenance { added_by, provisional_until: self.provisional_until() },
        }
    }

    /// Whether it may end what did not come from it. An intruder must not be able to keep ending
    /// the login or the link with which the owner comes to throw it out.
    pub(super) fn prevails_over(&self, access: &Access<'_>) -> bool {
        match (access.kind, access.session) {
            _ if self.privilege == Privilege::RecentlyAuthenticated => true,
            (_, Some(other)) => self.may(Action::End(other)).is_ok(),
            // A credential can always make a session that is newer than the link.
            (AccessKind::Link | AccessKind::EmailVerification, None) => {
                self.provisional_until().is_none()
                    && self.session.is_some_and(|it| access.made_at < it.created_at)
            }
            _ => true,
        }
    }
}
