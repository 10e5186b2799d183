//! A transaction on either kind of database, and the locks that it holds.

use std::time::Duration;

use sqlx::{AnyConnection, Executor};
use tokio::sync::OwnedSemaphorePermit;

use super::{
    Cell, Database, Reader, Row, Statement,
    group_commit::WriteSlot,
    locks::{self, LockKind},
    pool::{DATABASE, PooledConnection, in_time},
    row,
};
use crate::{error::Error, system::deadline::within};

/// How long a transaction waits for a lock, or for SQLite's writer.
const LOCK_TIMEOUT: Duration = Duration::from_secs(10);

/// Dropping a transaction rolls it back.
#[must_use]
pub(crate) struct Transaction(Connection);

enum Connection {
    /// A PostgreSQL connection, and this node's place at the head of the lock's queue.
    Postgres(PooledConnection, Option<OwnedSemaphorePermit>),
    /// SQLite has one writer at a time, so the write slot stands for every lock.
    Sqlite(WriteSlot),
}

impl Database {
    /// Begins a transaction that holds the lock with this name, if a name is given.
    pub(crate) async fn begin(&self, lock: Option<&str>) -> Result<Transaction, Error> {
        within(LOCK_TIMEOUT, DATABASE, self.connection_to_write(lock)).await?.map(Transaction)
    }

    /// Begins a transaction for bookkeeping on the rows of many accounts. Its `unless_locked`
    /// statements give up rather than wait for a row, so it cannot deadlock with a revocation.
    pub(crate) async fn begin_low_priority(&self) -> Result<Transaction, Error> {
        if self.is_postgres() {
            let connection = locks::begin_low_priority(&self.pool).await?;
            Ok(Transaction(Connection::Postgres(connection, None)))
        } else {
            self.begin(None).await
        }
    }

    /// Runs one statement as a transaction, and returns the number of changed rows.
    pub(crate) async fn run(&self, statement: Statement) -> Result<u64, Error> {
        if self.is_postgres() {
            return statement.run(self.pool.acquire_to_write().await?.connection()).await;
        }
        let mut transaction = self.begin(None).await?;
        let changed = transaction.run(statement).await?;
        transaction.commit(|| ()).await?;
        Ok(changed)
    }

    /// Returns a connection on which every query sees the same moment, however long they take.
    pub(crate) async fn snapshot(&self) -> Result<PooledConnection, Error> {
        let begin = if self.is_postgres() {
            "BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL statement_timeout = 0"
        } else {
            "BEGIN"
        };
        let mut snapshot = self.pool.acquire().await?;
        snapshot.in_transaction = true;
        in_time(snapshot.connection().execute(begin)).await?;
        Ok(snapshot)
    }

    /// Waits behind this node's other requests with the same name. PostgreSQL is not asked.
    pub(crate) async fn queue_for(&self, name: &str) -> OwnedSemaphorePermit {
        self.lock_queues.acquire(name.to_owned()).await
    }

    async fn connection_to_write(&self, lock: Option<&str>) -> Result<Connection, Error> {
        let permit = match (&self.group_commit, lock) {
            (Some(writer), _) => return writer.write_slot().await.map(Connection::Sqlite),
            (None, Some(name)) => Some(self.queue_for(name).await),
            (None, None) => None,
        };
        Ok(Connection::Postgres(locks::begin(&self.pool, lock).await?, permit))
    }
}

impl Transaction {
    pub(crate) fn read(&mut self) -> Reader<'_> {
        Reader::Within(self.connection())
    }

    /// Returns the number of changed rows.
    pub(crate) async fn run(&mut self, statement: Statement) -> Result<u64, Error> {
        statement.run(self.connection()).await
    }

    /// Runs a `DELETE` that has no `RETURNING` clause of its own, and returns the deleted rows.
    pub(crate) async fn delete_returning<R: Row>(
        &mut self,
        delete: &str,
        values: impl Into<Vec<Cell>>,
    ) -> Result<Vec<R>, Error> {
        let mut reader = self.read();
        let statement = row::returning::<R>(&reader, delete, values.into());
        row::decode_all(reader.rows(statement).await?)
    }

    /// Like [`run`](Self::run), but returns `None` if a row is locked. Drop the transaction then.
    pub(crate) async fn run_unless_locked(
        &mut self,
        statement: Statement,
    ) -> Result<Option<u64>, Error> {
        let done = locks::unless_locked(statement.query().execute(self.connection())).await?;
        Ok(done.map(|done| done.rows_affected()))
    }

    /// Like [`delete_returning`](Self::delete_returning), but returns `None` if a row is locked.
    pub(crate) async fn delete_returning_unless_locked<R: Row>(
        &mut self,
        delete: &str,
        values: impl Into<Vec<Cell>>,
    ) -> Result<Option<Vec<R>>, Error> {
        let query = row::returning::<R>(&self.read(), delete, values.into()).query();
        let query = query.try_map(|row| sqlx::FromRow::from_row(&row));
        let rows = locks::unless_locked(query.fetch_all(self.connection())).await?;
        rows.map(row::decode_all).transpose()
    }

    /// Takes a further lock, and holds it until the transaction ends.
    pub(crate) async fn lock(&mut self, name: &str, kind: LockKind) -> Result<(), Error> {
        if let Connection::Postgres(pooled, _) = &mut self.0 {
            within(LOCK_TIMEOUT, DATABASE, locks::take(pooled.connection(), name, kind)).await??;
        }
        Ok(())
    }

    /// Commits, and calls `once_durable` if that succeeds. Another task makes the call, so that a
    /// client which hangs up in the middle of its request cannot prevent the call.
    pub(crate) async fn commit(
        self,
        once_durable: impl FnOnce() + Send + 'static,
    ) -> Result<(), Error> {
        match self.0 {
            Connection::Sqlite(slot) => slot.commit(once_durable).await,
            Connection::Postgres(pooled, _permit) => {
                tokio::spawn(async { pooled.commit().await.map(|()| once_durable()) }).await?
            }
        }
    }

    fn connection(&mut self) -> &mut AnyConnection {
        match &mut self.0 {
            Connection::Postgres(pooled, _) => pooled.connection(),
            Connection::Sqlite(slot) => slot.connection(),
        }
    }
}
