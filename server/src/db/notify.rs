//! PostgreSQL's `LISTEN` and `NOTIFY`.

use std::time::Duration;

use sqlx::{
    AssertSqlSafe, Executor,
    postgres::{PgListener, PgPoolOptions},
};
use tokio::time::timeout;

use super::{Database, Location, Statement, pool::in_time, sql};
use crate::error::Error;

/// A dead connection looks like a quiet connection, so it is probed after this long.
const PROBE_AFTER: Duration = Duration::from_secs(5);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);

/// A connection of its own that listens on one channel. It does not reconnect.
pub(crate) struct Subscription {
    listener: PgListener,
    channel: String,
}

impl Database {
    /// The returned future does not borrow the database, so it does not keep the database open.
    pub(crate) fn subscribe(
        &self,
        channel: &str,
    ) -> impl Future<Output = Result<Subscription, Error>> + use<> {
        let channel = channel.to_owned();
        let options = match &self.location {
            Location::Postgres(server) => Ok(server.options.clone()),
            Location::Sqlite(_) => Err(Error::internal("SQLite has no LISTEN")),
        };
        async move {
            let pool = PgPoolOptions::new().max_connections(1).acquire_timeout(CONNECT_TIMEOUT);
            let mut listener = PgListener::connect_with(&pool.connect_lazy_with(options?)).await?;
            listener.eager_reconnect(false);
            in_time(listener.listen(&channel)).await?;
            Ok(Subscription { listener, channel })
        }
    }
}

impl Subscription {
    /// Returns the next payload, or `None` if the connection is alive but nothing came for a while.
    pub(crate) async fn next(&mut self) -> Result<Option<String>, Error> {
        let Ok(received) = timeout(PROBE_AFTER, self.listener.try_recv()).await else {
            let probe = AssertSqlSafe(format!("LISTEN {}", self.channel));
            in_time(self.listener.execute(probe)).await?;
            return Ok(None);
        };
        let notification = received?.ok_or_else(|| Error::internal("the connection was closed"))?;
        Ok(Some(notification.payload().to_owned()))
    }
}

impl Statement {
    /// PostgreSQL delivers the payload when the statement's transaction commits.
    pub(crate) fn notify(channel: &str, payload: &str) -> Self {
        sql!("SELECT CAST(pg_notify($1, $2) AS TEXT)", channel, payload)
    }
}
