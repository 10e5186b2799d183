//! Accounts.

use crosslogin_protocol::{ErrorCode, Timestamp, message::Account};
use serde::Serialize;
use sqlx::{ColumnIndex, Decode, FromRow, Row, Type};

use super::{Notice, Reader, Transaction, statement::sql};
use crate::{error::Error, names};

/// An account in the server's own database.
#[derive(Clone, Debug, Serialize)]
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
    /// The groups that the operator has put it in.
    pub groups: Vec<String>,
}

impl AccountRecord {
    /// As after a sign-up by mail. The two may have their domain in different forms.
    pub(crate) fn is_named_by_its_address(&self) -> bool {
        let key = |it| names::key(&names::deliverable(it));
        self.email.as_ref().is_some_and(|email| key(email) == key(&self.name))
    }
}

impl<'r, R: Row> FromRow<'r, R> for AccountRecord
where
    &'r str: ColumnIndex<R>,
    String: Decode<'r, R::Database> + Type<R::Database>,
    i64: Decode<'r, R::Database> + Type<R::Database>,
{
    fn from_row(row: &'r R) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.try_get("id")?,
            name: row.try_get("name")?,
            email: row.try_get("email")?,
            created_at: row.try_get("created_at")?,
            disabled_at: row.try_get("disabled_at")?,
            // A service's own query may not ask for them.
            groups: groups_in(row.try_get("group_names").unwrap_or_default()),
        })
    }
}

pub(super) fn groups_in(column: Option<String>) -> Vec<String> {
    column.iter().flat_map(|it| it.split_terminator(',')).map(str::to_owned).collect()
}

macro_rules! select {
    ($rest:literal) => {
        concat!(
            "SELECT id, name, email, created_at, disabled_at, group_names FROM accounts ",
            $rest
        )
    };
}

impl Reader<'_> {
    pub(crate) async fn account(&mut self, id: &str) -> Result<Option<AccountRecord>, Error> {
        self.row(sql!(select!("WHERE id = $1"), id)).await
    }

    /// A name that is an address may have its domain in the other form.
    pub(crate) async fn account_called(
        &mut self,
        name: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        // Both every time, so that the time taken tells nothing.
        let by_address = self.account_with_address_for(name).await?;
        Ok(self.account_named(name).await?.or(by_address))
    }

    /// An address that was added is no second name: it would double the guesses at a password.
    async fn account_with_address_for(
        &mut self,
        name: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        let account = if name.contains('@') { self.account_verified_as(name).await? } else { None };
        Ok(account.filter(AccountRecord::is_named_by_its_address))
    }

    async fn account_named(&mut self, name: &str) -> Result<Option<AccountRecord>, Error> {
        self.row(sql!(select!("WHERE name_key = $1"), names::key(name))).await
    }

    /// One whose name would be taken for this one, which is then not free.
    pub(crate) async fn account_like(
        &mut self,
        name: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        let by_address = self.account_with_address_for(name).await?;
        let by_look = sql!(select!("WHERE look_key = $1 LIMIT 1"), names::look(name));
        Ok(self.row(by_look).await?.or(by_address))
    }

    /// Never one that merely has the address for a name.
    pub(crate) async fn account_verified_as(
        &mut self,
        email: &str,
    ) -> Result<Option<AccountRecord>, Error> {
        // The first release could give each form of a domain an account. Each stays its own.
        let statement = select!("WHERE email_key IN ($1, $2) ORDER BY email_key = $1 DESC LIMIT 1");
        self.row(sql!(statement, email.to_ascii_lowercase(), names::mailbox(email))).await
    }

    pub(crate) async fn accounts(&mut self, limit: i64) -> Result<Vec<AccountRecord>, Error> {
        self.rows(sql!(select!("ORDER BY name_key LIMIT $1"), limit)).await
    }
}

impl Transaction<'_> {
    pub(crate) async fn insert_account(
        &mut self,
        account: &Account,
        email: Option<&str>,
        groups: &[String],
        now: Timestamp,
    ) -> Result<(), Error> {
        let look = names::look(&account.name);
        self.lock(&format!("the name {look}")).await?;
        if let Some(email) = email {
            self.lock_address(email).await?;
        }
        let insert = sql!(
            "INSERT INTO accounts (id, name, name_key, look_key, email, email_key, created_at, group_names)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING",
            &account.id,
            &account.name,
            names::key(&account.name),
            look,
            email,
            email.map(names::mailbox),
            now,
            groups.join(","),
        );
        if self.read().account_like(&account.name).await?.is_some() || self.run(insert).await? == 0
        {
            return Err(Error::of(ErrorCode::NameTaken));
        }
        Ok(())
    }

    /// Only a mailbox's holder gets this far, so only they learn that another account has it.
    pub(crate) async fn set_address(&mut self, id: &str, email: Option<&str>) -> Result<(), Error> {
        if let Some(email) = email {
            self.lock_address(email).await?;
            if self.read().account_verified_as(email).await?.is_some_and(|it| it.id != id) {
                return Err(Error::new(ErrorCode::NameTaken, "refusals.email_taken"));
            }
        }
        let statement = "UPDATE accounts SET email = $2, email_key = $3 WHERE id = $1";
        self.run(sql!(statement, id, email, email.map(names::mailbox))).await.map(drop)
    }

    async fn lock_address(&mut self, email: &str) -> Result<(), Error> {
        self.lock(&format!("the address {}", names::mailbox(email))).await
    }

    /// Its sessions have them from their next request on.
    pub(crate) async fn set_groups(&mut self, id: &str, groups: &[String]) -> Result<(), Error> {
        self.tell(Notice::Revoked(id.into()));
        self.outdates_caches = true;
        let statement = "UPDATE accounts SET group_names = $2 WHERE id = $1";
        self.run(sql!(statement, id, groups.join(","))).await.map(drop)
    }

    /// `None` enables it. Says whether that changed anything.
    pub(crate) async fn set_disabled(
        &mut self,
        id: &str,
        since: Option<Timestamp>,
    ) -> Result<bool, Error> {
        let statement = match since {
            Some(_) => "UPDATE accounts SET disabled_at = $2 WHERE id = $1 AND disabled_at IS NULL",
            None => {
                "UPDATE accounts SET disabled_at = $2 WHERE id = $1 AND disabled_at IS NOT NULL"
            }
        };
        Ok(self.run(sql!(statement, id, since)).await? > 0)
    }

    /// Once all its access is revoked. Says whether there was such an account.
    pub(crate) async fn delete_account(&mut self, id: &str) -> Result<bool, Error> {
        self.mark_deleted(id).await?;
        self.run(sql!("DELETE FROM events WHERE account_id = $1", id)).await?;
        self.require_pairing(id, false).await?;
        self.ignore_near(id, false).await?;
        Ok(self.run(sql!("DELETE FROM accounts WHERE id = $1", id)).await? > 0)
    }
}
