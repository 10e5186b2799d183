//! The changes that a transaction reports, and the audit events that follow from each.

use crosslogin_protocol::{ErrorCode, SessionId, TokenHash, server::Login};
use serde::{Deserialize, Serialize};

use super::{AuditEvent, GrantFields, LoginProgress, LoginStep, Subject};
use crate::authority::{CauseKind, ClientGrant, ClientRecord, FullName, SessionEnding};

pub(crate) enum Change {
    /// A cross-device login's record was written.
    LoginSaved {
        account: Subject,
        /// The keys on which long polls may be waiting: those from before the write.
        keys: Vec<LoginKey>,
        /// Why the login failed, if this write ended it.
        failure: Option<ErrorCode>,
        progress: LoginProgress,
    },
    /// A browser shows the QR code of a confirmation. Apps may be waiting for it on these keys.
    ConfirmationOffered(Vec<LoginKey>),
    /// The purge deleted a login that had passed its deadline at this step.
    LoginExpired(LoginStep),
    /// A revocation was carried out. Each session and grant that it ended is a change of its own.
    Revoked {
        account: Subject,
        cause: CauseKind,
        ended_anything: bool,
        /// The browser of the session that asked for the revocation, if a session did.
        acting_browser: Option<String>,
    },
    SessionEnded {
        account_id: String,
        cause: CauseKind,
    },
    /// A session lost its right to add a passkey through "This is my computer".
    EnrolmentWindowClosed {
        account_id: String,
    },
    GrantEnded {
        grant: EndedGrant,
        ending: GrantEnding,
    },
    /// The session that gave an `offline_access` grant has ended. The grant lives on, but the
    /// application's own session in that browser must end.
    LastingGrantLeft(EndedGrant),
    AccountRenamed {
        account_id: String,
        before: String,
        after: String,
    },
    GroupsChanged {
        account: Subject,
        before: Vec<String>,
        after: Vec<String>,
    },
    EmailChanged {
        account: Subject,
        before: Option<String>,
        after: Option<String>,
        /// Whether `after` is only the word of the operator or an administrator.
        is_unconfirmed: bool,
    },
    FullNameChanged {
        account: Subject,
        before: FullName,
        after: FullName,
    },
    /// `before` is `None` for a new application.
    ClientSaved {
        before: Option<Box<ClientRecord>>,
        after: Box<ClientRecord>,
    },
    /// All the application's grants stop working. Their rows stay until the purge reports them.
    ClientRemoved(Box<ClientRecord>),
    MailQueued,
    /// A back-channel logout has become due.
    LogoutsQueued,
    /// Something that belongs in the audit log, and that no node keeps in memory.
    Audited(Subject, AuditEvent),
}

/// Identifies an OAuth grant or a host session whose row was deleted.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EndedGrant {
    pub(crate) id: String,
    pub(crate) account_id: String,
    pub(crate) client_id: String,
    /// Whether a browser had the grant as its cookie for a host.
    pub(crate) was_host_session: bool,
    /// The `sid` that an OAuth client saw, if the client got tokens.
    pub(crate) sid: Option<TokenHash>,
}

/// Every way in which a grant ends.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum GrantEnding {
    /// A revocation reached the grant, or the session that the grant belongs to.
    Revoked(CauseKind),
    /// On the account page. The application has no name if it was removed earlier.
    ByAccountHolder { application: Option<String> },
    /// At the revocation endpoint (RFC 7009).
    ByClient,
    /// An authorization code or a refresh token was used twice (RFC 9700 §4.14.2).
    Reused { application: String },
    /// The client's settings now rule the grant out, or a host's code could not be redeemed.
    Refused,
    /// The session had too many grants for one application, and this grant was the least used.
    Evicted,
    /// The purge deleted the grant, which had expired.
    Expired,
}

/// What a request finds its login by, and waits on. The serde form travels between nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum LoginKey {
    Session(SessionId),
    Approve(TokenHash),
    Finalize(TokenHash),
    #[serde(rename = "Address")]
    VerificationCode(TokenHash),
}

