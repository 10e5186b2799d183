//! The simulators' one source of time.

use std::time::Instant;

use crosslogin_protocol::{Clock, Sleep, Timestamp};

/// A monotonic clock that starts at zero when it is made, so the device's date plays no part.
#[derive(Debug)]
pub struct SystemClock(Instant);

#[expect(clippy::disallowed_methods, reason = "this is the real clock")]
impl Default for SystemClock {
    fn default() -> Self {
        Self(Instant::now())
    }
}

#[expect(clippy::disallowed_methods, reason = "this is the real clock")]
impl Clock for SystemClock {
    fn now(&self) -> Timestamp {
        Timestamp::from_millis(0) + self.0.elapsed()
    }

    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_> {
        Box::pin(tokio::time::sleep(self.now().until(moment)))
    }
}
