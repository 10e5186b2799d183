//! Accounts.

use serde::Serialize;
use sqlx::FromRow;

use super::{Store, statement::sql};
use crate::{audit::Event, error::Error};

/// An account in the server's own database.
#[derive(Clone, Debug, FromRow, Serialize)]
#[non_exhaustive]
pub struct AccountRecord {
    /// Stable and unique.
    pub id: String,
    /// What the person is called.
    pub name: String,
    /// An address that a mailed link has proved.
    pub email: Option<String>,
    /// Unix milliseconds.
    pub created_at: i64,
    /// Unix milliseconds, if it is disabled.
    pub disabled_at: Option<i64>,
}

macro_rules! select {
    ($rest:literal) => {
        concat!("SELECT id, name, email, created_at, disabled_at FROM accounts ", $rest)
    };
}

impl Store {
    pub(crate) async fn account(&self, id: &str) -> Result<Option<AccountRecord>, Error> {
        self.read().row(sql!(select!("WHERE id = $1"), id)).await
    }

    pub(crate) async fn account_named(&self, key: &str) -> Result<Option<AccountRecord>, Error> {
        self.read().row(sql!(select!("WHERE name_key = $1"), key)).await
    }

    /// Never one that merely has the address for a name.
    pub(crate) async fn account_verified_as(
        &self,
        email: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        self.read().row(sql!(select!("WHERE email_key = $1"), email.to_ascii_lowercase())).await
    }

    pub(crate) async fn accounts(&self, limit: i64) -> Result<Vec<AccountRecord>, Error> {
        self.read().rows(sql!(select!("ORDER BY name_key LIMIT $1"), limit)).await
    }

    /// Also ends all that the event's account has under way: sessions, logins and links.
    pub(crate) async fn change_account(&self, change: Change, event: &Event) -> Result<(), Error> {
        let id = &event.account_id;
        let mut transaction = self.begin(&event.account_id).await?;
        let statement = match change {
            Change::Disable => {
                sql!("UPDATE accounts SET disabled_at = $2 WHERE id = $1", id, event.at)
            }
            Change::Enable => sql!("UPDATE accounts SET disabled_at = NULL WHERE id = $1", id),
            Change::Delete => sql!("DELETE FROM accounts WHERE id = $1", id),
        };
        transaction.run(statement).await?;
        for statement in [
            "DELETE FROM sessions WHERE account_id = $1",
            "DELETE FROM codes WHERE account_id = $1",
        ] {
            transaction.run(sql!(statement, id)).await?;
        }
        if let Change::Delete = change {
            for statement in [
                "DELETE FROM events WHERE account_id = $1",
                "DELETE FROM apps WHERE account_id = $1",
                "DELETE FROM pairing_required WHERE account_id = $1",
            ] {
                transaction.run(sql!(statement, id)).await?;
            }
        }
        transaction.commit_ending(event).await
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Change {
    Disable,
    Enable,
    Delete,
}
