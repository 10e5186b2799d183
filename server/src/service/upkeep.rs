//! Periodically deletes expired data. Every reader checks expiry itself, so the purge only frees
//! space, and tells applications of the grants that have expired.

use std::{sync::Arc, time::Duration};

use crosslogin_protocol::Timestamp;

use crate::{error::Error, routes::parts::Parts, sessions::redemption};

const INTERVAL: Duration = Duration::from_secs(30);

/// Starts a task that purges until the service is closed or dropped.
pub(crate) fn keep_purging(parts: &Arc<Parts>) {
    let clock = parts.system.monotonic.clone();
    let parts = Arc::downgrade(parts);
    let mut next = clock.now() + INTERVAL;
    let mut is_behind = false;
    tokio::spawn(async move {
        loop {
            if !is_behind {
                clock.sleep_until(next).await;
            }
            let Some(parts) = parts.upgrade().filter(|parts| !parts.store.is_closed()) else {
                return;
            };
            let now = clock.now();
            next = now + INTERVAL;
            parts.limits.forget_idle_keys();
            parts.methods.guesses.forget_expired(now);
            // Loads any website key that the operator has added since the last round.
            if !parts.website_keys.cached().is_empty() {
                let _ = parts.website_keys.refresh(&parts.store, &parts.system.rng).await;
            }
            // A command's audit lines are logged when its notice arrives. This retries if that
            // failed.
            parts.store.log_queued_lines().await;
            is_behind = purge(&parts).await.unwrap_or_else(|error| {
                tracing::warn!(%error, "purging failed, and will be tried again");
                false
            });
        }
    });
}

/// Returns whether rows are left for another round.
async fn purge(parts: &Parts) -> Result<bool, Error> {
    let now = parts.system.now();
    let mut is_behind = parts.store.purge(now, &parts.settings.lifetimes).await?;
    if parts.settings.adapter {
        let lifetime = i64::try_from(redemption::LIFETIME.as_millis())?;
        let made_before = Timestamp::from_millis(now.millis() - lifetime);
        is_behind |= parts.store.purge_unredeemed(made_before).await?;
    }
    Ok(is_behind)
}
