//! Reads the provider's signed tokens, in the JWS compact serialization (RFC 7515, section 7.1).

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use openidconnect::{
    JsonWebKey, JsonWebKeyId,
    core::{CoreJsonWebKeySet, CoreJwsSigningAlgorithm, CoreJwsSigningAlgorithm::*},
};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

/// Only algorithms with a public key: the client secret must not be enough to sign a token.
pub(crate) const ALGORITHMS: [CoreJwsSigningAlgorithm; 9] = [
    RsaSsaPkcs1V15Sha256,
    RsaSsaPkcs1V15Sha384,
    RsaSsaPkcs1V15Sha512,
    RsaSsaPssSha256,
    RsaSsaPssSha384,
    RsaSsaPssSha512,
    EcdsaP256Sha256,
    EcdsaP384Sha384,
    EdDsa,
];

/// A token whose signature has not been checked.
pub(super) struct Jws<'a> {
    header: Header,
    /// The header and the payload, as they were signed.
    pub(super) signing_input: &'a str,
    signature: Vec<u8>,
    pub(super) claims: Value,
}

#[derive(Deserialize)]
struct Header {
    alg: CoreJwsSigningAlgorithm,
    kid: Option<JsonWebKeyId>,
    crit: Option<Value>,
}

impl<'a> Jws<'a> {
    /// Refuses another algorithm than the [`ALGORITHMS`], and any critical extension.
    pub(super) fn parse(token: &'a str) -> Option<Self> {
        let (signing_input, signature) = token.rsplit_once('.')?;
        let (header, claims) = signing_input.split_once('.')?;
        let header = decoded::<Header>(header)
            .filter(|header| ALGORITHMS.contains(&header.alg) && header.crit.is_none())?;
        let signature = BASE64.decode(signature).ok()?;
        Some(Self { header, signing_input, signature, claims: decoded(claims)? })
    }

    /// The library refuses a key whose type, use or algorithm does not fit.
    pub(super) fn is_signed_by(&self, keys: &CoreJsonWebKeySet) -> bool {
        let Header { alg, kid, .. } = &self.header;
        let message = self.signing_input.as_bytes();
        let mut named =
            keys.keys().iter().filter(|key| kid.is_none() || key.key_id() == kid.as_ref());
        named.any(|key| key.verify_signature(alg, message, &self.signature).is_ok())
    }
}

fn decoded<T: DeserializeOwned>(part: &str) -> Option<T> {
    serde_json::from_slice(&BASE64.decode(part).ok()?).ok()
}
