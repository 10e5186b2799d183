//! Signing and verifying ID tokens, and signing logout tokens. Both are JWTs in the JWS compact
//! serialization. The only algorithm is RS256.
//!
//! This module calls aws-lc-rs directly. The `jsonwebtoken` crate would parse the key for each
//! token, and panics in a service that has also enabled the crate's other backend.

use std::{collections::HashMap, sync::Arc, time::Duration};

use aws_lc_rs::{
    encoding::AsDer,
    rand::SystemRandom,
    rsa::{KeyPair, KeySize, PublicKeyComponents},
    signature::{KeyPair as _, RSA_PKCS1_2048_8192_SHA256, RSA_PKCS1_SHA256, UnparsedPublicKey},
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::rules::{IdToken, KEY_LEAD_TIME, LogoutToken, Schedule};
use crate::{
    error::Error,
    settings::BuildError,
    store::{KeyProtection, Store, Transaction},
    system::lock,
};

/// The start time of a key that signs at once, whatever a node's clock says.
const ALWAYS: Timestamp = Timestamp::from_millis(0);
/// The `typ` of an ID token.
const ID_TOKEN: &str = "JWT";
const WITHDRAWN: &str = "a signing key was withdrawn just now";

/// The signing keys. Only the parsed keys are cached. The list of keys is read from the database
/// for each use, so every node follows a rotation at once.
#[derive(Default)]
pub(crate) struct SigningKeys {
    parsed: std::sync::Mutex<HashMap<String, Arc<Key>>>,
    first_key_lock: tokio::sync::Mutex<()>,
}

pub(super) struct Key {
    id: String,
    pair: KeyPair,
}

/// A public RSA key as a JWK (RFC 7517, section 4; RFC 7518, section 6.3.1).
#[derive(Serialize, utoipa::ToSchema)]
pub(super) struct Jwk {
    kty: &'static str,
    #[serde(rename = "use")]
    usage: &'static str,
    alg: &'static str,
    kid: String,
    n: String,
    e: String,
}

/// The JOSE header of a token (RFC 7515, section 4).
#[derive(Serialize)]
struct Header<'a> {
    alg: &'static str,
    typ: &'static str,
    kid: &'a str,
}

impl SigningKeys {
    /// Adds a new key, and returns the time until that key signs. If the old keys have `leaked`,
    /// they are deleted and the new key signs at once.
    pub(crate) async fn rotate(
        store: &Store,
        leaked: bool,
        now: Timestamp,
    ) -> Result<Duration, Error> {
        let key = Key::generate().await?;
        let mut transaction = store.begin_on_signing_keys().await?;
        let protection = store.key_protection(&mut transaction.read()).await?;
        if leaked {
            transaction.delete_signing_keys().await?;
        }
        match protection {
            // This program could store a key only unencrypted, or unreadable to the servers. They
            // make the next key themselves.
            KeyProtection::Locked(_) if leaked => {
                return transaction.commit().await.map(|()| Duration::ZERO);
            }
            KeyProtection::Locked(remedy) => {
                return Err(Error::invalid(format!("No key was made: {remedy}.")));
            }
            KeyProtection::Unencrypted | KeyProtection::Pending | KeyProtection::Encrypted => {}
        }
        let is_first = transaction.read().signing_keys().await?.is_empty();
        let wait = if is_first { Duration::ZERO } else { KEY_LEAD_TIME };
        key.save(&mut transaction, if is_first { ALWAYS } else { now + wait }).await?;
        transaction.commit().await.map(|()| wait)
    }

    /// Checks at start that the stored keys can be read, and encrypts those that should be.
    pub(crate) async fn protect(store: &Store) -> Result<(), BuildError> {
        let protect = async {
            let protection = store.key_protection(&mut store.read()).await?;
            if protection != KeyProtection::Pending {
                return Ok(protection);
            }
            // Another node may be starting with another key.
            let mut transaction = store.begin_on_signing_keys().await?;
            let protection = store.key_protection(&mut transaction.read()).await?;
            if protection == KeyProtection::Pending && transaction.encrypt_signing_keys().await? {
                tracing::warn!(
                    "the signing keys are encrypted from now on, but earlier backups and the database's \
                     free space still have them. `crosslogin rotate-signing-key --leaked` replaces them"
                );
            }
            transaction.commit().await.map(|()| protection)
        };
        match protect.await.map_err(BuildError::database)? {
            KeyProtection::Locked(remedy) => Err(BuildError::setting("encryption key", remedy)),
            _ => Ok(()),
        }
    }

    pub(super) async fn signer(&self, store: &Store, now: Timestamp) -> Result<Arc<Key>, Error> {
        let schedule = self.schedule(store).await?;
        self.key(store, schedule.signer(now).ok_or_else(|| Error::internal(WITHDRAWN))?).await
    }

