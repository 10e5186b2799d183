//! The website keys. Each has its place in the list for an id, and none is ever dropped.

use std::sync::{Arc, Mutex};

use crosslogin_protocol::webidentity::Node;

use crate::{
    error::Error,
    store::Store,
    system::{SharedRng, lock},
};

const SETTING: &str = "webidentity_key";

/// A copy in memory, so that a request can be checked without the database.
#[derive(Default)]
pub(crate) struct WebsiteKeys(Mutex<Arc<[Node]>>);

impl WebsiteKeys {
    /// Oldest first. Empty while the method is off.
    pub(crate) fn cached(&self) -> Arc<[Node]> {
        lock(&self.0).clone()
    }

    /// Picks up keys that were added since, and makes the first if there is none.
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
        // Another refresh may have overtaken this one.
        if keys.len() > cached.len() {
            *cached = keys.into();
        }
        Ok(cached.clone())
    }

    /// Gives the new key's id.
    pub(crate) async fn rotate(store: &Store, rng: &SharedRng) -> Result<usize, Error> {
        let kid = Self::default().refresh(store, rng).await?.len() + 1;
        store.setting_or(&name(kid), &rng.token()).await.map(|_| kid)
    }
}

fn name(kid: usize) -> String {
    format!("{SETTING} {kid}")
}
