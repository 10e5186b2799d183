//! When sessions were last used. It is written behind, so that checking one never waits for a write.

use std::{
    collections::{BTreeMap, HashMap},
    sync::{Arc, Mutex},
    time::Duration,
};

use crosslogin_protocol::{Timestamp, TokenHash};
use sqlx::AssertSqlSafe;
use tokio::sync::watch;

use super::{
    CACHE_LIFETIME, Store,
    statement::{Statement, sql},
};
use crate::{authority::SessionRecord, deadline::pause, error::Error, system::lock};

/// Between two writes. Well within [`CACHE_LIFETIME`], by when other nodes count on a use being stored.
const GATHERING: Duration = Duration::from_millis(250);
const RETRY_DELAY: Duration = Duration::from_secs(2);
/// The more in one write, the more of them share a page, and the longer other writes wait.
const LARGEST_BATCH: usize = 2048;
/// So that one row which a revocation holds keeps no other back. Only PostgreSQL locks rows.
const ONLY_UNLOCKED: &str = "AND token_hash IN (SELECT token_hash FROM sessions
    WHERE token_hash IN (SELECT token FROM uses) FOR UPDATE SKIP LOCKED)";

#[derive(Default)]
pub(super) struct LastUses {
    unwritten: Mutex<HashMap<TokenHash, Timestamp>>,
    noted: watch::Sender<()>,
}

impl Store {
    pub(crate) fn note_use(&self, token: TokenHash, now: Timestamp) {
        lock(&self.last_uses.unwritten).insert(token, now);
        self.last_uses.noted.send_replace(());
    }

    pub(crate) fn unwritten_use(&self, token: TokenHash) -> Option<Timestamp> {
        lock(&self.last_uses.unwritten).get(&token).copied()
    }

    /// With this node's latest use of it, written or not.
    pub(crate) async fn session_with_last_use(
        &self,
        token: TokenHash,
    ) -> Result<Option<SessionRecord>, Error> {
        // First, or one that is written in between would be in neither place.
        let unwritten = self.unwritten_use(token);
        let session = self.read().session(token).await?;
        Ok(session.map(|it| SessionRecord { used_at: it.used_at.max(unwritten), ..it }))
    }

    /// Afterwards every earlier use on another node is stored, unless that node cannot write.
    pub(crate) async fn wait_for_others_uses(&self) {
        if !self.is_alone() {
            pause(CACHE_LIFETIME).await;
        }
    }

    /// Runs until the store is closed or dropped.
    pub(super) fn keep_writing_uses(self: &Arc<Self>) {
        let (store, mut noted) = (Arc::downgrade(self), self.last_uses.noted.subscribe());
        tokio::spawn(async move {
            let mut was_failing = false;
            while was_failing || noted.changed().await.is_ok() {
                let Some(store) = store.upgrade().filter(|it| !it.is_closed()) else { return };
                let failure = store.write_uses().await.err();
                drop(store);
                if let Some(error) = failure.as_ref().filter(|_| !was_failing) {
                    tracing::warn!(%error, "sessions' last uses cannot be written, and are kept for later");
                }
                was_failing = failure.is_some();
                pause(if was_failing { RETRY_DELAY } else { GATHERING }).await;
            }
        });
    }

    pub(super) async fn write_uses(&self) -> Result<(), Error> {
        let uses = Vec::from_iter(lock(&self.last_uses.unwritten).clone());
        for batch in uses.chunks(LARGEST_BATCH) {
            if self.run_giving_way(self.marking(batch, "")?).await?.is_none() {
                self.run_giving_way(self.marking(batch, ONLY_UNLOCKED)?).await?;
                self.last_uses.noted.send_replace(());
                continue;
            }
            let mut unwritten = lock(&self.last_uses.unwritten);
            for (token, at) in batch {
                if unwritten.get(token) == Some(at) {
                    unwritten.remove(token);
                }
            }
        }
        Ok(())
    }

    fn marking(
        &self,
        batch: &[(TokenHash, Timestamp)],
        condition: &str,
    ) -> Result<Statement, Error> {
        let (each, if_later) = match self.peers.share_postgres() {
            // A batch that gave way is tried again, and must not write its other rows again.
            true => ("json_each_text(CAST($1 AS json))", "AND COALESCE(used_at < moment, TRUE)"),
            // It would read each row twice for that, and leaves an unchanged one alone by itself.
            false => ("json_each($1)", ""),
        };
        let text = format!(
            "WITH uses (token, moment) AS (SELECT key, CAST(value AS BIGINT) FROM {each})
             UPDATE sessions SET used_at = CASE WHEN used_at > moment THEN used_at ELSE moment END
             FROM uses WHERE token_hash = token {if_later} {condition}"
        );
        let uses =
            BTreeMap::from_iter(batch.iter().map(|(token, at)| (token.to_string(), at.millis())));
        Ok(sql!(AssertSqlSafe(text), serde_json::to_string(&uses)?))
    }
}
