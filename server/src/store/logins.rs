//! Login records, written only if nobody else wrote since they were read.

use crosslogin_protocol::{SessionId, TokenHash, server::Login};

use super::{NewSession, Store};
use crate::Error;

/// What a request finds its login by, and waits on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum LoginKey {
    Session(SessionId),
    Approve(TokenHash),
    Finalize(TokenHash),
}

/// A record as it was read, for a rule to change.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) login: Option<Login>,
    pub(crate) sealed_session: Option<String>,
    /// To be inserted in the same transaction.
    pub(crate) new_session: Option<NewSession>,
    original: Option<Login>,
    version: i64,
}

impl Draft {
    pub(crate) fn is_changed(&self) -> bool {
        self.login != self.original
    }

    /// The keys on which requests may be waiting, which are those from before the change.
    pub(crate) fn keys(&self) -> impl Iterator<Item = LoginKey> {
        let login = self.original.as_ref().or(self.login.as_ref());
        login.into_iter().flat_map(|login| {
            let session = LoginKey::Session(login.session_id());
            let approve = LoginKey::Approve(login.approve_hash());
            let finalize = login.finalize_hash().map(LoginKey::Finalize);
            [session, approve].into_iter().chain(finalize)
        })
    }
}

macro_rules! select_by {
    ($column:literal) => {
        concat!("SELECT record, sealed_session, version FROM logins WHERE ", $column, " = $1")
    };
}

impl Store {
    pub(crate) async fn login(&self, key: LoginKey) -> Result<Draft, Error> {
        let (statement, value) = match key {
            LoginKey::Session(id) => (select_by!("session_id"), id.to_string()),
            LoginKey::Approve(hash) => (select_by!("approve_hash"), hash.to_string()),
            LoginKey::Finalize(hash) => (select_by!("finalize_hash"), hash.to_string()),
        };
        let query = sqlx::query_as::<_, (String, Option<String>, i64)>(statement).bind(value);
        let Some((record, sealed_session, version)) = query.fetch_optional(&self.readers).await?
        else {
            return Ok(Draft::default());
        };
        let login: Login = serde_json::from_str(&record)?;
        Ok(Draft {
            original: Some(login.clone()),
            login: Some(login),
            sealed_session,
            new_session: None,
            version,
        })
    }

    /// Gives `false`, and writes nothing, if the record has changed since it was read.
    pub(crate) async fn save_login(&self, draft: &Draft) -> Result<bool, Error> {
        let login = draft.login.as_ref().ok_or("a rule removed a login")?;
        let statement = if draft.original.is_none() {
            "INSERT INTO logins
                 (session_id, approve_hash, finalize_hash, record, sealed_session, deadline, version)
             VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (session_id) DO NOTHING"
        } else {
            "UPDATE logins
             SET approve_hash = $2, finalize_hash = $3, record = $4, sealed_session = $5,
                 deadline = $6, version = $7 + 1
             WHERE session_id = $1 AND version = $7"
        };
        let mut transaction = self.writer.begin().await?;
        let written = sqlx::query(statement)
            .bind(login.session_id().to_string())
            .bind(login.approve_hash().to_string())
            .bind(login.finalize_hash().map(|hash| hash.to_string()))
            .bind(serde_json::to_string(login)?)
            .bind(&draft.sealed_session)
            .bind(login.deadline().millis())
            .bind(draft.version)
            .execute(&mut *transaction)
            .await?;
        if written.rows_affected() == 0 {
            return Ok(false);
        }
        if let Some(session) = &draft.new_session {
            session.insert(&mut transaction).await?;
        }
        transaction.commit().await?;
        Ok(true)
    }
}
