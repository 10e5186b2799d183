//! The revoked WebIdentity keys, which a service's own routes must refuse even though the key's
//! log-in has not expired.

use std::sync::{Arc, Mutex};

use crosslogin_protocol::Timestamp;

use super::{NAME, WebsiteKeys};
use crate::{
    error::Error,
    live::CACHE_LIFETIME,
    store::{RevokedCredentials, Store},
    system::{System, lock},
};

/// A cache of the revoked keys, which is as fresh as the session cache.
#[derive(Default)]
pub(crate) struct RevokedKeys(Mutex<Option<Snapshot>>);

#[derive(Clone)]
struct Snapshot {
    revoked: Arc<RevokedCredentials>,
    /// The number of the latest revocation that this snapshot includes.
    revision: i64,
    checked_at: Timestamp,
    invalidations: u64,
}

impl RevokedKeys {
    pub(crate) async fn current(
        &self,
        store: &Store,
        keys: &WebsiteKeys,
        system: &System,
    ) -> Result<Arc<RevokedCredentials>, Error> {
        let snapshot = lock(&self.0).clone();
        let now = system.monotonic.now();
        let invalidations = store.live.sessions.invalidations();
        let fresh = |snapshot: &&Snapshot| {
            snapshot.invalidations == invalidations
                && (snapshot.checked_at..snapshot.checked_at + CACHE_LIFETIME).contains(&now)
        };
        if let Some(snapshot) = snapshot.as_ref().filter(fresh) {
            return Ok(snapshot.revoked.clone());
        }
        let revision = store.read().revision().await?;
        let revoked = match snapshot.as_ref().filter(|snapshot| snapshot.revision == revision) {
            Some(snapshot) => snapshot.revoked.clone(),
            None => {
                let revoked = store.read().revoked_credentials(NAME).await?;
                // A revoked credential may be stored under a website key that this node has not
                // loaded.
                keys.refresh(store, &system.rng).await?;
                Arc::new(revoked)
            }
        };
        *lock(&self.0) =
            Some(Snapshot { revoked: revoked.clone(), revision, checked_at: now, invalidations });
        Ok(revoked)
    }
}
