//! The database runtime: connections, locks, group commit, statements, batched reads and
//! migrations, for SQLite and PostgreSQL. It knows no table. Only `store` uses it.

mod batched_reads;
mod connect;
mod group_commit;
mod locks;
mod migrations;
mod notify;
mod pool;
mod postgres;
mod reader;
mod row;
mod sqlite;
mod statement;
mod transaction;

pub(crate) use self::{
    batched_reads::Lookup,
    connect::Location,
    locks::LockKind,
    migrations::latest_version,
    pool::{DATABASE, in_time},
    reader::Reader,
    row::{Row, row},
    statement::{Cell, MOST_VALUES, Statement, placeholders, sql},
    transaction::Transaction,
};
use self::{group_commit::GroupCommit, pool::Pool};
use crate::system::queues::Queues;

pub(crate) struct Database {
    pub(crate) location: Location,
    /// On SQLite, these connections only read.
    pool: Pool,
    /// SQLite's writer. PostgreSQL groups commits itself.
    group_commit: Option<GroupCommit>,
    /// On PostgreSQL, requests queue here for a lock, so that waiting takes no connection.
    lock_queues: Queues<String>,
}

impl Database {
    pub(crate) fn is_postgres(&self) -> bool {
        matches!(self.location, Location::Postgres(_))
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.pool.is_closed()
    }

    pub(crate) fn read(&self) -> Reader<'_> {
        Reader::Pool(&self.pool)
    }

    /// Opens a migrated SQLite file that lasts as long as the returned folder.
    #[cfg(test)]
    async fn temporary() -> (tempfile::TempDir, Self) {
        let folder = tempfile::tempdir().unwrap();
        let database = Self::at(&format!("sqlite://{}/db", folder.path().display())).unwrap();
        database.migrate().await.unwrap();
        (folder, database)
    }
}
