//! The format that all of a grant's codes and tokens share: the grant's id, a dot, and a secret.

use std::time::Duration;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::TokenHash;
use rand::CryptoRng;

/// How long an authorization code or a sign-on code can be exchanged.
pub(crate) const CODE_LIFETIME: Duration = Duration::from_secs(60);

/// A code or token of a grant. The type has neither `Debug` nor `Display`, so that the secret
/// cannot reach a log by accident.
pub(crate) struct Token {
    pub(crate) grant: String,
    pub(crate) secret: String,
}

impl Token {
    /// Returns the first code of a new grant, with a new grant id.
    pub(crate) fn first(rng: &mut impl CryptoRng) -> Self {
        // The id is hexadecimal, so that no token starts with a dash and is mistaken for a
        // command-line flag.
        let grant = format!("{:032x}", u128::from_le_bytes(random_bytes(rng)));
        Self { grant, secret: secret(rng) }
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (grant, secret) = text.split_once('.')?;
        let is_id = grant.len() == 32 && grant.bytes().all(|byte| byte.is_ascii_hexdigit());
        is_id.then(|| Self { grant: grant.into(), secret: secret.into() })
    }

    /// Returns the text that is sent to the client, including the secret.
    pub(crate) fn expose(&self) -> String {
        format!("{}.{}", self.grant, self.secret)
    }

    /// Returns another token of the same grant.
    pub(crate) fn sibling(&self, secret: String) -> Self {
        Self { grant: self.grant.clone(), secret }
    }

    pub(crate) fn hash(&self) -> TokenHash {
        TokenHash::of(&self.secret)
    }
}

/// Returns 256 random bits in base64url.
pub(crate) fn secret(rng: &mut impl CryptoRng) -> String {
    BASE64.encode(random_bytes::<32>(rng))
}

fn random_bytes<const N: usize>(rng: &mut impl CryptoRng) -> [u8; N] {
    let mut bytes = [0; N];
    rng.fill_bytes(&mut bytes);
    bytes
}
