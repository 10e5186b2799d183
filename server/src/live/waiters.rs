//! Long polls, which are woken when their login changes.

use std::{
    collections::HashMap,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use tokio::sync::watch;

use crate::{events::LoginKey, system::lock};

#[derive(Default)]
pub(crate) struct Waiters {
    channels: Mutex<HashMap<LoginKey, watch::Sender<()>>>,
    released: AtomicBool,
}

impl Waiters {
    pub(crate) fn watch(&self, key: LoginKey) -> Changes<'_> {
        metrics::gauge!("crosslogin_held_requests").increment(1);
        let receiver = lock(&self.channels).entry(key).or_default().subscribe();
        Changes { waiters: self, key, receiver: Some(receiver) }
    }

    pub(super) fn wake(&self, key: LoginKey) {
        if let Some(channel) = lock(&self.channels).get(&key) {
            channel.send_replace(());
        }
    }

    pub(crate) fn release(&self) {
        self.released.store(true, Ordering::SeqCst);
        self.wake_all();
    }

    pub(super) fn wake_all(&self) {
        for channel in lock(&self.channels).values() {
            channel.send_replace(());
        }
    }

    pub(crate) fn are_released(&self) -> bool {
        self.released.load(Ordering::SeqCst)
    }
}

/// One long poll's subscription. Dropping a login's last subscription removes its map entry.
pub(crate) struct Changes<'a> {
    waiters: &'a Waiters,
    key: LoginKey,
    receiver: Option<watch::Receiver<()>>,
}

impl Changes<'_> {
    /// Waits until the login has changed since the last call.
    pub(crate) async fn next(&mut self) {
        if let Some(receiver) = &mut self.receiver {
            // The sender outlives every receiver, so this cannot fail.
            let _ = receiver.changed().await;
        }
    }
}

impl Drop for Changes<'_> {
    fn drop(&mut self) {
        metrics::gauge!("crosslogin_held_requests").decrement(1);
        let mut channels = lock(&self.waiters.channels);
        // The receiver is dropped under the lock. Otherwise two subscriptions that end together
        // could each see the other's receiver, and both leave the entry behind.
        self.receiver = None;
        if channels.get(&self.key).is_some_and(|channel| channel.is_closed()) {
            channels.remove(&self.key);
        }
    }
}

#[cfg(test)]
mod tests {
    use crosslogin_protocol::TokenHash;

    use super::*;

    #[test]
    fn the_last_request_to_leave_frees_the_entry() {
        let waiters = Waiters::default();
        let key = LoginKey::Approve(TokenHash::of("token"));
        let first = waiters.watch(key);
        let second = waiters.watch(key);
        drop(first);
        assert_eq!(lock(&waiters.channels).len(), 1);
        drop(second);
        assert!(lock(&waiters.channels).is_empty());
    }
}
