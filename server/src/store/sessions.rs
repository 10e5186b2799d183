//! The server's own sessions, found by the hash of their token.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{Notice, Reader, Transaction, accounts::groups_in, lookups::Lookup, statement::sql};
use crate::{
    authority::{CredentialSet, Grant, SessionRecord},
    error::Error,
};

type Row = (
    String,
    Option<String>,
    String,
    i64,
    Option<i64>,
    Option<i64>,
    Option<String>,
    Option<String>,
    Option<i64>,
);

const SESSIONS: Lookup = Lookup {
    columns: "token_hash, credential_id, details, sessions.created_at, used_at, enrol_until,
              group_names, name, disabled_at",
    tables: "sessions LEFT JOIN accounts ON id = account_id",
    key: "token_hash",
};

impl Reader<'_> {
    /// The first release could leave a disabled account with a session.
    pub(crate) async fn session(
        &mut self,
        token: TokenHash,
    ) -> Result<Option<SessionRecord>, Error> {
        let row = self.look_up::<Row>(SESSIONS, &token.to_string()).await?;
        row.filter(|(.., disabled_at)| disabled_at.is_none()).map(record).transpose()
    }

    /// The one with this cookie. Or else the one that has taken over its grants, if the browser
    /// may never have got that.
    pub(crate) async fn session_or_replacement(
        &mut self,
        cookie: TokenHash,
    ) -> Result<Option<SessionRecord>, Error> {
        let rest = "WHERE token_hash = $1 OR replaces = $1 AND used_at IS NULL";
        self.select(SESSIONS, rest, [cookie.into()]).await?.pop().map(record).transpose()
    }

    /// The latest first.
    pub(crate) async fn sessions_of(
        &mut self,
        account_id: &str,
        limit: i64,
    ) -> Result<Vec<SessionRecord>, Error> {
        let rest = "WHERE account_id = $1 ORDER BY sessions.created_at DESC LIMIT $2";
        let rows = self.select(SESSIONS, rest, [account_id.into(), limit.into()]).await?;
        rows.into_iter().map(record).collect()
    }
}

impl Transaction<'_> {
    /// Reads a request's session again, since it may have been ended while it waited for the lock.
    pub(crate) async fn reread_session(
        &mut self,
        presented: &SessionRecord,
    ) -> Result<SessionRecord, Error> {
        self.read().session(presented.token_hash).await?.ok_or(Error::of(ErrorCode::NoSession))
    }

    /// That, with the credential_set that says what it may do.
    pub(crate) async fn reread_session_with_credentials(
        &mut self,
        presented: &SessionRecord,
        now: Timestamp,
    ) -> Result<(SessionRecord, CredentialSet), Error> {
        let session = self.reread_session(presented).await?;
        Ok((session, self.read().credential_set(&presented.account().id, now).await?))
    }

    pub(crate) async fn insert_session(&mut self, session: &SessionRecord) -> Result<(), Error> {
        let (credential, now) = (session.grant.identity.credential.as_ref(), session.created_at);
        let used = sql!("UPDATE credentials SET used_at = $2 WHERE id = $1", credential, now);
        // Its method has given it another id since, so the session could not end with it.
        if credential.is_some() && self.run(used).await? == 0 {
            return Err(Error::of(ErrorCode::Expired));
        }
        let insert = sql!(
            "INSERT INTO sessions (token_hash, account_id, credential_id, details, created_at, enrol_until)
             VALUES ($1, $2, $3, $4, $5, $6)",
            session.token_hash,
            &session.account().id,
            credential,
            serde_json::to_string(&session.grant)?,
            now,
            session.enrol_until,
        );
        self.run(insert).await.map(drop)
    }

    /// A session that has another address than `old` got it from its method, and keeps it.
    pub(crate) async fn readdress_sessions(
        &mut self,
        account_id: &str,
        old: Option<&str>,
        new: Option<&str>,
    ) -> Result<(), Error> {
        self.outdate(Notice::Revoked(account_id.into()));
        let sessions = self.read().sessions_of(account_id, i64::MAX).await?;
        for mut session in
            sessions.into_iter().filter(|it| it.grant.identity.email.as_deref() == old)
        {
            session.grant.identity.email = new.map(str::to_owned);
            let details = serde_json::to_string(&session.grant)?;
            let statement = "UPDATE sessions SET details = $2 WHERE token_hash = $1";
            self.run(sql!(statement, session.token_hash, details)).await?;
        }
        Ok(())
    }

    /// The session can add no passkey from now on.
    pub(crate) async fn close_enrolment_window(
        &mut self,
        session: &SessionRecord,
    ) -> Result<(), Error> {
        self.tell(Notice::Revoked(session.account().id.clone()));
        let statement = "UPDATE sessions SET enrol_until = NULL WHERE token_hash = $1";
        self.run(sql!(statement, session.token_hash)).await.map(drop)
    }
}

fn record(row: Row) -> Result<SessionRecord, Error> {
    let (token_hash, credential_id, details, created_at, used_at, enrol_until, groups, name, _) =
        row;
    let mut grant: Grant = serde_json::from_str(&details)?;
    // The account may have been renamed. Without a credential, it is a service that says who this is.
    if let (Some(name), Some(_)) = (name, &credential_id) {
        grant.identity.account.name = name;
    }
    // The column follows a credential that gets a new id.
    grant.identity.credential = credential_id;
    Ok(SessionRecord {
        token_hash: super::hash(token_hash)?,
        grant,
        created_at: Timestamp::from_millis(created_at),
        used_at: used_at.map(Timestamp::from_millis),
        enrol_until: enrol_until.map(Timestamp::from_millis),
        account_groups: groups_in(groups),
    })
}
