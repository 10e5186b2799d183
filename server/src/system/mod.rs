//! The server's sources of time and of randomness.

pub(crate) mod deadline;
pub(crate) mod queues;
pub(crate) mod recent;
pub(crate) mod request_span;

use std::{
    convert::Infallible,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant, SystemTime},
};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Clock, Sleep, Timestamp};
use rand::{CryptoRng, Rng, TryCryptoRng, TryRng};

pub(crate) struct System {
    /// The wall clock, for times that are stored. It can jump, because it can be set.
    pub(crate) clock: Arc<dyn Clock>,
    /// The monotonic clock, for durations within this process: rate limits, caches and waits.
    pub(crate) monotonic: Arc<dyn Clock>,
    pub(crate) rng: SharedRng,
}

impl System {
    pub(crate) fn new(replacement: Option<Arc<dyn Clock>>, rng: SharedRng) -> Self {
        let Some(clock) = replacement else {
            return Self {
                clock: Arc::new(SystemClock),
                monotonic: Arc::new(Uptime::start()),
                rng,
            };
        };
        let state = Mutex::new(AdapterState { latest: clock.now(), lost: Duration::ZERO });
        Self { monotonic: Arc::new(MonotonicAdapter { clock: clock.clone(), state }), clock, rng }
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.clock.now()
    }

    /// Converts a wall-clock time to the monotonic clock, assuming that the wall clock does not
    /// jump.
    pub(crate) fn monotonic_at(&self, moment: Timestamp) -> Timestamp {
        self.monotonic.now() + self.now().until(moment)
    }
}

/// The real wall clock. Stored deadlines use it, because they must survive a restart.
pub(crate) struct SystemClock;

#[expect(clippy::disallowed_methods, reason = "this is the real clock")]
impl Clock for SystemClock {
    fn now(&self) -> Timestamp {
        let elapsed = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH);
        Timestamp::from_millis(0) + elapsed.unwrap_or_default()
    }

    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_> {
        Box::pin(tokio::time::sleep(self.now().until(moment)))
    }
}

struct Uptime(Instant);

impl Uptime {
    #[expect(clippy::disallowed_methods, reason = "this is the real clock")]
    fn start() -> Self {
        Self(Instant::now())
    }
}

#[expect(clippy::disallowed_methods, reason = "this is the real clock")]
impl Clock for Uptime {
    fn now(&self) -> Timestamp {
        Timestamp::from_millis(0) + self.0.elapsed()
    }

    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_> {
        Box::pin(tokio::time::sleep(self.now().until(moment)))
    }
}

/// Makes an injected clock monotonic, by cancelling out its backward jumps.
struct MonotonicAdapter {
    clock: Arc<dyn Clock>,
    state: Mutex<AdapterState>,
}

struct AdapterState {
    latest: Timestamp,
    lost: Duration,
}

impl Clock for MonotonicAdapter {
    fn now(&self) -> Timestamp {
        let AdapterState { latest, lost } = &mut *lock(&self.state);
        let now = self.clock.now();
        *lost += now.until(std::mem::replace(latest, now));
        now + *lost
    }

    fn sleep_until(&self, moment: Timestamp) -> Sleep<'_> {
        let lost = lock(&self.state).lost.as_millis() as i64;
        self.clock.sleep_until(Timestamp::from_millis(moment.millis() - lost))
    }
}

/// The thread's random number generator, which the operating system seeds, or an injected
/// generator.
#[derive(Default)]
pub(crate) struct SharedRng(Option<Mutex<Box<dyn CryptoRng + Send>>>);

impl SharedRng {
    pub(crate) fn replaced_by(rng: impl CryptoRng + Send + 'static) -> Self {
        Self(Some(Mutex::new(Box::new(rng))))
    }

    pub(crate) fn bytes<const N: usize>(&self) -> [u8; N] {
        let mut bytes = [0; N];
        Rng::fill_bytes(&mut &*self, &mut bytes);
        bytes
    }

    /// Returns 256 random bits, as base64url.
    pub(crate) fn token(&self) -> String {
        BASE64.encode(self.bytes::<32>())
    }

    /// Returns a random UUID, for the id of an account or an application.
    pub(crate) fn uuid(&self) -> String {
        uuid::Builder::from_random_bytes(self.bytes()).into_uuid().to_string()
    }

    #[expect(clippy::disallowed_methods, reason = "this is the real generator")]
    fn with<T>(&self, draw: impl FnOnce(&mut dyn CryptoRng) -> T) -> Result<T, Infallible> {
        Ok(match &self.0 {
            Some(rng) => draw(lock(rng).as_mut()),
            None => draw(&mut rand::rng()),
        })
    }
}

impl TryRng for &SharedRng {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.with(|rng| rng.next_u32())
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.with(|rng| rng.next_u64())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.with(|rng| rng.fill_bytes(bytes))
    }
}

impl TryCryptoRng for &SharedRng {}

/// Locks a mutex and ignores poisoning. The data behind these locks is valid after any partial
/// update.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
