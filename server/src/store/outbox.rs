//! The `outbox` table: mail that waits to be sent.

use std::time::Duration;

use crosslogin_protocol::Timestamp;

use super::{Store, Transaction};
use crate::{
    db::{row, sql},
    error::Error,
    events::Change,
};

const STUCK: Duration = Duration::from_secs(300);

row! {
    pub(crate) struct QueuedMail {
        pub(crate) id: String,
        pub(crate) address: String,
        pub(crate) letter: String,
        /// Counts the attempts that failed because of this mail itself, and an attempt in progress.
        pub(crate) attempts: i64,
        pub(crate) created_at: i64,
    }
}

row! {
    /// A summary of the queued mail of all nodes.
    #[derive(Default)]
    pub(crate) struct Backlog {
        pub(crate) count: i64 = "COUNT(*)",
        oldest: Option<Timestamp> = "MIN(created_at)",
        pub(crate) next_due: Option<Timestamp> = "MIN(due_at)",
    }
}

impl Backlog {
    pub(crate) fn age(&self, now: Timestamp) -> Duration {
        self.oldest.map_or(Duration::ZERO, |oldest| oldest.until(now))
    }

    pub(crate) fn is_stuck(&self, now: Timestamp) -> bool {
        self.age(now) >= STUCK
    }
}

impl Transaction<'_> {
    pub(crate) async fn queue(&mut self, mail: &QueuedMail) -> Result<(), Error> {
        let statement = "INSERT INTO outbox (id, address, letter, attempts, created_at, due_at)
                         VALUES ($1, $2, $3, 0, $4, $4)";
        let insert = sql!(statement, &mail.id, &mail.address, &mail.letter, mail.created_at);
        self.write(insert, Change::MailQueued).await.map(drop)
    }
}

impl Store {
    pub(crate) async fn queue(&self, mail: &QueuedMail) -> Result<(), Error> {
        let mut transaction = self.begin_unlocked().await?;
        transaction.queue(mail).await?;
        transaction.commit().await
    }

    pub(crate) async fn backlog(&self) -> Result<Backlog, Error> {
        Ok(self.read().select_one("FROM outbox", []).await?.unwrap_or_default())
    }

    /// Returns the due message with the fewest attempts, so that failing messages do not delay new
    /// ones.
    pub(crate) async fn next_mail(&self, now: Timestamp) -> Result<Option<QueuedMail>, Error> {
        let rest = "FROM outbox WHERE due_at <= $1 ORDER BY attempts, due_at LIMIT 1";
        self.read().select_one(rest, [now.into()]).await
    }

    /// Counts an attempt and postpones the message. If two nodes try this, only one gets `true`.
    pub(crate) async fn lease_mail(
        &self,
        mail: &QueuedMail,
        until: Timestamp,
    ) -> Result<bool, Error> {
        let statement =
            "UPDATE outbox SET attempts = $2 + 1, due_at = $3 WHERE id = $1 AND attempts = $2";
        Ok(self.database.run(sql!(statement, &mail.id, mail.attempts, until)).await? == 1)
    }

    pub(crate) async fn postpone_mail(
        &self,
        mail: &QueuedMail,
        attempts: i64,
        until: Timestamp,
    ) -> Result<(), Error> {
        let statement = "UPDATE outbox SET attempts = $2, due_at = $3 WHERE id = $1";
        self.database.run(sql!(statement, &mail.id, attempts, until)).await.map(drop)
    }

    pub(crate) async fn remove_mail(&self, mail: &QueuedMail) -> Result<(), Error> {
        self.database.run(sql!("DELETE FROM outbox WHERE id = $1", &mail.id)).await.map(drop)
    }
}
