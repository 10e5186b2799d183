//! Authenticated encryption of small values that are stored or sent where others can read them.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use chacha20poly1305::{
    KeyInit, XChaCha20Poly1305,
    aead::{Aead, Payload},
};
use serde::{Serialize, de::DeserializeOwned};

use crate::{error::Error, system::SharedRng};

/// XChaCha20's 192-bit nonce is long enough to be chosen at random for the whole life of a key.
pub(crate) struct Sealer(XChaCha20Poly1305);

impl Sealer {
    pub(crate) fn new(key: &[u8; 32]) -> Self {
        Self(XChaCha20Poly1305::new(key.into()))
    }

    pub(crate) fn seal(
        &self,
        purpose: &str,
        value: &impl Serialize,
        rng: &SharedRng,
    ) -> Result<String, Error> {
        let nonce = rng.bytes::<24>();
        let payload = Payload { msg: &serde_json::to_vec(value)?, aad: purpose.as_bytes() };
        let sealed = self.0.encrypt(&nonce.into(), payload)?;
        Ok(BASE64.encode([&nonce[..], &sealed].concat()))
    }

    /// Decrypts `text`. Returns `None` unless it was sealed with this key and for this purpose.
    pub(crate) fn open<T: DeserializeOwned>(&self, purpose: &str, text: &str) -> Option<T> {
        let bytes = BASE64.decode(text).ok()?;
        let (nonce, msg) = bytes.split_first_chunk::<24>()?;
        let json = self.0.decrypt(nonce.into(), Payload { msg, aad: purpose.as_bytes() }).ok()?;
        serde_json::from_slice(&json).ok()
    }
}
