//! This process among the others that use the same database.

use std::sync::Mutex;

use super::CACHE_LIFETIME;
use crate::{
    events::Change,
    system::{SharedRng, deadline::pause, lock},
};

pub(crate) struct Nodes {
    /// Lets this node recognise its own notices.
    pub(crate) own_id: u64,
    role: Mutex<Role>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// A command, or a program with an `Admin`. A server may be running beside it.
    Command,
    /// The only server on an SQLite file, so no other process has a cache.
    OnlyServer,
    /// A server on PostgreSQL, or on an SQLite file on which it has seen a second server.
    OneOfSeveralServers,
}

impl Default for Nodes {
    fn default() -> Self {
        let own_id = u64::from_le_bytes(SharedRng::default().bytes());
        Self { own_id, role: Mutex::new(Role::Command) }
    }
}

impl Nodes {
    pub(crate) fn role(&self) -> Role {
        *lock(&self.role)
    }

    pub(crate) fn set_role(&self, role: Role) {
        *lock(&self.role) = role;
    }

    /// A notice can be late or lost. Once this returns, no node's cache holds what has ended.
    pub(crate) fn wait_for_caches(&self, changes: &[Change]) -> impl Future<Output = ()> + use<'_> {
        let must_wait = changes.iter().any(Change::waits_for_caches);
        async move {
            if must_wait {
                self.wait_for_others().await;
            }
        }
    }

    /// Waits until other nodes' cache entries have expired, and they have stored their last uses.
    pub(crate) async fn wait_for_others(&self) {
        if self.role() != Role::OnlyServer {
            pause(CACHE_LIFETIME).await;
        }
    }
}
