//! The audit trail. An event is stored with the change that it reports, or not at all.

use sqlx::{Any, Transaction};

use super::{
    Store,
    statement::{Statement, sql},
};
use crate::{Error, audit::Event};

impl Event {
    pub(super) fn insert(&self) -> Statement {
        let statement =
            "INSERT INTO events (account_id, happened_at, kind, detail) VALUES ($1, $2, $3, $4)";
        sql!(statement, &self.account_id, self.at, self.kind, &self.detail)
    }
}

impl Store {
    pub(super) async fn commit(
        &self,
        mut transaction: Transaction<'static, Any>,
        event: &Event,
    ) -> Result<(), Error> {
        event.insert().run(&mut *transaction).await?;
        transaction.commit().await?;
        self.committed(event);
        Ok(())
    }

    pub(super) fn committed(&self, event: &Event) {
        self.session_cache.forget(&event.account_id, event.at);
        event.log();
    }

    /// For an event that comes with no other change.
    pub(crate) async fn record(&self, event: &Event) -> Result<(), Error> {
        self.write(Vec::new(), Some(event)).await.map(drop)
    }

    /// The latest first, each as time, kind and detail.
    pub(crate) async fn events(
        &self,
        account_id: &str,
    ) -> Result<Vec<(i64, String, String)>, Error> {
        let statement = "SELECT happened_at, kind, detail FROM events WHERE account_id = $1
                         ORDER BY happened_at DESC LIMIT 20";
        sql!(statement, account_id).rows(&self.readers).await
    }
}
