//! Writing sessions' last uses in batches, after the requests that made them have been answered.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use crosslogin_protocol::{Timestamp, TokenHash};
use sqlx::AssertSqlSafe;

use super::Store;
use crate::{authority::SessionRecord, db::sql, error::Error, system::deadline::pause};

/// Far shorter than the session cache's lifetime, after which other nodes count on a use being stored.
const WRITE_INTERVAL: Duration = Duration::from_millis(250);
const RETRY_DELAY: Duration = Duration::from_secs(2);
/// In a larger batch more rows share a page, but other writes wait longer.
const LARGEST_BATCH: usize = 2048;
/// Keeps one row that a revocation has locked from holding back the others. Only PostgreSQL locks rows.
const ONLY_UNLOCKED: &str = "AND token_hash IN (SELECT token_hash FROM sessions
    WHERE token_hash IN (SELECT token FROM uses) FOR UPDATE SKIP LOCKED)";

impl Store {
    /// Reads a session with this node's latest use of it, whether or not that use is written.
    pub(crate) async fn session_with_last_use(
        &self,
        token: TokenHash,
    ) -> Result<Option<SessionRecord>, Error> {
        // Memory first, or a use that is written in between would be found in neither place.
        let unwritten = self.live.last_uses.unwritten(token);
        let session = self.read().session(token).await?;
        Ok(session
            .map(|session| SessionRecord { used_at: session.used_at.max(unwritten), ..session }))
    }

    /// Returns the latest use of a session that was read earlier, as far as this node knows.
    pub(crate) fn last_use(&self, session: &SessionRecord) -> Option<Timestamp> {
        session.used_at.max(self.live.last_uses.unwritten(session.token_hash))
    }

    /// Starts a task that runs until the store is closed or dropped.
    pub(super) fn keep_writing_last_uses(self: &Arc<Self>) {
        let store = Arc::downgrade(self);
        let mut noted = self.live.last_uses.subscribe();
        tokio::spawn(async move {
            let mut was_failing = false;
            while was_failing || noted.changed().await.is_ok() {
                let Some(store) = store.upgrade().filter(|store| !store.is_closed()) else {
                    return;
                };
                let failure = store.write_last_uses().await.err();
                drop(store);
                if let Some(error) = failure.as_ref().filter(|_| !was_failing) {
                    tracing::warn!(%error, "sessions' last uses cannot be written, and are kept for later");
                }
                was_failing = failure.is_some();
                pause(if was_failing { RETRY_DELAY } else { WRITE_INTERVAL }).await;
            }
        });
    }

    pub(super) async fn write_last_uses(&self) -> Result<(), Error> {
        let last_uses = &self.live.last_uses;
        for batch in last_uses.all_unwritten().chunks(LARGEST_BATCH) {
            if self.write_batch(batch, "").await? {
                last_uses.mark_written(batch);
            } else {
                self.write_batch(batch, ONLY_UNLOCKED).await?;
                last_uses.wake_writer();
            }
        }
        Ok(())
    }

    /// Returns `false`, and writes nothing, if one of the rows is locked.
    async fn write_batch(
        &self,
        batch: &[(TokenHash, Timestamp)],
        condition: &str,
    ) -> Result<bool, Error> {
        let (each, if_later) = match self.database.is_postgres() {
            // A batch that met a lock is tried again, and must not write its other rows again.
            true => ("json_each_text(CAST($1 AS json))", "AND COALESCE(used_at < moment, TRUE)"),
            // SQLite would read each row twice for that condition, and skips an unchanged row anyway.
            false => ("json_each($1)", ""),
        };
        let text = format!(
            "WITH uses (token, moment) AS (SELECT key, CAST(value AS BIGINT) FROM {each})
             UPDATE sessions SET used_at = CASE WHEN used_at > moment THEN used_at ELSE moment END
             FROM uses WHERE token_hash = token {if_later} {condition}"
        );
        let uses = batch.iter().map(|(token, used_at)| (token.to_string(), used_at.millis()));
        let statement =
            sql!(AssertSqlSafe(text), serde_json::to_string(&BTreeMap::from_iter(uses))?);
        let mut transaction = self.begin_low_priority().await?;
        if transaction.database.run_unless_locked(statement).await?.is_none() {
            return Ok(false);
        }
        transaction.commit().await?;
        Ok(true)
    }
}
