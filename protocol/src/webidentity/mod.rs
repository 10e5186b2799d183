//! WebIdentity's tree of MACs, and its headers. The names are the scheme's own, and
//! `docs/methods.md` describes the scheme. Each edge is HMAC-SHA256, keyed with the node on its
//! left, over its label. A LID is the date of a log-in.
//!
//! ```text
//! browser key ─domain─ UWK ─"AUID"─ AUID      website key ─AUID─ WUK ─AUID─ UID
//!                       └─LID─ LIP ─AUID─ LIV                     └─LID─ LISK ─Date─ TOTP
//! ```

mod header;

use std::{fmt, str::FromStr};

use hmac::{Hmac, KeyInit, Mac};
use rand_core::CryptoRng;
use sha2::Sha256;

pub use self::header::{Authorization, Challenge, HeaderError, SharedKey};
use crate::{EncodingError, token::Bytes32};

/// Seconds by which a request's date may differ from the server's clock.
pub const WINDOW: u64 = 60;
/// Seconds for which a log-in lasts.
pub const LOG_IN_LIFETIME: u64 = 3600;

/// A key or a MAC anywhere in the tree. Comparison takes constant time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node(Bytes32);

impl Node {
    /// A new browser key or website key.
    pub fn random(rng: &mut impl CryptoRng) -> Self {
        Self(Bytes32::random(rng))
    }

    /// Derives the child node for a text: a domain, `AUID`, or a date.
    pub fn of_text(&self, text: &str) -> Self {
        self.mac(text.as_bytes())
    }

    /// Derives the child node for another node, which is always an AUID.
    pub fn of(&self, auid: &Self) -> Self {
        self.mac(auid.0.as_bytes())
    }

    fn mac(&self, message: &[u8]) -> Self {
        let mac = Hmac::<Sha256>::new_from_slice(self.0.as_bytes()).expect("HMAC takes any key");
        Self(<[u8; 32]>::from(mac.chain_update(message).finalize().into_bytes()).into())
    }
}

impl FromStr for Node {
    type Err = EncodingError;

    fn from_str(text: &str) -> Result<Self, EncodingError> {
        text.parse().map(Self)
    }
}

impl fmt::Display for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Node([REDACTED])")
    }
}

crate::serde_as_text!(Node, "a key");
