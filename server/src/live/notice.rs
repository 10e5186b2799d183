//! What each change means for the memory of this node and of the others.

use crosslogin_protocol::SessionId;
use serde::{Deserialize, Serialize};

use crate::{
    authority::{AccessKind, CauseKind, ClientRecord, Reach, SessionEnding},
    events::{Change, GrantEnding, LoginKey},
};

/// A hint to read the database again. The serde form is the `NOTIFY` payload, which nodes of
/// different releases exchange during an upgrade, so a variant keeps its released name.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Notice {
    #[serde(rename = "Changed")]
    LoginChanged(Vec<LoginKey>),
    CancelledEarly(SessionId),
    /// The cached sessions of the account with this id are out of date.
    #[serde(rename = "Revoked")]
    AccountChanged(String),
    /// A host was listed or removed, or now admits other groups.
    #[serde(rename = "Hosts")]
    HostsChanged,
    #[serde(rename = "Mail")]
    MailQueued,
    /// A back-channel logout is due.
    LogoutsQueued,
    /// A command has left audit events for a server to log.
    LogLinesQueued,
    /// Never sent. It stands for whatever a node may not have been told.
    Missed,
}

struct Effect {
    notice: Option<Notice>,
    /// Whether the reply must wait until no other node can answer from a stale cache.
    waits_for_caches: bool,
}

impl Notice {
    /// Returns each distinct notice once.
    pub(crate) fn all_for(changes: &[Change]) -> Vec<Self> {
        let mut notices = Vec::new();
        for notice in changes.iter().filter_map(|change| Effect::of(change).notice) {
            if !notices.contains(&notice) {
                notices.push(notice);
            }
        }
        notices
    }
}

impl Change {
    pub(super) fn waits_for_caches(&self) -> bool {
        Effect::of(self).waits_for_caches
    }
}

impl Effect {
    const NONE: Self = Self { notice: None, waits_for_caches: false };

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new change must be decided on")]
    fn of(change: &Change) -> Self {
        let hint = |notice| Self { notice: Some(notice), waits_for_caches: false };
        let account_changed = |account_id: &String, waits_for_caches| Self {
            notice: Some(Notice::AccountChanged(account_id.clone())),
            waits_for_caches,
        };
        let hosts_changed = Self { notice: Some(Notice::HostsChanged), waits_for_caches: true };
        match change {
            Change::LoginSaved { keys, .. } | Change::ConfirmationOffered(keys) => {
                hint(Notice::LoginChanged(keys.clone()))
            }
            Change::Revoked { account, cause, .. } => {
                let reaches = |kind: AccessKind| kind.reach(*cause) != Reach::No;
                Self {
                    // The cache of revoked WebIdentity keys follows the numbered revocations.
                    notice: reaches(AccessKind::Authentication)
                        .then(|| Notice::AccountChanged(account.id.clone())),
                    // Also if nothing was left to end: this request may be the retry of a request
                    // that has committed and is still waiting.
                    waits_for_caches: reaches(AccessKind::Session) && must_wait(*cause),
                }
            }
            Change::SessionEnded { account_id, cause } => {
                account_changed(account_id, must_wait(*cause))
            }
            // Only host sessions are cached. A token is checked against the database each time.
            Change::GrantEnded { grant, .. } if !grant.was_host_session => Self::NONE,
            Change::GrantEnded { grant, ending } => match ending {
                GrantEnding::Revoked(cause) => {
                    account_changed(&grant.account_id, must_wait(*cause))
                }
                GrantEnding::ByAccountHolder { .. }
                | GrantEnding::ByClient
                | GrantEnding::Reused { .. }
                | GrantEnding::Refused => account_changed(&grant.account_id, true),
                // Nobody asked for this ending, so no reply promises that it has taken effect.
                GrantEnding::Evicted => account_changed(&grant.account_id, false),
                GrantEnding::Expired => Self::NONE,
            },
            // Adding a passkey reads the session under the account's lock, not from the cache.
            Change::EnrolmentWindowClosed { account_id } => account_changed(account_id, false),
            Change::AccountRenamed { account_id, .. } => account_changed(account_id, true),
            Change::GroupsChanged { account, .. }
            | Change::EmailChanged { account, .. }
            | Change::FullNameChanged { account, .. } => account_changed(&account.id, true),
            Change::ClientSaved { before, after }
                if has_hosts(after) || before.as_deref().is_some_and(has_hosts) =>
            {
                hosts_changed
            }
            Change::ClientRemoved(client) if has_hosts(client) => hosts_changed,
            Change::ClientSaved { .. }
            | Change::ClientRemoved(_)
            | Change::LastingGrantLeft(_)
            | Change::LoginExpired(_)
            | Change::Audited(..) => Self::NONE,
            Change::MailQueued => hint(Notice::MailQueued),
            Change::LogoutsQueued => hint(Notice::LogoutsQueued),
        }
    }
}

