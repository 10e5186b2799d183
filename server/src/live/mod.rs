//! All that a node keeps beside the database, and the one place that keeps it up to date.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex},
};

use crosslogin_protocol::SessionId;
use serde::{Deserialize, Serialize};
use tokio::sync::Notify;

use super::{LoginKey, session_cache::SessionCache, waiters::Waiters};
use crate::{audit::Event, recent::Recent, system::lock};

#[derive(Default)]
pub(crate) struct Listeners {
    pub(crate) waiters: Waiters,
    /// Logins that were cancelled before they had a record. People scan, close the dialog, and then
    /// confirm on the phone, which should say so at once. One that is forgotten here just expires.
    pub(crate) early_cancels: Recent<SessionId>,
    /// Wakes the courier.
    pub(crate) mail: Arc<Notify>,
    pub(super) sessions: SessionCache,
    /// The accounts for which this node has stored an event since its last purge.
    pub(super) eventful: Mutex<HashSet<String>>,
}

/// What a transaction has to tell.
#[derive(Default)]
pub(super) struct News {
    /// Logged by the node that stored them.
    pub(super) events: Vec<Event>,
    /// For every node.
    pub(super) notices: Vec<Notice>,
}

/// A hint to look again. Its serde form travels between nodes.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) enum Notice {
    Changed(Vec<LoginKey>),
    CancelledEarly(SessionId),
    /// The account with this id has lost some of its access.
    Revoked(String),
    /// A host is listed, is listed no more, or admits others.
    Hosts,
    Mail,
    /// Never sent: it stands for whatever a node was not told.
    Missed,
}

impl Listeners {
    pub(super) fn hear(&self, News { events, notices }: News) {
        notices.into_iter().for_each(|notice| self.heed(notice));
        events.iter().for_each(Event::log);
        lock(&self.eventful).extend(events.into_iter().map(|it| it.account_id));
    }

    pub(super) fn heed(&self, notice: Notice) {
        match notice {
            Notice::Changed(keys) => keys.into_iter().for_each(|key| self.waiters.wake(key)),
            Notice::CancelledEarly(session_id) => {
                self.early_cancels.insert(session_id);
                self.waiters.wake(LoginKey::Session(session_id));
            }
            Notice::Revoked(account_id) => self.sessions.forget(|it| it == account_id),
            Notice::Hosts => self.sessions.forget(|_| true),
            Notice::Mail => self.mail.notify_one(),
            Notice::Missed => {
                self.sessions.forget(|_| true);
                self.waiters.wake_all();
            }
        }
    }
}
