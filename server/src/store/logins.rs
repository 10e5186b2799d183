//! Login records, written only if nobody else wrote since they were read.

use crosslogin_protocol::{SessionId, Timestamp, TokenHash, server::Login};
use serde::{Deserialize, Serialize};

use super::{
    NewSession, Notice, Store,
    mirror::Recalled,
    statement::{Statement, sql},
};
use crate::{Error, audit::Event};

/// What a request finds its login by, and waits on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum LoginKey {
    Session(SessionId),
    Approve(TokenHash),
    Finalize(TokenHash),
}

impl LoginKey {
    pub(super) fn all_of(login: &Login) -> impl Iterator<Item = Self> {
        let (session, approve) = (login.session_id(), login.approve_hash());
        let finalize = login.finalize_hash().map(Self::Finalize);
        [Self::Session(session), Self::Approve(approve)].into_iter().chain(finalize)
    }
}

/// A record as it was read, for a rule to change.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) login: Option<Login>,
    pub(crate) sealed_session: Option<String>,
    /// These two are written in the same transaction.
    pub(crate) new_session: Option<NewSession>,
    pub(crate) event: Option<Event>,
    original: Option<Login>,
    version: i64,
}

impl Draft {
    fn of(login: Login, version: i64) -> Self {
        Self { original: Some(login.clone()), login: Some(login), version, ..Self::default() }
    }

    pub(crate) fn is_changed(&self) -> bool {
        self.login != self.original
    }

    /// The keys on which requests may be waiting, which are those from before the change.
    pub(crate) fn keys(&self) -> impl Iterator<Item = LoginKey> {
        self.original.as_ref().or(self.login.as_ref()).into_iter().flat_map(LoginKey::all_of)
    }

    /// Changes no row if the record has changed since it was read.
    fn statement(&self, login: &Login) -> Result<Statement, Error> {
        let text = match &self.original {
            None => {
                "INSERT INTO logins (session_id, account_id, version, record, sealed_session, deadline,
                                     approve_hash, finalize_hash)
                 VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING"
            }
            // SQLite rewrites the index of each column that is named, changed or not.
            Some(original) if LoginKey::all_of(original).eq(LoginKey::all_of(login)) => {
                "UPDATE logins SET version = $3, record = $4, sealed_session = $5, deadline = $6
                 WHERE session_id = $1 AND account_id = $2 AND version = $3 - 1"
            }
            Some(_) => {
                "UPDATE logins
                 SET version = $3, record = $4, sealed_session = $5, deadline = $6,
                     approve_hash = $7, finalize_hash = $8
                 WHERE session_id = $1 AND account_id = $2 AND version = $3 - 1"
            }
        };
        Ok(sql!(
            text,
            login.session_id(),
            &login.account().id,
            self.version + 1,
            serde_json::to_string(login)?,
            self.sealed_session.as_ref(),
            login.deadline(),
            login.approve_hash(),
            login.finalize_hash(),
        ))
    }
}

macro_rules! select_by {
    ($column:literal) => {
        concat!("SELECT record, sealed_session, version FROM logins WHERE ", $column, " = $1")
    };
}

impl Store {
    pub(crate) async fn login(&self, key: LoginKey, now: Timestamp) -> Result<Draft, Error> {
        match self.recall(key, now).await? {
            Recalled::Absent => Ok(Draft::default()),
            Recalled::Record(login, version) => Ok(Draft::of(*login, version)),
            // Boxed, so that a held request does not carry room for a query while it waits.
            Recalled::Unknown => Box::pin(self.read_login(key)).await,
        }
    }

    async fn read_login(&self, key: LoginKey) -> Result<Draft, Error> {
        let statement = match key {
            LoginKey::Session(id) => sql!(select_by!("session_id"), id),
            LoginKey::Approve(hash) => sql!(select_by!("approve_hash"), hash),
            LoginKey::Finalize(hash) => sql!(select_by!("finalize_hash"), hash),
        };
        let row: Option<(String, _, _)> = statement.row(&self.readers).await?;
        let Some((record, sealed_session, version)) = row else {
            return Ok(Draft::default());
        };
        Ok(Draft { sealed_session, ..Draft::of(serde_json::from_str(&record)?, version) })
    }

    /// Gives `false`, and writes nothing, if the record has changed since it was read.
    pub(crate) async fn save_login(&self, draft: &Draft) -> Result<bool, Error> {
        let login = draft.login.as_ref().ok_or("a rule removed a login")?;
        let mut write = vec![draft.statement(login)?];
        if let Some(session) = &draft.new_session {
            write.extend(session.insert()?);
        }
        if let Some(peers) = &self.peers {
            write.push(peers.tell(&Notice::Changed(draft.keys().collect()))?);
        }
        let writing = self.mirror.writing(login);
        let saved = self.write(write, draft.event.as_ref()).await?;
        if saved {
            self.mirror.written(writing, login, draft.version + 1);
        }
        Ok(saved)
    }
}
