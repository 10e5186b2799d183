//! Carrying notices between processes: by `NOTIFY` on PostgreSQL, and by a setting on SQLite.
//!
//! No guarantee rests on a notice. If one is lost, a long poll waits until its timeout.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Weak},
    time::Duration,
};

use crosslogin_protocol::SessionId;

use super::{Store, Transaction, settings::set};
use crate::{
    db::{DATABASE, Statement, sql},
    error::Error,
    live::{Notice, Role},
    system::{
        SharedRng,
        deadline::{pause, within},
    },
};

const CHANNEL: &str = "crosslogin";
/// Each server on an SQLite file writes its node id to this setting, so that two notice each other.
const LAST_SERVER: &str = "last_server";
/// On SQLite, a new value of this setting tells a server that it has missed a notice.
const LAST_NOTICE: &str = "last_notice";
/// The same for queued log lines. It is a separate setting, so that those invalidate no cache.
const LAST_LOG_LINE: &str = "last_log_line";
const POLL_INTERVAL: Duration = Duration::from_millis(250);
const RECONNECT_DELAY: Duration = Duration::from_secs(1);
const EARLY_CANCEL_TIMEOUT: Duration = Duration::from_secs(5);

/// What a server has read from those settings so far.
struct Polled {
    last_notice: Option<String>,
    last_log_line: Option<String>,
    servers: HashSet<String>,
}

impl Store {
    /// Listens to other processes, and writes last uses, until the store is closed or dropped.
    pub(crate) async fn start_serving(self: &Arc<Self>) -> Result<(), Error> {
        let is_postgres = self.database.is_postgres();
        let mut polled = Polled {
            last_notice: self.setting(LAST_NOTICE).await?,
            last_log_line: self.setting(LAST_LOG_LINE).await?,
            servers: HashSet::from([self.live.nodes.own_id.to_string()]),
        };
        if is_postgres {
            self.live.nodes.set_role(Role::OneOfSeveralServers);
        } else {
            self.write_own_id().await?;
            self.live.nodes.set_role(Role::OnlyServer);
            self.log_queued_lines().await;
        }
        self.keep_writing_last_uses();
        let store = Arc::downgrade(self);
        tokio::spawn(async move {
            loop {
                let outcome = if is_postgres {
                    listen(&store).await
                } else {
                    poll(&store, &mut polled).await
                };
                if store.upgrade().is_none_or(|store| store.is_closed()) {
                    return;
                }
                if let Err(error) = &outcome {
                    tracing::warn!(%error, "not hearing from other nodes; connecting again");
                }
                pause(outcome.map_or(RECONNECT_DELAY, |()| POLL_INTERVAL)).await;
            }
        });
        Ok(())
    }

    /// Checks that a notice from one connection reaches another, as it would reach another node.
    pub(crate) async fn check_notices(&self) -> Result<(), Error> {
        if !self.database.is_postgres() {
            return Ok(());
        }
        let channel = format!("{CHANNEL}_{}", self.live.nodes.own_id);
        let mut subscription = self.database.subscribe(&channel).await?;
        self.database.run(Statement::notify(&channel, "")).await?;
        let payload = subscription.next().await?;
        payload.map(drop).ok_or_else(|| Error::internal("a notice did not arrive"))
    }

    /// Tells every node that a login without a record was cancelled. Anybody can cause this, so
    /// nothing is stored.
    pub(crate) async fn cancel_early(&self, session_id: SessionId) -> Result<(), Error> {
        let notice = Notice::CancelledEarly(session_id);
        if self.database.is_postgres() {
            // One at a time, so that a flood of cancels takes only one connection.
            let permit = self.database.queue_for("early cancels");
            let _permit = within(EARLY_CANCEL_TIMEOUT, DATABASE, permit).await?;
            self.database.run(self.notify(&notice)?).await?;
        }
        self.live.receive(&notice);
        Ok(())
    }

