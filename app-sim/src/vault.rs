//! What the app keeps in `vault.json`. Byte strings are base64url.

use crosslogin_protocol::{
    Origin, SessionId,
    pairing::Pairing,
    remote_logout::RemoteLogout,
    webidentity::{Node, SharedKey},
};
use crosslogin_sim_kit::Contents;
use passkey_types::Bytes;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Error, Method, Phone};

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Vault {
    /// Oldest first.
    pub(crate) accounts: Vec<Entry>,
    pub(crate) pairings: Vec<Pairing>,
    /// Until when a borrowed computer is allowed, in Unix seconds.
    pub(crate) borrowing_until: u64,
    /// The login that used the exception for a borrowed computer, and until when that login may be
    /// retried.
    #[serde(default)]
    pub(crate) borrowed: Option<(SessionId, u64)>,
    /// WebIdentity's browser key.
    pub(crate) browser_key: Option<Node>,
    /// Oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) approved_browsers: Vec<ApprovedBrowser>,
}

impl Contents for Vault {
    const NAME: &str = "vault";
    const VERSION: u64 = 1;
}

/// A browser that this app has let in, and can log out.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ApprovedBrowser {
    pub(crate) origin: Origin,
    pub(crate) description: String,
    pub(crate) remote_logout: RemoteLogout,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// A random id, to find this entry again after another program has changed the vault.
    pub(crate) id: String,
    pub(crate) origin: Origin,
    pub(crate) name: String,
    pub(crate) pairing_token: Option<String>,
    pub(crate) secret: Secret,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Secret {
    Passkey(StoredPasskey),
    Password(String),
    WebIdentity(StoredIdentity),
    /// The key is left unparsed, so that a build without the feature preserves it.
    Joint(Value),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct StoredPasskey {
    pub(crate) rp_id: String,
    pub(crate) credential_id: Bytes,
    pub(crate) user_handle: Bytes,
    /// A COSE key.
    pub(crate) private_key: Bytes,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct StoredIdentity {
    /// The browser key that this site knows, which is an older key until a reset has reached the
    /// site.
    pub(crate) key: Node,
    /// The current log-ins, each with its LID: at the login path, and at the service's own routes.
    pub(crate) log_ins: [Option<(String, SharedKey)>; 2],
    /// The last `Date` that was signed, in Unix seconds. The login path accepts each date only
    /// once.
    pub(crate) last_date: u64,
}

impl Entry {
    pub(crate) fn new(origin: &Origin, name: &str, secret: Secret) -> Self {
        let id = crate::methods::random_text();
        Self { id, origin: origin.clone(), name: name.into(), pairing_token: None, secret }
    }

    pub(crate) fn method(&self) -> Method {
        match self.secret {
            Secret::Passkey(_) => Method::Passkey,
            Secret::Password(_) => Method::Password,
            Secret::WebIdentity(_) => Method::WebIdentity,
            Secret::Joint(_) => Method::Joint,
        }
    }
}

impl Phone {
    /// Adds the entry, or replaces the entry that has the same id.
    pub(crate) fn save_entry(&self, entry: &Entry) -> Result<(), Error> {
        Ok(self.vault.change(|vault| {
            match vault.accounts.iter_mut().find(|stored| stored.id == entry.id) {
                Some(stored) => *stored = entry.clone(),
                None => vault.accounts.push(entry.clone()),
            }
        })?)
    }

    /// Reads the entry from the vault again, since a failed attempt may have changed it.
    pub(crate) fn reload_entry(&self, entry: &Entry) -> Result<Entry, Error> {
        let stored = self.vault.read()?.accounts.into_iter().find(|stored| stored.id == entry.id);
        Ok(stored.unwrap_or_else(|| entry.clone()))
    }
}
