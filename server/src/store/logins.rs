//! Login records, written only if nobody else wrote since they were read.

use crosslogin_protocol::{SessionId, Timestamp, TokenHash, server::Login};
use serde::{Deserialize, Serialize};

use super::{NewSession, Notice, Store, statement::sql};
use crate::{Error, audit::Event};

/// What a request finds its login by, and waits on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
    /// These two are written in the same transaction.
    pub(crate) new_session: Option<NewSession>,
    pub(crate) event: Option<Event>,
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
    pub(crate) async fn login(&self, key: LoginKey, now: Timestamp) -> Result<Draft, Error> {
        match key {
            LoginKey::Session(id) if self.surely_lacks(id, now).await? => Ok(Draft::default()),
            // Boxed, so that a held request does not carry room for a query while it waits.
            _ => Box::pin(self.read_login(key)).await,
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
        let login = Some(serde_json::from_str::<Login>(&record)?);
        Ok(Draft { original: login.clone(), login, sealed_session, version, ..Draft::default() })
    }

    /// Gives `false`, and writes nothing, if the record has changed since it was read.
    pub(crate) async fn save_login(&self, draft: &Draft) -> Result<bool, Error> {
        let login = draft.login.as_ref().ok_or("a rule removed a login")?;
        self.presence.note(login.session_id(), login.deadline());
        let statement = if draft.original.is_none() {
            "INSERT INTO logins (session_id, approve_hash, finalize_hash, account_id, record,
                                 sealed_session, deadline, version)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING"
        } else {
            "UPDATE logins
             SET approve_hash = $2, finalize_hash = $3, record = $5, sealed_session = $6,
                 deadline = $7, version = $8 + 1
             WHERE session_id = $1 AND account_id = $4 AND version = $8"
        };
        let write = sql!(
            statement,
            login.session_id(),
            login.approve_hash(),
            login.finalize_hash(),
            &login.account().id,
            serde_json::to_string(login)?,
            draft.sealed_session.as_ref(),
            login.deadline(),
            draft.version,
        );
        let mut transaction = self.writer.begin().await?;
        if write.run(&mut *transaction).await? == 0 {
            return Ok(false);
        }
        if let Some(session) = &draft.new_session {
            session.insert(&mut transaction).await?;
        }
        if let Some(peers) = &self.peers {
            peers.tell(&Notice::Changed(draft.keys().collect()), &mut *transaction).await?;
        }
        self.commit(transaction, draft.event.as_ref()).await?;
        Ok(true)
    }
}
