//! Locking on PostgreSQL. The locks are advisory, because an account that the service stores itself
//! has no row to lock.
//!
//! An unresponsive node must not block the others. It loses its locks after five seconds, and its
//! place in a lock's queue after one second. A healthy node then requests the lock again.

use crosslogin_protocol::TokenHash;
use sqlx::{AnyConnection, AssertSqlSafe, Executor};

use super::pool::{Pool, PooledConnection, in_time};
use crate::error::Error;

/// At a stricter isolation level, reads would use a snapshot from before the lock was acquired.
const BEGIN: &str = "BEGIN ISOLATION LEVEL READ COMMITTED";
/// `tcp_user_timeout` covers a node that stops reading in the middle of a result, and so is not
/// idle.
const IDLE_TIMEOUTS: &str =
    "SET LOCAL idle_in_transaction_session_timeout = '5s'; SET LOCAL tcp_user_timeout = '5s'";
/// The timeout for row and table locks. It is shorter than the query timeout, so that PostgreSQL
/// does not keep waiting for a query that the server has abandoned.
pub(super) const LOCK_TIMEOUT: &str = "lock_timeout = '7s'";
const LOCK_NOT_AVAILABLE: &str = "55P03";

/// A transaction's first lock is named by an id or a name, which may be untrusted input. Separate
/// hash seeds keep such a name from colliding with the name of a further lock.
#[derive(Clone, Copy)]
pub(crate) enum LockKind {
    First = 0,
    Further = 1,
}

/// Begins a transaction and locks `subject`, if given. It retries until the caller's deadline.
pub(super) async fn begin(pool: &Pool, subject: Option<&str>) -> Result<PooledConnection, Error> {
    let statement = format!(
        "{BEGIN}; {IDLE_TIMEOUTS}; {}",
        subject.map(|subject| lock_statement(subject, LockKind::First)).unwrap_or_default()
    );
    loop {
        let mut pooled = pool.acquire_to_write().await?;
        pooled.in_transaction = true;
        match pooled.connection().execute(AssertSqlSafe(statement.clone())).await {
            Err(error) if timed_out(&error) => {}
            outcome => return Ok(outcome.map(|_| pooled)?),
        }
    }
}

/// Takes a further lock within a transaction. It retries until the caller's deadline.
pub(super) async fn take(
    connection: &mut AnyConnection,
    subject: &str,
    kind: LockKind,
) -> sqlx::Result<()> {
    let mut start = "SAVEPOINT";
    loop {
        let statement =
            format!("{start} waiting; {}; RELEASE waiting", lock_statement(subject, kind));
        match connection.execute(AssertSqlSafe(statement)).await {
            Err(error) if timed_out(&error) => start = "ROLLBACK TO",
            outcome => return outcome.map(drop),
        }
    }
}

/// Begins a transaction that gives up quickly on a locked row. Its lock timeout is far below the
/// second after which PostgreSQL checks for deadlocks.
pub(super) async fn begin_low_priority(pool: &Pool) -> Result<PooledConnection, Error> {
    let mut pooled = pool.acquire_to_write().await?;
    pooled.in_transaction = true;
    let begin = format!("{BEGIN}; {IDLE_TIMEOUTS}; SET LOCAL lock_timeout = '50ms'");
    in_time(pooled.connection().execute(AssertSqlSafe(begin))).await?;
    Ok(pooled)
}

/// Returns `None` if the query timed out waiting for a lock.
pub(super) async fn unless_locked<T>(
    query: impl Future<Output = sqlx::Result<T>>,
) -> Result<Option<T>, Error> {
    in_time(async {
        match query.await {
            Err(error) if timed_out(&error) => Ok(None),
            outcome => outcome.map(Some),
        }
    })
    .await
}

fn lock_statement(subject: &str, kind: LockKind) -> String {
    let seed = kind as u8;
    // Base64url needs no escaping, so the key can be inlined and share a round trip with BEGIN.
    let key = TokenHash::of(subject);
    format!(
        "SET LOCAL lock_timeout = '1s'; SELECT pg_advisory_xact_lock(hashtextextended('{key}', {seed}));
         SET LOCAL {LOCK_TIMEOUT}"
    )
}

fn timed_out(error: &sqlx::Error) -> bool {
    error
        .as_database_error()
        .and_then(|error| error.code())
        .is_some_and(|code| code == LOCK_NOT_AVAILABLE)
}
