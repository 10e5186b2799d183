//! What a session may do (`docs/security.md`, "What a session may do").

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, Timestamp};

use super::{
    Access, AccessKind, Acr, CredentialRecord, CredentialSet, Identity, Provenance, SessionRecord,
};
use crate::error::Reason;

/// How long a same-device login counts as step-up authentication.
const STEP_UP_LIFETIME: Duration = Duration::from_secs(600);
/// How long a credential stays provisional. The account holder needs time to read the email about
/// the new credential, or to notice the credential on the account page.
pub(crate) const PROVISIONAL_FOR: Duration = Duration::from_secs(3 * 24 * 3600);

/// The levels of session, from least to most privileged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Privilege {
    /// A cross-device login on a computer that is not the person's own.
    Borrowed,
    /// A cross-device login, which may have come through a phishing relay, or an older same-device
    /// login, whose device may have been left unattended.
    Standard,
    /// A recent same-device login with a provisional credential.
    Provisional,
    /// Any session, for the one request that the person has read and confirmed on their phone. This
    /// level never lets a further device in.
    Confirmed,
    /// A recent same-device login with a full credential. The holder of an enrolment link or
    /// invitation, the operator and the service have this level too.
    RecentlyAuthenticated,
}

/// An action that needs a certain level of session.
#[derive(Clone, Copy)]
pub(crate) enum Action<'a> {
    /// Read the account page, and make the changes there that only take access away.
    UseAccountPage,
    AddCredential,
    /// Approve a cross-device login without authenticating again. A standard session may not,
    /// because it could then renew itself for ever.
    LogInAnotherDevice,
    /// Rename, remove or replace this credential.
    Change(&'a CredentialRecord),
    /// Start the enrolment of a browser.
    EnrolBrowser,
    /// Give a provisional credential full rights at once.
    ConfirmCredential,
    /// Enrol an app, or make the account stop requiring pairing, trust same-network browsers again,
    /// or take any browser again.
    ChangeLoginPolicy,
    /// Change any of those the other way, or remove an app.
    TightenLoginPolicy,
    /// Ask to add or change the account's email address, or remove the email address.
    ChangeEmail,
    /// Ask to confirm the email address that the operator or an administrator has given the account.
    ConfirmGivenEmail,
    /// Use the admin page. The caller checks separately that the account is an administrator's.
    Administer,
    /// As an administrator, make an invitation, or give rights to an account that does not come from
    /// the upstream provider. The administrator could use either themself.
    GiveAccess,
    /// End this session, or one of its grants.
    End(&'a SessionRecord),
}

impl Action<'_> {
    pub(crate) fn changing_login_policy(tightens: bool) -> Self {
        if tightens { Self::TightenLoginPolicy } else { Self::ChangeLoginPolicy }
    }
}

/// Whoever acts on an account, with their level of privilege.
#[derive(Clone, Copy)]
pub(crate) struct Principal<'a> {
    pub(crate) credential_set: &'a CredentialSet,
    session: Option<&'a SessionRecord>,
    /// The stored credential with which the principal authenticated, if any.
    credential: Option<&'a CredentialRecord>,
    privilege: Privilege,
    /// How relay protection let the browser in for the phone's confirmation, if there is one.
    confirmation: Option<Acr>,
}

impl<'a> Principal<'a> {
    /// Returns the principal that acts through `session`.
    pub(crate) fn of(session: &'a SessionRecord, credential_set: &'a CredentialSet) -> Self {
        let authenticated =
            Self::same_device(session.grant.identity.credential.as_deref(), credential_set);
        let recent = session.grant.direct && is_recent(session.authenticated_at(), credential_set);
        let privilege = match recent {
            true => authenticated.privilege,
            false if session.grant.is_borrowed() => Privilege::Borrowed,
            false => Privilege::Standard,
        };
        Self { session: Some(session), privilege, ..authenticated }
    }

