//! Connecting to an SQLite file.

use std::{fs::OpenOptions, io, path::PathBuf, time::Duration};

use sqlx::{
    AnyConnection, AnyPool, AssertSqlSafe, Connection, Executor,
    any::{AnyConnectOptions, AnyPoolOptions},
    sqlite::SqliteConnectOptions,
};
use url::Url;

use crate::{error::Error, system::deadline::pause};

/// Acknowledged writes survive a power cut, and a large write-ahead log shrinks again. The log is
/// checkpointed at 12 MB instead of the default 4 MB, so that a page which changes often is copied
/// less often.
const FOR_ALL: &str = "PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216; PRAGMA wal_autocheckpoint = 3000";
/// The savepoint journal stays in memory: as a temporary file, it caused two of every three writes.
/// The cache holds the upper pages of each index. The other pages are too many, and are accessed at
/// random.
const FOR_THE_WRITER: &str = "PRAGMA temp_store = MEMORY; PRAGMA cache_size = -768";
const READERS: u32 = 4;
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(8);
const CHECKPOINT_TRIES: usize = 20;
const BETWEEN_TRIES: Duration = Duration::from_millis(50);

pub(crate) struct SqliteFile {
    /// The path is absolute, so that an error message shows which folder was meant.
    pub(super) path: PathBuf,
    pub(super) any: AnyConnectOptions,
}

impl SqliteFile {
    pub(super) fn parse(url: &str) -> Option<Self> {
        let name = url.strip_prefix("sqlite:")?;
        if name.trim_matches('/').is_empty() || name.contains(":memory:") {
            return None;
        }
        let options: SqliteConnectOptions = url.parse().ok()?;
        let path = std::path::absolute(options.get_filename()).ok()?;
        let any = format!("sqlite://{}", Url::from_file_path(&path).ok()?.path()).parse().ok()?;
        Some(Self { path, any })
    }

    /// Creates the file for its owner only, because SQLite would let other users read it. The
    /// `-wal` and `-shm` files inherit the mode.
    pub(super) fn create(&self) -> io::Result<()> {
        // Closing a second handle on an open database would drop this process's locks on it.
        if self.path.exists() {
            return Ok(());
        }
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        options.append(true).create(true).open(&self.path).map(drop)
    }

    pub(super) fn readers(&self) -> AnyPool {
        self.pool(READERS, &[FOR_ALL])
    }

    pub(super) fn writer(&self) -> AnyPool {
        self.pool(1, &[FOR_ALL, FOR_THE_WRITER])
    }

    /// Builds a pool whose connections stay open. Closing the last connection deletes the `-shm`
    /// file, which readers need and which could not be recreated on a full disk.
    fn pool(&self, size: u32, set_up: &'static [&str]) -> AnyPool {
        AnyPoolOptions::new()
            .max_connections(size)
            .acquire_timeout(ACQUIRE_TIMEOUT)
            .test_before_acquire(false)
            .idle_timeout(None)
            .max_lifetime(None)
            .after_connect(|connection, _| {
                Box::pin(async {
                    connection.execute(AssertSqlSafe(set_up.join(";"))).await.map(drop)
                })
            })
            .connect_lazy_with(self.any.clone())
    }
}

/// Checkpoints the write-ahead log into the database file, which SQLite itself does only
/// occasionally.
pub(super) async fn empty_log(mut connection: AnyConnection) -> Result<(), Error> {
    for _ in 0..CHECKPOINT_TRIES {
        // Any other checkpoint mode would block a server's writes while it waits for a reader.
        let checkpoint = sqlx::query_as("PRAGMA wal_checkpoint(PASSIVE)");
        let (busy, logged, moved): (i64, i64, i64) = checkpoint.fetch_one(&mut connection).await?;
        if busy == 0 && moved == logged {
            return Ok(connection.close().await?);
        }
        pause(BETWEEN_TRIES).await;
    }
    // This is not an error, because the last program to close the file also checkpoints it.
    tracing::warn!(
        "another program is using the database, so its latest changes are still in its -wal file"
    );
    Ok(connection.close().await?)
}
