//! Passing notices between processes: by `NOTIFY` on PostgreSQL, and by a setting on SQLite.
//!
//! No promise rests on one. A missed notice costs the rest of a held request's wait.

use std::{
    collections::{HashMap, HashSet},
    sync::{
        Arc, Weak,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use crosslogin_protocol::SessionId;
use sqlx::{
    AssertSqlSafe, Executor,
    postgres::{PgConnectOptions, PgListener, PgPoolOptions},
};
use tokio::time::timeout;

use super::{
    Notice, Store,
    pool::{DATABASE, in_time},
    settings::set,
    statement::{Statement, sql},
};
use crate::{
    deadline::{pause, within},
    error::Error,
    system::SharedRng,
};

const CHANNEL: &str = "crosslogin";
/// Each server on an SQLite file leaves its mark here, so that two notice each other.
const LAST_SERVER: &str = "last_server";
/// A process that shares an SQLite file with a server changes this when it ends any access.
const LAST_NOTICE: &str = "last_notice";
const POLL_INTERVAL: Duration = Duration::from_millis(250);
/// A connection that only listens looks the same dead as alive, so it is asked after this long.
const QUIET: Duration = Duration::from_secs(5);
const RECONNECT_DELAY: Duration = Duration::from_secs(1);

pub(super) struct Peers {
    postgres: Option<PgConnectOptions>,
    /// So that a node can tell its own notices and mark.
    node: u64,
    is_alone: AtomicBool,
}

/// What a server has found in its SQLite file so far.
struct Seen {
    notice: Option<String>,
    servers: HashSet<String>,
}

impl Peers {
    pub(super) fn new(postgres: Option<PgConnectOptions>) -> Self {
        Self {
            postgres,
            node: u64::from_le_bytes(SharedRng::default().bytes()),
            is_alone: false.into(),
        }
    }

    pub(super) fn share_postgres(&self) -> bool {
        self.postgres.is_some()
    }
}

impl Store {
    /// Listens for other processes, and writes last uses, until the store is closed or dropped.
    pub(crate) async fn start_serving(self: &Arc<Self>) -> Result<(), Error> {
        let (store, postgres) = (Arc::downgrade(self), self.peers.postgres.clone());
        let servers = HashSet::from([self.peers.node.to_string()]);
        let mut seen = Seen { notice: self.setting(LAST_NOTICE).await?, servers };
        if postgres.is_none() {
            self.leave_mark().await?;
            self.peers.is_alone.store(true, Ordering::SeqCst);
        }
        self.keep_writing_uses();
        tokio::spawn(async move {
            loop {
                let outcome = match &postgres {
                    Some(options) => listen(&store, options).await,
                    None => poll(&store, &mut seen).await,
                };
                if store.upgrade().is_none_or(|it| it.is_closed()) {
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

    /// Whether a notice from one connection reaches another, as it would reach another node.
    pub(crate) async fn check_notices(&self) -> Result<(), Error> {
        let Some(options) = &self.peers.postgres else { return Ok(()) };
        let channel = format!("{CHANNEL}_{}", self.peers.node);
        let mut listener = subscribe(options, &channel).await?;
        self.run(sql!("SELECT CAST(pg_notify($1, '') AS TEXT)", &channel)).await?;
        let heard = timeout(QUIET, listener.try_recv()).await.unwrap_or(Ok(None))?;
        heard.map(drop).ok_or_else(|| Error::internal("a notice did not arrive"))
    }

    /// Whether no other process can be serving from this database.
    pub(super) fn is_alone(&self) -> bool {
        self.peers.is_alone.load(Ordering::SeqCst)
    }

    /// What takes the notices to the other processes when its transaction commits.
    pub(super) fn to_peers(&self, notices: &[Notice]) -> Result<Vec<Statement>, Error> {
        if self.peers.share_postgres() {
            return notices.iter().map(|notice| self.notify(notice)).collect();
        }
        let matters = !self.is_alone()
            && notices.iter().any(|it| matches!(it, Notice::Revoked(_) | Notice::Hosts));
        Ok(Vec::from_iter(matters.then(|| set(LAST_NOTICE, &SharedRng::default().token()))))
    }

    /// Anybody can cause this, so it is told and not stored.
    pub(crate) async fn cancel_early(&self, session_id: SessionId) -> Result<(), Error> {
        let notice = Notice::CancelledEarly(session_id);
        if self.peers.share_postgres() {
            // One at a time, so that a flood of them takes one connection.
            let _turn =
                within(QUIET, DATABASE, self.lock_queues.turn("early cancels".into())).await?;
            self.run(self.notify(&notice)?).await?;
        }
        self.listeners.heed(notice);
        Ok(())
    }

    fn notify(&self, notice: &Notice) -> Result<Statement, Error> {
        let payload = serde_json::to_string(&(self.peers.node, notice))?;
        Ok(sql!("SELECT CAST(pg_notify($1, $2) AS TEXT)", CHANNEL, payload))
    }

    async fn leave_mark(&self) -> Result<(), Error> {
        self.set(LAST_SERVER, &self.peers.node.to_string()).await
    }
}

/// Passes on notices until the connection is lost, or the store is gone.
async fn listen(store: &Weak<Store>, options: &PgConnectOptions) -> Result<(), Error> {
    let mut listener = subscribe(options, CHANNEL).await?;
    store.upgrade().inspect(|store| store.listeners.heed(Notice::Missed));
    loop {
        let message = timeout(QUIET, listener.try_recv()).await;
        let Some(store) = store.upgrade().filter(|it| !it.is_closed()) else { return Ok(()) };
        let Ok(message) = message else {
            in_time(listener.execute(AssertSqlSafe(format!("LISTEN {CHANNEL}")))).await?;
            continue;
        };
        let message = message?.ok_or_else(|| Error::internal("the connection was closed"))?;
        match serde_json::from_str::<(u64, Notice)>(message.payload()) {
            Ok((node, notice)) if node != store.peers.node => store.listeners.heed(notice),
            // Our own, or one from a newer version.
            _ => {}
        }
    }
}

async fn subscribe(options: &PgConnectOptions, channel: &str) -> Result<PgListener, Error> {
    let pool = PgPoolOptions::new().max_connections(1).acquire_timeout(Duration::from_secs(3));
    let mut listener = PgListener::connect_with(&pool.connect_lazy_with(options.clone())).await?;
    listener.eager_reconnect(false);
    in_time(listener.listen(channel)).await.map(|()| listener)
}

async fn poll(store: &Weak<Store>, seen: &mut Seen) -> Result<(), Error> {
    let Some(store) = store.upgrade() else { return Ok(()) };
    let statement = "SELECT name, value FROM settings WHERE name IN ($1, $2)";
    let rows = store.read().rows(sql!(statement, LAST_SERVER, LAST_NOTICE)).await?;
    let mut marks: HashMap<String, String> = rows.into_iter().collect();
    if std::mem::replace(&mut seen.notice, marks.remove(LAST_NOTICE)) != seen.notice {
        store.listeners.heed(Notice::Missed);
    }
    // Each mark is answered once, so that a server which starts later learns of this one too.
    let mark = marks.remove(LAST_SERVER).unwrap_or_default();
    if !seen.servers.contains(&mark) {
        tracing::warn!("another server uses this SQLite file; several nodes need PostgreSQL");
        store.peers.is_alone.store(false, Ordering::SeqCst);
        store.leave_mark().await?;
        seen.servers.insert(mark);
    }
    Ok(())
}
