//! Deleting what has run out. Every reader checks the time itself, so this only frees space.

use std::{sync::Arc, time::Duration};

use crate::Core;

const INTERVAL: Duration = Duration::from_secs(30);

/// Runs until the service is dropped.
pub(crate) fn keep_purging(core: &Arc<Core>) {
    let (clock, core) = (core.clock.clone(), Arc::downgrade(core));
    let mut next = clock.now() + INTERVAL;
    tokio::spawn(async move {
        loop {
            clock.sleep_until(next).await;
            let Some(core) = core.upgrade() else { return };
            let now = clock.now();
            next = now + INTERVAL;
            if let Err(error) = core.store.purge(now, core.settings.session_lifetime).await {
                tracing::warn!(%error, "purging failed, and will be tried again");
            }
            core.limits.forget_the_idle();
            core.guesses.forget_the_paid(now);
            // For a key that the operator has added since.
            if !core.website_keys.cached().is_empty() {
                let _ = core.website_keys.refresh(&core.store, &core.rng).await;
            }
        }
    });
}
