//! The server's own sessions, found by the hash of their token.

use crosslogin_protocol::{Timestamp, TokenHash};
use sqlx::{AnyConnection, FromRow};

use super::{
    Store,
    statement::{Statement, sql},
};
use crate::{Error, Grant, audit::Event};

pub(crate) struct NewSession {
    pub(crate) token_hash: TokenHash,
    pub(crate) grant: Grant,
    pub(crate) now: Timestamp,
}

#[derive(FromRow)]
pub(crate) struct SessionRow {
    pub(crate) token_hash: String,
    pub(crate) details: String,
    pub(crate) created_at: i64,
    pub(crate) used_at: Option<i64>,
    pub(crate) enrol_until: Option<i64>,
}

macro_rules! select_where {
    ($condition:literal) => {
        concat!(
            "SELECT token_hash, details, created_at, used_at, enrol_until FROM sessions WHERE ",
            $condition
        )
    };
}

impl NewSession {
    pub(super) fn insert(&self) -> Result<[Statement; 2], Error> {
        let (identity, now) = (&self.grant.identity, self.now);
        let credential = identity.credential.as_ref();
        let insert = sql!(
            "INSERT INTO sessions (token_hash, account_id, credential_id, details, created_at, enrol_until)
             VALUES ($1, $2, $3, $4, $5, $6)",
            self.token_hash,
            &identity.account.id,
            credential,
            serde_json::to_string(&self.grant)?,
            now,
            self.grant.enrolment_window.map(|window| now + window),
        );
        Ok([insert, sql!("UPDATE credentials SET used_at = $2 WHERE id = $1", credential, now)])
    }
}

impl Store {
    /// For a direct login, which has no record.
    pub(crate) async fn insert_session(
        &self,
        session: Option<&NewSession>,
        event: &Event,
    ) -> Result<(), Error> {
        let write = session.map(NewSession::insert).transpose()?.map(Vec::from);
        self.write(write.unwrap_or_default(), Some(event)).await.map(drop)
    }

    /// Disabling deletes an account's sessions, but one may have been made at that very moment.
    pub(crate) async fn session(&self, token: TokenHash) -> Result<Option<SessionRow>, Error> {
        let statement = select_where!(
            "token_hash = $1 AND NOT EXISTS
             (SELECT 1 FROM accounts WHERE id = account_id AND disabled_at IS NOT NULL)"
        );
        sql!(statement, token).row(&self.readers).await
    }

    pub(crate) async fn sessions_of(&self, account_id: &str) -> Result<Vec<SessionRow>, Error> {
        let statement = select_where!("account_id = $1 ORDER BY created_at DESC LIMIT 200");
        sql!(statement, account_id).rows(&self.readers).await
    }

    pub(crate) async fn touch_session(
        &self,
        token: TokenHash,
        now: Timestamp,
    ) -> Result<(), Error> {
        let statement = "UPDATE sessions SET used_at = $2 WHERE token_hash = $1";
        self.write(vec![sql!(statement, token, now)], None).await.map(drop)
    }

    /// Ends one session of the event's account, and says whether there was one.
    pub(crate) async fn end_session(&self, token: TokenHash, event: &Event) -> Result<bool, Error> {
        let statement = "DELETE FROM sessions WHERE account_id = $1 AND token_hash = $2";
        self.write(vec![sql!(statement, &event.account_id, token)], Some(event)).await
    }

    /// Logins under way end too, or one of them could become a session a moment later.
    pub(crate) async fn end_other_sessions(
        &self,
        kept: TokenHash,
        event: &Event,
    ) -> Result<(), Error> {
        let mut transaction = self.writer.begin().await?;
        self.end_logins(&event.account_id, &mut transaction).await?;
        let statement = "DELETE FROM sessions WHERE account_id = $1 AND token_hash <> $2";
        sql!(statement, &event.account_id, kept).run(&mut *transaction).await?;
        self.commit(transaction, event).await
    }

    /// `on` holds SQLite's one writer, so no login is written between the doubt and the commit.
    pub(super) async fn end_logins(
        &self,
        account_id: &str,
        on: &mut AnyConnection,
    ) -> Result<(), Error> {
        self.mirror.doubt(account_id);
        sql!("DELETE FROM logins WHERE account_id = $1", account_id).run(on).await.map(drop)
    }
}