    fn notify(&self, notice: &Notice) -> Result<Statement, Error> {
        let payload = serde_json::to_string(&(self.live.nodes.own_id, notice))?;
        Ok(Statement::notify(CHANNEL, &payload))
    }

    fn receive(self: &Arc<Self>, notice: Notice) {
        self.live.receive(&notice);
        if let Notice::LogLinesQueued | Notice::Missed = notice {
            // In a task of its own, so that further notices do not wait for a lock.
            let store = self.clone();
            tokio::spawn(async move { store.log_queued_lines().await });
        }
    }

    async fn write_own_id(&self) -> Result<(), Error> {
        self.set(LAST_SERVER, &self.live.nodes.own_id.to_string()).await
    }
}

impl Transaction<'_> {
    /// The other processes get the notices if and when this transaction commits.
    pub(super) async fn notify_other_nodes(&mut self, notices: &[Notice]) -> Result<(), Error> {
        if self.store.database.is_postgres() {
            for notice in notices {
                self.write_unreported(self.store.notify(notice)?).await?;
            }
            return Ok(());
        }
        let role = self.store.live.nodes.role();
        let settings = notices.iter().filter_map(|notice| match (role, notice) {
            (Role::OnlyServer, _) => None,
            (_, Notice::LogLinesQueued) => Some(LAST_LOG_LINE),
            (_, Notice::AccountChanged(_) | Notice::HostsChanged) | (Role::Command, _) => {
                Some(LAST_NOTICE)
            }
            // The other server would wake all its long polls at each step of each login.
            (Role::OneOfSeveralServers, _) => None,
        });
        for setting in HashSet::<_>::from_iter(settings) {
            self.write_unreported(set(setting, &SharedRng::default().token())).await?;
        }
        Ok(())
    }
}

/// Receives notices until the connection is lost, or the store is gone.
async fn listen(store: &Weak<Store>) -> Result<(), Error> {
    let Some(subscribing) = store.upgrade().map(|store| store.database.subscribe(CHANNEL)) else {
        return Ok(());
    };
    let mut subscription = subscribing.await?;
    let mut notice = Some(Notice::Missed);
    loop {
        let Some(store) = store.upgrade().filter(|store| !store.is_closed()) else { return Ok(()) };
        let own_id = store.live.nodes.own_id;
        if let Some(notice) = notice {
            store.receive(notice);
        }
        drop(store);
        let payload = subscription.next().await?;
        // A payload that cannot be read comes from a newer release.
        let sent = payload.and_then(|text| serde_json::from_str::<(u64, Notice)>(&text).ok());
        notice = sent.filter(|(sender, _)| *sender != own_id).map(|(_, notice)| notice);
    }
}

async fn poll(store: &Weak<Store>, polled: &mut Polled) -> Result<(), Error> {
    let Some(store) = store.upgrade() else { return Ok(()) };
    let statement = "SELECT name, value FROM settings WHERE name IN ($1, $2, $3)";
    let rows = store.read().rows(sql!(statement, LAST_SERVER, LAST_NOTICE, LAST_LOG_LINE)).await?;
    let mut settings: HashMap<String, String> = rows.into_iter().collect();
    for (name, known, notice) in [
        (LAST_NOTICE, &mut polled.last_notice, Notice::Missed),
        (LAST_LOG_LINE, &mut polled.last_log_line, Notice::LogLinesQueued),
    ] {
        if std::mem::replace(known, settings.remove(name)) != *known {
            store.receive(notice);
        }
    }
    // Each id is answered once, so that a server which starts later learns of this server too.
    let last_server = settings.remove(LAST_SERVER).unwrap_or_default();
    if !polled.servers.contains(&last_server) {
        tracing::warn!("another server uses this SQLite file; several nodes need PostgreSQL");
        store.live.nodes.set_role(Role::OneOfSeveralServers);
        store.write_own_id().await?;
        polled.servers.insert(last_server);
    }
    Ok(())
}
