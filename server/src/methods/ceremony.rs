//! The state that a method keeps between a challenge and its response.
//!
//! The state is encrypted and sent along with the challenge. Requests for challenges therefore take
//! no storage, and a flood of them cannot evict a real user's challenge. Only used challenges are
//! stored, to prevent replay.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Route, Step};
use crate::{
    crypto::seal::Sealer,
    error::{Error, Reason},
    system::{lock, recent::Recent},
};

/// The timeout that WebAuthn recommends for a ceremony with user verification.
pub(super) const LIFETIME: Duration = Duration::from_secs(300);

/// The expiry time, the method's data, and the number of the latest revocation at the first step.
#[derive(Serialize, Deserialize)]
struct SealedState<T>(Timestamp, T, #[serde(default)] Option<i64>);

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
    /// Encrypts and authenticates `data`, and returns it as a `state` for the reply. The state is
    /// valid for five minutes, and only for this method and this login.
    pub fn remember(&self, data: &impl Serialize) -> Result<String, Error> {
        let sealer = &self.methods.ceremonies.sealer;
        sealer.seal(
            &self.purpose(),
            &SealedState(self.now() + LIFETIME, data, *lock(&self.first_revision)),
            &self.methods.system.rng,
        )
    }

    /// Returns the data that [`remember`](Self::remember) put in `state`. Each state works only
    /// once.
    pub async fn recall<T: DeserializeOwned>(&self, state: &str) -> Result<T, Error> {
        let data = self.peek(state)?;
        self.spend(state).await?;
        Ok(data)
    }

    /// Like [`recall`](Self::recall), but without the database write. Use it where the response to
    /// the challenge cannot be guessed, and [`spend`](Self::spend) the state once that response is
    /// verified.
    pub fn peek<T: DeserializeOwned>(&self, state: &str) -> Result<T, Error> {
        let Ceremonies { sealer, answered } = &self.methods.ceremonies;
        match sealer.open(&self.purpose(), state) {
            Some(SealedState(until, data, first_revision))
                if self.now() < until && answered.insert(TokenHash::of(state)) =>
            {
                let mut earliest = lock(&self.first_revision);
                *earliest = earliest.iter().copied().chain(first_revision).min();
                Ok(data)
            }
            _ => Err(stale_challenge()),
        }
    }

    /// Records `text` as used, to prevent replay. Fails if any node has recorded the same text in
    /// the last five minutes.
    pub async fn spend(&self, text: &str) -> Result<(), Error> {
        let first = self.methods.store.use_once(TokenHash::of(text), self.now() + LIFETIME);
        if first.await? { Ok(()) } else { Err(stale_challenge()) }
    }

    fn purpose(&self) -> String {
        match self.route {
            // A challenge is good only for the text that the app showed when it asked for it.
            Route::Login(session_id) => match self.call.body["confirmation"].as_str() {
                Some(id) => format!("{}:confirm {session_id} {id}", self.method.name()),
                None => format!("{}:login {session_id}", self.method.name()),
            },
            Route::Direct => format!("{}:signin", self.method.name()),
            Route::Register => format!("{}:register", self.method.name()),
        }
    }
}

fn stale_challenge() -> Error {
    Error::from(Reason::StaleChallenge)
}
