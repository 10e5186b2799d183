//! The `events` table: the audit log.

use crosslogin_protocol::{Timestamp, message::Account};
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::{Listing, Reader, Transaction};
use crate::{
    db::{row, sql},
    error::Error,
    events::{Actor, AuditEvent, Change, LogLine},
    system::lock,
    values::names,
};

/// An audit event of any account, or of none.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct EventRecord {
    /// When the event happened, in Unix milliseconds.
    pub at: i64,
    /// The event's kind, such as `logged_in`.
    pub kind: String,
    /// A summary in English. Programs should read `fields`.
    pub detail: String,
    /// The event as a JSON object, with `before` and `after` where a value changed.
    /// `None` if a release before 0.3.0 stored the event.
    #[schema(value_type = Option<AuditEvent>, required)]
    pub fields: Option<Value>,
    /// The account's id. Empty if the event is about an application, or about an invitation to a
    /// new account.
    pub account_id: String,
    /// The account's name today. `None` if the account is deleted, or is a service's own.
    #[schema(required)]
    pub account_name: Option<String>,
    /// The account's name when the event happened, where that is known.
    #[schema(required)]
    pub name_at_the_time: Option<String>,
    /// The operator or administrator who acted. `None` if the account holder did.
    #[schema(required)]
    pub by: Option<Actor>,
}

/// An audit event as the account holder sees it, who is not told an administrator's name.
#[derive(Serialize, ToSchema)]
pub(crate) struct AccountEvent {
    at: i64,
    kind: String,
    detail: String,
    /// Null if a release before 0.3.0 stored the event.
    #[schema(value_type = Option<AuditEvent>, required)]
    fields: Option<Value>,
    /// Null if the account acted for itself.
    #[schema(required)]
    by: Option<ActorRole>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum ActorRole {
    Operator,
    Administrator,
}

row! {
    struct Row {
        happened_at: i64,
        kind: String,
        detail: String,
        fields: Option<String>,
        account_id: String,
        current_name: Option<String> = "name",
        account_name: Option<String>,
        actor_id: Option<String>,
        actor_name: Option<String>,
    }
}

impl Reader<'_> {
    /// Returns the newest first. With `only_with_actor`, only what an operator or administrator did.
    pub(crate) async fn all_events(
        &mut self,
        listing: &Listing,
        only_with_actor: bool,
    ) -> Result<Vec<EventRecord>, Error> {
        let (limit, offset) = listing.window();
        let mut values = vec![limit.into(), offset.into()];
        let condition = if only_with_actor {
            values.extend([listing.pattern(), listing.as_typed(), listing.text()].map(Into::into));
            // These events are few, so every part of them can be searched.
            "actor_id IS NOT NULL AND (look_key LIKE $3 ESCAPE '!' OR account_look LIKE $3 ESCAPE '!'
                 OR LOWER(detail) LIKE LOWER($4) ESCAPE '!' OR LOWER(actor_name) LIKE LOWER($4) ESCAPE '!'
                 OR account_id = $5)"
        } else if listing.search.trim().is_empty() {
            "TRUE"
        } else {
            values.extend([listing.pattern().into(), listing.text().into()]);
            // Renaming or deleting an account takes an actor, and that event has the former name.
            "account_id IN (
                 SELECT CAST($4 AS TEXT)
                 UNION
                 SELECT id FROM (SELECT id FROM accounts WHERE look_key LIKE $3 ESCAPE '!'
                                 ORDER BY LENGTH(look_key), name_key LIMIT 100) AS by_current_name
                 UNION
                 SELECT id FROM (SELECT account_id AS id FROM events
                                 WHERE actor_id IS NOT NULL AND account_look LIKE $3 ESCAPE '!'
                                     AND kind IN ('account_renamed', 'account_deleted')
                                 ORDER BY happened_at DESC LIMIT 100) AS by_former_name)"
        };
        let rest = format!(
            "FROM events LEFT JOIN accounts ON id = account_id WHERE {condition}
             ORDER BY happened_at DESC LIMIT $1 OFFSET $2"
        );
        self.select(&rest, values).await?.into_iter().map(Row::record).collect()
    }

    /// Returns the newest first. Logins, grants and new credentials each have their own quota, so
    /// that no other events can bury them.
    pub(crate) async fn events_of(&mut self, account_id: &str) -> Result<Vec<AccountEvent>, Error> {
        let newest = [
            "kind = 'logged_in'",
            "kind IN ('credential_added', 'email_added')",
            "kind = 'grant_made'",
            "kind NOT IN ('logged_in', 'grant_made', 'credential_added', 'email_added')",
        ]
        .map(|kinds| {
            format!(
                "SELECT * FROM (SELECT * FROM events WHERE account_id = $1 AND {kinds}
                                ORDER BY happened_at DESC LIMIT 20) AS quota"
            )
        });
        let rest = format!(
            "FROM ({}) AS newest LEFT JOIN accounts ON id = account_id ORDER BY happened_at DESC",
            newest.join(" UNION ALL ")
        );
        let rows: Vec<Row> = self.select(&rest, [account_id.into()]).await?;
        rows.into_iter().map(|row| row.record().map(AccountEvent::from)).collect()
    }

    pub(crate) async fn count_credentials_added(
        &mut self,
        account_id: &str,
        since: Timestamp,
    ) -> Result<i64, Error> {
        let statement = "SELECT COUNT(*) FROM events
                         WHERE account_id = $1 AND kind = 'credential_added' AND happened_at > $2";
        Ok(self.row(sql!(statement, account_id, since)).await?.map_or(0, |(count,)| count))
    }
}

