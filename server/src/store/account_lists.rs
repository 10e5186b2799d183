//! Writes to the tables that only list the accounts which have turned a setting on.

use sqlx::AssertSqlSafe;

use super::Transaction;
use crate::{db::sql, error::Error};

impl Transaction<'_> {
    /// Adds the account to `table`, or removes the account. Returns whether the table changed.
    pub(super) async fn set_listed(
        &mut self,
        table: &'static str,
        account_id: &str,
        is_listed: bool,
    ) -> Result<bool, Error> {
        let statement = match is_listed {
            true => format!("INSERT INTO {table} (account_id) VALUES ($1) ON CONFLICT DO NOTHING"),
            false => format!("DELETE FROM {table} WHERE account_id = $1"),
        };
        Ok(self.write_unreported(sql!(AssertSqlSafe(statement), account_id)).await? > 0)
    }
}
