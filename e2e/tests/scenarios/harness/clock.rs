//! A clock that stands still until a test moves it, and the scale of real deadlines.

use std::{
    sync::Arc,
    time::{Duration, SystemTime},
};

use crosslogin_protocol::{Clock, Sleep, Timestamp};
use tokio::sync::watch;

use super::soon;

/// Names the number by which an in-process server divides its deadlines on a mail server.
pub(super) const DEADLINE_DIVISOR: &str = "CROSSLOGIN_TEST_DEADLINE_DIVISOR";

/// Returns a time on the real clock, shortened as the server's long deadlines are.
pub(crate) fn scaled_seconds(seconds: u64) -> Duration {
    let divisor = std::env::var(DEADLINE_DIVISOR).ok().filter(|_| cfg!(debug_assertions));
    Duration::from_secs(seconds) / divisor.map_or(1, |divisor| divisor.parse().unwrap())
}

#[derive(Clone)]
pub(crate) struct TestClock {
    millis: Arc<watch::Sender<i64>>,
    offset: i64,
    /// The moments that this device's sleepers wait for.
    alarms: Arc<watch::Sender<Vec<Timestamp>>>,
}

impl TestClock {
    pub(crate) fn new() -> Self {
        Self::at(1_800_000_000_000)
    }

    /// Starts at the real time, in whole seconds, for a test that also runs the program.
    #[expect(clippy::disallowed_methods, reason = "the program uses the real clock")]
    pub(crate) fn at_present() -> Self {
        let now = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap();
        Self::at(now.as_secs() as i64 * 1000)
    }

    pub(crate) fn at(millis: i64) -> Self {
        Self { millis: Arc::new(watch::Sender::new(millis)), offset: 0, alarms: Arc::default() }
    }

    /// Returns another device's clock, which moves with this clock at a fixed offset.
    pub(crate) fn off_by(&self, seconds: i64) -> Self {
        Self { millis: self.millis.clone(), offset: seconds * 1000, alarms: Arc::default() }
    }

    pub(crate) fn advance(&self, seconds: u64) {
        self.millis.send_modify(|millis| *millis += seconds as i64 * 1000);
    }

    pub(crate) fn step_back(&self, seconds: i64) {
        self.millis.send_modify(|millis| *millis -= seconds * 1000);
    }

    pub(crate) async fn until_sleeping(&self, count: usize) {
        let mut alarms = self.alarms.subscribe();
        let enough =
            |all: &Vec<_>| all.iter().filter(|&&alarm| alarm > self.now()).count() >= count;
        soon("sleepers", alarms.wait_for(enough)).await.unwrap();
    }
}

impl Clock for TestClock {
    fn now(&self) -> Timestamp {
        Timestamp::from_millis(*self.millis.borrow() + self.offset)
    }

    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_> {
        Box::pin(async move {
            self.alarms.send_modify(|alarms| alarms.push(moment));
            let _alarm = Alarm(self, moment);
            let mut millis = self.millis.subscribe();
            millis.wait_for(|now| now + self.offset >= moment.millis()).await.unwrap();
        })
    }
}

struct Alarm<'a>(&'a TestClock, Timestamp);

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        self.0.alarms.send_modify(|alarms| {
            alarms.swap_remove(alarms.iter().position(|&alarm| alarm == self.1).unwrap());
        });
    }
}
