//! The `grants` table: OAuth grants and host sessions.
//!
//! Every grant is deleted here, and reported as [`Change::GrantEnded`]. The table's foreign keys
//! cascade, but they find nothing: a session's or a credential's grants are ended first.

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Serialize, de::DeserializeOwned};

use super::{Reader, Transaction};
use crate::{
    authority::{ClientGrant, sid_of},
    db::{Cell, Lookup, MOST_VALUES, placeholders, row, sql},
    error::Error,
    events::{Change, EndedGrant, GrantEnding},
};

/// For one session and one client or host. Collected and uncollected grants are counted separately,
/// so that a page which keeps asking for authorization codes evicts no grant that is in use. Lasting
/// grants are counted for the whole account.
const MOST_GRANTS: i64 = 32;

/// Declares a row with a grant's columns, and any further columns.
macro_rules! grant_row {
    ($name:ident { $($further:tt)* }) => {
        row! {
            struct $name {
                id: String,
                account_id: String,
                client_id: String,
                host: Option<String>,
                session_id: TokenHash,
                sid: Option<TokenHash>,
                credential_id: Option<String>,
                app_id: Option<TokenHash>,
                browser: Option<String>,
                label: Option<String>,
                lasting: Option<i64>,
                logged_in_at: Timestamp,
                created_at: Timestamp,
                used_at: Timestamp,
                collect_by: Option<Timestamp>,
                $($further)*
            }
        }

        impl From<$name> for ClientGrant {
            fn from(row: $name) -> Self {
                Self {
                    id: row.id,
                    account_id: row.account_id,
                    client_id: row.client_id,
                    host: row.host,
                    session: row.session_id,
                    sid: row.sid.unwrap_or_else(|| sid_of(row.session_id)),
                    credential: row.credential_id,
                    app: row.app_id,
                    browser: row.browser,
                    label: row.label,
                    is_lasting: row.lasting.is_some(),
                    logged_in_at: row.logged_in_at,
                    created_at: row.created_at,
                    used_at: row.used_at,
                    collect_by: row.collect_by,
                }
            }
        }
    };
}

grant_row! { Row {} }
grant_row! { RowWithFamily { family: String, } }

impl Reader<'_> {
    /// Returns the grant with the record of its secrets, if it is this host's grant. With no host,
    /// it must be an OAuth grant.
    pub(crate) async fn grant<Family: DeserializeOwned>(
        &mut self,
        id: &str,
        host: Option<&str>,
    ) -> Result<Option<(ClientGrant, Family)>, Error> {
        let row: Option<RowWithFamily> =
            self.look_up(Lookup { tables: "grants", key: "id" }, id).await?;
        let Some(row) = row.filter(|row| row.host.as_deref() == host) else { return Ok(None) };
        let family = serde_json::from_str(&row.family)?;
        Ok(Some((row.into(), family)))
    }

    /// Returns the most recently used first, including grants that expired or lost their client.
    pub(crate) async fn grants_of(
        &mut self,
        account_id: &str,
        limit: i64,
    ) -> Result<Vec<ClientGrant>, Error> {
        let rest = "WHERE account_id = $1 ORDER BY used_at DESC LIMIT $2";
        self.grants(rest, vec![account_id.into(), limit.into()]).await
    }

    /// Returns whether the session has a grant whose ID tokens name an earlier session as `sid`.
    pub(crate) async fn has_grant_with_sid(
        &mut self,
        session: TokenHash,
        sid: TokenHash,
    ) -> Result<bool, Error> {
        let rest = "WHERE sid = $2 AND session_id IN
                    (SELECT token_hash FROM sessions WHERE token_hash = $1 OR given_by = $1) LIMIT 1";
        Ok(!self.grants(rest, vec![session.into(), sid.into()]).await?.is_empty())
    }

    /// Returns the `offline_access` grants that these sessions have given.
    pub(super) async fn offline_grants_given_by(
        &mut self,
        sessions: &[TokenHash],
    ) -> Result<Vec<ClientGrant>, Error> {
        let mut grants = Vec::new();
        for chunk in sessions.chunks(MOST_VALUES) {
            let rest = format!(
                "WHERE browser IS NOT NULL
                 AND session_id IN (SELECT token_hash FROM sessions WHERE given_by IN ({}))",
                placeholders(chunk.len())
            );
            grants
                .extend(self.grants(&rest, chunk.iter().copied().map(Cell::from).collect()).await?);
        }
        Ok(grants)
    }

    /// Returns the grants from which a client has tokens, of one account or of all.
    pub(super) async fn grants_with_tokens(
        &mut self,
        client_id: &str,
        account_id: Option<&str>,
    ) -> Result<Vec<ClientGrant>, Error> {
        let mut rest = "WHERE client_id = $1 AND host IS NULL AND collect_by IS NULL".to_owned();
        let mut values = vec![client_id.into()];
        if let Some(account_id) = account_id {
            rest += " AND account_id = $2";
            values.push(account_id.into());
        }
        self.grants(&rest, values).await
    }

    pub(super) async fn grants_to_revoke(
        &mut self,
        account_id: &str,
        only_session: Option<TokenHash>,
        are_collected: bool,
    ) -> Result<Vec<ClientGrant>, Error> {
        let state = if are_collected { "collect_by IS NULL" } else { "collect_by IS NOT NULL" };
        let mut rest = format!("WHERE account_id = $1 AND {state}");
        let mut values = vec![account_id.into()];
        if let Some(session) = only_session {
            rest += " AND session_id = $2";
            values.push(session.into());
        }
        self.grants(&rest, values).await
    }

    async fn grants(&mut self, rest: &str, values: Vec<Cell>) -> Result<Vec<ClientGrant>, Error> {
        let rows: Vec<Row> = self.select(&format!("FROM grants {rest}"), values).await?;
        Ok(rows.into_iter().map(ClientGrant::from).collect())
    }
}

