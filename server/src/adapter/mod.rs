//! The server's side of the contract with an adapter, for a service that has its own accounts, login
//! and sessions (docs/adapter-contract.md).
//!
//! An adapter only reports what its framework knows, and carries out the reply. The rules are here.

pub(crate) mod connection;
pub(crate) mod records;
pub(crate) mod redeem;
mod redirect;
pub(crate) mod same_device;
pub(crate) mod stopped;
pub(crate) mod vouch;

use std::sync::Arc;

use crosslogin_protocol::{Timestamp, message::Account, text::printable};
use serde::{Serialize, de::DeserializeOwned};

pub(crate) use self::redirect::Redirect;
use crate::{
    authority::Identity, crypto::seal::Sealer, error::Error, sessions::Sessions,
    settings::Settings, sidecar::private_api::identity_of, store::Store, system::System,
};

/// In characters, of which at most four bytes each fit in an account's name.
const LONGEST_NAME: usize = 64;

/// What the handlers of the contract share.
pub(crate) struct Adapter {
    pub(crate) settings: Arc<Settings>,
    pub(crate) system: Arc<System>,
    pub(crate) store: Arc<Store>,
    pub(crate) sessions: Arc<Sessions>,
    pub(crate) sealer: Sealer,
}

impl Adapter {
    /// Encrypts `value`, so that it opens only for the same `purpose`, and only before `until`.
    fn seal(
        &self,
        purpose: &str,
        until: Timestamp,
        value: &impl Serialize,
    ) -> Result<String, Error> {
        self.sealer.seal(&format!("adapter:{purpose}"), &(until, value), &self.system.rng)
    }

    fn open<T: DeserializeOwned>(&self, purpose: &str, text: &str) -> Option<T> {
        let (until, value): (Timestamp, T) =
            self.sealer.open(&format!("adapter:{purpose}"), text)?;
        (self.system.now() < until).then_some(value)
    }
}

/// Returns the identity of one of the service's accounts. The name is only shown, so an odd name is
/// made printable, and does not lock its holder out.
fn identity(Account { id, name }: Account) -> Result<Identity, Error> {
    let name = String::from_iter(printable(name.trim()).chars().take(LONGEST_NAME));
    let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or(&id).to_owned();
    identity_of(Account { id, name })
}
