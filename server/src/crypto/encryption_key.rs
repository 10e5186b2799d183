//! The operator's key, which is kept outside the database so that a backup alone forges nothing.

use aws_lc_rs::hkdf::{HKDF_SHA256, Salt};

use super::seal::Sealer;
use crate::settings::BuildError;

/// The key is not stretched, so it must be random.
const SHORTEST: usize = 32;

#[derive(Clone)]
pub(crate) struct EncryptionKey(String);

impl EncryptionKey {
    pub(crate) fn new(text: &str) -> Result<Self, BuildError> {
        match text.trim() {
            text if text.len() >= SHORTEST => Ok(Self(text.to_owned())),
            _ => {
                let reason = "give at least 32 random characters, as `openssl rand -hex 32` makes";
                Err(BuildError::setting("encryption key", reason))
            }
        }
    }

    /// Returns the sealer of the secrets that are stored in the database.
    pub(crate) fn sealer(&self) -> Sealer {
        Sealer::new(&self.derive(&[], "stored secrets"))
    }

    /// Derives a key from `stored` and this key, so that neither reveals the result alone.
    pub(crate) fn combined_with(&self, stored: &[u8; 32]) -> [u8; 32] {
        self.derive(stored, "state that browsers carry")
    }

    fn derive(&self, salt: &[u8], purpose: &str) -> [u8; 32] {
        let mut key = [0; 32];
        let extracted = Salt::new(HKDF_SHA256, salt).extract(self.0.as_bytes());
        let expanded = extracted
            .expand(&[purpose.as_bytes()], HKDF_SHA256)
            .and_then(|bytes| bytes.fill(&mut key));
        expanded.expect("HKDF-SHA-256 gives 32 bytes");
        key
    }
}
