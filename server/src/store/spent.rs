//! The `spent` table: one-time values that have been used, until they would have expired anyway. It
//! also holds the one-time codes of vouches, which are issued and then taken.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Store, Transaction};
use crate::{db::sql, error::Error};

const INSERT: &str = "INSERT INTO spent (hash, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING";

impl Store {
    /// Marks a value as used. Returns `true` to the first caller alone.
    pub(crate) async fn use_once(&self, hash: TokenHash, until: Timestamp) -> Result<bool, Error> {
        Ok(self.database.run(sql!(INSERT, hash, until)).await? > 0)
    }

    pub(crate) async fn is_used(&self, hash: TokenHash) -> Result<bool, Error> {
        let statement = sql!("SELECT hash FROM spent WHERE hash = $1", hash);
        Ok(self.read().row::<(String,)>(statement).await?.is_some())
    }

    pub(crate) async fn issue_code(&self, code: &str, until: Timestamp) -> Result<(), Error> {
        self.use_once(of_issued(code), until).await.map(drop)
    }

    /// Returns `true` if the code was issued, and to the first caller alone.
    pub(crate) async fn take_code(&self, code: &str) -> Result<bool, Error> {
        let statement = sql!("DELETE FROM spent WHERE hash = $1", of_issued(code));
        Ok(self.database.run(statement).await? > 0)
    }
}

impl Transaction<'_> {
    /// As [`Store::use_once`].
    pub(crate) async fn use_once(
        &mut self,
        hash: TokenHash,
        until: Timestamp,
    ) -> Result<bool, Error> {
        Ok(self.write_unreported(sql!(INSERT, hash, until)).await? > 0)
    }
}

fn of_issued(code: &str) -> TokenHash {
    TokenHash::of(&format!("issued code {code}"))
}