    /// Returns the principal for a person who has just made a same-device authentication, but has
    /// no session from it. A credential that has since been removed gives only the standard level.
    pub(crate) fn same_device(
        credential_id: Option<&str>,
        credential_set: &'a CredentialSet,
    ) -> Self {
        let credential = credential_id.and_then(|id| credential_set.get(id));
        let privilege = match credential {
            None if credential_id.is_some() => Privilege::Standard,
            Some(credential) if credential_set.provisional_until(credential).is_some() => {
                Privilege::Provisional
            }
            _ => Privilege::RecentlyAuthenticated,
        };
        Self { credential_set, session: None, credential, privilege, confirmation: None }
    }

    /// As [`same_device`](Self::same_device), but an old login at the upstream provider gives only the
    /// standard level.
    pub(crate) fn authenticated_as(identity: &Identity, credential_set: &'a CredentialSet) -> Self {
        let principal = Self::same_device(identity.credential.as_deref(), credential_set);
        match identity.authenticated_at {
            Some(at) if !is_recent(at, credential_set) => {
                Self { privilege: Privilege::Standard, ..principal }
            }
            _ => principal,
        }
    }

    /// Returns the principal for the operator, the service, or the holder of an enrolment link or
    /// invitation.
    pub(crate) fn privileged(credential_set: &'a CredentialSet) -> Self {
        Self::same_device(None, credential_set)
    }

    /// Returns the principal for the holder of a remote logout token, who has the lowest level.
    pub(crate) fn remote(credential_set: &'a CredentialSet) -> Self {
        Self { privilege: Privilege::Borrowed, ..Self::privileged(credential_set) }
    }

    /// Returns this principal for a request that the phone may have confirmed, with this `acr`.
    pub(crate) fn with_confirmation(self, confirmation: Option<Acr>) -> Self {
        match confirmation.is_some() && self.privilege < Privilege::Confirmed {
            true => Self { privilege: Privilege::Confirmed, confirmation, ..self },
            false => self,
        }
    }

    /// Returns the principal that this one would be after the phone's confirmation.
    pub(crate) fn if_confirmed(self) -> Self {
        self.with_confirmation(Some(Acr::Unchecked))
    }

    pub(crate) fn is_confirmed(&self) -> bool {
        self.privilege == Privilege::Confirmed
    }

