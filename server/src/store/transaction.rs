//! The one way to write.
//!
//! A transaction holds its account's lock, so what it reads of that account stays true until it
//! ends. It gathers what others must hear, and they hear it if and when it commits.

use std::time::Duration;

use sqlx::AnyConnection;
use tokio::sync::OwnedSemaphorePermit;

use super::{
    Notice, Reader, Store,
    group_commit::WriteSlot,
    listeners::News,
    locks,
    pool::{DATABASE, PooledConnection},
    session_cache::CACHE_LIFETIME,
    statement::{Statement, sql},
};
use crate::{
    audit::{Actor, Event},
    deadline::{pause, within},
    error::Error,
};

/// For a lock, or for a turn at SQLite's writer.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// Dropping it undoes it. While it is open, read through it and not through the store.
#[must_use]
pub(crate) struct Transaction<'a> {
    pub(super) store: &'a Store,
    link: Link,
    pub(super) news: News,
    /// Whether it ends something that another process may have in its cache.
    pub(super) outdates_caches: bool,
}

enum Link {
    /// With this node's turn at the account, so that those who wait for it take no connection.
    Postgres(PooledConnection, Option<OwnedSemaphorePermit>),
    /// SQLite has one writer at a time, so a turn holds every lock.
    Sqlite(WriteSlot),
}

impl Store {
    pub(crate) async fn begin(&self, account_id: &str) -> Result<Transaction<'_>, Error> {
        self.begin_with(Some(account_id)).await
    }

    /// For what belongs to no account.
    pub(crate) async fn begin_unlocked(&self) -> Result<Transaction<'_>, Error> {
        self.begin_with(None).await
    }

    /// A transaction of one statement that concerns nobody else. Gives the number of changed rows.
    pub(super) async fn run(&self, statement: Statement) -> Result<u64, Error> {
        if self.group_commit.is_none() {
            return statement.run(self.pool.acquire_to_write().await?.connection()).await;
        }
        let mut transaction = self.begin_unlocked().await?;
        let changed = transaction.run(statement).await?;
        transaction.commit().await.map(|()| changed)
    }

    /// Like [`run`](Self::run), for bookkeeping on many rows. It gives `None` rather than wait for
    /// one of them, so that it can never deadlock with a revocation.
    pub(super) async fn run_giving_way(&self, statement: Statement) -> Result<Option<u64>, Error> {
        match self.group_commit {
            Some(_) => self.run(statement).await.map(Some),
            None => locks::run_giving_way(&self.pool, statement).await,
        }
    }

    async fn begin_with(&self, account_id: Option<&str>) -> Result<Transaction<'_>, Error> {
        let link = within(LONGEST_WAIT, DATABASE, self.link(account_id)).await??;
        Ok(Transaction { store: self, link, news: News::default(), outdates_caches: false })
    }

    async fn link(&self, account_id: Option<&str>) -> Result<Link, Error> {
        let turn = match (&self.group_commit, account_id) {
            (Some(group), _) => return group.write_slot().await.map(Link::Sqlite),
            (None, Some(id)) => Some(self.lock_queues.turn(id.to_owned()).await),
            (None, None) => None,
        };
        Ok(Link::Postgres(locks::begin(&self.pool, account_id).await?, turn))
    }
}

impl Transaction<'_> {
    pub(crate) fn read(&mut self) -> Reader<'_> {
        Reader::Within(self.connection())
    }

    /// Gives the number of changed rows.
    pub(super) async fn run(&mut self, statement: Statement) -> Result<u64, Error> {
        statement.run(self.connection()).await
    }

    /// An event is stored with the change that it reports, or not at all.
    pub(crate) async fn record(&mut self, event: Event) -> Result<(), Error> {
        let actor = event.by.as_ref().map(Actor::account);
        let insert = sql!(
            "INSERT INTO events (account_id, happened_at, kind, detail, actor_id, actor_name)
             VALUES ($1, $2, $3, $4, $5, $6)",
            &event.account_id,
            event.at,
            event.kind,
            &event.detail,
            actor.map(|it| it.map_or("", |it| &it.id)),
            actor.flatten().map(|it| &it.name),
        );
        self.run(insert).await?;
        self.news.events.push(event);
        Ok(())
    }

    /// Takes one more lock, always after the account's.
    pub(super) async fn lock(&mut self, subject: &str) -> Result<(), Error> {
        if let Link::Postgres(loan, _) = &mut self.link {
            within(LONGEST_WAIT, DATABASE, locks::take(loan.connection(), subject)).await??;
        }
        Ok(())
    }

    /// For a session that ends itself. Other nodes hear of it, but the reply does not wait for them.
    pub(crate) fn hurry(&mut self) {
        self.outdates_caches = false;
    }

    /// For a change that no node may go on answering from its cache.
    pub(super) fn outdate(&mut self, notice: Notice) {
        self.tell(notice);
        self.outdates_caches = true;
    }

    pub(super) fn tell(&mut self, notice: Notice) {
        if !self.news.notices.contains(&notice) {
            self.news.notices.push(notice);
        }
    }

    /// The listeners are told by another task, so that a caller who hangs up cannot leave them out.
    pub(crate) async fn commit(mut self) -> Result<(), Error> {
        for statement in self.store.to_peers(&self.news.notices)? {
            self.run(statement).await?;
        }
        let Self { store, link, news, outdates_caches } = self;
        let listeners = store.listeners.clone();
        let tell = move || listeners.hear(news);
        match link {
            Link::Sqlite(turn) => turn.commit(tell).await?,
            Link::Postgres(loan, _turn) => {
                tokio::spawn(async { loan.commit().await.map(|()| tell()) }).await??;
            }
        }
        // A notice can be late or lost. Once this has passed, no cache holds what was ended.
        if outdates_caches && !store.is_alone() {
            pause(CACHE_LIFETIME).await;
        }
        Ok(())
    }

    fn connection(&mut self) -> &mut AnyConnection {
        match &mut self.link {
            Link::Postgres(loan, _) => loan.connection(),
            Link::Sqlite(turn) => turn.connection(),
        }
    }
}
