//! The audit trail.

use super::{Reader, Store, statement::sql};
use crate::{audit::Event, error::Error};

impl Store {
    /// For an event that comes with no other change.
    pub(crate) async fn record(&self, event: Event) -> Result<(), Error> {
        let mut transaction = self.begin(&event.account_id).await?;
        transaction.record(event).await?;
        transaction.commit().await
    }
}

/// An event as the account page shows it.
#[derive(serde::Serialize, sqlx::FromRow)]
pub(crate) struct PastEvent {
    at: i64,
    kind: String,
    detail: String,
}

impl Reader<'_> {
    /// The latest first.
    pub(crate) async fn events(&mut self, account_id: &str) -> Result<Vec<PastEvent>, Error> {
        let statement = "SELECT happened_at AS at, kind, detail FROM events WHERE account_id = $1
                         ORDER BY happened_at DESC LIMIT 20";
        self.rows(sql!(statement, account_id)).await
    }
}
