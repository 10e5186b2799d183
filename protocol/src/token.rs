//! The session id, the secrets that the parties hold, and their hashes (`docs/protocol.md`,
//! "Values").

use std::{fmt, str::FromStr};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use hmac::{Hmac, KeyInit, Mac};
use rand_core::CryptoRng;
use secrecy::{ExposeSecret, SecretBox, SecretString};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use crate::AddressCode;

/// A value is not 32 bytes in the protocol's encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("expected 32 bytes as 43 characters of unpadded base64url")]
pub struct EncodingError;

/// Identifies one login, and is the SHA-256 of its claim token. Anyone who sees the QR code knows
/// the session id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SessionId(Bytes32);

impl FromStr for SessionId {
    type Err = EncodingError;

    fn from_str(text: &str) -> Result<Self, EncodingError> {
        text.parse().map(Self)
    }
}

impl fmt::Display for SessionId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The browser's secret. Holding it proves that this browser started the login.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ClaimToken(Bytes32);

impl ClaimToken {
    /// Draws the token for a new login.
    pub fn random(rng: &mut impl CryptoRng) -> Self {
        Self(Bytes32::random(rng))
    }

    /// The session id of the login that this token may claim.
    pub fn session_id(&self) -> SessionId {
        SessionId(Bytes32(Sha256::digest(self.0.0).into()))
    }

    /// Derives the finalize token, so that a repeated claim gets the same token although the server
    /// stores only its hash (`docs/protocol.md`, S13, S29).
    pub(crate) fn finalize_token(&self, nonce: &Bytes32) -> FinalizeToken {
        FinalizeToken::from(derive(&self.0.0, "finalize token", nonce).to_string())
    }

    /// Derives the binding cookie, by which the verification URL recognises the claiming browser.
    pub(crate) fn binding_cookie(&self, nonce: &Bytes32) -> BrowserToken {
        BrowserToken::from(derive(&self.0.0, "mark", nonce).to_string())
    }
}

impl fmt::Debug for ClaimToken {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("ClaimToken([REDACTED])")
    }
}

macro_rules! opaque_token {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name(SecretString);

        impl $name {
            /// What a server stores in place of the token.
            pub fn hash(&self) -> TokenHash {
                TokenHash::of(self.expose())
            }

            /// The token itself, for sending. Never log it.
            pub fn expose(&self) -> &str {
                self.0.expose_secret()
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.expose().as_bytes().ct_eq(other.expose().as_bytes()).into()
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.expose().hash(state);
            }
        }

        impl From<String> for $name {
            fn from(text: String) -> Self {
                Self(text.into())
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.expose())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                String::deserialize(source).map(Self::from)
            }
        }
    };
}

opaque_token! {
    /// The app's secret, given when it has authenticated.
    ApproveToken
}

opaque_token! {
    /// The browser's secret for the finalize path, given in reply to its claim.
    FinalizeToken
}

opaque_token! {
    /// The credential of a session: the value of a cookie, or a bearer token.
    SessionToken
}

opaque_token! {
    /// The value of a remembered browser's cookie, or of a binding cookie. It identifies a browser,
    /// and logs nobody in.
    BrowserToken
}

opaque_token! {
    /// The app's secret for ending the session that it has approved. It allows nothing else.
    RemoteLogoutToken
}

impl RemoteLogoutToken {
    /// The login that the token came from, if the token names a login.
    pub fn session_id(&self) -> Option<SessionId> {
        self.expose().split_once('.')?.0.parse().ok()
    }
}

impl ApproveToken {
    pub(crate) fn random(rng: &mut impl CryptoRng) -> Self {
        Self::from(Bytes32::random(rng).to_string())
    }

    pub(crate) fn verification_code(&self, session_id: SessionId) -> AddressCode {
        AddressCode::from_random(&derive(self.expose().as_bytes(), "address", &session_id.0))
    }

    /// The token begins with the session id, by which a server finds a login that has no session yet.
    pub(crate) fn remote_logout_token(&self, session_id: SessionId) -> RemoteLogoutToken {
        let secret = derive(self.expose().as_bytes(), "remote logout", &session_id.0);
        format!("{session_id}.{secret}").into()
    }

    /// Derives the login's IPv4 token with this `index`. The token begins with the session id, by
    /// which a server finds the record.
    pub(crate) fn ipv4_token(&self, session_id: SessionId, index: usize) -> String {
        let secret = derive(self.expose().as_bytes(), &format!("ipv4 {index}"), &session_id.0);
        format!("{session_id}.{secret}")
    }
}

impl FinalizeToken {
    pub(crate) fn session_token(&self, nonce: &Bytes32) -> SessionToken {
        SessionToken::from(derive(self.expose().as_bytes(), "session token", nonce).to_string())
    }

    pub(crate) fn browser_token(&self, nonce: &Bytes32) -> BrowserToken {
        BrowserToken::from(derive(self.expose().as_bytes(), "browser token", nonce).to_string())
    }

    pub(crate) fn sealing_key(&self, nonce: &Bytes32) -> SecretBox<[u8; 32]> {
        SecretBox::new(Box::new(derive(self.expose().as_bytes(), "sealing key", nonce).0))
    }
}

/// The SHA-256 of a token. Comparison takes constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TokenHash(pub(crate) Bytes32);

impl TokenHash {
    /// Hashes a token's text. A fast hash is enough, because tokens are too long to guess.
    pub fn of(token: &str) -> Self {
        Self(Bytes32(Sha256::digest(token).into()))
    }
}

impl fmt::Display for TokenHash {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Derives a key with HMAC-SHA256. The nonce has a fixed length, so labels cannot collide.
fn derive(secret: &[u8], label: &str, nonce: &Bytes32) -> Bytes32 {
    let mac = Hmac::<Sha256>::new_from_slice(secret)
        .expect("HMAC takes a key of any length")
        .chain_update("crosslogin v1 ")
        .chain_update(label)
        .chain_update(nonce.0);
    Bytes32(mac.finalize().into_bytes().into())
}

#[derive(Clone, Copy, Eq)]
pub(crate) struct Bytes32([u8; 32]);

impl Bytes32 {
    pub(crate) fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    pub(crate) fn random(rng: &mut impl CryptoRng) -> Self {
        let mut bytes = [0; 32];
        rng.fill_bytes(&mut bytes);
        Self(bytes)
    }
}

impl From<[u8; 32]> for Bytes32 {
    fn from(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }
}

impl PartialEq for Bytes32 {
    fn eq(&self, other: &Self) -> bool {
        self.0.ct_eq(&other.0).into()
    }
}

impl std::hash::Hash for Bytes32 {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl FromStr for Bytes32 {
    type Err = EncodingError;

    fn from_str(text: &str) -> Result<Self, EncodingError> {
        let bytes = BASE64.decode(text).map_err(|_| EncodingError)?;
        bytes.try_into().map(Self).map_err(|_| EncodingError)
    }
}

impl fmt::Display for Bytes32 {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&BASE64.encode(self.0))
    }
}

impl fmt::Debug for Bytes32 {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

crate::serde_as_text!(Bytes32, "an id or token");
