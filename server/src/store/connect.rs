//! Opening either kind of database, and bringing it up to date.

use std::{fs::OpenOptions, path::Path, time::Duration};

use sqlx::{
    AnyConnection, AnyPool, Connection, PgConnection, any::AnyPoolOptions, migrate::MigrateError,
    postgres::PgConnectOptions, sqlite::SqliteConnectOptions,
};

use super::{GroupCommit, Peers, Store};
use crate::{error::Error, settings::BuildError};

/// After this, a request gets 503 instead of waiting for a database that is down.
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(3);
const RECENTLY_TESTED: Duration = Duration::from_millis(100);

impl Store {
    /// No message repeats the URL, since it may hold a password.
    pub(crate) async fn open(url: &str) -> Result<Self, BuildError> {
        sqlx::any::install_default_drivers();
        let forms = "give it as sqlite://FILE or postgres://USER:PASSWORD@HOST/NAME";
        let wrong = || BuildError::setting("database", forms);
        let (place, opened) = match url.split_once(':').ok_or_else(wrong)? {
            ("sqlite", file)
                if !file.trim_matches('/').is_empty() && !file.contains(":memory:") =>
            {
                let options: SqliteConnectOptions = url.parse().map_err(|_| wrong())?;
                let path = options.get_filename();
                (path.display().to_string(), Self::sqlite(path).await)
            }
            ("postgres" | "postgresql", _) => {
                let options: PgConnectOptions = url.parse().map_err(|_| wrong())?;
                let place = format!("PostgreSQL at {}:{}", options.get_host(), options.get_port());
                (place, Self::postgres(url, options).await)
            }
            _ => return Err(wrong()),
        };
        let keyed = async {
            let store = opened?;
            store.key_names().await.map(|()| store)
        };
        keyed.await.map_err(|cause: Error| BuildError::Database(format!("{place}: {cause}")))
    }

    async fn sqlite(path: &Path) -> Result<Self, Error> {
        create_private(path)?;
        let url = url::Url::from_file_path(std::path::absolute(path)?);
        let url = format!("sqlite://{}", url.map_err(|()| "it is no file name")?.path());
        // An error in the hook below would be retried until the timeout, and lose its cause.
        let mut first = AnyConnection::connect(&url).await?;
        sqlx::query("PRAGMA journal_mode = WAL").execute(&mut first).await?;

        let pool = |size| {
            let options = AnyPoolOptions::new().max_connections(size).test_before_acquire(false);
            options.after_connect(|connection, _| {
                // What was acknowledged survives a power cut.
                let durable = sqlx::query("PRAGMA synchronous = FULL").execute(connection);
                Box::pin(async { durable.await.map(drop) })
            })
        };
        let writer = pool(1).connect(&url).await?;
        migrate(&writer).await?;
        let (pool, group_commit) = (pool(4).connect_lazy(&url)?, Some(GroupCommit::start(writer)));
        Ok(Self { pool, group_commit, peers: Peers::new(None), listeners: Default::default() })
    }

    async fn postgres(url: &str, options: PgConnectOptions) -> Result<Self, Error> {
        // A pool would retry a refused connection until its timeout, and lose the cause.
        PgConnection::connect_with(&options).await?.close().await?;
        let pool = AnyPoolOptions::new().max_connections(10).acquire_timeout(ACQUIRE_TIMEOUT);
        let pool = pool.test_before_acquire(false).before_acquire(|connection, about| {
            // The pool tested it when it came back. Doing so again costs a round trip.
            Box::pin(async move {
                if about.idle_for > RECENTLY_TESTED {
                    connection.ping().await?;
                }
                Ok(true)
            })
        });
        let pool = pool.connect(url).await?;
        migrate(&pool).await?;
        let peers = Peers::new(Some(options));
        Ok(Self { pool, group_commit: None, peers, listeners: Default::default() })
    }

    #[cfg(test)]
    pub(crate) async fn temporary() -> (tempfile::TempDir, Self) {
        let folder = tempfile::tempdir().unwrap();
        let store = Self::open(&format!("sqlite://{}/db", folder.path().display())).await;
        (folder, store.unwrap())
    }
}

async fn migrate(pool: &AnyPool) -> Result<(), Error> {
    match sqlx::migrate!().run(pool).await {
        Err(MigrateError::VersionMissing(_) | MigrateError::VersionMismatch(_)) => {
            Err("a newer Crosslogin or another program wrote it".into())
        }
        migrated => Ok(migrated?),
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
