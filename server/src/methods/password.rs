//! Passwords, hashed with Argon2id.

use std::sync::Arc;

use argon2::{Argon2, PasswordHasher, PasswordVerifier};
use async_trait::async_trait;
use crosslogin_protocol::ErrorCode;
use icu_normalizer::ComposingNormalizer;
use serde::Deserialize;
use tokio::sync::Semaphore;

use super::{Method, NewCredential, Progress, Step};
use crate::error::Error;

const MIN_LENGTH: usize = 8;
const MAX_LENGTH: usize = 256;
/// Each hash takes 19 MiB and a core.
const AT_ONCE: usize = 2;
const QUEUED: usize = 64;

pub(crate) struct Passwords {
    running: Arc<Semaphore>,
    admitted: Semaphore,
}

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
        let guess = step.guess(&name)?;
        // An unknown name takes the same steps as a known one: both lookups, and one hash.
        let id = step.account_id(&name).await?.unwrap_or_default();
        let known = step.credential::<String>(&id).await?;
        let hash = known.as_ref().map(|it| it.data.clone());
        let right = self.hashing(move || match hash {
            Some(hash) => {
                Argon2::default().verify_password(&normal(&password), hash.as_str()).is_ok()
            }
            None => Argon2::default().hash_password_with_salt(&normal(&password), &[0; 16]).is_ok(),
        });
        match (right.await, known) {
            (Ok(true), Some(known)) => {
                guess.forgive();
                Ok(Progress::Authenticated(known.identity))
            }
            (Ok(_), _) => Err(Error::refused("The name or the password is wrong.")),
            (Err(busy), _) => {
                guess.forgive();
                Err(busy)
            }
        }
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let SignUp { password } = step.fields()?;
        let applicant = step.applicant().await?;
        if !(MIN_LENGTH..=MAX_LENGTH).contains(&password.chars().count()) {
            return Err(Error::invalid(format!(
                "A password has {MIN_LENGTH} to {MAX_LENGTH} characters."
            )));
        }
        let salt = step.methods.system.rng.bytes::<16>();
        let hash = self
            .hashing(move || Argon2::default().hash_password_with_salt(&normal(&password), &salt));
        let mut credential = NewCredential::new(&applicant.account().id, hash.await??.to_string());
        credential.replaces = true;
        Ok(Progress::Authenticated(step.enrol(applicant, credential).await?))
    }
}

impl Passwords {
    pub(crate) fn new() -> Self {
        Self {
            running: Arc::new(Semaphore::new(AT_ONCE)),
            admitted: Semaphore::new(AT_ONCE + QUEUED),
        }
    }

    async fn hashing<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Error> {
        let _admitted =
            self.admitted.try_acquire().map_err(|_| Error::of(ErrorCode::Unavailable))?;
        // The thread holds its turn, since it goes on even if the caller hangs up.
        let turn = self.running.clone().acquire_owned().await?;
        Ok(tokio::task::spawn_blocking(move || (work(), turn).0).await?)
    }
}

/// Keyboards differ in how they encode the same letters.
fn normal(password: &str) -> Vec<u8> {
    ComposingNormalizer::new_nfkc().normalize(password).into_owned().into()
}
