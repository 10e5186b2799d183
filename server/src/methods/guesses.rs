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
enum Debtor {
    NetworkAtAccount(Option<Network>, TokenHash),
    Network(Option<Network>),
    Account(TokenHash),
}

/// The time at which each bucket will be empty, by the monotonic clock.
#[derive(Default)]
pub(crate) struct Guesses(Mutex<HashMap<Debtor, Timestamp>>);

/// A guess that counts as wrong until it is refunded, so that concurrent guesses all count.
pub(super) struct Guess<'a> {
    guesses: &'a Guesses,
    costs: Vec<(Debtor, Duration)>,
}

impl Guesses {
    pub(crate) fn forget_expired(&self, now: Timestamp) {
        lock(&self.0).retain(|_, paid| *paid > now);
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
        let network = self.call.peer.limited_as();
        let account = TokenHash::of(&names::key(&names::deliverable(account_name.trim())));
        let mut debts = lock(&guesses.0);
        let debt = |debtor| debts.get(&debtor).map_or(Duration::ZERO, |paid| now.until(*paid));
        let pair = Debtor::NetworkAtAccount(network, account);
        let network = Debtor::Network(network);
        let account = Debtor::Account(account);

        // A network may make a burst of five guesses at one account, or sixty in all. After that it
        // gets one guess a minute at that account, and one every ten seconds in all.
        let excess = debt(pair)
            .saturating_sub(4 * MINUTE)
            .max(debt(network).saturating_sub(10 * MINUTE - MINUTE / 6));
        if !excess.is_zero() {
            return Err(Error::from(Reason::TooManyGuesses).retry_after(excess));
        }
        let besieged = debt(account) > HOUR;
        let mut costs = vec![(pair, if besieged { HOUR } else { MINUTE }), (network, MINUTE / 6)];
        costs.extend((debt(account) < 2 * HOUR).then_some((account, HOUR / 100)));
        for (debtor, cost) in &costs {
            let paid = debts.entry(*debtor).or_insert(now);
            *paid = now.max(*paid) + *cost;
        }
        Ok(Guess { guesses, costs })
    }
}

impl Guess<'_> {
    /// Takes the charge back, because the guess was right.
    pub(super) fn forgive(self) {
        let mut debts = lock(&self.guesses.0);
        for (debtor, cost) in self.costs {
            if let Some(paid) = debts.get_mut(&debtor) {
                *paid = Timestamp::from_millis(paid.millis() - cost.as_millis() as i64);
            }
        }
    }
}
