//! The database. Queries keep to what SQLite and PostgreSQL share, so each is written once.

mod accounts;
mod codes;
mod connect;
mod credentials;
mod enrolments;
mod events;
mod group_commit;
mod logins;
mod mirror;
mod notices;
mod outbox;
mod session_cache;
mod sessions;
mod statement;
mod transfer;
mod waiters;

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash, server::RETENTION};
use sqlx::AnyPool;

pub use self::accounts::AccountRecord;
pub(crate) use self::{
    accounts::Change,
    codes::Code,
    credentials::{Admission, CredentialRow, Permit},
    logins::{Draft, LoginKey},
    notices::{Notice, Peers},
    outbox::Queued,
    sessions::{NewSession, SessionRow},
    waiters::Waiters,
};
use self::{group_commit::GroupCommit, statement::sql};
use crate::Error;

const EVENTS_KEPT: Duration = Duration::from_secs(90 * 24 * 3600);

pub(crate) struct Store {
    readers: AnyPool,
    /// SQLite has one writer at a time. With one connection, ours queue instead of failing as busy.
    writer: AnyPool,
    /// On SQLite. PostgreSQL groups its commits itself.
    group_commit: Option<GroupCommit>,
    /// The other nodes, on PostgreSQL.
    pub(crate) peers: Option<Peers>,
    mirror: mirror::Mirror,
    pub(crate) session_cache: session_cache::SessionCache,
}

impl Store {
    fn new(readers: AnyPool, writer: AnyPool, peers: Option<Peers>) -> Self {
        Self {
            group_commit: peers.is_none().then(|| GroupCommit::start(writer.clone())),
            readers,
            writer,
            peers,
            mirror: Default::default(),
            session_cache: Default::default(),
        }
    }

    pub(crate) async fn ping(&self) -> Result<(), Error> {
        sql!("SELECT name FROM settings LIMIT 1").run(&self.readers).await.map(drop)
    }

    pub(crate) async fn setting(&self, name: &str) -> Result<Option<String>, Error> {
        let row = sql!("SELECT value FROM settings WHERE name = $1", name).row(&self.readers);
        Ok(row.await?.map(|(value,)| value))
    }

    pub(crate) async fn set(&self, name: &str, value: &str) -> Result<(), Error> {
        let statement = "INSERT INTO settings (name, value) VALUES ($1, $2)
                         ON CONFLICT (name) DO UPDATE SET value = $2";
        sql!(statement, name, value).run(&self.writer).await.map(drop)
    }

    /// The stored value, which is `first` unless some node was earlier.
    pub(crate) async fn setting_or(&self, name: &str, first: &str) -> Result<String, Error> {
        let statement = "INSERT INTO settings (name, value) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        sql!(statement, name, first).run(&self.writer).await?;
        Ok(self.setting(name).await?.ok_or("a setting has vanished")?)
    }

    /// Gives `true` to the first caller alone.
    pub(crate) async fn spend(&self, hash: TokenHash, until: Timestamp) -> Result<bool, Error> {
        let statement =
            "INSERT INTO spent (hash, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        self.write(vec![sql!(statement, hash, until)], None).await
    }

    pub(crate) async fn purge(&self, now: Timestamp, sessions_last: Duration) -> Result<(), Error> {
        for (statement, kept) in [
            ("DELETE FROM logins WHERE deadline <= $1", RETENTION),
            // Longer than needed, so that a node whose clock lags cannot take one again.
            ("DELETE FROM spent WHERE expires_at <= $1", RETENTION),
            ("DELETE FROM codes WHERE expires_at <= $1", Duration::ZERO),
            ("DELETE FROM sessions WHERE created_at <= $1", sessions_last),
            ("DELETE FROM events WHERE happened_at <= $1", EVENTS_KEPT),
        ] {
            let cutoff = now.millis().saturating_sub(kept.as_millis().try_into()?);
            sql!(statement, cutoff).run(&self.writer).await?;
        }
        self.mirror.forget_the_purged(now);
        Ok(())
    }
}
