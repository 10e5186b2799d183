//! Finds the accounts of the upstream provider's people: by subject, which is a credential's id, and
//! by `sid`, in the `upstream_sessions` table.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{db::sql, error::Error};

impl Reader<'_> {
    /// Unlike a login's lookup, this also finds a disabled account.
    pub(crate) async fn holder_of(&mut self, credential_id: &str) -> Result<Option<String>, Error> {
        let row = self.row(sql!("SELECT account_id FROM credentials WHERE id = $1", credential_id));
        Ok(row.await?.map(|(account_id,)| account_id))
    }

    pub(crate) async fn holders_of_upstream_session(
        &mut self,
        id: TokenHash,
    ) -> Result<Vec<String>, Error> {
        let rows = self.rows(sql!("SELECT account_id FROM upstream_sessions WHERE id = $1", id));
        Ok(rows.await?.into_iter().map(|(account_id,)| account_id).collect())
    }
}

impl Transaction<'_> {
    pub(crate) async fn note_upstream_session(
        &mut self,
        id: TokenHash,
        account_id: &str,
        now: Timestamp,
    ) -> Result<(), Error> {
        let statement =
            "INSERT INTO upstream_sessions (id, account_id, used_at) VALUES ($1, $2, $3)
             ON CONFLICT (id, account_id) DO UPDATE SET used_at = $3";
        self.write_unreported(sql!(statement, id, account_id, now)).await.map(drop)
    }
}
