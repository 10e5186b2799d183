//! A queue for each key, so that many waiters with one key take few places in a shared queue.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, Weak},
};

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::system::lock;

/// For each key, at most `AT_ONCE` callers hold a permit at the same time.
pub(crate) struct Queues<K, const AT_ONCE: usize = 1>(Mutex<HashMap<K, Weak<Semaphore>>>);

impl<K, const AT_ONCE: usize> Default for Queues<K, AT_ONCE> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, const AT_ONCE: usize> Queues<K, AT_ONCE> {
    /// Waits for a permit for `key`. Dropping the permit releases it.
    pub(crate) async fn acquire(&self, key: K) -> OwnedSemaphorePermit {
        self.queue(key).acquire_owned().await.expect("a queue is never closed")
    }

    fn queue(&self, key: K) -> Arc<Semaphore> {
        let mut queues = lock(&self.0);
        if queues.len() == queues.capacity() {
            queues.retain(|_, queue| queue.strong_count() > 0);
            // Reserves as much capacity again, so that the next sweep is far off.
            let in_use = queues.len();
            queues.reserve(in_use);
        }
        let entry = queues.entry(key).or_default();
        entry.upgrade().unwrap_or_else(|| {
            let queue = Arc::new(Semaphore::new(AT_ONCE));
            *entry = Arc::downgrade(&queue);
            queue
        })
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn a_key_waits_for_itself_alone_and_is_forgotten_afterwards() {
        let queues = Queues::<u32>::default();
        let first = queues.acquire(0).now_or_never();
        assert!((1..10_000).all(|key| queues.acquire(key).now_or_never().is_some()));
        assert!(queues.acquire(0).now_or_never().is_none());
        drop(first);
        assert!(queues.acquire(0).now_or_never().is_some());
        assert!(lock(&queues.0).len() < 20);
    }
}
