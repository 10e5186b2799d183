//! Mail that waits to be sent.

use std::time::Duration;

use crosslogin_protocol::Timestamp;

use super::{Notice, Store, Transaction, reader::from_columns, statement::sql};
use crate::error::Error;

const STUCK: Duration = Duration::from_secs(300);

pub(crate) struct QueuedMail {
    pub(crate) id: String,
    pub(crate) address: String,
    pub(crate) letter: String,
    /// Those that failed for a reason of this mail's own, and one that is under way.
    pub(crate) attempts: i64,
    pub(crate) created_at: i64,
}

from_columns!(QueuedMail, id, address, letter, attempts, created_at);

/// The mail that waits, on all nodes together.
pub(crate) struct Backlog {
    pub(crate) count: i64,
    oldest: Option<Timestamp>,
    pub(crate) next_due: Option<Timestamp>,
}

impl Backlog {
    pub(crate) fn age(&self, now: Timestamp) -> Duration {
        self.oldest.map_or(Duration::ZERO, |it| it.until(now))
    }

    pub(crate) fn is_stuck(&self, now: Timestamp) -> bool {
        self.age(now) >= STUCK
    }
}

impl Transaction<'_> {
    pub(crate) async fn queue(&mut self, mail: &QueuedMail) -> Result<(), Error> {
        self.tell(Notice::Mail);
        let statement = "INSERT INTO outbox (id, address, letter, attempts, created_at, due_at)
                         VALUES ($1, $2, $3, 0, $4, $4)";
        self.run(sql!(statement, &mail.id, &mail.address, &mail.letter, mail.created_at))
            .await
            .map(drop)
    }
}

impl Store {
    pub(crate) async fn queue(&self, mail: &QueuedMail) -> Result<(), Error> {
        let mut transaction = self.begin_unlocked().await?;
        transaction.queue(mail).await?;
        transaction.commit().await
    }

    pub(crate) async fn backlog(&self) -> Result<Backlog, Error> {
        let statement = sql!("SELECT COUNT(*), MIN(created_at), MIN(due_at) FROM outbox");
        let row: Option<(i64, Option<i64>, Option<i64>)> = self.read().row(statement).await?;
        let (count, oldest, next_due) = row.unwrap_or_default();
        let [oldest, next_due] = [oldest, next_due].map(|it| it.map(Timestamp::from_millis));
        Ok(Backlog { count, oldest, next_due })
    }

    /// Of those that are due, one that has failed least, so that a new link waits for no old failure.
    pub(crate) async fn next_mail(&self, now: Timestamp) -> Result<Option<QueuedMail>, Error> {
        let statement = "SELECT id, address, letter, attempts, created_at FROM outbox
                         WHERE due_at <= $1 ORDER BY attempts, due_at LIMIT 1";
        self.read().row(sql!(statement, now)).await
    }

    /// Counts an attempt and puts the mail off. Of two nodes that try this, one gets `true`.
    pub(crate) async fn lease_mail(
        &self,
        mail: &QueuedMail,
        until: Timestamp,
    ) -> Result<bool, Error> {
        let statement =
            "UPDATE outbox SET attempts = $2 + 1, due_at = $3 WHERE id = $1 AND attempts = $2";
        Ok(self.run(sql!(statement, &mail.id, mail.attempts, until)).await? == 1)
    }

    pub(crate) async fn put_off_mail(
        &self,
        mail: &QueuedMail,
        attempts: i64,
        until: Timestamp,
    ) -> Result<(), Error> {
        let statement = "UPDATE outbox SET attempts = $2, due_at = $3 WHERE id = $1";
        self.run(sql!(statement, &mail.id, attempts, until)).await.map(drop)
    }

    pub(crate) async fn remove_mail(&self, mail: &QueuedMail) -> Result<(), Error> {
        self.run(sql!("DELETE FROM outbox WHERE id = $1", &mail.id)).await.map(drop)
    }
}
