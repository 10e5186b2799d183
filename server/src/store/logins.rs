//! Login records, written only if nobody else wrote since they were read.

use crosslogin_protocol::{SessionId, Timestamp, TokenHash, server::Login};
use serde::{Deserialize, Serialize};

use super::{
    Notice, Store, Transaction,
    lookups::Lookup,
    statement::{Statement, sql},
};
use crate::error::Error;

/// What a request finds its login by, and waits on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum LoginKey {
    Session(SessionId),
    Approve(TokenHash),
    Finalize(TokenHash),
    #[serde(rename = "Address")]
    VerificationCode(TokenHash),
}

impl LoginKey {
    pub(super) fn all_of(login: &Login) -> impl Iterator<Item = Self> {
        let (session, approve) = (login.session_id(), login.approve_hash());
        let finalize = [login.finalize_hash(), login.evicted_hash()].into_iter().flatten();
        [Self::Session(session), Self::Approve(approve)]
            .into_iter()
            .chain(finalize.map(Self::Finalize))
            .chain(login.address_hash().map(Self::VerificationCode))
    }
}

/// A record as it was read, for a rule to change.
#[derive(Default)]
pub(crate) struct LoginDraft {
    pub(crate) login: Option<Login>,
    pub(crate) sealed_session: Option<String>,
    original: Option<Login>,
    version: i64,
}

/// A login's record, its sealed session and its version.
type Row = (String, Option<String>, i64);

const LOGINS: Lookup =
    Lookup { columns: "record, sealed_session, version", tables: "logins", key: "session_id" };

impl LoginDraft {
    fn of(login: Login, version: i64) -> Self {
        Self { original: Some(login.clone()), login: Some(login), version, sealed_session: None }
    }

    fn read((record, sealed_session, version): Row) -> Result<Self, Error> {
        Ok(Self { sealed_session, ..Self::of(serde_json::from_str(&record)?, version) })
    }

    pub(crate) fn is_changed(&self) -> bool {
        self.login != self.original
    }

    /// Changes no row if the record has changed since it was read.
    fn statement(&self, login: &Login) -> Result<Statement, Error> {
        let text = match &self.original {
            None => {
                "INSERT INTO logins (session_id, account_id, version, record, sealed_session, deadline,
                                     approve_hash, finalize_hash, address_hash, evicted_hash)
                 VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT DO NOTHING"
            }
            // SQLite rewrites the index of each column that is named, changed or not.
            Some(original) if LoginKey::all_of(original).eq(LoginKey::all_of(login)) => {
                "UPDATE logins SET version = $3, record = $4, sealed_session = $5, deadline = $6
                 WHERE session_id = $1 AND account_id = $2 AND version = $3 - 1"
            }
            Some(_) => {
                "UPDATE logins
                 SET version = $3, record = $4, sealed_session = $5, deadline = $6,
                     approve_hash = $7, finalize_hash = $8, address_hash = $9, evicted_hash = $10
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
            login.address_hash(),
            login.evicted_hash(),
        ))
    }
}

impl Store {
    pub(crate) async fn login(&self, key: LoginKey) -> Result<LoginDraft, Error> {
        // Boxed, so that a held request does not carry room for a query while it waits.
        Box::pin(self.stored_login(key)).await?.map_or(Ok(LoginDraft::default()), LoginDraft::read)
    }

    async fn stored_login(&self, key: LoginKey) -> Result<Option<Row>, Error> {
        let (key, value) = match key {
            LoginKey::Session(id) => ("session_id", id.to_string()),
            LoginKey::Approve(hash) => ("approve_hash", hash.to_string()),
            LoginKey::VerificationCode(hash) => ("address_hash", hash.to_string()),
            LoginKey::Finalize(hash) => {
                let either = "WHERE finalize_hash = $1 OR evicted_hash = $1";
                return Ok(self.read().select(LOGINS, either, [hash.into()]).await?.pop());
            }
        };
        self.read().look_up(Lookup { key, ..LOGINS }, &value).await
    }
}

impl Transaction<'_> {
    /// Gives `false`, and writes nothing, if the record has changed since it was read.
    pub(crate) async fn save_login(&mut self, draft: &LoginDraft) -> Result<bool, Error> {
        let login =
            draft.login.as_ref().ok_or_else(|| Error::internal("a rule removed a login"))?;
        if self.run(draft.statement(login)?).await? == 0 {
            return Ok(false);
        }
        // Requests wait on the keys from before the change.
        let keys = LoginKey::all_of(draft.original.as_ref().unwrap_or(login));
        self.tell(Notice::Changed(keys.collect()));
        Ok(true)
    }

    /// Revokes those of the account's logins that `ends` picks. Says whether one was under way.
    pub(super) async fn end_logins(
        &mut self,
        account_id: &str,
        now: Timestamp,
        ends: impl Fn(&Login) -> bool,
    ) -> Result<bool, Error> {
        let mut any = false;
        for row in self.read().select(LOGINS, "WHERE account_id = $1", [account_id.into()]).await? {
            let mut draft = LoginDraft::read(row)?;
            let Some(login) = draft.login.as_mut().filter(|it| ends(it)) else { continue };
            let in_time = now < login.deadline();
            login.revoke();
            // A service's own session cannot be ended here, but need not be handed out again.
            if draft.sealed_session.take().is_some() || draft.is_changed() {
                // Only a contest is written without this account's lock, and that ends it too.
                any |= self.save_login(&draft).await? && in_time;
            }
        }
        Ok(any)
    }
}
