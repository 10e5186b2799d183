//! The codes in mailed links and invitations.

use crosslogin_protocol::{Timestamp, TokenHash};
use sqlx::FromRow;

use super::{Store, statement::sql};
use crate::error::Error;

/// What a code was bound to when it was made.
#[derive(FromRow)]
pub(crate) struct Code {
    /// Without one, the code makes a new account.
    pub(crate) account_id: Option<String>,
    pub(crate) name: String,
    /// The address that using the code proves.
    pub(crate) email: Option<String>,
}

impl Store {
    pub(crate) async fn insert_code(
        &self,
        hash: TokenHash,
        code: &Code,
        until: Timestamp,
    ) -> Result<(), Error> {
        let statement = "INSERT INTO codes (code_hash, account_id, name, email, expires_at)
                         VALUES ($1, $2, $3, $4, $5)";
        let Code { account_id, name, email } = code;
        let insert = sql!(statement, hash, account_id.as_ref(), name, email.as_ref(), until);
        self.run(insert).await.map(drop)
    }

    pub(crate) async fn code(
        &self,
        hash: TokenHash,
        now: Timestamp,
    ) -> Result<Option<Code>, Error> {
        let statement =
            "SELECT account_id, name, email FROM codes WHERE code_hash = $1 AND expires_at > $2";
        self.read().row(sql!(statement, hash, now)).await
    }
}