    /// Returns the public keys for the JWK Set.
    pub(super) async fn published(&self, store: &Store, now: Timestamp) -> Result<Vec<Jwk>, Error> {
        let schedule = self.schedule(store).await?;
        let mut keys = Vec::new();
        for id in schedule.published(now) {
            keys.push(self.key(store, id).await?.public());
        }
        Ok(keys)
    }

    /// Returns an ID token's claims if one of the stored keys signed it. The header's `alg` is ignored,
    /// which prevents algorithm confusion. Expiry is not checked.
    pub(super) async fn verified<Claims: DeserializeOwned>(
        &self,
        store: &Store,
        token: &str,
    ) -> Result<Option<Claims>, Error> {
        let schedule = Schedule(store.read().signing_keys().await?);
        let header = token.split('.').next().and_then(decoded::<Value>).unwrap_or_default();
        match header["kid"].as_str().filter(|id| schedule.has(id) && header["typ"] == ID_TOKEN) {
            Some(id) => Ok(self.key(store, id).await?.verify(token)),
            None => Ok(None),
        }
    }

    /// Returns the rotation schedule. The first key is generated here, on first use, so that the
    /// server's start does not wait for RSA key generation.
    async fn schedule(&self, store: &Store) -> Result<Schedule, Error> {
        let keys = store.read().signing_keys().await?;
        if !keys.is_empty() {
            return Ok(Schedule(keys));
        }
        let _guard = self.first_key_lock.lock().await;
        if store.read().signing_keys().await?.is_empty() {
            let key = Key::generate().await?;
            let mut transaction = store.begin_on_signing_keys().await?;
            // Another node may have stored a first key in the meantime.
            if transaction.read().signing_keys().await?.is_empty() {
                key.save(&mut transaction, ALWAYS).await?;
            }
            transaction.commit().await?;
        }
        store.read().signing_keys().await.map(Schedule)
    }

    async fn key(&self, store: &Store, id: &str) -> Result<Arc<Key>, Error> {
        if let Some(key) = lock(&self.parsed).get(id) {
            return Ok(key.clone());
        }
        let private = store.private_key(id).await?.ok_or_else(|| Error::internal(WITHDRAWN))?;
        let key = Key { id: id.into(), pair: KeyPair::from_pkcs8(&BASE64.decode(private)?)? };
        Ok(lock(&self.parsed).entry(id.into()).or_insert(key.into()).clone())
    }
}

impl Key {
    pub(super) fn sign(&self, claims: &IdToken) -> Result<String, Error> {
        self.sign_as(ID_TOKEN, claims)
    }

    pub(super) fn sign_logout(&self, claims: &LogoutToken) -> Result<String, Error> {
        self.sign_as("logout+jwt", claims)
    }

    fn sign_as(&self, typ: &'static str, claims: &impl Serialize) -> Result<String, Error> {
        let header = Header { alg: "RS256", typ, kid: &self.id };
        let parts = [serde_json::to_vec(&header)?, serde_json::to_vec(claims)?];
        let message = parts.map(|part| BASE64.encode(part)).join(".");
        let mut signature = vec![0; self.pair.public_modulus_len()];
        self.pair.sign(
            &RSA_PKCS1_SHA256,
            &SystemRandom::new(),
            message.as_bytes(),
            &mut signature,
        )?;
        Ok(format!("{message}.{}", BASE64.encode(signature)))
    }

    fn verify<Claims: DeserializeOwned>(&self, token: &str) -> Option<Claims> {
        let (message, signature) = token.rsplit_once('.')?;
        let public = UnparsedPublicKey::new(&RSA_PKCS1_2048_8192_SHA256, self.pair.public_key());
        public.verify(message.as_bytes(), &BASE64.decode(signature).ok()?).ok()?;
        decoded(message.split_once('.')?.1)
    }

    fn public(&self) -> Jwk {
        let PublicKeyComponents::<Vec<u8>> { n, e } = self.pair.public_key().into();
        let n = BASE64.encode(n);
        let e = BASE64.encode(e);
        Jwk { kty: "RSA", usage: "sig", alg: "RS256", kid: self.id.clone(), n, e }
    }

    async fn generate() -> Result<Self, Error> {
        let pair = tokio::task::spawn_blocking(|| KeyPair::generate(KeySize::Rsa2048)).await??;
        Ok(Self { id: TokenHash::of(&BASE64.encode(pair.public_key())).to_string(), pair })
    }

    async fn save(&self, transaction: &mut Transaction<'_>, from: Timestamp) -> Result<(), Error> {
        let private = BASE64.encode(self.pair.as_der()?.as_ref());
        transaction.insert_signing_key(&self.id, &private, from).await
    }
}

fn decoded<T: DeserializeOwned>(part: &str) -> Option<T> {
    serde_json::from_slice(&BASE64.decode(part).ok()?).ok()
}
