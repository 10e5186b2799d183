//! Deadlines on I/O. They use the real clock, since a test's clock does not move the peer.

use std::time::Duration;

use crate::error::Error;

/// Waits for `answer` until `limit` has passed. `peer` is the subject of the error's message, such
/// as "the database".
pub(crate) async fn within<T>(
    limit: Duration,
    peer: &str,
    answer: impl Future<Output = T>,
) -> Result<T, Error> {
    let late = |_| Error::internal(format!("{peer} did not answer within {} s", limit.as_secs()));
    tokio::time::timeout(scaled(limit), answer).await.map_err(late)
}

/// Returns `limit`, except that the tests can shorten the long deadlines of a debug build, which
/// are those on a mail server or a migration. Short deadlines stay, as a busy machine nears them.
pub(crate) fn scaled(limit: Duration) -> Duration {
    #[cfg(debug_assertions)]
    if limit >= Duration::from_secs(15)
        && let Ok(divisor) = std::env::var("CROSSLOGIN_TEST_DEADLINE_DIVISOR")
        && let Ok(divisor) = divisor.parse::<std::num::NonZeroU32>()
    {
        return limit / divisor.get();
    }
    limit
}

/// Sleeps on the real clock, to give another process or the disk some time.
#[expect(clippy::disallowed_methods, reason = "other processes run on the real clock")]
pub(crate) async fn pause(length: Duration) {
    tokio::time::sleep(length).await;
}
