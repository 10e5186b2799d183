//! PostgreSQL's locks. They are advisory, since a service's own account has no row to lock.
//!
//! A node that goes silent must not hold up the others. So it loses what it holds after five
//! seconds, and its place in a queue after one: only a node that is alive can ask again.

use crosslogin_protocol::TokenHash;
use sqlx::{Any, AnyConnection, AnyPool, AssertSqlSafe, Transaction};

/// The second is for a node that stops reading in the middle of a result, and so is not idle.
const SILENCE: &str =
    "SET LOCAL idle_in_transaction_session_timeout = '5s'; SET LOCAL tcp_user_timeout = '5s'";
const ATTEMPTS: u32 = 10;
const LOCK_NOT_AVAILABLE: &str = "55P03";

pub(super) async fn begin(
    pool: &AnyPool,
    subject: Option<&str>,
) -> sqlx::Result<Transaction<'static, Any>> {
    let lock = subject.map(|it| format!("{SILENCE}; {}", request(it))).unwrap_or_default();
    // Under a stricter level, reads would show the moment before the lock was had.
    let statement = format!("BEGIN ISOLATION LEVEL READ COMMITTED; {lock}");
    let mut retries = 1..ATTEMPTS;
    loop {
        match pool.begin_with(AssertSqlSafe(statement.clone())).await {
            Err(error) if timed_out(&error) && retries.next().is_some() => {}
            outcome => return outcome,
        }
    }
}

/// One more lock, within a transaction.
pub(super) async fn take(connection: &mut AnyConnection, subject: &str) -> sqlx::Result<()> {
    let (mut start, mut retries) = ("SAVEPOINT", 1..ATTEMPTS);
    loop {
        let statement = format!("{start} waiting; {}; RELEASE waiting", request(subject));
        match sqlx::raw_sql(AssertSqlSafe(statement)).execute(&mut *connection).await {
            Err(error) if timed_out(&error) && retries.next().is_some() => start = "ROLLBACK TO",
            outcome => return outcome.map(drop),
        }
    }
}

/// The second timeout is for the rows that the transaction goes on to change.
fn request(subject: &str) -> String {
    // Base64url needs no escaping, and so can share a round trip with BEGIN.
    let key = TokenHash::of(subject);
    format!(
        "SET LOCAL lock_timeout = '1s'; SELECT pg_advisory_xact_lock(hashtextextended('{key}', 0));
         SET LOCAL lock_timeout = '10s'"
    )
}

fn timed_out(error: &sqlx::Error) -> bool {
    error.as_database_error().and_then(|it| it.code()).is_some_and(|it| it == LOCK_NOT_AVAILABLE)
}
