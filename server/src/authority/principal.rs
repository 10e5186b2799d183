//! What a session may do.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, Timestamp};

use super::{Access, CredentialRecord, Keyring, Kind, Lineage, SessionRecord};
use crate::reason::Reason;

/// How long a direct login shows that its person is present.
const RECENT: Duration = Duration::from_secs(600);
/// Long enough for the owner to read the mail or see the account page.
const PROBATION: Duration = Duration::from_secs(3 * 24 * 3600);

/// Weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// From another device, and so perhaps relayed; or direct, but perhaps left unattended since.
    Ordinary,
    /// A recent direct login by a credential on probation.
    Newcomer,
    /// Any other recent direct login. Also a link, the operator, and the service.
    Owner,
}

pub(crate) enum Deed<'a> {
    AddCredential,
    /// Without authenticating again. A weaker session could renew itself that way for ever.
    LogInAnother,
    /// Rename, remove or replace it.
    Change(&'a CredentialRecord),
    Confirm,
    /// Or whether being near counts.
    ChangePairing,
    /// Ask for a mail address, or remove it.
    ChangeAddress,
    /// Use the admin page, if its account is an administrator's.
    Administer,
    End(&'a SessionRecord),
}

/// Someone who acts on an account.
#[derive(Clone, Copy)]
pub(crate) struct Standing<'a> {
    pub(crate) keyring: &'a Keyring,
    pub(super) session: Option<&'a SessionRecord>,
    credential: Option<&'a CredentialRecord>,
    rank: Rank,
}

impl<'a> Standing<'a> {
    pub(crate) fn of(session: &'a SessionRecord, keyring: &'a Keyring) -> Self {
        let direct = Self::direct(session.grant.identity.credential.as_deref(), keyring);
        let recent = session.grant.direct && keyring.now < session.created_at + RECENT;
        let rank = if recent { direct.rank } else { Rank::Ordinary };
        Self { session: Some(session), rank, ..direct }
    }

    /// Someone who has just authenticated on the device itself, and has no session from it.
    pub(crate) fn direct(credential_id: Option<&str>, keyring: &'a Keyring) -> Self {
        let credential = credential_id.and_then(|id| keyring.get(id));
        let rank = match credential {
            None if credential_id.is_some() => Rank::Ordinary,
            Some(it) if keyring.probation(it).is_some() => Rank::Newcomer,
            _ => Rank::Owner,
        };
        Self { keyring, session: None, credential, rank }
    }

    /// Whoever holds a link, the operator, or the service.
    pub(crate) fn owner(keyring: &'a Keyring) -> Self {
        Self::direct(None, keyring)
    }

    pub(crate) fn may(&self, deed: Deed<'_>) -> Result<(), Reason> {
        let needs = match deed {
            Deed::AddCredential | Deed::LogInAnother => Rank::Newcomer,
            Deed::Change(target) => {
                let own = self.keyring.with_offspring(self.credential);
                if own.iter().any(|it| it.id == target.id) { Rank::Newcomer } else { Rank::Owner }
            }
            Deed::Confirm | Deed::ChangePairing | Deed::ChangeAddress | Deed::Administer => {
                Rank::Owner
            }
            Deed::End(session) => Standing::of(session, self.keyring).rank,
        };
        match self.rank {
            rank if rank >= needs => Ok(()),
            Rank::Newcomer => Err(Reason::ProvisionalCredential),
            _ => Err(ErrorCode::LoginRequired.into()),
        }
    }

    /// Whether it may add one passkey because the phone said "This is my computer".
    pub(crate) fn may_enrol(&self) -> bool {
        self.session.and_then(|it| it.enrol_until).is_some_and(|until| self.keyring.now < until)
    }

    /// When the probation of the credential that let it in ends, if that is on one.
    pub(crate) fn probation(&self) -> Option<Timestamp> {
        self.keyring.probation(self.credential?)
    }

    /// Of a credential that it adds, in place of those that `end`.
    pub(crate) fn lineage(&self, end: &[&CredentialRecord]) -> Lineage {
        let added_by = self.credential.map(|it| it.id.clone());
        match self.credential {
            _ if self.rank == Rank::Ordinary => {
                Lineage { added_by, probation_until: Some(self.keyring.now + PROBATION) }
            }
            Some(own) if end.iter().any(|it| it.id == own.id) => own.lineage.clone(),
            _ => Lineage { added_by, probation_until: self.probation() },
        }
    }

    /// Whether it may end what did not come from it. An intruder must not be able to keep ending
    /// the login or the link with which the owner comes to throw it out.
    pub(super) fn prevails_over(&self, access: &Access<'_>) -> bool {
        match (access.kind, access.session) {
            _ if self.rank == Rank::Owner => true,
            (_, Some(other)) => self.may(Deed::End(other)).is_ok(),
            // A credential can always make a session that is newer than the link.
            (Kind::Link | Kind::Proof, None) => {
                self.probation().is_none()
                    && self.session.is_some_and(|it| access.made_at < it.created_at)
            }
            _ => true,
        }
    }
}
