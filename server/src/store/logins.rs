//! The `logins` table. A record is written only if nobody else has written it since it was read.

use crosslogin_protocol::{Timestamp, message::Account, server::Login};

use super::{Reader, Store, Transaction};
use crate::{
    db::{Cell, Lookup, Statement, row, sql},
    error::Error,
    events::{Change, LoginKey, LoginProgress, LoginStep},
};

/// A login's record as it was read, for a rule to change.
#[derive(Default)]
pub(crate) struct LoginDraft {
    pub(crate) login: Option<Login>,
    pub(crate) sealed_session: Option<String>,
    original: Option<Login>,
    version: i64,
}

row! {
    struct Row {
        record: String,
        sealed_session: Option<String>,
        version: i64,
    }
}

impl Store {
    /// Returns an empty draft if there is no such login.
    pub(crate) async fn login(&self, key: LoginKey) -> Result<LoginDraft, Error> {
        // Boxed, so that the future of a waiting long poll has no room for a query.
        Box::pin(self.login_row(key)).await?.map_or(Ok(LoginDraft::default()), LoginDraft::read)
    }

    async fn login_row(&self, key: LoginKey) -> Result<Option<Row>, Error> {
        let (key, value) = match key {
            LoginKey::Session(id) => ("session_id", id.to_string()),
            LoginKey::Approve(hash) => ("approve_hash", hash.to_string()),
            LoginKey::VerificationCode(hash) => ("address_hash", hash.to_string()),
            LoginKey::Finalize(hash) => {
                let either = "FROM logins WHERE finalize_hash = $1 OR evicted_hash = $1";
                return self.read().select_one(either, [hash.into()]).await;
            }
        };
        self.read().look_up(Lookup { tables: "logins", key }, &value).await
    }
}

impl Reader<'_> {
    /// Returns the accounts that the server does not store, and that have a login's record.
    pub(crate) async fn vouched_in_logins(&mut self) -> Result<Vec<Account>, Error> {
        let rest = "FROM logins WHERE NOT EXISTS (SELECT 1 FROM accounts WHERE id = account_id)";
        let rows: Vec<Row> = self.select(rest, []).await?;
        let account = |row: Row| Ok(serde_json::from_str::<Login>(&row.record)?.account().clone());
        rows.into_iter().map(account).collect()
    }
}

impl Transaction<'_> {
    /// Returns `false`, and writes nothing, if the record has changed since it was read.
    pub(crate) async fn save_login(&mut self, draft: &LoginDraft) -> Result<bool, Error> {
        let login =
            draft.login.as_ref().ok_or_else(|| Error::internal("a rule removed a login"))?;
        let original = draft.original.as_ref();
        let change = Change::LoginSaved {
            account: login.account().into(),
            keys: LoginKey::all_of(original.unwrap_or(login)).collect(),
            failure: login.end_reason().filter(|_| original.and_then(Login::end_reason).is_none()),
            progress: LoginProgress::between(original, login),
        };
        self.write(draft.statement(login)?, change).await
    }

    /// Runs one step of the purge. Expiry writes nothing, so expired logins are counted here.
    pub(super) async fn purge_logins(
        &mut self,
        delete: &str,
        values: Vec<Cell>,
    ) -> Result<Option<u64>, Error> {
        let rows = self.database.delete_returning_unless_locked::<Row>(delete, values).await?;
        let logins = rows.iter().flatten().filter_map(|row| serde_json::from_str(&row.record).ok());
        for step in logins.filter_map(|login| LoginStep::of(&login)) {
            if step != LoginStep::Finalized {
                self.report(Change::LoginExpired(step));
            }
        }
        Ok(rows.map(|rows| rows.len() as u64))
    }

    /// Revokes the account's logins that `ends` picks. Returns whether one of them was in progress.
    pub(crate) async fn end_logins(
        &mut self,
        account_id: &str,
        now: Timestamp,
        ends: impl Fn(&Login) -> bool,
    ) -> Result<bool, Error> {
        let mut ended_any = false;
        let rows =
            self.read().select("FROM logins WHERE account_id = $1", [account_id.into()]).await?;
        for row in rows {
            let mut draft = LoginDraft::read(row)?;
            let Some(login) = draft.login.as_mut().filter(|login| ends(login)) else { continue };
            let was_in_progress = now < login.deadline();
            login.revoke();
            // A service's own session cannot be ended here, but it need not be delivered again.
            if draft.sealed_session.take().is_some() || draft.is_changed() {
                // A second account contests a login without this account's lock. If that write
                // came first, it has ended the login too.
                ended_any |= self.save_login(&draft).await? && was_in_progress;
            }
        }
        Ok(ended_any)
    }
}

impl LoginDraft {
    pub(crate) fn is_changed(&self) -> bool {
        self.login != self.original
    }

    fn read(Row { record, sealed_session, version }: Row) -> Result<Self, Error> {
        let login: Login = serde_json::from_str(&record)?;
        Ok(Self { original: Some(login.clone()), login: Some(login), sealed_session, version })
    }

    /// The statement changes no row if the record has changed since it was read.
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