impl Change {
    /// Returns what the audit log says about this change, and about whose account.
    #[deny(clippy::wildcard_enum_match_arm, reason = "a new change must be decided on")]
    pub(crate) fn audit_events(&self) -> Vec<(Subject, AuditEvent)> {
        let about = |subject: Subject, event: Option<AuditEvent>| {
            Vec::from_iter(event.map(|event| (subject, event)))
        };
        match self {
            Self::LoginSaved { account, failure, .. } => {
                about(account.clone(), failure.and_then(failed_login))
            }
            Self::Revoked { account, cause, ended_anything, acting_browser } => {
                let event = revocation(*cause, acting_browser.clone());
                about(account.clone(), event.filter(|_| *ended_anything))
            }
            Self::GrantEnded { grant, ending } => {
                about(Subject::id(&grant.account_id), ended_grant(grant, ending))
            }
            Self::AccountRenamed { account_id, before, after } => {
                let event =
                    AuditEvent::AccountRenamed { before: before.clone(), after: after.clone() };
                vec![(Subject::named(account_id, before), event)]
            }
            Self::GroupsChanged { account, before, after } => {
                let event =
                    || AuditEvent::GroupsChanged { before: before.clone(), after: after.clone() };
                about(account.clone(), (before != after).then(event))
            }
            Self::EmailChanged { account, before, after, is_unconfirmed } => {
                let removed = before
                    .clone()
                    .filter(|_| before != after)
                    .map(|before| AuditEvent::EmailRemoved { before, after: after.clone() });
                let added = after.clone().map(|after| match is_unconfirmed {
                    true => AuditEvent::EmailGiven { before: before.clone(), after },
                    false => AuditEvent::EmailAdded { before: before.clone(), after },
                });
                removed.into_iter().chain(added).map(|event| (account.clone(), event)).collect()
            }
            Self::FullNameChanged { account, before, after } => {
                let event =
                    AuditEvent::FullNameChanged { before: before.clone(), after: after.clone() };
                vec![(account.clone(), event)]
            }
            Self::ClientSaved { before, after } => {
                let events = saved_client(before.as_deref(), after).into_iter();
                events.map(|event| (Subject::NONE, event)).collect()
            }
            Self::ClientRemoved(client) => {
                let client_id = client.id.clone();
                let before = client.settings.clone().into();
                vec![(Subject::NONE, AuditEvent::ClientRemoved { client_id, before })]
            }
            Self::Audited(subject, event) => vec![(subject.clone(), event.clone())],
            // The revocation, or the new credential, that caused the first two has the event.
            Self::SessionEnded { .. }
            | Self::EnrolmentWindowClosed { .. }
            | Self::LastingGrantLeft(_)
            | Self::ConfirmationOffered(_)
            | Self::LoginExpired(_)
            | Self::LogoutsQueued
            | Self::MailQueued => Vec::new(),
        }
    }
}

/// The account holder is told of the failures that may be an attack.
fn failed_login(failure: ErrorCode) -> Option<AuditEvent> {
    match failure {
        ErrorCode::Contested => Some(AuditEvent::LoginContested),
        ErrorCode::Denied => Some(AuditEvent::LoginDenied),
        ErrorCode::Locked => Some(AuditEvent::LoginLocked),
        ErrorCode::GuardRequired => Some(AuditEvent::LoginUnguarded),
        ErrorCode::BrowserNotEnrolled => Some(AuditEvent::LoginNotEnrolled),
        _ => None,
    }
}

fn revocation(cause: CauseKind, acting_browser: Option<String>) -> Option<AuditEvent> {
    match cause {
        CauseKind::Session(ending) => acting_browser.and_then(|browser| match ending {
            SessionEnding::Logout => Some(AuditEvent::LoggedOut { browser }),
            SessionEnding::Replaced => Some(AuditEvent::SessionRenewed { browser }),
            SessionEnding::AccountPage => Some(AuditEvent::SessionEnded { browser }),
            // No session acts, and the handler records which browser was logged out.
            SessionEnding::Remote => None,
        }),
        CauseKind::OtherSessions => Some(match acting_browser {
            Some(browser) => AuditEvent::OtherSessionsEnded { browser },
            None => AuditEvent::SessionsEnded,
        }),
        CauseKind::Service => Some(AuditEvent::SessionsEnded),
        CauseKind::Upstream => Some(AuditEvent::UpstreamLogout),
        // These follow from another change, which has an event of its own.
        CauseKind::Credentials
        | CauseKind::App
        | CauseKind::Browser
        | CauseKind::Recovery
        | CauseKind::LoginPolicy
        | CauseKind::Email
        | CauseKind::Account => None,
    }
}

fn ended_grant(grant: &EndedGrant, ending: &GrantEnding) -> Option<AuditEvent> {
    let fields = |application: &String| GrantFields {
        application: application.clone(),
        client_id: grant.client_id.clone(),
        grant_id: grant.id.clone(),
    };
    match ending {
        GrantEnding::ByAccountHolder { application } => {
            application.as_ref().map(fields).map(AuditEvent::GrantEnded)
        }
        GrantEnding::Reused { application } => Some(AuditEvent::GrantReused(fields(application))),
        GrantEnding::Revoked(_)
        | GrantEnding::ByClient
        | GrantEnding::Refused
        | GrantEnding::Evicted
        | GrantEnding::Expired => None,
    }
}

fn saved_client(old: Option<&ClientRecord>, new: &ClientRecord) -> Vec<AuditEvent> {
    let client_id = || new.id.clone();
    let after = || new.settings.clone().into();
    let Some(old) = old else {
        return vec![AuditEvent::ClientAdded { client_id: client_id(), after: after() }];
    };
    let changed = (old.settings != new.settings).then(|| AuditEvent::ClientChanged {
        client_id: client_id(),
        before: old.settings.clone().into(),
        after: after(),
    });
    let renewed = (old.secret != new.secret)
        .then(|| AuditEvent::ClientSecretRenewed { client_id: client_id(), after: after() });
    changed.into_iter().chain(renewed).collect()
}

impl From<&ClientGrant> for EndedGrant {
    fn from(grant: &ClientGrant) -> Self {
        Self {
            id: grant.id.clone(),
            account_id: grant.account_id.clone(),
            client_id: grant.client_id.clone(),
            was_host_session: grant.is_host_session(),
            sid: grant.has_tokens().then_some(grant.sid),
        }
    }
}

impl LoginKey {
    pub(crate) fn all_of(login: &Login) -> impl Iterator<Item = Self> {
        let finalize = [login.finalize_hash(), login.evicted_hash()].into_iter().flatten();
        [Self::Session(login.session_id()), Self::Approve(login.approve_hash())]
            .into_iter()
            .chain(finalize.map(Self::Finalize))
            .chain(login.address_hash().map(Self::VerificationCode))
    }
}
