//! Deleting what has run out, in steps so small that no other write waits long behind one.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, server::RETENTION};
use sqlx::AssertSqlSafe;

use super::{
    REMEMBERED_FOR, Store,
    statement::{Cell, Statement, sql},
};
use crate::{deadline::pause, error::Error, system::lock};

const EVENTS_KEPT: Duration = Duration::from_secs(90 * 24 * 3600);
/// For one account. By kind, so that a flood of one pushes out no other.
const MOST_OF_A_KIND: i64 = 1000;
/// A session lies in five places, each a page to read and write. Larger steps show in the checks' p99.
const STEP: u64 = 100;
/// For one table in one round, so that its backlog holds up no other upkeep.
const MOST_STEPS: usize = 50;
/// Another process gets SQLite's lock only if it finds it free.
const BETWEEN_STEPS: Duration = Duration::from_millis(10);

impl Store {
    /// One round. Says whether it has left rows for another.
    pub(crate) async fn purge(
        &self,
        now: Timestamp,
        sessions_last: Duration,
    ) -> Result<bool, Error> {
        let mut is_behind = false;
        for (table, column, kept) in [
            ("logins", "deadline", RETENTION),
            // Longer than needed, so that a node whose clock lags cannot take one again.
            ("spent", "expires_at", RETENTION),
            ("codes", "expires_at", Duration::ZERO),
            ("proofs", "expires_at", Duration::ZERO),
            ("device_requests", "expires_at", RETENTION),
            ("grants", "collect_by", Duration::ZERO),
            ("grants", "logged_in_at", sessions_last),
            ("sessions", "created_at", sessions_last),
            ("browsers", "created_at", REMEMBERED_FOR),
            ("events", "happened_at", EVENTS_KEPT),
        ] {
            let cutoff = now.millis().saturating_sub(kept.as_millis().try_into()?);
            let rows = format!("{column} <= $1 ORDER BY {column} LIMIT {STEP}");
            is_behind |= self.delete_in_steps(table, &rows, vec![cutoff.into()]).await?;
        }
        self.trim_events().await.map(|()| is_behind)
    }

    async fn trim_events(&self) -> Result<(), Error> {
        let accounts = std::mem::take(&mut *lock(&self.listeners.eventful));
        let crowded =
            "SELECT kind FROM events WHERE account_id = $1 GROUP BY kind HAVING COUNT(*) > $2";
        let oldest = format!(
            "account_id = $1 AND kind = $2 ORDER BY happened_at DESC LIMIT {STEP} OFFSET {MOST_OF_A_KIND}"
        );
        for id in &accounts {
            for (kind,) in self.read().rows::<(String,)>(sql!(crowded, id, MOST_OF_A_KIND)).await? {
                if self.delete_in_steps("events", &oldest, vec![id.into(), kind.into()]).await? {
                    lock(&self.listeners.eventful).insert(id.clone());
                }
            }
        }
        Ok(())
    }

    /// `rows` picks at most a step's worth. Says whether the steps ran out first.
    async fn delete_in_steps(
        &self,
        table: &str,
        rows: &str,
        values: Vec<Cell>,
    ) -> Result<bool, Error> {
        let text = match self.peers.share_postgres() {
            true => format!(
                "DELETE FROM {table} WHERE ctid = ANY (ARRAY(SELECT ctid FROM {table} WHERE {rows}))"
            ),
            false => format!(
                "DELETE FROM {table} WHERE rowid IN (SELECT rowid FROM {table} WHERE {rows})"
            ),
        };
        let step = Statement::new(AssertSqlSafe(text), values);
        for _ in 0..MOST_STEPS {
            // If it gives way, the next round or another node does the rest.
            if self.run_giving_way(step.clone()).await? != Some(STEP) || self.is_closed() {
                return Ok(false);
            }
            pause(BETWEEN_STEPS).await;
        }
        Ok(true)
    }
}
