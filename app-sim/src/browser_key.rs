//! Managing WebIdentity's browser key, and using the key outside a cross-device login.

use argon2::Argon2;
use chacha20poly1305::{KeyInit, XChaCha20Poly1305, aead::Aead};
use crosslogin_protocol::{Origin, SameOriginPath, exchange::Answer, webidentity::Node};
use passkey_types::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{
    Error, Method, Phone,
    methods::{
        Exchange, random_bytes,
        webidentity::{Endpoint, IdentityClient},
    },
    register::unused_session_id,
    vault::{Entry, Secret, StoredIdentity},
};

/// An encrypted browser key. Version 1 is Argon2id with its crate's default costs (19 MiB, 2
/// passes), then XChaCha20-Poly1305.
#[derive(Serialize, Deserialize)]
struct Export {
    webidentity_export: u32,
    salt: Bytes,
    nonce: Bytes,
    key: Bytes,
}

impl Phone {
    /// Fetches a page of a service that checks WebIdentity itself, signing up there if need be.
    pub async fn fetch(&self, origin: &Origin, path: &SameOriginPath) -> Result<String, Error> {
        let site = self.site(origin)?;
        let entry = self.identity_at(origin)?;
        let exchange =
            Exchange { phone: self, site: &site, origin, path, common: json!({}), password: None };
        let attempt = || async {
            match IdentityClient::open(&exchange, Endpoint::Service).await?.request(&entry).await? {
                Answer::Reply { status: 200, body, .. } => {
                    Ok(String::from_utf8_lossy(&body).into_owned())
                }
                other => Ok(other.read()?),
            }
        };
        exchange.with_retries(attempt, || ()).await
    }

    /// Forgets the WebIdentity log-ins at `origin`. The browser key can log in again.
    pub fn log_out(&self, origin: &Origin) -> Result<(), Error> {
        Ok(self.vault.change(|vault| {
            for entry in vault.accounts.iter_mut().filter(|entry| entry.origin == *origin) {
                if let Secret::WebIdentity(identity) = &mut entry.secret {
                    identity.log_ins = Default::default();
                }
            }
        })?)
    }

    /// Returns the browser key as JSON, encrypted under `passphrase`.
    pub fn export_browser_key(&self, passphrase: &str) -> Result<String, Error> {
        let salt = random_bytes::<16>();
        let nonce = random_bytes::<24>();
        let text = self.browser_key()?.to_string();
        let sealed = cipher(passphrase, &salt)
            .and_then(|cipher| cipher.encrypt(&nonce.into(), text.as_bytes()).ok());
        let key = sealed.ok_or(Error::BadExport)?.into();
        Ok(json!(Export {
            webidentity_export: 1,
            salt: salt.to_vec().into(),
            nonce: nonce.to_vec().into(),
            key
        })
        .to_string())
    }

    /// Makes an exported key the browser key. Accounts that were made with another key keep that
    /// key.
    pub fn import_browser_key(&self, export: &str, passphrase: &str) -> Result<(), Error> {
        let open = || {
            let export: Export =
                serde_json::from_str(export.trim_start_matches('\u{feff}')).ok()?;
            let nonce = <[u8; 24]>::try_from(&export.nonce[..])
                .ok()
                .filter(|_| export.webidentity_export == 1)?;
            let text =
                cipher(passphrase, &export.salt)?.decrypt(&nonce.into(), &export.key[..]).ok()?;
            String::from_utf8(text).ok()?.parse::<Node>().ok()
        };
        let key = open().ok_or(Error::BadExport)?;
        Ok(self.vault.change(|vault| vault.browser_key = Some(key))?)
    }

    /// Moves every site to a new browser key, and returns the outcome for each site. If an earlier
    /// reset missed some sites, this finishes that reset instead.
    pub async fn reset_browser_key(&self) -> Result<Vec<(Origin, Result<(), Error>)>, Error> {
        let has_older_key = |entry: &Entry, key: Node| matches!(&entry.secret, Secret::WebIdentity(identity) if identity.key != key);
        let mut key = self.browser_key()?;
        if !self.vault.read()?.accounts.iter().any(|entry| has_older_key(entry, key)) {
            key = Node::random(&mut crosslogin_sim_kit::rng());
            self.vault.change(|vault| vault.browser_key = Some(key))?;
        }
        let mut outcomes = Vec::new();
        for entry in
            self.vault.read()?.accounts.into_iter().filter(|entry| has_older_key(entry, key))
        {
            outcomes.push((entry.origin.clone(), self.move_to(key, entry).await));
        }
        Ok(outcomes)
    }

    async fn move_to(&self, new: Node, mut entry: Entry) -> Result<(), Error> {
        let origin = &entry.origin.clone();
        let site = self.site(&entry.origin)?;
        let file = site.discover(|| ()).await?.ok_or(Error::NoSignup)?;
        let common =
            json!({"session_id": unused_session_id(), "method": Method::WebIdentity.name()});
        let exchange = Exchange {
            phone: self,
            site: &site,
            origin,
            path: &file.paths.login,
            common,
            password: None,
        };
        let Secret::WebIdentity(StoredIdentity { key: old, .. }) = entry.secret else {
            return Ok(());
        };
        let log_in = async |key, to| {
            let attempt = || async {
                IdentityClient::open(&exchange, Endpoint::LoginPath)
                    .await?
                    .log_in(key, to, true)
                    .await
            };
            exchange.with_retries(attempt, || ()).await
        };
        if let Err(error) = log_in(&old, Some(&new)).await {
            // An earlier attempt may have moved the account, and lost the reply.
            log_in(&new, None).await.map_err(|_| error)?;
        }
        entry.secret = Secret::WebIdentity(StoredIdentity {
            key: new,
            log_ins: Default::default(),
            last_date: 0,
        });
        self.save_entry(&entry)
    }

    /// Returns the vault's entry for `origin`, or a new entry that is not saved yet.
    pub(crate) fn identity_at(&self, origin: &Origin) -> Result<Entry, Error> {
        let own = |entry: &Entry| entry.origin == *origin && entry.method() == Method::WebIdentity;
        if let Some(entry) = self.vault.read()?.accounts.into_iter().rfind(own) {
            return Ok(entry);
        }
        self.new_identity_at(origin)
    }

    pub(crate) fn new_identity_at(&self, origin: &Origin) -> Result<Entry, Error> {
        let identity =
            StoredIdentity { key: self.browser_key()?, log_ins: Default::default(), last_date: 0 };
        Ok(Entry::new(origin, "your WebIdentity", Secret::WebIdentity(identity)))
    }

    fn browser_key(&self) -> Result<Node, Error> {
        let fresh = || Node::random(&mut crosslogin_sim_kit::rng());
        Ok(self.vault.change(|vault| *vault.browser_key.get_or_insert_with(fresh))?)
    }
}

fn cipher(passphrase: &str, salt: &[u8]) -> Option<XChaCha20Poly1305> {
    let mut key = [0; 32];
    Argon2::default().hash_password_into(passphrase.as_bytes(), salt, &mut key).ok()?;
    Some(XChaCha20Poly1305::new(&key.into()))
}
