//! Deadlines on whatever is outside this process. They run on the real clock, as the outside does.

use std::time::Duration;

use crate::error::Error;

/// `peer` is the subject of the message, such as "the database".
pub(crate) async fn within<T>(
    limit: Duration,
    peer: &str,
    answer: impl Future<Output = T>,
) -> Result<T, Error> {
    let late = |_| Error::internal(format!("{peer} did not answer within {} s", limit.as_secs()));
    tokio::time::timeout(limit, answer).await.map_err(late)
}

/// Leaves another process, or the disk, some time.
#[expect(clippy::disallowed_methods, reason = "other processes run on the real clock")]
pub(crate) async fn pause(length: Duration) {
    tokio::time::sleep(length).await;
}
