//! Mail that waits to be sent.

use crosslogin_protocol::Timestamp;
use sqlx::FromRow;

use super::{Notice, Store, Transaction, statement::sql};
use crate::error::Error;

#[derive(FromRow)]
pub(crate) struct Queued {
    pub(crate) id: String,
    pub(crate) address: String,
    pub(crate) letter: String,
    pub(crate) attempts: i64,
    pub(crate) created_at: i64,
    pub(crate) due_at: i64,
}

impl Transaction<'_> {
    pub(crate) async fn queue(&mut self, mail: &Queued) -> Result<(), Error> {
        self.tell(Notice::Mail);
        let statement = "INSERT INTO outbox (id, address, letter, attempts, created_at, due_at)
                         VALUES ($1, $2, $3, 0, $4, $4)";
        self.run(sql!(statement, &mail.id, &mail.address, &mail.letter, mail.created_at))
            .await
            .map(drop)
    }
}

impl Store {
    pub(crate) async fn queue(&self, mail: &Queued) -> Result<(), Error> {
        let mut transaction = self.begin_unlocked().await?;
        transaction.queue(mail).await?;
        transaction.commit().await
    }

    pub(crate) async fn next_mail(&self) -> Result<Option<Queued>, Error> {
        let statement = "SELECT id, address, letter, attempts, created_at, due_at FROM outbox
                         ORDER BY due_at LIMIT 1";
        self.read().row(sql!(statement)).await
    }

    /// Counts an attempt and puts the mail off. Of two nodes that try this, one gets `true`.
    pub(crate) async fn lease_mail(&self, mail: &Queued, until: Timestamp) -> Result<bool, Error> {
        let statement =
            "UPDATE outbox SET attempts = $2 + 1, due_at = $3 WHERE id = $1 AND attempts = $2";
        Ok(self.run(sql!(statement, &mail.id, mail.attempts, until)).await? == 1)
    }

    /// Without a time to try again, the mail is done with.
    pub(crate) async fn settle_mail(
        &self,
        mail: &Queued,
        retry: Option<Timestamp>,
    ) -> Result<(), Error> {
        let statement = match retry {
            Some(at) => sql!("UPDATE outbox SET due_at = $2 WHERE id = $1", &mail.id, at),
            None => sql!("DELETE FROM outbox WHERE id = $1", &mail.id),
        };
        self.run(statement).await.map(drop)
    }
}
