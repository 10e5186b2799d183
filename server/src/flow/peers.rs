//! Waking this node's held requests for what happened on another.

use std::{sync::Arc, time::Duration};

use crate::{
    Core,
    store::{LoginKey, Notice},
};

const RECONNECT_DELAY: Duration = Duration::from_secs(1);

/// Runs until the service is dropped.
pub(crate) fn keep_listening(core: &Arc<Core>) {
    let Some(peers) = core.store.peers.clone() else { return };
    let (clock, core) = (core.clock.clone(), Arc::downgrade(core));
    tokio::spawn(async move {
        let deliver = |notice| core.upgrade().map(|core| core.heed(notice)).is_some();
        while let Err(error) = peers.listen(deliver).await {
            if core.strong_count() == 0 {
                return;
            }
            tracing::warn!(%error, "not hearing from other nodes; connecting again");
            clock.sleep_until(clock.now() + RECONNECT_DELAY).await;
        }
    });
}

impl Core {
    pub(super) fn heed(&self, notice: Notice) {
        match notice {
            Notice::Changed(keys) => keys.into_iter().for_each(|key| self.waiters.wake(key)),
            Notice::CancelledEarly(session_id) => {
                self.early_cancels.insert(session_id);
                self.waiters.wake(LoginKey::Session(session_id));
            }
            Notice::Connected => self.waiters.wake_all(),
        }
    }
}
