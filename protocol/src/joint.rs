//! The joint credential: a key pair and a password that authenticate only together
//! (`docs/methods.md`, "Joint credential").
//!
//! The procedure is the subject of US patent 9,887,989, which is why it is behind a Cargo feature.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use hkdf::Hkdf;
use hmac::{Hmac, KeyInit, Mac};
use p256::{
    Scalar,
    ecdsa::{
        Signature, SigningKey, VerifyingKey,
        signature::{Signer, Verifier},
    },
};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::{Origin, TokenHash, token::Bytes32};

/// The private key and secret salt that an authenticator stores. The password is not stored.
#[derive(Clone, Serialize, Deserialize)]
pub struct JointKey {
    private_key: Bytes32,
    salt: Bytes32,
}

/// A response to a challenge. The server learns the public key only from this response, and stores
/// none of its fields.
#[derive(Clone, Serialize, Deserialize)]
pub struct JointProof {
    public_key: String,
    salted_password: Bytes32,
    signature: String,
}

impl JointKey {
    /// Derives the key and salt from a seed with HKDF. The same seed gives the same credential on
    /// every device.
    pub fn grow(seed: &[u8; 32]) -> Self {
        let mut stream = [0; 40 + 32];
        let expander = Hkdf::<Sha256>::from_prk(seed).expect("the seed is as long as the hash");
        expander.expand(b"crosslogin v1 joint", &mut stream).expect("72 bytes is little");
        let (number, salt) = stream.split_last_chunk::<32>().expect("the stream is longer");
        // The number has 64 bits more than the group order, so the bias of reducing it is
        // negligible.
        let reduce =
            |sum: Scalar, &byte: &u8| sum * Scalar::from(256_u64) + Scalar::from(u64::from(byte));
        let private_key: [u8; 32] = number.iter().fold(Scalar::ZERO, reduce).to_bytes().into();
        Self { private_key: private_key.into(), salt: (*salt).into() }
    }

    /// Signs a challenge for `origin`. Returns `None` only if the stored key is damaged.
    pub fn prove(&self, password: &str, origin: &Origin, challenge: &str) -> Option<JointProof> {
        let key = SigningKey::from_slice(self.private_key.as_bytes()).ok()?;
        let signature: Signature = key.sign(signed_message(origin, challenge).as_bytes());
        let salted =
            Hmac::<Sha256>::new_from_slice(self.salt.as_bytes()).ok()?.chain_update(password);
        Some(JointProof {
            public_key: BASE64.encode(key.verifying_key().to_sec1_point(true)),
            salted_password: <[u8; 32]>::from(salted.finalize().into_bytes()).into(),
            signature: BASE64.encode(signature.to_bytes()),
        })
    }
}

impl JointProof {
    /// Returns the hash of the public key and the salted password, if the signature is valid for
    /// this origin and challenge.
    pub fn joint_hash(&self, origin: &Origin, challenge: &str) -> Option<TokenHash> {
        let key = VerifyingKey::from_sec1_bytes(&BASE64.decode(&self.public_key).ok()?).ok()?;
        let signature = Signature::from_slice(&BASE64.decode(&self.signature).ok()?).ok()?;
        key.verify(signed_message(origin, challenge).as_bytes(), &signature).ok()?;
        let hash = Sha256::new()
            .chain_update(key.to_sec1_point(true))
            .chain_update(self.salted_password.as_bytes());
        Some(TokenHash(<[u8; 32]>::from(hash.finalize()).into()))
    }
}

fn signed_message(origin: &Origin, challenge: &str) -> String {
    format!("crosslogin v1 joint\0{origin}\0{challenge}")
}
