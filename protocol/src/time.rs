//! Time as a value, and the interface through which the other crates obtain it.

use std::{ops::Add, pin::Pin, time::Duration};

use serde::{Deserialize, Serialize};

/// A moment on one party's clock, in milliseconds. No message contains a timestamp, so clocks need
/// not agree (`docs/protocol.md`, "Values").
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Timestamp(i64);

impl Timestamp {
    /// The moment `millis` after the clock's zero.
    pub const fn from_millis(millis: i64) -> Self {
        Self(millis)
    }

    /// Milliseconds since the clock's zero.
    pub const fn millis(self) -> i64 {
        self.0
    }

    /// The time left until `later`, or zero once it has passed.
    pub fn until(self, later: Self) -> Duration {
        Duration::from_millis(later.0.saturating_sub(self.0).try_into().unwrap_or(0))
    }

    /// [`until`](Self::until) in seconds, rounded up so that zero means that `later` has come.
    pub fn seconds_until(self, later: Self) -> u64 {
        let left = self.until(later);
        left.as_secs() + u64::from(left.subsec_millis() > 0)
    }
}

impl Add<Duration> for Timestamp {
    type Output = Self;

    /// Saturates, since another party may have chosen the duration.
    fn add(self, duration: Duration) -> Self {
        let millis = duration.as_millis().try_into().unwrap_or(i64::MAX);
        Self(self.0.saturating_add(millis))
    }
}

/// The future that [`Clock::sleep_until`] returns.
pub type Sleep<'a> = Pin<Box<dyn Future<Output = ()> + Send + 'a>>;

/// A source of time. Tests supply a clock that they advance themselves.
pub trait Clock: Send + Sync + 'static {
    /// The present moment.
    fn now(&self) -> Timestamp;

    /// Completes once `moment` has come.
    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_>;
}
