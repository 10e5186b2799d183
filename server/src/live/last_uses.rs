//! When sessions were last used, until the store has written it. Checking a session therefore
//! never waits for a write.

use std::{collections::HashMap, sync::Mutex};

use crosslogin_protocol::{Timestamp, TokenHash};
use tokio::sync::watch;

use crate::system::lock;

#[derive(Default)]
pub(crate) struct LastUses {
    unwritten: Mutex<HashMap<TokenHash, Timestamp>>,
    writer: watch::Sender<()>,
}

impl LastUses {
    pub(crate) fn note(&self, session: TokenHash, now: Timestamp) {
        lock(&self.unwritten).insert(session, now);
        self.wake_writer();
    }

    pub(crate) fn unwritten(&self, session: TokenHash) -> Option<Timestamp> {
        lock(&self.unwritten).get(&session).copied()
    }

    pub(crate) fn all_unwritten(&self) -> Vec<(TokenHash, Timestamp)> {
        Vec::from_iter(lock(&self.unwritten).clone())
    }

    /// Forgets these uses, but keeps a later use that was noted during the write.
    pub(crate) fn mark_written(&self, written: &[(TokenHash, Timestamp)]) {
        let mut unwritten = lock(&self.unwritten);
        for (session, used_at) in written {
            if unwritten.get(session) == Some(used_at) {
                unwritten.remove(session);
            }
        }
    }

    /// The receiver sees a change whenever there is something to write.
    pub(crate) fn subscribe(&self) -> watch::Receiver<()> {
        self.writer.subscribe()
    }

    pub(crate) fn wake_writer(&self) {
        self.writer.send_replace(());
    }
}