    pub(crate) fn account_id(&self) -> &'a str {
        &self.credential_set.account_id
    }

    /// Returns the session through which the principal acts, if there is a session.
    pub(crate) fn session(&self) -> Option<&'a SessionRecord> {
        self.session
    }

    /// Checks that the principal's level is high enough for `action`.
    pub(crate) fn may(&self, action: Action<'_>) -> Result<(), Reason> {
        let required = match action {
            // These would open a way in that the provider cannot close.
            Action::AddCredential
            | Action::Change(_)
            | Action::ChangeEmail
            | Action::GiveAccess
                if self.credential_set.is_upstream() =>
            {
                return Err(Reason::UpstreamAccount);
            }
            Action::AddCredential
                if self.session.is_some_and(|session| session.grant.is_borrowed()) =>
            {
                return Err(Reason::BorrowedCredential);
            }
            // One confirmation would otherwise let a relay in for good.
            Action::LogInAnotherDevice
            | Action::EnrolBrowser
            | Action::ChangeLoginPolicy
            | Action::ConfirmGivenEmail
                if self.is_confirmed() =>
            {
                return Err(Reason::SameDeviceOnly);
            }
            Action::UseAccountPage => Privilege::Standard,
            Action::AddCredential | Action::LogInAnotherDevice => Privilege::Provisional,
            Action::Change(target) => {
                let own = self.credential_set.with_derived(self.credential);
                if own.iter().any(|credential| credential.id == target.id) {
                    Privilege::Provisional
                } else {
                    Privilege::Confirmed
                }
            }
            Action::EnrolBrowser | Action::ChangeLoginPolicy | Action::ConfirmGivenEmail => {
                Privilege::RecentlyAuthenticated
            }
            Action::ConfirmCredential
            | Action::TightenLoginPolicy
            | Action::ChangeEmail
            | Action::Administer
            | Action::GiveAccess => Privilege::Confirmed,
            Action::End(session) => {
                Principal::of(session, self.credential_set).privilege.min(Privilege::Confirmed)
            }
        };
        match self.privilege {
            privilege if privilege >= required => Ok(()),
            Privilege::Provisional => Err(Reason::ProvisionalCredential),
            Privilege::Borrowed => Err(Reason::BorrowedSession),
            _ => Err(ErrorCode::LoginRequired.into()),
        }
    }

    /// Returns whether the session may still add a passkey through "This is my computer".
    pub(crate) fn may_enrol(&self) -> bool {
        let until = self.session.and_then(|session| session.enrol_until);
        until.is_some_and(|until| self.credential_set.now < until)
            && !self.credential_set.is_upstream()
    }

    /// Returns whether the session may give a grant that outlives the session. A relay could
    /// otherwise make its own access last.
    pub(crate) fn may_give_lasting_grant(&self) -> bool {
        self.session.is_some_and(|session| session.grant.direct)
            && self.provisional_until().is_none()
    }

    /// Returns when the principal's own credential gets full rights, if that credential is
    /// provisional.
    pub(crate) fn provisional_until(&self) -> Option<Timestamp> {
        self.credential_set.provisional_until(self.credential?)
    }

    /// Returns the provenance of a credential that the principal adds in place of the `replaced`
    /// credentials.
    pub(crate) fn provenance(&self, replaced: &[&CredentialRecord]) -> Provenance {
        let added_by = self.credential.map(|credential| credential.id.clone());
        match self.credential {
            // A standard session can add a credential only through "This is my computer".
            _ if matches!(self.privilege, Privilege::Standard | Privilege::Confirmed) => {
                Provenance {
                    added_by,
                    provisional_until: Some(self.credential_set.now + PROVISIONAL_FOR),
                    acr: self
                        .session
                        .map(|session| session.grant.acr())
                        .into_iter()
                        .chain(self.confirmation)
                        .reduce(Acr::weaker),
                    added_in: self.session.map(|session| session.token_hash),
                }
            }
            // A replacement for the principal's own credential keeps its parent and end date.
            Some(own) if replaced.iter().any(|old| old.id == own.id) => own.provenance.clone(),
            own => Provenance {
                added_by,
                provisional_until: self.provisional_until(),
                acr: own.and_then(|own| own.provenance.provisional_acr(self.credential_set.now)),
                added_in: self
                    .provisional_until()
                    .and(self.session)
                    .map(|session| session.token_hash),
            },
        }
    }

    /// Returns whether the principal may end `access` as part of a revocation that ends all access
    /// of that kind. An intruder must not be able to keep ending the session or the link with which
    /// the account holder recovers the account.
    pub(super) fn may_revoke(&self, access: &Access<'_>) -> bool {
        match (access.kind, access.session) {
            _ if self.privilege >= Privilege::Confirmed => true,
            (_, Some(other)) => self.may(Action::End(other)).is_ok(),
            // A standard session may end only links that are older than itself. A provisional
            // credential may end none, because its holder can always log in again to get a newer
            // session.
            (AccessKind::Link | AccessKind::EmailVerification, None) => {
                self.provisional_until().is_none()
                    && self.session.is_some_and(|session| access.made_at < session.created_at)
            }
            _ => true,
        }
    }
}

/// Returns whether a login still counts as step-up. The upstream provider may have authenticated the
/// person long before their session began.
fn is_recent(authenticated_at: Timestamp, credential_set: &CredentialSet) -> bool {
    credential_set.now < authenticated_at + STEP_UP_LIFETIME
}
