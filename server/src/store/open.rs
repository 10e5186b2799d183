//! Opening the store, upgrading it, and closing it.

use std::{sync::Arc, time::Duration};

use crosslogin_protocol::Clock;
use sqlx::Connection;

use super::{Reader, Store};
use crate::{
    db::{self, DATABASE, Database, in_time, sql},
    error::Error,
    settings::BuildError,
    system::{SystemClock, deadline::within},
};

const FINAL_WRITE_TIMEOUT: Duration = Duration::from_secs(2);

impl Store {
    /// Creates the database if there is none, and upgrades it.
    pub(crate) async fn open(url: &str, clock: Arc<dyn Clock>) -> Result<Self, BuildError> {
        Self::at(url, clock)?.upgraded().await
    }

    /// Opens a database that exists, and returns its version too. Nothing is upgraded.
    pub(crate) async fn find(url: &str) -> Result<(Self, i64), BuildError> {
        let store = Self::at(url, Arc::new(SystemClock))?;
        match store.version_in_use().await {
            Ok(Some(version)) => Ok((store, version)),
            Ok(None) => Err(BuildError::Absent(store.location().to_string())),
            Err(cause) => Err(store.database.location.failure(&cause)),
        }
    }

    pub(crate) async fn upgraded(self) -> Result<Self, BuildError> {
        let upgrade = async {
            self.database.migrate().await?;
            self.backfill_name_keys().await
        };
        upgrade.await.map_err(|cause| self.database.location.failure(&cause))?;
        Ok(self)
    }

    pub(crate) fn latest_version() -> i64 {
        db::latest_version()
    }

    /// Checks an SQLite file for damage.
    pub(crate) async fn check_pages(&self) -> Result<(), Error> {
        self.database.check_pages().await
    }

    /// Afterwards an SQLite file holds everything by itself, and every query fails.
    pub(crate) async fn close(&self) -> Result<(), Error> {
        let written = within(FINAL_WRITE_TIMEOUT, DATABASE, self.write_last_uses()).await;
        if let Err(error) = written.flatten() {
            tracing::warn!(%error, "the latest uses of sessions are lost");
        }
        self.database.close().await
    }

    /// Like [`close`](Self::close), but writes nothing.
    pub(crate) async fn disconnect(&self) {
        self.database.disconnect().await;
    }

    fn at(url: &str, clock: Arc<dyn Clock>) -> Result<Self, BuildError> {
        Ok(Self {
            database: Database::at(url)?,
            clock,
            live: Arc::default(),
            accounts_to_trim: Default::default(),
            write_check: Default::default(),
            encryption_key: Default::default(),
        })
    }

    async fn version_in_use(&self) -> Result<Option<i64>, Error> {
        let Some(mut connection) = self.database.connect_if_present().await? else {
            return Ok(None);
        };
        let version = Reader::Within(&mut connection).version_in_use().await?;
        in_time(connection.close()).await?;
        Ok(version)
    }

    /// Opens an SQLite file that lasts as long as the returned folder.
    #[cfg(test)]
    pub(crate) async fn temporary() -> (tempfile::TempDir, Self) {
        let folder = tempfile::tempdir().unwrap();
        let url = format!("sqlite://{}/db", folder.path().display());
        (folder, Self::open(&url, Arc::new(SystemClock)).await.unwrap())
    }
}

impl Reader<'_> {
    /// Returns `None` for another program's database, and if nothing was ever stored, as after a
    /// failed import.
    async fn version_in_use(&mut self) -> Result<Option<i64>, Error> {
        if !self.has_table("logins").await? {
            return Ok(None);
        }
        let version = self.version().await?;
        // An older database is not read, since a migration may have locked its tables.
        if version != Some(db::latest_version()) {
            return Ok(version);
        }
        let any_row = sql!(
            "SELECT name FROM settings UNION ALL SELECT name FROM accounts
             UNION ALL SELECT name FROM codes UNION ALL SELECT id FROM clients LIMIT 1"
        );
        Ok(self.row::<(String,)>(any_row).await?.and(version))
    }
}
