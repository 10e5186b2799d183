//! Telling the other nodes that a login changed, through PostgreSQL's `LISTEN` and `NOTIFY`.
//!
//! A notice is only a hint to look again. One that is missed costs the rest of a held request's wait.

use std::time::Duration;

use crosslogin_protocol::SessionId;
use serde::{Deserialize, Serialize};
use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};

use super::{
    LoginKey, Store,
    statement::{Statement, sql},
};
use crate::{Error, system::SharedRng};

const CHANNEL: &str = "crosslogin";

#[derive(Serialize, Deserialize)]
pub(crate) enum Notice {
    Changed(Vec<LoginKey>),
    CancelledEarly(SessionId),
    /// Never sent: it stands for whatever was missed before the connection was made.
    Connected,
}

#[derive(Clone)]
pub(crate) struct Peers {
    options: PgConnectOptions,
    /// So that a node can skip its own notices.
    node: u64,
}

impl Peers {
    pub(super) fn new(options: PgConnectOptions) -> Self {
        Self { options, node: u64::from_le_bytes(SharedRng::default().bytes()) }
    }

    /// Passes on notices until the connection is lost, or `deliver` says to stop.
    pub(crate) async fn listen(&self, deliver: impl Fn(Notice) -> bool) -> Result<(), Error> {
        let pool = PgPoolOptions::new().max_connections(1).acquire_timeout(Duration::from_secs(3));
        let pool = pool.connect_with(self.options.clone()).await?;
        let mut listener = PgListener::connect_with(&pool).await?;
        listener.eager_reconnect(false);
        listener.listen(CHANNEL).await?;
        let mut wanted = deliver(Notice::Connected);
        while wanted {
            let message = listener.try_recv().await?.ok_or("the connection was closed")?;
            match serde_json::from_str::<(u64, Notice)>(message.payload()) {
                Ok((node, notice)) if node != self.node => wanted = deliver(notice),
                // Our own, or one from a newer version.
                _ => {}
            }
        }
        Ok(())
    }

    /// In a transaction, it goes out on commit.
    pub(super) fn tell(&self, notice: &Notice) -> Result<Statement, Error> {
        let payload = serde_json::to_string(&(self.node, notice))?;
        Ok(sql!("SELECT CAST(pg_notify($1, $2) AS TEXT)", CHANNEL, payload))
    }
}

impl Store {
    pub(crate) async fn tell_peers(&self, notice: &Notice) -> Result<(), Error> {
        match &self.peers {
            Some(peers) => peers.tell(notice)?.run(&self.writer).await.map(drop),
            None => Ok(()),
        }
    }
}
