//! Deleting what has expired, in steps so small that no other write waits long behind a step.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, server::RETENTION};
use sqlx::AssertSqlSafe;

use super::{REMEMBERED_FOR, Store, Transaction};
use crate::{
    authority::PROVISIONAL_FOR,
    db::{Cell, Statement, sql},
    error::Error,
    settings::{Lifetime, Lifetimes},
    system::{deadline::pause, lock},
};

const EVENTS_KEPT: Duration = Duration::from_secs(90 * 24 * 3600);
/// How long the admin page shows a back-channel logout that was never delivered.
const UNDELIVERED_KEPT: Duration = Duration::from_secs(30 * 24 * 3600);
/// A session can start this long after the person authenticated, if logins may take that long.
const LOGIN_MARGIN: Duration = Duration::from_secs(24 * 3600);
/// For one account. Each kind is counted separately, so that a flood of one kind evicts no other.
/// Events with an actor are never evicted, or an administrator could bury a change under others.
const MOST_EVENTS_OF_A_KIND: i64 = 1000;
/// Deleting a session reads and writes five pages. Larger steps show in the p99 of session checks.
const STEP: u64 = 100;
/// For one table in one round, so that the table's backlog holds up no other upkeep.
const MOST_STEPS: usize = 50;
/// Another process gets SQLite's lock only if it finds the lock free.
const BETWEEN_STEPS: Duration = Duration::from_millis(10);
/// Otherwise the foreign key would delete a session's grants without reporting them.
const WITHOUT_GRANTS: &str = "NOT EXISTS (SELECT 1 FROM grants WHERE session_id = token_hash)";
/// The next revocation's number follows from the latest.
const NOT_THE_LATEST: &str = "number < (SELECT MAX(number) FROM revocations)";

impl Store {
    /// Runs one round. Returns whether rows are left for another round.
    pub(crate) async fn purge(&self, now: Timestamp, lifetimes: &Lifetimes) -> Result<bool, Error> {
        let expire = async |table, column: &str, kept: Duration, condition: &str| {
            let rows = format!("{column} <= $1 AND {condition} ORDER BY {column} LIMIT {STEP}");
            self.delete_in_steps(table, &rows, vec![cutoff(now, kept)]).await
        };
        let session_lifetime = lifetimes.session.absolute;
        let longest_access = session_lifetime.saturating_add(lifetimes.lasting.absolute);
        let mut is_behind = false;
        for (table, column, kept) in [
            ("logins", "deadline", RETENTION),
            // Kept longer than needed, so that a node whose clock lags accepts no value twice.
            ("spent", "expires_at", RETENTION),
            ("codes", "expires_at", Duration::ZERO),
            ("proofs", "expires_at", Duration::ZERO),
            ("confirmations", "expires_at", Duration::ZERO),
            ("device_requests", "expires_at", RETENTION),
            ("grants", "collect_by", Duration::ZERO),
            ("browsers", "created_at", REMEMBERED_FOR),
            // A session's provisional credentials may outlive the session.
            ("remote_logouts", "created_at", session_lifetime.saturating_add(PROVISIONAL_FOR)),
            ("backchannel_logouts", "created_at", UNDELIVERED_KEPT),
            ("events", "happened_at", EVENTS_KEPT),
            ("upstream_sessions", "used_at", longest_access.saturating_add(LOGIN_MARGIN)),
        ] {
            is_behind |= expire(table, column, kept, "TRUE").await?;
        }
        is_behind |= expire("revocations", "expires_at", RETENTION, NOT_THE_LATEST).await?;
        for (column, kept, kind) in [
            ("used_at", lifetimes.session.idle, "host IS NULL AND lasting IS NULL"),
            ("used_at", lifetimes.lasting.idle, "lasting = 1"),
            ("created_at", lifetimes.lasting.absolute, "lasting = 1"),
        ] {
            is_behind |= expire("grants", column, kept, kind).await?;
        }
        let real_sessions = format!("given_by IS NULL AND {WITHOUT_GRANTS}");
        // Sessions wait until the expired grants are gone, or each step would skip ever more rows.
        is_behind |= expire("grants", "logged_in_at", session_lifetime, "lasting IS NULL").await?
            || expire("sessions", "created_at", session_lifetime, &real_sessions).await?;
        is_behind |= self.purge_borrowed(now, lifetimes.borrowed).await?;
        self.trim_events().await?;
        Ok(is_behind)
    }

