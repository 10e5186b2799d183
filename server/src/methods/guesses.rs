//! Throttles password guessing without letting an attacker lock the account holder out.
//!
//! Each wrong guess adds time to three leaky buckets: one for the source network at that account,
//! one for the source network, and one for the account. If either of the first two is full, further
//! guesses are refused. The account's bucket refuses nobody. When it is full, each wrong guess at
//! the account only costs the guessing network more.

use std::{collections::HashMap, sync::Mutex, time::Duration};

use crosslogin_protocol::{Timestamp, TokenHash, server::Network};

use super::Step;
use crate::{
    error::{Error, Reason},
    system::lock,
    values::names,
};

const MINUTE: Duration = Duration::from_secs(60);
const HOUR: Duration = Duration::from_secs(3600);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bucket {
    NetworkAtAccount(Option<Network>, TokenHash),
    Network(Option<Network>),
    Account(TokenHash),
}

/// The time at which each bucket will be empty, by the monotonic clock.
#[derive(Default)]
pub(crate) struct Guesses(Mutex<HashMap<Bucket, Timestamp>>);

/// A guess that counts as wrong until it is refunded, so that concurrent guesses all count.
pub(super) struct Guess<'a> {
    guesses: &'a Guesses,
    costs: Vec<(Bucket, Duration)>,
}

impl Guesses {
    pub(crate) fn forget_expired(&self, now: Timestamp) {
        lock(&self.0).retain(|_, empty_at| *empty_at > now);
    }
}

impl<'a> Step<'a> {
    /// Charges for one guess, or fails if the limit is reached. Guesses are counted by name, so
    /// that an unknown account is throttled exactly as an existing account is.
    pub(super) fn guess(&self, account_name: &str) -> Result<Guess<'a>, Error> {
        let guesses = &self.methods.guesses;
        let now = self.methods.system.monotonic.now();
        if self.methods.limits.are_off() {
            return Ok(Guess { guesses, costs: Vec::new() });
        }
        let network = self.call.peer.rate_limit_key();
        let account = TokenHash::of(&names::key(&names::with_ascii_domain(account_name.trim())));
        let mut buckets = lock(&guesses.0);
        let level =
            |bucket| buckets.get(&bucket).map_or(Duration::ZERO, |empty_at| now.until(*empty_at));
        let pair = Bucket::NetworkAtAccount(network, account);
        let network = Bucket::Network(network);
        let account = Bucket::Account(account);

        // A network may make a burst of five guesses at one account, or sixty in all. After that it
        // gets one guess a minute at that account, and one every ten seconds in all.
        let excess = level(pair)
            .saturating_sub(4 * MINUTE)
            .max(level(network).saturating_sub(10 * MINUTE - MINUTE / 6));
        if !excess.is_zero() {
            return Err(Error::from(Reason::TooManyGuesses).retry_after(excess));
        }
        let is_under_attack = level(account) > HOUR;
        let mut costs =
            vec![(pair, if is_under_attack { HOUR } else { MINUTE }), (network, MINUTE / 6)];
        costs.extend((level(account) < 2 * HOUR).then_some((account, HOUR / 100)));
        for (bucket, cost) in &costs {
            let empty_at = buckets.entry(*bucket).or_insert(now);
            *empty_at = now.max(*empty_at) + *cost;
        }
        Ok(Guess { guesses, costs })
    }
}

impl Guess<'_> {
    /// Takes the charge back, because the guess was right.
    pub(super) fn refund(self) {
        let mut buckets = lock(&self.guesses.0);
        for (bucket, cost) in self.costs {
            if let Some(empty_at) = buckets.get_mut(&bucket) {
                *empty_at = Timestamp::from_millis(empty_at.millis() - cost.as_millis() as i64);
            }
        }
    }
}
