//! Opening either kind of database, migrating it, and closing it.

use std::{fmt, time::Duration};

use sqlx::{AnyConnection, Connection, Executor, any::AnyPoolOptions, migrate::MigrateError};

use super::{
    Database, GroupCommit, Reader,
    migrations::{latest_version, migrations},
    pool::{DATABASE, Pool, in_time},
    postgres::Postgres,
    sqlite::{self, SqliteFile},
};
use crate::{
    error::Error,
    settings::BuildError,
    system::deadline::{pause, within},
};

const URL_FORMS: &str = "give it as sqlite://FILE or postgres://USER:PASSWORD@HOST/NAME";
/// A migration may build an index, or wait for another node that is building one.
const MIGRATION_TIMEOUT: Duration = Duration::from_secs(600);
/// These timeouts release the migration lock of a process that hangs. The second needs PostgreSQL
/// 14.
const IDLE_TIMEOUTS: [&str; 2] =
    ["SET idle_in_transaction_session_timeout = '10s'", "SET idle_session_timeout = '10s'"];
const CLOSE_TIMEOUT: Duration = Duration::from_secs(2);

/// Where a database is. No message repeats the URL, which may hold a password.
pub(crate) enum Location {
    Sqlite(SqliteFile),
    Postgres(Box<Postgres>),
}

/// What SQLite says when another process has just applied the same migration.
const SIGNS_OF_A_RACE: [&str; 3] =
    ["duplicate column name", "already exists", "_sqlx_migrations.version"];
const MOST_RACES: usize = 20;
const AFTER_A_RACE: Duration = Duration::from_millis(50);

impl Database {
    /// Parses the URL, and does not connect yet.
    pub(crate) fn at(url: &str) -> Result<Self, BuildError> {
        sqlx::any::install_default_drivers();
        let location = Location::parse(url.trim())
            .map_err(|reason| BuildError::setting("database", reason))?;
        let (pool, group_commit) = match &location {
            Location::Sqlite(file) => (file.readers(), Some(GroupCommit::start(file.writer()))),
            Location::Postgres(server) => (server.pool(), None),
        };
        Ok(Self { location, pool: Pool::new(pool), group_commit, lock_queues: Default::default() })
    }

    /// Creates an SQLite file if there is none, and applies the migrations that are missing.
    pub(crate) async fn migrate(&self) -> Result<(), Error> {
        // sqlx takes no lock on SQLite. So if `apply` and `serve` start together, either process may
        // find that the other has just applied a migration, and then continues after that migration.
        let is_race = |error: &Error| {
            let cause = error.to_string();
            !self.is_postgres() && SIGNS_OF_A_RACE.iter().any(|sign| cause.contains(sign))
        };
        let mut outcome = self.migrate_once().await;
        for _ in 0..MOST_RACES {
            if !outcome.as_ref().is_err_and(is_race) {
                break;
            }
            pause(AFTER_A_RACE).await;
            outcome = self.migrate_once().await;
        }
        outcome
    }

    async fn migrate_once(&self) -> Result<(), Error> {
        if let Location::Sqlite(file) = &self.location {
            file.create()?;
        }
        let mut connection = self.location.connect().await?;
        if !self.is_postgres() {
            let use_wal = || sqlx::query("PRAGMA journal_mode = WAL");
            // If two processes switch a new file at once, one fails without waiting for the other.
            if in_time(use_wal().execute(&mut connection)).await.is_err() {
                pause(AFTER_A_RACE).await;
                in_time(use_wal().execute(&mut connection)).await?;
            }
        }
        let version = Reader::Within(&mut connection).version().await?;
        in_time(connection.close()).await?;

        // A separate pool, because the shared pool limits how long a statement may take.
        let timeouts = if self.is_postgres() { &IDLE_TIMEOUTS[..] } else { &[] };
        let pool = AnyPoolOptions::new().max_connections(1).after_connect(move |connection, _| {
            Box::pin(async move {
                for timeout in timeouts {
                    let _ = connection.execute(*timeout).await;
                }
                Ok(())
            })
        });
        let pool = pool.connect_lazy_with(self.location.options());
        let mut migrations = migrations();
        // When nothing is missing, sqlx only compares checksums, which needs no lock.
        migrations.set_locking(version != Some(latest_version()));
        let migrated = within(MIGRATION_TIMEOUT, DATABASE, migrations.run(&pool)).await?;
        let _ = within(CLOSE_TIMEOUT, DATABASE, pool.close()).await;
        match migrated {
            Err(MigrateError::VersionMissing(_) | MigrateError::VersionMismatch(_)) => {
                Err(Error::internal("a newer Crosslogin or another program wrote it"))
            }
            migrated => Ok(migrated?),
        }
    }

