//! The codes in mailed links and invitations.

use std::time::Duration;

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};
use sqlx::FromRow;

use super::{AccountRecord, Reader, Transaction, accounts::groups_in, statement::sql};
use crate::{error::Error, names};

/// What a code was bound to when it was made.
pub(crate) struct Code {
    /// Without one, the code makes a new account.
    pub(crate) account_id: Option<String>,
    pub(crate) name: String,
    /// The address that using the code proves.
    pub(crate) email: Option<String>,
    /// Those of the account that it makes.
    pub(crate) groups: Vec<String>,
}

/// A code as a revocation sees it.
#[derive(FromRow)]
pub(super) struct Link {
    pub(super) code_hash: String,
    pub(super) email: Option<String>,
    pub(super) made_at: i64,
}

impl Reader<'_> {
    pub(crate) async fn code(&mut self, hash: TokenHash, now: Timestamp) -> Result<Code, Error> {
        let statement = "SELECT account_id, name, email, group_names FROM codes
                         WHERE code_hash = $1 AND expires_at > $2";
        let row = self.row(sql!(statement, hash, now)).await?;
        let (account_id, name, email, groups) = row.ok_or(Error::of(ErrorCode::CodeExpired))?;
        Ok(Code { account_id, name, email, groups: groups_in(groups) })
    }

    pub(crate) async fn open_links(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<i64, Error> {
        let statement = "SELECT COUNT(*) FROM codes WHERE account_id = $1 AND expires_at > $2";
        Ok(self.row(sql!(statement, account_id, now)).await?.map_or(0, |(count,)| count))
    }

    /// One that would make an account of this name counts too, since it would work again once the
    /// name is free.
    pub(super) async fn links_to(&mut self, account_id: &str) -> Result<Vec<Link>, Error> {
        let statement = "SELECT code_hash, email, COALESCE(made_at, 0) AS made_at FROM codes WHERE account_id = $1
                         OR account_id IS NULL AND look_key = (SELECT look_key FROM accounts WHERE id = $1)";
        self.rows(sql!(statement, account_id)).await
    }
}

impl Transaction<'_> {
    /// Gives `false` if the code's account is disabled or gone, or no longer has its address.
    pub(crate) async fn insert_code(
        &mut self,
        hash: TokenHash,
        code: &Code,
        now: Timestamp,
        lifetime: Duration,
    ) -> Result<bool, Error> {
        let Code { account_id, name, email, groups } = code;
        let holds =
            |it: AccountRecord| it.disabled_at.is_none() && (email.is_none() || it.email == *email);
        if let Some(id) = account_id
            && !self.read().account(id).await?.is_some_and(holds)
        {
            return Ok(false);
        }
        let insert = sql!(
            "INSERT INTO codes
             (code_hash, account_id, name, look_key, email, made_at, expires_at, group_names)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
            hash,
            account_id.as_ref(),
            name,
            names::look(name),
            email.as_ref(),
            now,
            now + lifetime,
            groups.join(","),
        );
        self.run(insert).await.map(|_| true)
    }

    pub(crate) async fn spend_code(&mut self, hash: TokenHash) -> Result<(), Error> {
        let spent = self.run(sql!("DELETE FROM codes WHERE code_hash = $1", hash)).await? > 0;
        if spent { Ok(()) } else { Err(Error::of(ErrorCode::CodeExpired)) }
    }
}

impl Code {
    /// What a transaction that stores it must lock.
    pub(crate) fn subject(&self) -> &str {
        self.account_id.as_ref().unwrap_or(&self.name)
    }
}
