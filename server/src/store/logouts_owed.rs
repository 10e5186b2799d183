//! Derives from a transaction's changes which applications must be told of a logout.

use std::collections::{BTreeMap, HashSet};

use super::Transaction;
use crate::{
    authority::ClientRecord,
    error::Error,
    events::{Change, EndedGrant, GrantEnding},
};

/// What a change means for applications' own sessions.
enum Consequence {
    /// The application's session with this grant's `sid` must end.
    Ended(EndedGrant),
    /// Nobody asked for a logout. The application may have moved on to a newer grant with the same
    /// `sid`, and its session then continues.
    Lapsed(EndedGrant),
    /// Some applications may no longer admit this account.
    GroupsChanged(String),
    ClientChanged {
        before: Box<ClientRecord>,
        after: Box<ClientRecord>,
    },
    ClientRemoved(Box<ClientRecord>),
}

impl Consequence {
    #[deny(clippy::wildcard_enum_match_arm, reason = "a new change must be decided on")]
    fn of(change: &Change) -> Option<Self> {
        match change {
            Change::GrantEnded { grant, .. } if grant.sid.is_none() => None,
            Change::GrantEnded { grant, ending } => Some(match ending {
                GrantEnding::ByClient | GrantEnding::Evicted | GrantEnding::Expired => {
                    Self::Lapsed(grant.clone())
                }
                GrantEnding::Revoked(_)
                | GrantEnding::ByAccountHolder { .. }
                | GrantEnding::Reused { .. }
                | GrantEnding::Refused => Self::Ended(grant.clone()),
            }),
            Change::LastingGrantLeft(grant) => Some(Self::Ended(grant.clone())),
            Change::GroupsChanged { account, before, after } => {
                let has_left_a_group = before.iter().any(|group| !after.contains(group));
                has_left_a_group.then(|| Self::GroupsChanged(account.id.clone()))
            }
            Change::ClientSaved { before, after } => {
                before.clone().map(|before| Self::ClientChanged { before, after: after.clone() })
            }
            Change::ClientRemoved(client) => Some(Self::ClientRemoved(client.clone())),
            // A session's ending reports each of its grants.
            Change::SessionEnded { .. }
            | Change::Revoked { .. }
            | Change::LoginSaved { .. }
            | Change::ConfirmationOffered(_)
            | Change::LoginExpired(_)
            | Change::EnrolmentWindowClosed { .. }
            | Change::AccountRenamed { .. }
            | Change::EmailChanged { .. }
            | Change::FullNameChanged { .. }
            | Change::MailQueued
            | Change::LogoutsQueued
            | Change::Audited(..) => None,
        }
    }
}

impl Transaction<'_> {
    /// Queues the back-channel logouts that follow from the changes so far.
    pub(super) async fn queue_logouts_owed(&mut self) -> Result<(), Error> {
        let mut by_client = BTreeMap::<String, Vec<(EndedGrant, bool)>>::new();
        for consequence in Vec::from_iter(self.changes.iter().filter_map(Consequence::of)) {
            let mut note = |grant: EndedGrant, has_lapsed| {
                by_client.entry(grant.client_id.clone()).or_default().push((grant, has_lapsed));
            };
            match consequence {
                Consequence::Ended(grant) => note(grant, false),
                Consequence::Lapsed(grant) => note(grant, true),
                Consequence::GroupsChanged(account_id) => {
                    for client in self.read().clients().await? {
                        self.queue_for_excluded(&client, Some(&account_id)).await?;
                    }
                }
                Consequence::ClientChanged { before, after } => {
                    if before.settings.backchannel_logout_uri
                        != after.settings.backchannel_logout_uri
                    {
                        self.redirect_logouts(&after).await?;
                    }
                    if !before.settings.allows_no_more_than(&after.settings) {
                        self.queue_for_excluded(&after, None).await?;
                    }
                }
                Consequence::ClientRemoved(client) if has_backchannel(&client) => {
                    let grants = self.read().grants_with_tokens(&client.id, None).await?;
                    self.queue_logouts(&client, grants.iter().map(EndedGrant::from).collect())
                        .await?;
                }
                Consequence::ClientRemoved(_) => {}
            }
        }
        for (client_id, ended) in by_client {
            let client = self.read().client(&client_id).await?;
            let Some(client) = client.filter(has_backchannel) else { continue };
            let mut owed = Vec::new();
            for (grant, has_lapsed) in ended {
                if !(has_lapsed && self.has_successor(&grant).await?) {
                    owed.push(grant);
                }
            }
            self.queue_logouts(&client, owed).await?;
        }
        Ok(())
    }

    /// Tells the client of the grants that its settings rule out. Those grants have stopped working,
    /// but keep their rows.
    async fn queue_for_excluded(
        &mut self,
        client: &ClientRecord,
        account_id: Option<&str>,
    ) -> Result<(), Error> {
        if !has_backchannel(client) {
            return Ok(());
        }
        let mut excluded = Vec::new();
        for grant in self.read().grants_with_tokens(&client.id, account_id).await? {
            let session = self.read().session(grant.session).await?;
            if session.is_some_and(|session| !client.allows(&grant, &session)) {
                excluded.push(EndedGrant::from(&grant));
            }
        }
        self.queue_logouts(client, excluded).await
    }

    async fn has_successor(&mut self, ended: &EndedGrant) -> Result<bool, Error> {
        let others =
            self.read().grants_with_tokens(&ended.client_id, Some(&ended.account_id)).await?;
        Ok(others.iter().any(|other| Some(other.sid) == ended.sid))
    }

    /// Queues one logout for each `sid` among the grants.
    async fn queue_logouts(
        &mut self,
        client: &ClientRecord,
        mut grants: Vec<EndedGrant>,
    ) -> Result<(), Error> {
        let mut sids = HashSet::new();
        grants.retain(|grant| sids.insert(grant.sid));
        for grant in &grants {
            self.insert_logout(client, grant).await?;
        }
        Ok(())
    }
}

fn has_backchannel(client: &ClientRecord) -> bool {
    client.settings.backchannel_logout_uri.is_some()
}
