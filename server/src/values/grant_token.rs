//! The one form of a grant's codes and tokens: the id of their grant, a dot, and a secret.

use std::time::Duration;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::TokenHash;
use rand::CryptoRng;

pub(crate) const CODE_LIFETIME: Duration = Duration::from_secs(60);

/// It has neither `Debug` nor `Display`, so that it cannot reach a log.
pub(crate) struct Token {
    pub(crate) grant: String,
    pub(crate) secret: String,
}

impl Token {
    /// The code with which a new grant begins.
    pub(crate) fn first(rng: &mut impl CryptoRng) -> Self {
        // In hexadecimal, so that no token starts with a dash and is taken for a flag.
        let grant = format!("{:032x}", u128::from_le_bytes(draw(rng)));
        Self { grant, secret: secret(rng) }
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (grant, secret) = text.split_once('.')?;
        let is_id = grant.len() == 32 && grant.bytes().all(|it| it.is_ascii_hexdigit());
        is_id.then(|| Self { grant: grant.into(), secret: secret.into() })
    }

    pub(crate) fn expose(&self) -> String {
        format!("{}.{}", self.grant, self.secret)
    }

    pub(crate) fn sibling(&self, secret: String) -> Self {
        Self { grant: self.grant.clone(), secret }
    }

    pub(crate) fn hash(&self) -> TokenHash {
        TokenHash::of(&self.secret)
    }
}

/// 256 random bits as text.
pub(crate) fn secret(rng: &mut impl CryptoRng) -> String {
    BASE64.encode(draw::<32>(rng))
}

fn draw<const N: usize>(rng: &mut impl CryptoRng) -> [u8; N] {
    let mut bytes = [0; N];
    rng.fill_bytes(&mut bytes);
    bytes
}
