//! Rate limits on costly operations: authentication steps, sign-ups, guesses, emails and changes
//! that cause audit events. Polling has no rate limit.

use std::{hash::Hash, num::NonZeroU32, sync::Arc, time::Duration};

use crosslogin_protocol::{Clock, ErrorCode, Timestamp, TokenHash, server::Network};
use governor::{
    Quota, RateLimiter, clock::Clock as _, middleware::NoOpMiddleware,
    state::keyed::HashMapStateStore,
};

use super::Peer;
use crate::{error::Error, values::names};

/// Per hour and source network, and enough for an office whose staff sign up together.
const SIGNUPS: NonZeroU32 = NonZeroU32::new(100).expect("not zero");
const MAILS: NonZeroU32 = NonZeroU32::new(60).expect("not zero");
/// Per hour and recipient. The quota refills by one within a link's lifetime, so an attacker who
/// exhausts it has just sent the account holder a link that still works.
const MAILS_PER_RECIPIENT: NonZeroU32 = NonZeroU32::new(5).expect("not zero");
/// Per minute and session. Revoking access is never limited.
const EDITS: NonZeroU32 = NonZeroU32::new(60).expect("not zero");
/// Typed codes per minute and source network. docs/security.md derives the odds of a guess from
/// this.
const TYPED_CODES: NonZeroU32 = NonZeroU32::new(100).expect("not zero");
/// Device authorization requests per hour and source network. Each request stores a row, and a
/// public OAuth client does not authenticate.
const DEVICES: NonZeroU32 = NonZeroU32::new(100).expect("not zero");
/// Per minute: one-time codes for one session, or refreshes of one OAuth grant.
const TOKENS: NonZeroU32 = NonZeroU32::new(300).expect("not zero");

pub(crate) struct Limits {
    steps: Limiter<Option<Network>>,
    signups: Limiter<Option<Network>>,
    typed_codes: Limiter<Option<Network>>,
    devices: Limiter<Option<Network>>,
    mail_from: Limiter<Option<Network>>,
    mail_to: Limiter<TokenHash>,
    verifications_to: Limiter<TokenHash>,
    edits: Limiter<TokenHash>,
    tokens: Limiter<TokenHash>,
}

impl Limits {
    /// Creates the limiters. If `steps_a_minute` is `None`, every rate limit is off.
    pub(crate) fn new(steps_a_minute: Option<NonZeroU32>, clock: &Arc<dyn Clock>) -> Self {
        let hourly = |count| steps_a_minute.map(|_| Quota::per_hour(count));
        Self {
            steps: Limiter::new(steps_a_minute.map(Quota::per_minute), clock),
            signups: Limiter::new(hourly(SIGNUPS), clock),
            typed_codes: Limiter::new(
                steps_a_minute.map(|_| Quota::per_minute(TYPED_CODES)),
                clock,
            ),
            devices: Limiter::new(hourly(DEVICES), clock),
            mail_from: Limiter::new(hourly(MAILS), clock),
            mail_to: Limiter::new(hourly(MAILS_PER_RECIPIENT), clock),
            verifications_to: Limiter::new(hourly(MAILS_PER_RECIPIENT), clock),
            edits: Limiter::new(steps_a_minute.map(|_| Quota::per_minute(EDITS)), clock),
            tokens: Limiter::new(steps_a_minute.map(|_| Quota::per_minute(TOKENS)), clock),
        }
    }

    pub(crate) fn are_off(&self) -> bool {
        self.steps.0.is_none()
    }

    pub(crate) fn charge_step(&self, peer: &Peer) -> Result<(), Error> {
        self.steps.charge(&peer.rate_limit_key())
    }

    pub(crate) fn charge_signup(&self, peer: &Peer) -> Result<(), Error> {
        self.signups.charge(&peer.rate_limit_key())
    }

    pub(crate) fn charge_typed_code(&self, peer: &Peer) -> Result<(), Error> {
        self.typed_codes.charge(&peer.rate_limit_key())
    }

    pub(crate) fn charge_device(&self, peer: &Peer) -> Result<(), Error> {
        self.devices.charge(&peer.rate_limit_key())
    }

    pub(crate) fn charge_token(&self, source: TokenHash) -> Result<(), Error> {
        self.tokens.charge(&source)
    }

    pub(crate) fn charge_edit(&self, session: TokenHash) -> Result<(), Error> {
        self.edits.charge(&session)
    }

    /// Returns whether an enrolment link may be sent. The requester's own limit gives an error. The
    /// recipient's limit gives `false`, which the caller hides, so that nobody learns of others'
    /// requests.
    pub(crate) fn allow_mail(&self, peer: &Peer, address: &str) -> Result<bool, Error> {
        self.allow(peer, &self.mail_to, address)
    }

    /// Like [`allow_mail`](Self::allow_mail), with a separate quota for the recipient. Otherwise an
    /// attacker's verification emails could exhaust the quota for the account holder's enrolment
    /// links.
    pub(crate) fn allow_email_verification(
        &self,
        peer: &Peer,
        address: &str,
    ) -> Result<bool, Error> {
        self.allow(peer, &self.verifications_to, address)
    }

    fn allow(&self, peer: &Peer, to: &Limiter<TokenHash>, address: &str) -> Result<bool, Error> {
        self.mail_from.charge(&peer.rate_limit_key())?;
        Ok(to.charge(&TokenHash::of(&names::email_key(address))).is_ok())
    }

    pub(crate) fn forget_idle_keys(&self) {
        [&self.steps, &self.signups, &self.typed_codes, &self.devices, &self.mail_from]
            .into_iter()
            .for_each(Limiter::forget_idle_keys);
        [&self.mail_to, &self.verifications_to, &self.edits, &self.tokens]
            .into_iter()
            .for_each(Limiter::forget_idle_keys);
    }
}

type Keyed<K> = RateLimiter<K, HashMapStateStore<K>, Uptime, NoOpMiddleware<Duration>>;

struct Limiter<K: Clone + Eq + Hash>(Option<Keyed<K>>);

impl<K: Clone + Eq + Hash> Limiter<K> {
    fn new(quota: Option<Quota>, clock: &Arc<dyn Clock>) -> Self {
        let uptime = Uptime { start: clock.now(), clock: clock.clone() };
        Self(quota.map(|quota| RateLimiter::hashmap_with_clock(quota, uptime)))
    }

    fn charge(&self, key: &K) -> Result<(), Error> {
        let Some(limiter) = &self.0 else { return Ok(()) };
        limiter.check_key(key).map_err(|denied| {
            Error::of(ErrorCode::SlowDown).retry_after(denied.wait_time_from(limiter.clock().now()))
        })
    }

    fn forget_idle_keys(&self) {
        if let Some(limiter) = &self.0 {
            limiter.retain_recent();
            limiter.shrink_to_fit();
        }
    }
}

/// Adapts the server's monotonic clock to the governor crate.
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