/// A browser that logs out or logs in again loses its old cookie, so its reply need not wait.
fn must_wait(cause: CauseKind) -> bool {
    !matches!(cause, CauseKind::Session(SessionEnding::Logout | SessionEnding::Replaced))
}

fn has_hosts(client: &ClientRecord) -> bool {
    client.settings.hosts().next().is_some()
}

#[cfg(test)]
mod tests {
    use crosslogin_protocol::TokenHash;

    use super::*;
    use crate::events::{EndedGrant, Subject};

    const LOGOUT: CauseKind = CauseKind::Session(SessionEnding::Logout);

    #[test]
    fn the_payloads_are_those_of_release_0_2() {
        let hash = TokenHash::of("code");
        for (notice, payload) in [
            (Notice::AccountChanged("ann".into()), r#"{"Revoked":"ann"}"#.to_owned()),
            (Notice::HostsChanged, r#""Hosts""#.to_owned()),
            (Notice::MailQueued, r#""Mail""#.to_owned()),
            (
                Notice::LoginChanged(vec![LoginKey::VerificationCode(hash)]),
                format!(r#"{{"Changed":[{{"Address":"{hash}"}}]}}"#),
            ),
        ] {
            assert_eq!(serde_json::to_string(&notice).unwrap(), payload);
        }
    }

    #[test]
    fn ending_cached_access_invalidates_it_and_only_a_browsers_own_logout_does_not_wait() {
        let session = |cause| Change::SessionEnded { account_id: "ann".into(), cause };
        let grant = |was_host_session, ending| {
            let [id, account_id, client_id] = ["grant", "ann", "wiki"].map(String::from);
            let grant = EndedGrant { id, account_id, client_id, was_host_session, sid: None };
            Change::GrantEnded { grant, ending }
        };
        let nothing_ended = |cause| Change::Revoked {
            account: Subject::id("ann"),
            cause,
            ended_anything: false,
            acting_browser: None,
        };
        for (row, (change, invalidates, waits)) in [
            (session(CauseKind::OtherSessions), true, true),
            (session(CauseKind::Session(SessionEnding::AccountPage)), true, true),
            (session(LOGOUT), true, false),
            (session(CauseKind::Session(SessionEnding::Replaced)), true, false),
            (grant(true, GrantEnding::Revoked(CauseKind::Account)), true, true),
            (grant(true, GrantEnding::ByAccountHolder { application: None }), true, true),
            (grant(true, GrantEnding::Revoked(LOGOUT)), true, false),
            (grant(true, GrantEnding::Evicted), true, false),
            (grant(true, GrantEnding::Expired), false, false),
            (grant(false, GrantEnding::Revoked(CauseKind::Account)), false, false),
            (nothing_ended(CauseKind::OtherSessions), false, true),
            (nothing_ended(CauseKind::Credentials), true, true),
            (nothing_ended(CauseKind::LoginPolicy), false, false),
        ]
        .into_iter()
        .enumerate()
        {
            let effect = Effect::of(&change);
            let notice = invalidates.then(|| Notice::AccountChanged("ann".into()));
            assert_eq!((effect.notice, effect.waits_for_caches), (notice, waits), "row {row}");
        }
    }
}
