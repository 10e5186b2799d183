//! The `sessions` table: the server's own sessions, found by the hash of their token.

use crosslogin_protocol::{ErrorCode, Timestamp, TokenHash};

use super::{Reader, Transaction, accounts::groups_in};
use crate::{
    authority::{CauseKind, CredentialSet, FullName, Grant, SessionRecord},
    db::{Cell, Lookup, row, sql},
    error::Error,
    events::{Change, EndedGrant, GrantEnding},
};

/// A service's own account has no row in `accounts`.
const TABLES: &str = "sessions LEFT JOIN accounts ON id = account_id";

row! {
    struct Deleted {
        token_hash: TokenHash,
    }
}

row! {
    struct Row {
        token_hash: TokenHash,
        credential_id: Option<String>,
        details: String,
        created_at: Timestamp = "sessions.created_at",
        used_at: Option<Timestamp>,
        enrol_until: Option<Timestamp>,
        given_by: Option<TokenHash>,
        group_names: Option<String>,
        account_name: Option<String> = "name",
        disabled_at: Option<Timestamp>,
        display_name: Option<String>,
        given_name: Option<String>,
        family_name: Option<String>,
    }
}

impl Reader<'_> {
    pub(crate) async fn session(
        &mut self,
        token: TokenHash,
    ) -> Result<Option<SessionRecord>, Error> {
        let lookup = Lookup { tables: TABLES, key: "token_hash" };
        let row: Option<Row> = self.look_up(lookup, &token.to_string()).await?;
        // Release 0.1.0 could leave a disabled account with a session.
        row.filter(|row| row.disabled_at.is_none()).map(Row::record).transpose()
    }

    /// Finds the cookie's session, or its unused replacement, whose `Set-Cookie` may have been lost.
    pub(crate) async fn session_or_replacement(
        &mut self,
        cookie: TokenHash,
    ) -> Result<Option<SessionRecord>, Error> {
        let rest = "WHERE token_hash = $1 OR replaces = $1 AND used_at IS NULL";
        Ok(self.sessions(rest, vec![cookie.into()]).await?.pop())
    }

    /// Returns the sessions of the accounts that the server does not store, oldest first.
    pub(super) async fn sessions_of_services(&mut self) -> Result<Vec<SessionRecord>, Error> {
        let rest = "WHERE credential_id IS NULL AND id IS NULL ORDER BY sessions.created_at";
        self.sessions(rest, Vec::new()).await
    }

    /// Returns the newest first.
    pub(crate) async fn sessions_of(
        &mut self,
        account_id: &str,
        limit: i64,
    ) -> Result<Vec<SessionRecord>, Error> {
        let rest = "WHERE account_id = $1 ORDER BY sessions.created_at DESC LIMIT $2";
        self.sessions(rest, vec![account_id.into(), limit.into()]).await
    }

    /// Returns the copies to which the lasting grants of this session belong.
    pub(super) async fn copies_given_by(
        &mut self,
        session: TokenHash,
    ) -> Result<Vec<SessionRecord>, Error> {
        self.sessions("WHERE given_by = $1", vec![session.into()]).await
    }

    async fn sessions(
        &mut self,
        rest: &str,
        values: Vec<Cell>,
    ) -> Result<Vec<SessionRecord>, Error> {
        let rows = self.select(&format!("FROM {TABLES} {rest}"), values).await?;
        rows.into_iter().map(Row::record).collect()
    }
}

