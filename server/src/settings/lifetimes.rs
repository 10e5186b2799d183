//! How long each kind of access lasts.

use std::time::Duration;

use crosslogin_protocol::Timestamp;

/// An idle timeout and an absolute timeout.
#[derive(Clone, Copy)]
pub(crate) struct Lifetime {
    pub(crate) idle: Duration,
    pub(crate) absolute: Duration,
}

#[derive(Clone, Copy)]
pub(crate) struct Lifetimes {
    /// For a session that is not borrowed, and for a grant that is not lasting.
    pub(crate) session: Lifetime,
    pub(crate) borrowed: Lifetime,
    pub(crate) lasting: Lifetime,
}

impl Lifetime {
    /// Returns when access ends that began at `start`, unless it is used again after `used_at`.
    pub(crate) fn end(self, start: Timestamp, used_at: Timestamp) -> Timestamp {
        (used_at + self.idle).min(start + self.absolute)
    }

    /// Returns the shorter of each timeout.
    pub(crate) fn within(self, limit: Self) -> Self {
        Self { idle: self.idle.min(limit.idle), absolute: self.absolute.min(limit.absolute) }
    }
}

impl Lifetimes {
    pub(crate) fn of_session(&self, is_borrowed: bool) -> Lifetime {
        if is_borrowed { self.borrowed } else { self.session }
    }
}
