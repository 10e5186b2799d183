//! The database. Queries keep to what SQLite and PostgreSQL share.

mod accounts;
mod ceremonies;
mod logins;
mod sessions;

use std::{fs::OpenOptions, path::Path, time::Duration};

use crosslogin_protocol::{Timestamp, server::RETENTION};
use sqlx::{
    migrate::MigrateError,
    sqlite::{
        SqliteConnectOptions, SqliteJournalMode, SqlitePool, SqlitePoolOptions, SqliteSynchronous,
    },
};

pub(crate) use self::{
    logins::{Draft, LoginKey},
    sessions::NewSession,
};
use crate::{BuildError, Error};

pub(crate) struct Store {
    readers: SqlitePool,
    /// SQLite has one writer at a time. With one connection, ours queue instead of failing as busy.
    writer: SqlitePool,
}

impl Store {
    pub(crate) async fn open(url: &str) -> Result<Self, BuildError> {
        // The URL is not repeated in the message, since another kind may hold a password.
        let wrong = || BuildError::setting("database", "give it as sqlite://FILE");
        let file = url.strip_prefix("sqlite:").ok_or_else(wrong)?;
        if file.trim_matches('/').is_empty() || file.contains(":memory:") {
            return Err(wrong());
        }
        let options: SqliteConnectOptions = url.parse().map_err(|_| wrong())?;
        let path = options.get_filename().to_owned();
        let opened = Self::open_file(&path, options).await;
        opened.map_err(|cause| BuildError::Database(format!("{}: {cause}", path.display())))
    }

    async fn open_file(path: &Path, options: SqliteConnectOptions) -> Result<Self, Error> {
        create_private(path)?;
        let options = options
            .journal_mode(SqliteJournalMode::Wal)
            // What was acknowledged survives a power cut.
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(Duration::from_secs(5));
        let pool = |size| SqlitePoolOptions::new().max_connections(size);
        let writer = pool(1).connect_with(options.clone()).await?;
        match sqlx::migrate!().run(&writer).await {
            Err(MigrateError::VersionMissing(_)) => {
                return Err("a newer Crosslogin or another program wrote it".into());
            }
            migrated => migrated?,
        }
        let readers = pool(4).connect_lazy_with(options.read_only(true));
        Ok(Self { readers, writer })
    }

    pub(crate) async fn purge(&self, now: Timestamp) -> Result<(), Error> {
        let retention = i64::try_from(RETENTION.as_millis())?;
        for (statement, cutoff) in [
            ("DELETE FROM logins WHERE deadline <= $1", now.millis() - retention),
            ("DELETE FROM ceremonies WHERE expires_at <= $1", now.millis()),
            ("DELETE FROM sessions WHERE expires_at <= $1", now.millis()),
        ] {
            let query = sqlx::query(statement).bind(cutoff);
            query.execute(&self.writer).await?;
        }
        Ok(())
    }
}

/// SQLite would let other users read a new file. Its side files copy this one's mode.
fn create_private(path: &Path) -> std::io::Result<()> {
    // Closing a second handle on an open database would drop this process's locks on it.
    if path.exists() {
        return Ok(());
    }
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.append(true).create(true).open(path).map(drop)
}
