//! The audit trail.

use crosslogin_protocol::{Timestamp, message::Account};

use super::{Listing, Reader, Store, reader::from_columns, statement::sql};
use crate::{
    audit::{Actor, Event},
    error::Error,
};

impl Store {
    /// For an event that comes with no other change.
    pub(crate) async fn record(&self, event: Event) -> Result<(), Error> {
        let mut transaction = self.begin(&event.account_id).await?;
        transaction.record(event).await?;
        transaction.commit().await
    }
}

/// An event as the account page shows it.
#[derive(serde::Serialize, utoipa::ToSchema)]
pub(crate) struct AccountEvent {
    at: i64,
    kind: String,
    detail: String,
}

from_columns!(AccountEvent, at, kind, detail);

/// An event of any account, or of none.
#[derive(Clone, Debug, serde::Serialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct EventRecord {
    /// Unix milliseconds.
    pub at: i64,
    /// Such as `logged_in`.
    pub kind: String,
    /// In English.
    pub detail: String,
    /// Empty if it is about an application, or an invitation to a new account.
    pub account_id: String,
    /// `None` if that account is deleted, or is a service's own.
    #[schema(required)]
    pub account_name: Option<String>,
    /// `None` if the account has done it itself.
    #[schema(required)]
    pub by: Option<Actor>,
}

macro_rules! select_where {
    ($condition:literal) => {
        concat!(
            "SELECT happened_at, kind, detail, account_id, name, actor_id, actor_name
             FROM events LEFT JOIN accounts ON id = account_id WHERE ",
            $condition,
            " ORDER BY happened_at DESC LIMIT $1 OFFSET $2"
        )
    };
}

impl Reader<'_> {
    /// The latest first. With `changes`, only those that have an actor.
    pub(crate) async fn all_events(
        &mut self,
        listing: &Listing,
        changes: bool,
    ) -> Result<Vec<EventRecord>, Error> {
        let (pattern, (limit, offset)) = (listing.pattern(), listing.window());
        let statement = if changes {
            // They are few, so every part of them can be searched.
            let text = select_where!(
                "actor_id IS NOT NULL AND (look_key LIKE $3 ESCAPE '!'
                     OR LOWER(detail) LIKE LOWER($4) ESCAPE '!' OR LOWER(actor_name) LIKE LOWER($4) ESCAPE '!')"
            );
            sql!(text, limit, offset, pattern, listing.as_typed())
        } else if listing.search.trim().is_empty() {
            sql!(select_where!("TRUE"), limit, offset)
        } else {
            let text = select_where!(
                "account_id IN (SELECT id FROM accounts WHERE look_key LIKE $3 ESCAPE '!'
                                ORDER BY LENGTH(look_key), name_key LIMIT 100)"
            );
            sql!(text, limit, offset, pattern)
        };
        let rows = self.rows(statement).await?;
        let record = |(at, kind, detail, account_id, account_name, actor_id, actor_name)| {
            let by = Option::map(actor_id, |id| match actor_name {
                Some(name) => Actor::Administrator(Account { id, name }),
                None => Actor::Operator,
            });
            EventRecord { at, kind, detail, account_id, account_name, by }
        };
        Ok(rows.into_iter().map(record).collect())
    }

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
    pub(crate) async fn events_of(&mut self, account_id: &str) -> Result<Vec<AccountEvent>, Error> {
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
