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
    /// The latest first. Arrivals are counted apart, so that an intruder cannot bury its own.
    pub(crate) async fn events(&mut self, account_id: &str) -> Result<Vec<PastEvent>, Error> {
        let statement = "
            WITH own AS NOT MATERIALIZED (
                SELECT happened_at AS at, kind, detail, kind IN ('logged_in', 'credential_added') AS arrival
                FROM events WHERE account_id = $1)
            SELECT at, kind, detail FROM (SELECT * FROM own WHERE arrival ORDER BY at DESC LIMIT 20) AS arrivals
            UNION ALL
            SELECT at, kind, detail FROM (SELECT * FROM own WHERE NOT arrival ORDER BY at DESC LIMIT 20) AS others
            ORDER BY at DESC";
        self.rows(sql!(statement, account_id)).await
    }
}
