//! The server's own sessions, found by the hash of their token.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account, server::Approved};
use sqlx::SqliteConnection;

use super::Store;
use crate::{Error, sessions::Issued};

pub(crate) struct NewSession {
    token_hash: TokenHash,
    account: Account,
    browser: String,
    created_at: Timestamp,
    expires_at: Timestamp,
    enrol_until: Option<Timestamp>,
}

impl NewSession {
    pub(crate) fn new(approved: &Approved, issued: &Issued, now: Timestamp) -> Self {
        Self {
            token_hash: issued.token.hash(),
            account: approved.account().clone(),
            browser: approved.browser().to_owned(),
            created_at: now,
            expires_at: issued.expires_at,
            enrol_until: approved.enrolment_window().map(|window| now + window),
        }
    }

    pub(super) async fn insert(&self, connection: &mut SqliteConnection) -> Result<(), Error> {
        sqlx::query(
            "INSERT INTO sessions
                 (token_hash, account_id, account_name, browser, created_at, expires_at, enrol_until)
             VALUES ($1, $2, $3, $4, $5, $6, $7)",
        )
        .bind(self.token_hash.to_string())
        .bind(&self.account.id)
        .bind(&self.account.name)
        .bind(&self.browser)
        .bind(self.created_at.millis())
        .bind(self.expires_at.millis())
        .bind(self.enrol_until.map(Timestamp::millis))
        .execute(connection)
        .await?;
        Ok(())
    }
}

impl Store {
    /// The account of a live session, which from now on counts as used.
    pub(crate) async fn use_session(
        &self,
        token: TokenHash,
        now: Timestamp,
    ) -> Result<Option<Account>, Error> {
        let row: Option<(String, String, Option<i64>)> = sqlx::query_as(
            "SELECT account_id, account_name, used_at FROM sessions
             WHERE token_hash = $1 AND expires_at > $2",
        )
        .bind(token.to_string())
        .bind(now.millis())
        .fetch_optional(&self.readers)
        .await?;
        let Some((id, name, used_at)) = row else {
            return Ok(None);
        };
        if used_at.is_none() {
            sqlx::query("UPDATE sessions SET used_at = $2 WHERE token_hash = $1")
                .bind(token.to_string())
                .bind(now.millis())
                .execute(&self.writer)
                .await?;
        }
        Ok(Some(Account { id, name }))
    }

    pub(crate) async fn unused_session_expiry(
        &self,
        token: TokenHash,
    ) -> Result<Option<Timestamp>, Error> {
        let statement = "SELECT expires_at FROM sessions WHERE token_hash = $1 AND used_at IS NULL";
        let query = sqlx::query_scalar(statement).bind(token.to_string());
        let millis = query.fetch_optional(&self.readers).await?;
        Ok(millis.map(Timestamp::from_millis))
    }

    pub(crate) async fn end_session(&self, token: TokenHash) -> Result<(), Error> {
        sqlx::query("DELETE FROM sessions WHERE token_hash = $1")
            .bind(token.to_string())
            .execute(&self.writer)
            .await?;
        Ok(())
    }
}
