//! Writes to the email address columns of the `accounts` table.

use super::{AccountRecord, Transaction};
use crate::{
    db::sql,
    error::{Error, Reason},
    events::Change,
    values::names,
};

impl Transaction<'_> {
    /// Changes the confirmed email address, also in the account's sessions. Only whoever reads the
    /// mailbox gets this far, so nobody else learns that another account has that email address.
    pub(crate) async fn set_email(
        &mut self,
        account: &AccountRecord,
        email: Option<&str>,
    ) -> Result<(), Error> {
        self.store_email(account, email, false).await
    }

    /// Like [`set_email`](Self::set_email), on the word of the operator or an administrator.
    pub(crate) async fn give_email(
        &mut self,
        account: &AccountRecord,
        email: &str,
    ) -> Result<(), Error> {
        self.store_email(account, Some(email), true).await
    }

    async fn store_email(
        &mut self,
        account: &AccountRecord,
        email: Option<&str>,
        is_unconfirmed: bool,
    ) -> Result<(), Error> {
        if let Some(email) = email {
            self.reserve_email(email, &account.id).await?;
        }
        let update = sql!(
            "UPDATE accounts SET email = $2, email_key = $3, email_unconfirmed = $4 WHERE id = $1",
            &account.id,
            email,
            email.map(names::email_key),
            is_unconfirmed,
        );
        let change = Change::EmailChanged {
            account: account.into(),
            before: account.email.clone(),
            after: email.map(str::to_owned),
            is_unconfirmed,
        };
        self.write(update, change).await?;
        self.replace_email_in_sessions(&account.id, account.email.as_deref(), email).await
    }

    /// Locks the email address, and fails if another account has it.
    pub(super) async fn reserve_email(
        &mut self,
        email: &str,
        account_id: &str,
    ) -> Result<(), Error> {
        self.lock_email(email).await?;
        match self.read().account_by_email(email).await? {
            Some(holder) if holder.id != account_id => Err(Reason::EmailTaken.into()),
            _ => Ok(()),
        }
    }

    /// Frees the account's email address for another account. The caller must give the account
    /// another email address, or none, in this transaction.
    pub(crate) async fn release_email(&mut self, id: &str) -> Result<(), Error> {
        let update = sql!("UPDATE accounts SET email_key = NULL WHERE id = $1", id);
        self.write_unreported(update).await.map(drop)
    }

    pub(crate) async fn lock_email(&mut self, email: &str) -> Result<(), Error> {
        self.lock(&format!("the address {}", names::email_key(email))).await
    }
}
