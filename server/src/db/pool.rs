//! The connection pool. Every wait for a connection or a result has a timeout.

use std::{sync::Arc, time::Duration};

use sqlx::{Any, AnyConnection, AnyPool, Executor, pool::PoolConnection};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::batched_reads::Batches;
use crate::{error::Error, system::deadline::within};

pub(crate) const DATABASE: &str = "the database";
/// The timeout for a statement, for each of its rows, and for a permit to write.
const QUERY_TIMEOUT: Duration = Duration::from_secs(8);
/// The timeout for each step of returning a connection to the pool.
const RETURN_TIMEOUT: Duration = Duration::from_secs(2);
/// This is less than PostgreSQL's pool size, so that writes which wait for locks leave connections
/// for reads.
const WRITERS: usize = 6;

#[derive(Clone)]
pub(crate) struct Pool {
    connections: AnyPool,
    writers: Arc<Semaphore>,
    pub(super) batches: Arc<Batches>,
}

/// A connection that returns to the pool when dropped, or is closed if it does not respond.
pub(crate) struct PooledConnection {
    connection: Option<PoolConnection<Any>>,
    writer: Option<OwnedSemaphorePermit>,
    /// Whether a transaction may be open, which must be rolled back before the connection is
    /// reused.
    pub(super) in_transaction: bool,
}

pub(crate) async fn in_time<T>(query: impl Future<Output = sqlx::Result<T>>) -> Result<T, Error> {
    Ok(within(QUERY_TIMEOUT, DATABASE, query).await??)
}

impl Pool {
    pub(super) fn new(connections: AnyPool) -> Self {
        let writers = Arc::new(Semaphore::new(WRITERS));
        Self { connections, writers, batches: Arc::default() }
    }

    pub(super) async fn acquire(&self) -> Result<PooledConnection, Error> {
        let connection = Some(self.connections.acquire().await?);
        Ok(PooledConnection { connection, writer: None, in_transaction: false })
    }

    pub(super) async fn acquire_to_write(&self) -> Result<PooledConnection, Error> {
        let writer =
            within(QUERY_TIMEOUT, DATABASE, self.writers.clone().acquire_owned()).await??;
        let mut pooled = self.acquire().await?;
        pooled.writer = Some(writer);
        Ok(pooled)
    }

    pub(super) fn is_of_postgres(&self) -> bool {
        self.connections.connect_options().database_url.scheme() != "sqlite"
    }

    pub(super) async fn close(&self) {
        self.connections.close().await;
    }

    pub(super) fn is_closed(&self) -> bool {
        self.connections.is_closed()
    }
}

impl PooledConnection {
    pub(crate) fn connection(&mut self) -> &mut AnyConnection {
        self.connection.as_mut().expect("it is given back only on drop")
    }

    pub(super) async fn commit(mut self) -> Result<(), Error> {
        in_time(self.connection().execute("COMMIT")).await?;
        self.in_transaction = false;
        Ok(())
    }
}

/// By default, sqlx would wait for ever on an unresponsive connection, and never replace it.
impl Drop for PooledConnection {
    fn drop(&mut self) {
        let Some(mut connection) = self.connection.take() else { return };
        let writer = self.writer.take();
        let in_transaction = self.in_transaction;
        tokio::spawn(async move {
            if in_transaction && !try_rollback(&mut connection).await {
                drop(connection.detach());
            } else {
                let _ = within(RETURN_TIMEOUT, DATABASE, connection.return_to_pool()).await;
            }
            drop(writer);
        });
    }
}

async fn try_rollback(connection: &mut AnyConnection) -> bool {
    matches!(within(RETURN_TIMEOUT, DATABASE, connection.execute("ROLLBACK")).await, Ok(Ok(_)))
}
