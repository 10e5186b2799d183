//! Opening either kind of database, bringing it up to date, and closing it.

use std::{fmt, time::Duration};

use sqlx::{AnyConnection, Connection, Executor, any::AnyPoolOptions, migrate::MigrateError};

use super::{
    GroupCommit, Peers, Reader, Store,
    migrations::migrations,
    pool::{DATABASE, Pool, in_time},
    postgres::Postgres,
    sqlite::{self, SqliteFile},
    statement::sql,
};
use crate::{deadline::within, error::Error, settings::BuildError};

const FORMS: &str = "give it as sqlite://FILE or postgres://USER:PASSWORD@HOST/NAME";
/// An upgrade may build an index, or wait for a node that does.
const LONGEST_UPGRADE: Duration = Duration::from_secs(600);
/// So that a process which goes silent in an upgrade loses its lock. The second needs PostgreSQL 14.
const SILENCE: [&str; 2] =
    ["SET idle_in_transaction_session_timeout = '10s'", "SET idle_session_timeout = '10s'"];
const CLOSING: Duration = Duration::from_secs(2);

/// Where a database is. No message repeats its URL, since that may hold a password.
pub(crate) enum Location {
    Sqlite(SqliteFile),
    Postgres(Box<Postgres>),
}

impl Store {
    /// Makes the database if there is none.
    pub(crate) async fn open(url: &str) -> Result<Self, BuildError> {
        Self::at(url)?.upgraded().await
    }

    /// Changes nothing, so it may be of another version. Gives that version too.
    pub(crate) async fn find(url: &str) -> Result<(Self, i64), BuildError> {
        let store = Self::at(url)?;
        let version = store.place.version().await.map_err(|it| store.place.failure(&it))?;
        match version {
            Some(version) => Ok((store, version)),
            None => Err(BuildError::Absent(store.place.to_string())),
        }
    }

    pub(crate) async fn upgraded(self) -> Result<Self, BuildError> {
        self.upgrade().await.map_err(|cause| self.place.failure(&cause))?;
        Ok(self)
    }

    /// Afterwards an SQLite file holds everything by itself, and every query fails.
    pub(crate) async fn close(&self) -> Result<(), Error> {
        if let Err(error) = within(CLOSING, DATABASE, self.write_uses()).await.flatten() {
            tracing::warn!(%error, "the latest uses of sessions are lost");
        }
        self.disconnect().await;
        let Location::Sqlite(_) = self.place else { return Ok(()) };
        let emptied = async { sqlite::empty_log(self.place.connect().await?).await };
        emptied.await.map_err(|cause| {
            let place = &self.place;
            Error::internal(format!(
                "{place} is not whole by itself, so keep its -wal file with it: {cause}"
            ))
        })
    }

    pub(crate) async fn disconnect(&self) {
        let closing = async {
            if let Some(writer) = &self.group_commit {
                writer.close().await;
            }
            self.pool.close().await;
        };
        // One that does not come back has nothing that was acknowledged.
        let _ = within(CLOSING, DATABASE, closing).await;
    }

    pub(crate) fn latest_version() -> i64 {
        migrations().iter().map(|it| it.version).max().unwrap_or_default()
    }

    /// Reads a whole SQLite file for damage. PostgreSQL checks a page when it reads one.
    pub(crate) async fn check_pages(&self) -> Result<(), Error> {
        let Location::Sqlite(_) = self.place else { return Ok(()) };
        let mut connection = self.place.connect().await?;
        let verdict: String =
            sqlx::query_scalar("PRAGMA quick_check(1)").fetch_one(&mut connection).await?;
        connection.close().await?;
        if verdict == "ok" {
            Ok(())
        } else {
            Err(Error::internal(format!("{} is damaged: {verdict}", self.place)))
        }
    }

    /// Connects to nothing yet.
    fn at(url: &str) -> Result<Self, BuildError> {
        sqlx::any::install_default_drivers();
        let place =
            Location::parse(url.trim()).map_err(|it| BuildError::setting("database", it))?;
        let (pool, group_commit, postgres) = match &place {
            Location::Sqlite(file) => {
                (file.readers(), Some(GroupCommit::start(file.writer())), None)
            }
            Location::Postgres(server) => (server.pool(), None, Some(server.options.clone())),
        };
        Ok(Self {
            place,
            pool: Pool::new(pool),
            group_commit,
            lock_queues: Default::default(),
            peers: Peers::new(postgres),
            last_uses: Default::default(),
            write_check: Default::default(),
            listeners: Default::default(),
        })
    }