impl Transaction<'_> {
    /// Stores the audit events that follow from the changes, and returns their lines for the log.
    pub(super) async fn insert_audit_events(&mut self) -> Result<Vec<LogLine>, Error> {
        let events = Vec::from_iter(self.changes.iter().flat_map(Change::audit_events));
        let mut lines = Vec::new();
        for (mut subject, event) in events {
            // Only events with an actor are searched by the name at the time, so only they need
            // the name before the insert.
            if self.actor.is_some() && subject.name.is_none() {
                subject.name = self.read().account(&subject.id).await?.map(|account| account.name);
            }
            let line = LogLine::of(&event, &subject, self.actor.as_ref());
            let administrator = self.actor.as_ref().map(Actor::account);
            let searched_name = subject.name.as_deref().filter(|_| self.actor.is_some());
            let insert = sql!(
                "INSERT INTO events (account_id, happened_at, kind, detail, fields, actor_id, actor_name,
                                     account_look, account_name)
                 VALUES ($1, $2, $3, $4, $5, $6, $7, $8,
                         COALESCE($9, (SELECT name FROM accounts WHERE id = $1), $10))",
                &subject.id,
                self.store.clock.now(),
                &line.kind,
                &line.detail,
                serde_json::to_string(&event)?,
                administrator.map(|account| account.map_or("", |account| &account.id)),
                administrator.flatten().map(|account| &account.name),
                searched_name.map(names::visual_key),
                // An actor's name for the account was read under the lock. A login's may be older
                // than a rename, so it counts only for a service's own account, which has no row.
                searched_name,
                subject.name.as_ref(),
            );
            self.write_unreported(insert).await?;
            lock(&self.store.accounts_to_trim).insert(subject.id);
            lines.push(line);
        }
        Ok(lines)
    }

    /// What administrators did to an account stays, so that no administrator can erase a trail. The
    /// operator's events stay too, unless the operator is deleting the account.
    pub(super) async fn delete_events_of(&mut self, account_id: &str) -> Result<(), Error> {
        let statement = match self.actor {
            Some(Actor::Operator) => {
                "DELETE FROM events WHERE account_id = $1 AND actor_name IS NULL"
            }
            _ => "DELETE FROM events WHERE account_id = $1 AND actor_id IS NULL",
        };
        self.write_unreported(sql!(statement, account_id)).await.map(drop)
    }
}

impl Row {
    fn record(self) -> Result<EventRecord, Error> {
        let by = self.actor_id.map(|id| match self.actor_name {
            Some(name) => Actor::Administrator(Account { id, name }),
            None => Actor::Operator,
        });
        Ok(EventRecord {
            at: self.happened_at,
            kind: self.kind,
            detail: self.detail,
            fields: self.fields.as_deref().map(serde_json::from_str).transpose()?,
            account_id: self.account_id,
            account_name: self.current_name,
            name_at_the_time: self.account_name,
            by,
        })
    }
}

impl From<EventRecord> for AccountEvent {
    fn from(EventRecord { at, kind, detail, fields, by, .. }: EventRecord) -> Self {
        let by = by.map(|actor| match actor {
            Actor::Operator => ActorRole::Operator,
            Actor::Administrator(_) => ActorRole::Administrator,
        });
        Self { at, kind, detail, fields, by }
    }
}
