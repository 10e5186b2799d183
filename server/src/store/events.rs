//! The audit trail.

use crosslogin_protocol::Timestamp;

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
    pub(crate) async fn count_events(
        &mut self,
        account_id: &str,
        kind: &str,
        since: Timestamp,
    ) -> Result<i64, Error> {
        let statement =
            "SELECT COUNT(*) FROM events WHERE account_id = $1 AND kind = $2 AND happened_at > $3";
        Ok(self.row(sql!(statement, account_id, kind, since)).await?.map_or(0, |(count,)| count))
    }

    /// The latest first. Logins, grants and new ways in are each counted apart, so nothing else buries them.
    pub(crate) async fn events(&mut self, account_id: &str) -> Result<Vec<PastEvent>, Error> {
        let statement = "
            WITH own AS NOT MATERIALIZED (
                SELECT happened_at AS at, kind, detail FROM events WHERE account_id = $1)
            SELECT * FROM (SELECT * FROM own WHERE kind = 'logged_in' ORDER BY at DESC LIMIT 20) AS logins
            UNION ALL
            SELECT * FROM (SELECT * FROM own WHERE kind IN ('credential_added', 'email_added')
                           ORDER BY at DESC LIMIT 20) AS added
            UNION ALL
            SELECT * FROM (SELECT * FROM own WHERE kind = 'grant_made' ORDER BY at DESC LIMIT 20) AS grants
            UNION ALL
            SELECT * FROM (SELECT * FROM own
                           WHERE kind NOT IN ('logged_in', 'grant_made', 'credential_added', 'email_added')
                           ORDER BY at DESC LIMIT 20) AS others
            ORDER BY at DESC";
        self.rows(sql!(statement, account_id)).await
    }
}
