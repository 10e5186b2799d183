//! Passwords, hashed with Argon2id.

use async_trait::async_trait;
use icu_normalizer::ComposingNormalizer;
use serde::Deserialize;

use super::{Method, NewCredential, Progress, Step, hashing::Hashing};
use crate::error::{Error, Reason};

/// The messages in the catalogues state both limits, so change them together.
const MIN_LENGTH: usize = 8;
const MAX_LENGTH: usize = 256;

pub(crate) struct Passwords(Hashing);

#[derive(Deserialize)]
struct LogIn {
    name: String,
    password: String,
}

#[derive(Deserialize)]
struct SignUp {
    password: String,
}

#[async_trait]
impl Method for Passwords {
    fn name(&self) -> &str {
        "password"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let LogIn { name, password } = step.fields()?;
        // Against timing attacks, an unknown name costs the same as an existing name: both lookups,
        // and one hash.
        let lookup = async {
            let id = step.account_id(&name).await?.unwrap_or_default();
            step.credential::<String>(&id).await
        };
        let (found, slot) = self.0.slot_after(step, lookup).await?;
        // The guess is charged only after the wait. It counts as wrong until it is verified, and
        // many people behind one IP address may be queueing at once.
        let guess = step.guess(&name)?;
        let right = match &found {
            Some(found) => slot.verify(normalised(&password), &found.data).await?,
            None => slot.hash(normalised(&password), [0; 16]).await.map(|_| false)?,
        };
        let found = found.filter(|_| right);
        let found = found.ok_or(Reason::WrongPassword)?;
        guess.refund();
        Ok(Progress::Authenticated(found.identity))
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let SignUp { password } = step.fields()?;
        let applicant = step.applicant().await?;
        if !(MIN_LENGTH..=MAX_LENGTH).contains(&password.chars().count()) {
            return Err(Reason::PasswordLength.into());
        }
        let salt = step.methods.system.rng.bytes::<16>();
        let ((), slot) = self.0.slot_after(step, async { Ok(()) }).await?;
        let hash = slot.hash(normalised(&password), salt).await?;
        let mut credential = NewCredential::new(&applicant.account().id, hash);
        credential.replaces = true;
        Ok(Progress::Authenticated(step.enrol(applicant, credential).await?))
    }
}

impl Passwords {
    pub(crate) fn new() -> Self {
        Self(Hashing::new())
    }
}

/// Normalises to NFKC, because keyboards encode the same letters in different ways.
fn normalised(password: &str) -> Vec<u8> {
    ComposingNormalizer::new_nfkc().normalize(password).into_owned().into()
}