    /// Opens a connection outside the pool, for the checks that come before the pool is used.
    /// Returns `None` for an SQLite file that does not exist, and does not create the file.
    pub(crate) async fn connect_if_present(&self) -> Result<Option<AnyConnection>, Error> {
        match &self.location {
            Location::Sqlite(file) if !file.path.try_exists()? => Ok(None),
            location => location.connect().await.map(Some),
        }
    }

    /// Reads a whole SQLite file for damage. PostgreSQL checks each page as it reads the page.
    pub(crate) async fn check_pages(&self) -> Result<(), Error> {
        if self.is_postgres() {
            return Ok(());
        }
        let mut connection = self.location.connect().await?;
        let verdict: String =
            sqlx::query_scalar("PRAGMA quick_check(1)").fetch_one(&mut connection).await?;
        connection.close().await?;
        if verdict == "ok" {
            Ok(())
        } else {
            Err(Error::internal(format!("{} is damaged: {verdict}", self.location)))
        }
    }

    /// Disconnects, and moves SQLite's write-ahead log into the main file.
    pub(crate) async fn close(&self) -> Result<(), Error> {
        self.disconnect().await;
        if self.is_postgres() {
            return Ok(());
        }
        let emptied = async { sqlite::empty_log(self.location.connect().await?).await };
        emptied.await.map_err(|cause| {
            Error::internal(format!(
                "{} is not whole by itself, so keep its -wal file with it: {cause}",
                self.location
            ))
        })
    }

    /// Closes all connections. Every later query fails.
    pub(crate) async fn disconnect(&self) {
        let closing = async {
            if let Some(writer) = &self.group_commit {
                writer.close().await;
            }
            self.pool.close().await;
        };
        // A connection that is still in use holds no acknowledged write, so it may be abandoned.
        let _ = within(CLOSE_TIMEOUT, DATABASE, closing).await;
    }
}

impl Location {
    fn parse(url: &str) -> Result<Self, String> {
        match url.split_once(':').ok_or(URL_FORMS)? {
            ("sqlite", _) => Ok(Self::Sqlite(SqliteFile::parse(url).ok_or(URL_FORMS)?)),
            ("postgres" | "postgresql", _) => Ok(Self::Postgres(Postgres::parse(url)?.into())),
            _ => Err(URL_FORMS.into()),
        }
    }

    /// Explains to the operator why the database could not be opened.
    pub(crate) fn failure(&self, cause: &Error) -> BuildError {
        let cause = cause.to_string();
        BuildError::Database(format!("{self}: {cause}{}", Postgres::advice(&cause)))
    }

    /// Connects without a pool. A pool would retry until its timeout, and lose the cause.
    async fn connect(&self) -> Result<AnyConnection, Error> {
        in_time(AnyConnection::connect_with(&self.options())).await
    }

    fn options(&self) -> sqlx::any::AnyConnectOptions {
        match self {
            Self::Sqlite(file) => file.any.clone(),
            Self::Postgres(server) => server.any.clone(),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(file) => file.path.display().fmt(formatter),
            Self::Postgres(server) => server.fmt(formatter),
        }
    }
}
