//! The `spent` table: one-time values that have been used, until they would have expired anyway.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::Store;
use crate::{db::sql, error::Error};

impl Store {
    /// Marks a value as used. Returns `true` to the first caller alone.
    pub(crate) async fn use_once(&self, hash: TokenHash, until: Timestamp) -> Result<bool, Error> {
        let statement =
            "INSERT INTO spent (hash, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        Ok(self.database.run(sql!(statement, hash, until)).await? > 0)
    }
}
