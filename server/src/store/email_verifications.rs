//! Addresses that wait to be proved. An account has at most one.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{Reader, Transaction, reader::from_columns, statement::sql};
use crate::error::Error;

pub(crate) struct Proof {
    pub(crate) account_id: String,
    pub(crate) id: String,
    pub(crate) email: String,
    pub(crate) made_at: i64,
}

from_columns!(Proof, account_id, id, email, made_at);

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
    pub(crate) async fn proof_of(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<Option<Proof>, Error> {
        self.row(sql!(select_by!("account_id"), account_id, now)).await
    }

    pub(crate) async fn proof(&mut self, code: TokenHash, now: Timestamp) -> Result<Proof, Error> {
        let proof = self.row(sql!(select_by!("code_hash"), code, now)).await?;
        proof.ok_or(Error::of(ErrorCode::CodeExpired))
    }
}

impl Transaction<'_> {
    /// It takes the place of the account's last, and has no code yet.
    pub(crate) async fn insert_proof(
        &mut self,
        proof: &Proof,
        until: Timestamp,
    ) -> Result<(), Error> {
        let Proof { account_id, id, email, made_at } = proof;
        self.delete_proof(account_id).await?;
        let statement = "INSERT INTO proofs (account_id, id, email, made_at, expires_at)
                         VALUES ($1, $2, $3, $4, $5)";
        self.run(sql!(statement, account_id, id, email, *made_at, until)).await.map(drop)
    }

    pub(crate) async fn set_proof_code(
        &mut self,
        account_id: &str,
        code: TokenHash,
        until: Timestamp,
    ) -> Result<(), Error> {
        let statement = "UPDATE proofs SET code_hash = $2, expires_at = $3 WHERE account_id = $1";
        self.run(sql!(statement, account_id, code, until)).await.map(drop)
    }

    pub(crate) async fn delete_proof(&mut self, account_id: &str) -> Result<(), Error> {
        self.run(sql!("DELETE FROM proofs WHERE account_id = $1", account_id)).await.map(drop)
    }
}
