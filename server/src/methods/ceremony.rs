//! What the server remembers between a challenge and its answer.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::{Serialize, de::DeserializeOwned};

use crate::{Core, Error};

/// WebAuthn's own advice for a prompt that needs user verification.
pub(super) const LIFETIME: Duration = Duration::from_secs(300);

impl Core {
    pub(crate) async fn open_ceremony(
        &self,
        purpose: &str,
        data: &impl Serialize,
    ) -> Result<String, Error> {
        let (state, data) = (self.rng.token(), serde_json::to_string(data)?);
        let (hash, expires_at) = (TokenHash::of(&state), self.clock.now() + LIFETIME);
        let inserted = self.store.insert_ceremony(hash, purpose, &data, expires_at);
        inserted.await?;
        Ok(state)
    }

    pub(crate) async fn close_ceremony<T: DeserializeOwned>(
        &self,
        purpose: &str,
        state: &str,
    ) -> Result<T, Error> {
        let hash = TokenHash::of(state);
        let Some(data) = self.store.take_ceremony(hash, purpose, self.clock.now()).await? else {
            return Err(Error::new(
                ErrorCode::AuthenticationFailed,
                "This challenge was used already, is too old, or is for another login.",
            ));
        };
        Ok(serde_json::from_str(&data)?)
    }
}