    /// Deletes the borrowed sessions that have expired, and their grants first.
    async fn purge_borrowed(&self, now: Timestamp, lifetime: Lifetime) -> Result<bool, Error> {
        // A session whose latest use is still in memory would look idle.
        self.write_last_uses().await?;
        let expired = "borrowed = 1 AND sessions.created_at <= $1
            AND (COALESCE(sessions.used_at, 0) <= $2 AND sessions.created_at <= $2
                 OR sessions.created_at <= $3)";
        let timeouts = [lifetime.idle.min(lifetime.absolute), lifetime.idle, lifetime.absolute];
        let cutoffs = Vec::from(timeouts.map(|timeout| cutoff(now, timeout)));
        let grants =
            format!("session_id IN (SELECT token_hash FROM sessions WHERE {expired}) LIMIT {STEP}");
        let taken_over = format!(
            "session_id IN (SELECT token_hash FROM sessions WHERE borrowed = 1) AND logged_in_at <= $1 LIMIT {STEP}"
        );
        let sessions = format!("{expired} AND {WITHOUT_GRANTS} LIMIT {STEP}");
        Ok(self.delete_in_steps("grants", &grants, cutoffs.clone()).await?
            || self
                .delete_in_steps("grants", &taken_over, vec![cutoff(now, lifetime.absolute)])
                .await?
            || self.delete_in_steps("sessions", &sessions, cutoffs).await?)
    }

    /// Behind an adapter, deletes the sessions that were never redeemed, with the service's data.
    /// `used_at` has no index, so only an hour of sessions is searched.
    pub(crate) async fn purge_unredeemed(&self, made_before: Timestamp) -> Result<bool, Error> {
        let rows = format!(
            "created_at <= $1 AND created_at > $1 - 3600000 AND used_at IS NULL
             AND given_by IS NULL AND credential_id IS NULL AND {WITHOUT_GRANTS} LIMIT {STEP}"
        );
        self.delete_in_steps("sessions", &rows, vec![made_before.into()]).await
    }

    async fn trim_events(&self) -> Result<(), Error> {
        let accounts = std::mem::take(&mut *lock(&self.accounts_to_trim));
        let flooded_kinds = "SELECT kind FROM events WHERE account_id = $1 AND actor_id IS NULL
                             GROUP BY kind HAVING COUNT(*) > $2";
        let oldest = format!(
            "account_id = $1 AND kind = $2 AND actor_id IS NULL
             ORDER BY happened_at DESC LIMIT {STEP} OFFSET {MOST_EVENTS_OF_A_KIND}"
        );
        for id in &accounts {
            let kinds = sql!(flooded_kinds, id, MOST_EVENTS_OF_A_KIND);
            for (kind,) in self.read().rows::<(String,)>(kinds).await? {
                if self.delete_in_steps("events", &oldest, vec![id.into(), kind.into()]).await? {
                    lock(&self.accounts_to_trim).insert(id.clone());
                }
            }
        }
        Ok(())
    }

    /// `rows` selects at most one step's rows. Returns whether the steps ran out before the rows.
    async fn delete_in_steps(
        &self,
        table: &str,
        rows: &str,
        values: Vec<Cell>,
    ) -> Result<bool, Error> {
        let delete = match self.database.is_postgres() {
            true => format!(
                "DELETE FROM {table} WHERE ctid = ANY (ARRAY(SELECT ctid FROM {table} WHERE {rows}))"
            ),
            false => format!(
                "DELETE FROM {table} WHERE rowid IN (SELECT rowid FROM {table} WHERE {rows})"
            ),
        };
        for _ in 0..MOST_STEPS {
            let mut transaction = self.begin_low_priority().await?;
            // If a row is locked, the next round or another node does the rest.
            let Some(deleted) = transaction.purge_step(table, &delete, values.clone()).await?
            else {
                return Ok(false);
            };
            transaction.commit().await?;
            if deleted < STEP || self.is_closed() {
                return Ok(false);
            }
            pause(BETWEEN_STEPS).await;
        }
        Ok(true)
    }
}

/// Returns the time that lies `age` before `now`.
fn cutoff(now: Timestamp, age: Duration) -> Cell {
    now.millis().saturating_sub(age.as_millis().try_into().unwrap_or(i64::MAX)).into()
}

impl Transaction<'_> {
    /// Returns the number of deleted rows, or `None` if one of them is locked.
    pub(super) async fn purge_step(
        &mut self,
        table: &str,
        delete: &str,
        values: Vec<Cell>,
    ) -> Result<Option<u64>, Error> {
        match table {
            "grants" => return self.purge_grants(delete, values).await,
            "sessions" => return self.purge_sessions(delete, values).await,
            "logins" => return self.purge_logins(delete, values).await,
            _ => {}
        }
        let statement = Statement::new(AssertSqlSafe(delete.to_owned()), values);
        self.database.run_unless_locked(statement).await
    }
}
