//! A timeout that soon gives up on a dead mail server, but still lets a slow server finish.

use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    time::Duration,
};

use tokio::time::Instant;

use crate::{
    error::Error,
    system::deadline::{scaled, within},
};

pub(super) const PEER: &str = "the mail server";

/// The limit starts as `usual`. After a timeout it rises to `longest`, and it falls back once the
/// mail server answers within `usual` again.
pub(super) struct AdaptiveTimeout {
    usual: Duration,
    longest: Duration,
    was_slow: AtomicBool,
}

impl AdaptiveTimeout {
    pub(super) fn new(usual: Duration, longest: Duration) -> Self {
        Self { usual, longest, was_slow: AtomicBool::new(false) }
    }

    pub(super) fn limit(&self) -> Duration {
        if self.was_slow.load(Relaxed) { self.longest } else { self.usual }
    }

    pub(super) async fn wait_for<T>(&self, answer: impl Future<Output = T>) -> Result<T, Error> {
        let began = Instant::now();
        let outcome = within(self.limit(), PEER, answer).await;
        self.was_slow.store(began.elapsed() >= scaled(self.usual), Relaxed);
        outcome
    }
}

#[cfg(test)]
mod tests {
    use std::future::{pending, ready};

    use super::*;

    #[tokio::test]
    async fn a_missed_deadline_is_longer_until_it_is_met() {
        let usual = Duration::from_millis(200);
        let longest = Duration::from_secs(60);
        let timeout = AdaptiveTimeout::new(usual, longest);
        assert!(timeout.wait_for(pending::<()>()).await.is_err());
        assert!(timeout.wait_for(crate::system::deadline::pause(2 * usual)).await.is_ok());
        assert_eq!(timeout.limit(), longest);
        timeout.wait_for(ready(())).await.unwrap();
        assert_eq!(timeout.limit(), usual);
    }
}
