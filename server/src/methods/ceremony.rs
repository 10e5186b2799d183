//! What a method remembers between a challenge and its answer.
//!
//! It travels with the challenge, encrypted, so asking for challenges costs the server no storage
//! and no number of them can crowd out an honest one. Only used ones are written down.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Route, Step};
use crate::{
    crypto::seal::Sealer,
    error::{Error, Reason},
    system::{lock, recent::Recent},
};

/// WebAuthn's own advice for a prompt that needs user verification.
pub(super) const LIFETIME: Duration = Duration::from_secs(300);

/// Until when it counts, the method's data, and when the method's first step began.
#[derive(Serialize, Deserialize)]
struct Remembered<T>(Timestamp, T, #[serde(default)] Option<i64>);

pub(crate) struct Ceremonies {
    sealer: Sealer,
    answered: Recent<TokenHash>,
}

impl Ceremonies {
    pub(crate) fn new(key: &[u8; 32]) -> Self {
        Self { sealer: Sealer::new(key), answered: Recent::default() }
    }
}

impl Step<'_> {
    /// Seals `data` into a `state` for the reply. It is good for five minutes, and only for this
    /// method and this login.
    pub fn remember(&self, data: &impl Serialize) -> Result<String, Error> {
        let sealer = &self.methods.ceremonies.sealer;
        sealer.seal(
            &self.purpose(),
            &Remembered(self.now() + LIFETIME, data, *lock(&self.began)),
            &self.methods.system.rng,
        )
    }

    /// Gives back what was remembered, once.
    pub async fn recall<T: DeserializeOwned>(&self, state: &str) -> Result<T, Error> {
        let data = self.peek(state)?;
        self.spend(state).await?;
        Ok(data)
    }

    /// [`recall`](Self::recall) without the write, for an answer that cannot be guessed.
    /// [`spend`](Self::spend) the state once that answer has proved right.
    pub fn peek<T: DeserializeOwned>(&self, state: &str) -> Result<T, Error> {
        let Ceremonies { sealer, answered } = &self.methods.ceremonies;
        match sealer.open(&self.purpose(), state) {
            Some(Remembered(until, data, began))
                if self.now() < until && answered.insert(TokenHash::of(state)) =>
            {
                let mut earliest = lock(&self.began);
                *earliest = earliest.iter().copied().chain(began).min();
                Ok(data)
            }
            _ => Err(used_up()),
        }
    }

    /// Refuses if any node has spent the same text in the last five minutes.
    pub async fn spend(&self, text: &str) -> Result<(), Error> {
        let first = self.methods.store.use_once(TokenHash::of(text), self.now() + LIFETIME);
        if first.await? { Ok(()) } else { Err(used_up()) }
    }

    fn purpose(&self) -> String {
        match self.route {
            Route::Login(session_id) => format!("{}:login {session_id}", self.method.name()),
            Route::Direct => format!("{}:signin", self.method.name()),
            Route::Register => format!("{}:register", self.method.name()),
        }
    }
}

fn used_up() -> Error {
    Error::from(Reason::StaleChallenge)
}
