//! What a node keeps in memory beside the database. None of it is needed after a restart, and
//! nothing here runs SQL.
//!
//! [`Live::apply`] brings the caches and the long polls up to date with this node's own commits.
//! [`Live::receive`] does the same for the notices of other nodes.

mod last_uses;
mod nodes;
mod notice;
mod session_cache;
mod waiters;

use std::sync::Arc;

use crosslogin_protocol::SessionId;
use tokio::sync::Notify;

use self::{last_uses::LastUses, nodes::Nodes, session_cache::SessionCache, waiters::Waiters};
pub(crate) use self::{
    nodes::Role,
    notice::Notice,
    session_cache::{CACHE_LIFETIME, CacheKey, CheckedSession},
};
use crate::{
    events::{Change, LoginKey},
    system::recent::Recent,
};

#[derive(Default)]
pub(crate) struct Live {
    pub(crate) sessions: SessionCache,
    pub(crate) last_uses: LastUses,
    pub(crate) waiters: Waiters,
    /// Logins that were cancelled before they had a record. People scan, close the dialog, and then
    /// confirm on the phone, which should say so at once. A login that drops out of here expires.
    pub(crate) early_cancels: Recent<SessionId>,
    /// Wakes the mail worker.
    pub(crate) mail_queued: Arc<Notify>,
    /// Wakes the worker that delivers back-channel logouts.
    pub(crate) logouts_queued: Arc<Notify>,
    pub(crate) nodes: Nodes,
}

impl Live {
    /// Call this once the changes are durable.
    pub(crate) fn apply(&self, changes: &[Change]) {
        Notice::all_for(changes).iter().for_each(|notice| self.receive(notice));
    }

    pub(crate) fn receive(&self, notice: &Notice) {
        match notice {
            Notice::LoginChanged(keys) => keys.iter().for_each(|key| self.waiters.wake(*key)),
            Notice::CancelledEarly(session_id) => {
                self.early_cancels.insert(*session_id);
                self.waiters.wake(LoginKey::Session(*session_id));
            }
            Notice::AccountChanged(changed) => {
                self.sessions.invalidate(|account_id| account_id == changed);
            }
            Notice::HostsChanged => self.sessions.invalidate(|_| true),
            Notice::MailQueued => self.mail_queued.notify_one(),
            Notice::LogoutsQueued => self.logouts_queued.notify_one(),
            // The store reads the lines. Nothing in memory depends on them.
            Notice::LogLinesQueued => {}
            Notice::Missed => {
                self.sessions.invalidate(|_| true);
                self.waiters.wake_all();
                self.logouts_queued.notify_one();
            }
        }
    }
}
