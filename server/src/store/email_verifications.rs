//! Addresses that wait to be proved. An account has at most one.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{Reader, Transaction, reader::from_columns, statement::sql};
use crate::error::Error;

pub(crate) struct EmailVerification {
    pub(crate) account_id: String,
    pub(crate) id: String,
    pub(crate) email: String,
    pub(crate) made_at: i64,
}

from_columns!(EmailVerification, account_id, id, email, made_at);

macro_rules! select_by {
    ($column:literal) => {
        concat!(
            "SELECT account_id, id, email, made_at FROM proofs WHERE expires_at > $2 AND ",
            $column,
            " = $1"
        )
    };
}

impl Reader<'_> {
    pub(crate) async fn email_verification_of(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<Option<EmailVerification>, Error> {
        self.row(sql!(select_by!("account_id"), account_id, now)).await
    }

    pub(crate) async fn email_verification(
        &mut self,
        code: TokenHash,
        now: Timestamp,
    ) -> Result<EmailVerification, Error> {
        let proof = self.row(sql!(select_by!("code_hash"), code, now)).await?;
        proof.ok_or(Error::of(ErrorCode::CodeExpired))
    }
}

impl Transaction<'_> {
    /// It takes the place of the account's last, and has no code yet.
    pub(crate) async fn insert_email_verification(
        &mut self,
        proof: &EmailVerification,
        until: Timestamp,
    ) -> Result<(), Error> {
        let EmailVerification { account_id, id, email, made_at } = proof;
        self.delete_email_verification(account_id).await?;
        let statement = "INSERT INTO proofs (account_id, id, email, made_at, expires_at)
                         VALUES ($1, $2, $3, $4, $5)";
        self.run(sql!(statement, account_id, id, email, *made_at, until)).await.map(drop)
    }

    pub(crate) async fn set_email_verification_code(
        &mut self,
        account_id: &str,
        code: TokenHash,
        until: Timestamp,
    ) -> Result<(), Error> {
        let statement = "UPDATE proofs SET code_hash = $2, expires_at = $3 WHERE account_id = $1";
        self.run(sql!(statement, account_id, code, until)).await.map(drop)
    }

    pub(crate) async fn delete_email_verification(
        &mut self,
        account_id: &str,
    ) -> Result<(), Error> {
        self.run(sql!("DELETE FROM proofs WHERE account_id = $1", account_id)).await.map(drop)
    }
}
