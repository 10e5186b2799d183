//! Open ceremonies. Reading one deletes it, so that it works once.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::Store;
use crate::Error;

impl Store {
    pub(crate) async fn insert_ceremony(
        &self,
        state: TokenHash,
        purpose: &str,
        data: &str,
        expires_at: Timestamp,
    ) -> Result<(), Error> {
        sqlx::query(
            "INSERT INTO ceremonies (state_hash, purpose, data, expires_at) VALUES ($1, $2, $3, $4)",
        )
        .bind(state.to_string())
        .bind(purpose)
        .bind(data)
        .bind(expires_at.millis())
        .execute(&self.writer)
        .await?;
        Ok(())
    }

    pub(crate) async fn take_ceremony(
        &self,
        state: TokenHash,
        purpose: &str,
        now: Timestamp,
    ) -> Result<Option<String>, Error> {
        let query = sqlx::query_scalar(
            "DELETE FROM ceremonies WHERE state_hash = $1 AND purpose = $2 AND expires_at > $3
             RETURNING data",
        );
        let query = query.bind(state.to_string()).bind(purpose).bind(now.millis());
        // All rows, because SQLite commits only when the statement has run to its end.
        Ok(query.fetch_all(&self.writer).await?.pop())
    }
}
