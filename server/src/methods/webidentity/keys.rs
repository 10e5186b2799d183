//! WebIdentity's website keys. A key's id is its position in the list, and no key is ever removed.

use std::sync::{Arc, Mutex};

use crosslogin_protocol::webidentity::Node;

use crate::{
    error::Error,
    store::Store,
    system::{SharedRng, lock},
};

const SETTING: &str = "webidentity_key";

/// A cache of the keys, so that a request can be checked without the database.
#[derive(Default)]
pub(crate) struct WebsiteKeys(Mutex<Arc<[Node]>>);

impl WebsiteKeys {
    /// Returns the keys, oldest first. The list is empty if the method is disabled.
    pub(crate) fn cached(&self) -> Arc<[Node]> {
        lock(&self.0).clone()
    }

    /// Loads the keys that were added since the last call, and creates the first key if none
    /// exists.
    pub(crate) async fn refresh(
        &self,
        store: &Store,
        rng: &SharedRng,
    ) -> Result<Arc<[Node]>, Error> {
        let mut keys = self.cached().to_vec();
        if keys.is_empty() {
            keys.push(store.setting_or(&name(1), &rng.token()).await?.parse()?);
        }
        while let Some(key) = store.setting(&name(keys.len() + 1)).await? {
            keys.push(key.parse()?);
        }
        let mut cached = lock(&self.0);
        // A concurrent refresh may have loaded more keys already.
        if keys.len() > cached.len() {
            *cached = keys.into();
        }
        Ok(cached.clone())
    }

    /// Adds a website key, and returns its id.
    pub(crate) async fn rotate(store: &Store, rng: &SharedRng) -> Result<usize, Error> {
        let kid = Self::default().refresh(store, rng).await?.len() + 1;
        store.setting_or(&name(kid), &rng.token()).await.map(|_| kid)
    }
}

fn name(kid: usize) -> String {
    format!("{SETTING} {kid}")
}
