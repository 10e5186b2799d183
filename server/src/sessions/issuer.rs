//! Making a session, and keeping a service's own one until the browser surely has it.

use std::time::Duration;

use async_trait::async_trait;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use chacha20poly1305::{ChaCha20Poly1305, KeyInit, aead::Aead};
use crosslogin_protocol::{
    SessionToken, Timestamp,
    server::{Approved, SessionKeys},
};
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};

use crate::{Error, system::SharedRng};

const LIFETIME: Duration = Duration::from_secs(14 * 24 * 3600);

/// Makes a service's own sessions: an account in, a token out.
///
/// The server puts the token in a cookie or in the reply, as the browser asked.
#[async_trait]
pub trait SessionIssuer: Send + Sync + 'static {
    /// Makes a fresh session. Never reuse one that the browser may have had before its login.
    ///
    /// It is called once for a login, and again only if it returned an error.
    async fn issue(&self, login: &Approved) -> Result<Session, Error>;
}

/// What a [`SessionIssuer`] makes.
#[derive(Debug)]
pub struct Session {
    token: SessionToken,
    lifetime: Duration,
}

impl Session {
    /// `token` must be hard to guess, and fit in a cookie: ASCII without spaces or `" , ; \`.
    pub fn new(token: impl Into<String>, lifetime: Duration) -> Self {
        let token = token.into().into();
        Self { token, lifetime }
    }

    /// The server's own kind of session.
    pub(crate) fn derived(keys: &SessionKeys) -> Self {
        Self { token: keys.session_token(), lifetime: LIFETIME }
    }

    pub(crate) fn checked(self) -> Result<Self, Error> {
        let token = self.token.expose();
        let fits = |byte: u8| byte.is_ascii_graphic() && !b"\",;\\".contains(&byte);
        if token.is_empty() || !token.bytes().all(fits) {
            return Err("the session issuer made a token that does not fit in a cookie".into());
        }
        Ok(self)
    }
}

/// A session that exists.
#[derive(Serialize, Deserialize)]
pub(crate) struct Issued {
    pub(crate) token: SessionToken,
    pub(crate) expires_at: Timestamp,
}

impl Issued {
    pub(crate) fn new(session: Session, now: Timestamp) -> Self {
        Self { token: session.token, expires_at: now + session.lifetime }
    }

    /// Encrypts under a key that only the holder of the finalize token can have derived again.
    pub(crate) fn seal(&self, keys: &SessionKeys, rng: &SharedRng) -> Result<String, Error> {
        let nonce = rng.bytes::<12>();
        let sealed = cipher(keys).encrypt(&nonce.into(), &*serde_json::to_vec(self)?)?;
        Ok(BASE64.encode([&nonce[..], &sealed].concat()))
    }

    pub(crate) fn unseal(text: &str, keys: &SessionKeys) -> Result<Self, Error> {
        let bytes = BASE64.decode(text)?;
        let (nonce, sealed) = (bytes.split_first_chunk::<12>()).ok_or("a sealed session is cut")?;
        let json = cipher(keys).decrypt(nonce.into(), sealed)?;
        Ok(serde_json::from_slice(&json)?)
    }
}

fn cipher(keys: &SessionKeys) -> ChaCha20Poly1305 {
    ChaCha20Poly1305::new(keys.sealing_key().expose_secret().into())
}