    async fn upgrade(&self) -> Result<(), Error> {
        if let Location::Sqlite(file) = &self.place {
            file.create()?;
        }
        let mut first = self.place.connect().await?;
        if let Location::Sqlite(_) = self.place {
            in_time(sqlx::query("PRAGMA journal_mode = WAL").execute(&mut first)).await?;
        }
        in_time(first.close()).await?;

        // Apart from the pool, whose statements must be quick.
        let limits = if self.peers.share_postgres() { &SILENCE[..] } else { &[] };
        let own = AnyPoolOptions::new().max_connections(1).after_connect(move |connection, _| {
            Box::pin(async move {
                for limit in limits {
                    let _ = connection.execute(*limit).await;
                }
                Ok(())
            })
        });
        let (own, mut migrations) = (own.connect_lazy_with(self.place.options()), migrations());
        // With nothing to do, it only compares checksums.
        migrations.set_locking(self.place.version().await? != Some(Self::latest_version()));
        let migrated = within(LONGEST_UPGRADE, DATABASE, migrations.run(&own)).await?;
        let _ = within(CLOSING, DATABASE, own.close()).await;
        match migrated {
            Err(MigrateError::VersionMissing(_) | MigrateError::VersionMismatch(_)) => {
                Err(Error::internal("a newer Crosslogin or another program wrote it"))
            }
            Err(error) => Err(error.into()),
            Ok(()) => self.key_names().await,
        }
    }

    #[cfg(test)]
    pub(crate) async fn temporary() -> (tempfile::TempDir, Self) {
        let folder = tempfile::tempdir().unwrap();
        let store = Self::open(&format!("sqlite://{}/db", folder.path().display())).await;
        (folder, store.unwrap())
    }
}

impl Location {
    fn parse(url: &str) -> Result<Self, String> {
        match url.split_once(':').ok_or(FORMS)? {
            ("sqlite", _) => Ok(Self::Sqlite(SqliteFile::parse(url).ok_or(FORMS)?)),
            ("postgres" | "postgresql", _) => Ok(Self::Postgres(Postgres::parse(url)?.into())),
            _ => Err(FORMS.into()),
        }
    }

    /// Without a pool, which would try again until its timeout, and lose the cause.
    async fn connect(&self) -> Result<AnyConnection, Error> {
        in_time(AnyConnection::connect_with(&self.options())).await
    }

    fn options(&self) -> sqlx::any::AnyConnectOptions {
        match self {
            Self::Sqlite(file) => file.any.clone(),
            Self::Postgres(server) => server.any.clone(),
        }
    }

    /// The number of its latest migration. `None` if nothing was ever stored, as after a failed import.
    async fn version(&self) -> Result<Option<i64>, Error> {
        let tables = match self {
            Self::Sqlite(file) if !file.path.try_exists()? => return Ok(None),
            Self::Sqlite(_) => {
                "SELECT COUNT(*) FROM sqlite_schema WHERE name IN ('_sqlx_migrations', 'logins')"
            }
            Self::Postgres(_) => {
                "SELECT COUNT(to_regclass('_sqlx_migrations')) + COUNT(to_regclass('logins'))"
            }
        };
        let (mut connection, mut version) = (self.connect().await?, None);
        let mut reader = Reader::Within(&mut connection);
        if reader.row(sql!(tables)).await? == Some((2_i64,)) {
            version = reader.row(sql!("SELECT MAX(version) FROM _sqlx_migrations")).await?;
        }
        // Not of an older one, whose tables an upgrade may have locked.
        if version == Some((Store::latest_version(),)) {
            let any = "SELECT name FROM settings UNION ALL SELECT name FROM accounts
                       UNION ALL SELECT name FROM codes LIMIT 1";
            version = reader.row::<(String,)>(sql!(any)).await?.and(version);
        }
        in_time(connection.close()).await.map(|()| version.map(|(number,)| number))
    }

    fn failure(&self, cause: &Error) -> BuildError {
        let cause = cause.to_string();
        BuildError::Database(format!("{self}: {cause}{}", Postgres::advice(&cause)))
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