impl Transaction<'_> {
    /// Reads a request's session again, since it may have ended while the request waited for the lock.
    pub(crate) async fn reread_session(
        &mut self,
        presented: &SessionRecord,
    ) -> Result<SessionRecord, Error> {
        self.read().session(presented.token_hash).await?.ok_or(Error::of(ErrorCode::NoSession))
    }

    /// Reads the session again, and the credentials that decide what the session may do.
    pub(crate) async fn reread_session_with_credentials(
        &mut self,
        presented: &SessionRecord,
        now: Timestamp,
    ) -> Result<(SessionRecord, CredentialSet), Error> {
        let session = self.reread_session(presented).await?;
        Ok((session, self.read().credential_set(&presented.account().id, now).await?))
    }

    pub(crate) async fn insert_session(&mut self, session: &SessionRecord) -> Result<(), Error> {
        let credential = session.grant.identity.credential.as_ref();
        let mark_used = sql!(
            "UPDATE credentials SET used_at = $2 WHERE id = $1",
            credential,
            session.created_at
        );
        // The method has given the credential another id since, so the session could not end with it.
        if credential.is_some()
            && session.given_by.is_none()
            && self.write_unreported(mark_used).await? == 0
        {
            return Err(Error::of(ErrorCode::Expired));
        }
        let insert = sql!(
            "INSERT INTO sessions (token_hash, account_id, credential_id, details, created_at, enrol_until,
                                   borrowed, given_by)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
            session.token_hash,
            &session.account().id,
            credential,
            serde_json::to_string(&session.grant)?,
            session.created_at,
            session.enrol_until,
            session.grant.is_borrowed().then_some(1_i64),
            session.given_by,
        );
        self.write_unreported(insert).await.map(drop)
    }

    /// Makes a session's successor the giver of its lasting grants, if both are of the same account.
    pub(crate) async fn pass_on_lasting_grants(
        &mut self,
        from: TokenHash,
        to: TokenHash,
    ) -> Result<(), Error> {
        let statement = "UPDATE sessions SET given_by = $2 WHERE given_by = $1
                         AND account_id IN (SELECT account_id FROM sessions WHERE token_hash = $2)";
        self.write_unreported(sql!(statement, from, to)).await.map(drop)
    }

    /// Deletes the sessions, and the grants that they still have.
    pub(super) async fn end_sessions(
        &mut self,
        sessions: &[SessionRecord],
        cause: CauseKind,
    ) -> Result<(), Error> {
        let tokens = Vec::from_iter(sessions.iter().map(|session| session.token_hash));
        self.end_grants_of_sessions(&tokens, GrantEnding::Revoked(cause)).await?;
        self.delete_unreported("sessions", "token_hash", &tokens).await?;
        self.report_offline_grants_of(&tokens).await?;
        for session in sessions {
            self.report(Change::SessionEnded { account_id: session.account().id.clone(), cause });
        }
        Ok(())
    }

    /// Runs one step of the purge. Returns the number of deleted sessions, or `None` if one is locked.
    pub(super) async fn purge_sessions(
        &mut self,
        delete: &str,
        values: Vec<Cell>,
    ) -> Result<Option<u64>, Error> {
        let rows: Option<Vec<Deleted>> =
            self.database.delete_returning_unless_locked(delete, values).await?;
        let Some(rows) = rows else { return Ok(None) };
        let tokens = Vec::from_iter(rows.into_iter().map(|row| row.token_hash));
        self.report_offline_grants_of(&tokens).await?;
        Ok(Some(tokens.len() as u64))
    }

    async fn report_offline_grants_of(&mut self, ended: &[TokenHash]) -> Result<(), Error> {
        for grant in self.read().offline_grants_given_by(ended).await? {
            self.report(Change::LastingGrantLeft(EndedGrant::from(&grant)));
        }
        Ok(())
    }

    /// A session with another email address than `before` got it from its method, and keeps it.
    pub(super) async fn replace_email_in_sessions(
        &mut self,
        account_id: &str,
        before: Option<&str>,
        after: Option<&str>,
    ) -> Result<(), Error> {
        for mut session in self.read().sessions_of(account_id, i64::MAX).await? {
            if session.grant.identity.email.as_deref() == before {
                session.grant.identity.email = after.map(str::to_owned);
                self.save_session_details(&session).await?;
            }
        }
        Ok(())
    }

    pub(crate) async fn save_session_details(
        &mut self,
        session: &SessionRecord,
    ) -> Result<(), Error> {
        let details = serde_json::to_string(&session.grant)?;
        let statement = "UPDATE sessions SET details = $2 WHERE token_hash = $1";
        self.write_unreported(sql!(statement, session.token_hash, details)).await.map(drop)
    }

    /// Records the session's first use, and stores `grant` in place of the session's grant. Returns
    /// `false`, and writes nothing, if the session has been used.
    pub(crate) async fn redeem_session(
        &mut self,
        token: TokenHash,
        grant: &Grant,
        now: Timestamp,
    ) -> Result<bool, Error> {
        let statement = "UPDATE sessions SET details = $2, used_at = $3
                         WHERE token_hash = $1 AND used_at IS NULL";
        let update = sql!(statement, token, serde_json::to_string(grant)?, now);
        Ok(self.write_unreported(update).await? > 0)
    }

    /// Takes away the session's right to add a passkey through "This is my computer".
    pub(crate) async fn close_enrolment_window(
        &mut self,
        session: &SessionRecord,
    ) -> Result<(), Error> {
        let statement = "UPDATE sessions SET enrol_until = NULL WHERE token_hash = $1";
        let change = Change::EnrolmentWindowClosed { account_id: session.account().id.clone() };
        self.write(sql!(statement, session.token_hash), change).await.map(drop)
    }
}

impl Row {
    fn record(self) -> Result<SessionRecord, Error> {
        let mut grant: Grant = serde_json::from_str(&self.details)?;
        // The account may have been renamed. Without a credential, the service supplied the name.
        if let Some(name) = self.account_name.filter(|_| self.credential_id.is_some()) {
            grant.identity.account.name = name;
        }
        // The column follows a credential that gets a new id, and the JSON does not.
        grant.identity.credential = self.credential_id;
        Ok(SessionRecord {
            token_hash: self.token_hash,
            grant,
            created_at: self.created_at,
            used_at: self.used_at,
            enrol_until: self.enrol_until,
            given_by: self.given_by,
            account_groups: groups_in(self.group_names),
            account_full_name: FullName {
                display_name: self.display_name,
                given_name: self.given_name,
                family_name: self.family_name,
            },
        })
    }
}
