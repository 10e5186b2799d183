//! The rate limit on requests that cost a signature or a write. Waiting is never limited.

use std::{num::NonZeroU32, sync::Arc, time::Duration};

use crosslogin_protocol::{Clock, ErrorCode, Timestamp, server::Network};
use governor::{
    Quota, RateLimiter, clock::Clock as _, middleware::NoOpMiddleware,
    state::keyed::HashMapStateStore,
};

use super::Peer;
use crate::{Core, Error};

type Key = Option<Network>;

pub(crate) struct Limiter(
    RateLimiter<Key, HashMapStateStore<Key>, Uptime, NoOpMiddleware<Duration>>,
);

impl Limiter {
    pub(crate) fn new(per_minute: NonZeroU32, clock: &Arc<dyn Clock>) -> Self {
        let uptime = Uptime { start: clock.now(), clock: clock.clone() };
        let quota = Quota::per_minute(per_minute);
        Self(RateLimiter::hashmap_with_clock(quota, uptime))
    }

    pub(crate) fn forget_idle_networks(&self) {
        self.0.retain_recent();
        self.0.shrink_to_fit();
    }
}

impl Core {
    /// Counts one costly request against the sender.
    pub(crate) fn charge(&self, peer: &Peer) -> Result<(), Error> {
        let Some(Limiter(limiter)) = &self.limiter else {
            return Ok(());
        };
        limiter.check_key(&peer.connection).map_err(|denied| {
            let delay = denied.wait_time_from(limiter.clock().now());
            Error::of(ErrorCode::SlowDown).retry_after(delay)
        })
    }
}

/// Our clock, in the form that governor wants.
struct Uptime {
    clock: Arc<dyn Clock>,
    start: Timestamp,
}

impl governor::clock::Clock for Uptime {
    type Instant = Duration;

    fn now(&self) -> Duration {
        self.start.until(self.clock.now())
    }
}