impl Transaction<'_> {
    /// Inserts the grant, or stores its use. The least recently used grant may be evicted.
    pub(crate) async fn save_grant(
        &mut self,
        grant: &ClientGrant,
        family: &impl Serialize,
    ) -> Result<(), Error> {
        self.evict_for(grant).await?;
        let save = sql!(
            "INSERT INTO grants (id, account_id, client_id, session_id, credential_id, app_id, browser,
                                 logged_in_at, created_at, used_at, collect_by, family, host, sid, lasting,
                                 label)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)
             ON CONFLICT (id) DO UPDATE SET used_at = $10, collect_by = $11, family = $12",
            &grant.id,
            &grant.account_id,
            &grant.client_id,
            grant.session,
            grant.credential.as_ref(),
            grant.app,
            grant.browser.as_ref(),
            grant.logged_in_at,
            grant.created_at,
            grant.used_at,
            grant.collect_by,
            serde_json::to_string(family)?,
            grant.host.as_ref(),
            grant.sid,
            grant.is_lasting.then_some(1_i64),
            grant.label.as_ref(),
        );
        self.write_unreported(save).await?;
        // Otherwise the session could go idle first, and no logout would then reach the grant. A
        // borrowed session is meant to go idle, and takes its grants along.
        let mark_used =
            "UPDATE sessions SET used_at = $2 WHERE token_hash = $1 AND borrowed IS NULL
                         AND (used_at < $2 OR used_at IS NULL AND replaces IS NULL)";
        self.write_unreported(sql!(mark_used, grant.session, grant.used_at)).await.map(drop)
    }

    pub(crate) async fn end_grant(
        &mut self,
        grant: &ClientGrant,
        ending: GrantEnding,
    ) -> Result<(), Error> {
        self.end_grants(std::slice::from_ref(grant), ending).await
    }

    /// Moves a session's grants to a session of the same account, unless that session has ended.
    pub(crate) async fn move_grants(
        &mut self,
        from: TokenHash,
        to: TokenHash,
        old_cookie: TokenHash,
    ) -> Result<(), Error> {
        let statement = "UPDATE grants SET session_id = $2, sid = COALESCE(sid, $3)
             WHERE session_id = $1 AND account_id IN (SELECT account_id FROM sessions WHERE token_hash = $2)";
        if self.write_unreported(sql!(statement, from, to, sid_of(from))).await? > 0 {
            let note = "UPDATE sessions SET replaces = $2 WHERE token_hash = $1";
            self.write_unreported(sql!(note, to, old_cookie)).await?;
        }
        Ok(())
    }

    pub(super) async fn end_grants(
        &mut self,
        grants: &[ClientGrant],
        ending: GrantEnding,
    ) -> Result<(), Error> {
        let ids = Vec::from_iter(grants.iter().map(|grant| grant.id.clone()));
        self.end_grants_by("id", &ids, ending).await
    }

    pub(super) async fn end_grants_of_sessions(
        &mut self,
        sessions: &[TokenHash],
        ending: GrantEnding,
    ) -> Result<(), Error> {
        self.end_grants_by("session_id", sessions, ending).await
    }

    pub(super) async fn end_grants_of_removed_client(&mut self, id: &str) -> Result<(), Error> {
        self.end_grants_by("client_id", &[id], GrantEnding::Expired).await
    }

    /// Runs a step of the purge. Returns the number of deleted grants, or `None` if one is locked.
    pub(super) async fn purge_grants(
        &mut self,
        delete: &str,
        values: Vec<Cell>,
    ) -> Result<Option<u64>, Error> {
        let rows = self.database.delete_returning_unless_locked(delete, values).await?;
        let Some(rows) = rows else { return Ok(None) };
        let count = rows.len() as u64;
        for copy in self.report_ended(rows, &GrantEnding::Expired) {
            let delete = sql!("DELETE FROM sessions WHERE token_hash = $1", copy);
            if self.database.run_unless_locked(delete).await?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(count))
    }

    async fn end_grants_by(
        &mut self,
        column: &str,
        keys: &[impl ToString + Sync],
        ending: GrantEnding,
    ) -> Result<(), Error> {
        for chunk in keys.chunks(MOST_VALUES) {
            let delete =
                format!("DELETE FROM grants WHERE {column} IN ({})", placeholders(chunk.len()));
            let values = Vec::from_iter(chunk.iter().map(|key| Cell::from(key.to_string())));
            let rows = self.database.delete_returning(&delete, values).await?;
            let copies = self.report_ended(rows, &ending);
            self.delete_unreported("sessions", "token_hash", &copies).await?;
        }
        Ok(())
    }

    async fn evict_for(&mut self, grant: &ClientGrant) -> Result<(), Error> {
        let (peers, holder) = match grant.is_lasting {
            true => ("account_id = $1 AND lasting = 1", Cell::from(&grant.account_id)),
            false => ("session_id = $1", grant.session.into()),
        };
        let delete = format!(
            "DELETE FROM grants WHERE id IN
             (SELECT id FROM grants WHERE {peers} AND client_id = $2 AND id <> $3
                 AND CASE WHEN collect_by IS NULL THEN 1 ELSE 0 END = $4
                 AND COALESCE(host, '') = $5
              ORDER BY used_at DESC LIMIT 1000 OFFSET $6)"
        );
        let values = [
            holder,
            (&grant.client_id).into(),
            (&grant.id).into(),
            grant.is_collected().into(),
            grant.host.as_deref().unwrap_or_default().into(),
            (MOST_GRANTS - 1).into(),
        ];
        let rows = self.database.delete_returning(&delete, values).await?;
        let copies = self.report_ended(rows, &GrantEnding::Evicted);
        self.delete_unreported("sessions", "token_hash", &copies).await
    }

    /// Returns the sessions' copies that the lasting grants among `rows` leave, for deletion.
    fn report_ended(&mut self, rows: Vec<Row>, ending: &GrantEnding) -> Vec<TokenHash> {
        let mut copies = Vec::new();
        for grant in rows.into_iter().map(ClientGrant::from) {
            copies.extend(grant.is_lasting.then_some(grant.session));
            self.report(Change::GrantEnded {
                grant: EndedGrant::from(&grant),
                ending: ending.clone(),
            });
        }
        copies
    }
}
