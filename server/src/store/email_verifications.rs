//! The `proofs` table: email addresses that wait to be verified. An account has at most one.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{
    db::{row, sql},
    error::Error,
};

row! {
    pub(crate) struct EmailVerification {
        pub(crate) account_id: String,
        /// The queued mail names this id, and is dropped once no row has it.
        pub(crate) id: String,
        pub(crate) email: String,
        pub(crate) made_at: Timestamp,
    }
}

impl Reader<'_> {
    pub(crate) async fn email_verification_of(
        &mut self,
        account_id: &str,
        now: Timestamp,
    ) -> Result<Option<EmailVerification>, Error> {
        let rest = "FROM proofs WHERE account_id = $1 AND expires_at > $2";
        self.select_one(rest, [account_id.into(), now.into()]).await
    }

    /// Finds a verification by the code in its mailed link.
    pub(crate) async fn email_verification(
        &mut self,
        code: TokenHash,
        now: Timestamp,
    ) -> Result<EmailVerification, Error> {
        let rest = "FROM proofs WHERE code_hash = $1 AND expires_at > $2";
        let verification = self.select_one(rest, [code.into(), now.into()]).await?;
        verification.ok_or(Error::of(ErrorCode::CodeExpired))
    }
}

impl Transaction<'_> {
    /// Replaces the account's earlier verification. The link's code is made when the mail is sent.
    pub(crate) async fn insert_email_verification(
        &mut self,
        verification: &EmailVerification,
        until: Timestamp,
    ) -> Result<(), Error> {
        let EmailVerification { account_id, id, email, made_at } = verification;
        self.delete_email_verification(account_id).await?;
        let statement = "INSERT INTO proofs (account_id, id, email, made_at, expires_at)
                         VALUES ($1, $2, $3, $4, $5)";
        self.write_unreported(sql!(statement, account_id, id, email, *made_at, until))
            .await
            .map(drop)
    }

    pub(crate) async fn set_email_verification_code(
        &mut self,
        account_id: &str,
        code: TokenHash,
        until: Timestamp,
    ) -> Result<(), Error> {
        let statement = "UPDATE proofs SET code_hash = $2, expires_at = $3 WHERE account_id = $1";
        self.write_unreported(sql!(statement, account_id, code, until)).await.map(drop)
    }

    pub(crate) async fn delete_email_verification(
        &mut self,
        account_id: &str,
    ) -> Result<(), Error> {
        let delete = sql!("DELETE FROM proofs WHERE account_id = $1", account_id);
        self.write_unreported(delete).await.map(drop)
    }
}
