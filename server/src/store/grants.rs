//! What sessions have let clients have.

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Notice, Reader, Transaction, lookups::Lookup, statement::sql};
use crate::{authority::ClientGrant, error::Error};

/// From one session to one client or host: as many that are collected, and as many again that are not.
/// Apart, so that a page which keeps sending the browser for codes pushes out nothing in use.
const MOST_GRANTS: i64 = 32;

/// In the order of the columns below.
#[derive(Deserialize)]
struct Row {
    id: String,
    account_id: String,
    client_id: String,
    host: Option<String>,
    session_id: String,
    credential_id: Option<String>,
    app_id: Option<String>,
    browser: Option<String>,
    logged_in_at: i64,
    created_at: i64,
    used_at: i64,
    collect_by: Option<i64>,
    /// Empty unless it is asked for.
    family: String,
}

macro_rules! grants {
    ($family:literal) => {
        Lookup {
            columns: concat!(
                "id, account_id, client_id, host, session_id, credential_id, app_id, browser,
                 logged_in_at, created_at, used_at, collect_by, ",
                $family
            ),
            tables: "grants",
            key: "id",
        }
    };
}
const WHOLE: Lookup = grants!("family");
const LISTED: Lookup = grants!("CAST('' AS TEXT)");

impl Reader<'_> {
    /// With the record of its secrets. Only one of this host, or else one of OpenID Connect.
    pub(crate) async fn grant<Family: DeserializeOwned>(
        &mut self,
        id: &str,
        host: Option<&str>,
    ) -> Result<Option<(ClientGrant, Family)>, Error> {
        let row = self.look_up::<Row>(WHOLE, id).await?.filter(|it| it.host.as_deref() == host);
        let read = |row: Row| serde_json::from_str(&row.family).map(|it| Ok((row.grant()?, it)))?;
        row.map(read).transpose()
    }

    /// The latest used first, with any that have run out or lost their client.
    pub(crate) async fn grants_of(
        &mut self,
        account_id: &str,
        limit: i64,
    ) -> Result<Vec<ClientGrant>, Error> {
        let rest = "WHERE account_id = $1 ORDER BY used_at DESC LIMIT $2";
        let rows = self.select(LISTED, rest, [account_id.into(), limit.into()]).await?;
        rows.into_iter().map(Row::grant).collect()
    }

    pub(super) async fn grants_from(
        &mut self,
        session: TokenHash,
        account_id: &str,
    ) -> Result<Vec<ClientGrant>, Error> {
        let rest = "WHERE session_id = $1 AND account_id = $2";
        let rows = self.select(LISTED, rest, [session.into(), account_id.into()]).await?;
        rows.into_iter().map(Row::grant).collect()
    }
}

impl Transaction<'_> {
    /// Adds it, or notes its use. One that was used longer ago may have to make room.
    pub(crate) async fn save_grant(
        &mut self,
        grant: &ClientGrant,
        family: &impl Serialize,
    ) -> Result<(), Error> {
        let make_room = sql!(
            "DELETE FROM grants WHERE id IN
             (SELECT id FROM grants WHERE session_id = $1 AND client_id = $2 AND id <> $3
                 AND COALESCE(host, '') = $6
                 AND CASE WHEN collect_by IS NULL THEN 1 ELSE 0 END = $4
              ORDER BY used_at DESC LIMIT 1000 OFFSET $5)",
            grant.session,
            &grant.client_id,
            &grant.id,
            grant.collect_by.is_none(),
            MOST_GRANTS - 1,
            grant.host.as_deref().unwrap_or_default(),
        );
        self.run(make_room).await?;
        let save = sql!(
            "INSERT INTO grants (id, account_id, client_id, session_id, credential_id, app_id, browser,
                                 logged_in_at, created_at, used_at, collect_by, family, host)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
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
        );
        self.run(save).await?;
        // Or the session could go idle first, and leave the grant where no logout reaches it.
        let used = "UPDATE sessions SET used_at = $2
                    WHERE token_hash = $1 AND (used_at < $2 OR used_at IS NULL AND replaces IS NULL)";
        self.run(sql!(used, grant.session, grant.used_at)).await.map(drop)
    }

    pub(crate) async fn end_grant(&mut self, grant: &ClientGrant) -> Result<(), Error> {
        self.uncache(grant);
        self.run(sql!("DELETE FROM grants WHERE id = $1", &grant.id)).await.map(drop)
    }

    /// A host's cookie is cached as a session's is.
    pub(super) fn uncache(&mut self, ended: &ClientGrant) {
        if ended.host.is_some() && ended.collect_by.is_none() {
            self.outdate(Notice::Revoked(ended.account_id.clone()));
        }
    }

    /// To a session of the same account, unless that has ended meanwhile.
    pub(crate) async fn move_grants(
        &mut self,
        from: TokenHash,
        to: TokenHash,
        old_cookie: TokenHash,
    ) -> Result<(), Error> {
        let statement = "UPDATE grants SET session_id = $2 WHERE session_id = $1 AND account_id IN
                         (SELECT account_id FROM sessions WHERE token_hash = $2)";
        if self.run(sql!(statement, from, to)).await? > 0 {
            let note = "UPDATE sessions SET replaces = $2 WHERE token_hash = $1";
            self.run(sql!(note, to, old_cookie)).await?;
        }
        Ok(())
    }
}

impl Row {
    fn grant(self) -> Result<ClientGrant, Error> {
        Ok(ClientGrant {
            id: self.id,
            account_id: self.account_id,
            client_id: self.client_id,
            host: self.host,
            session: super::hash(self.session_id)?,
            credential: self.credential_id,
            app: self.app_id.map(super::hash).transpose()?,
            browser: self.browser,
            logged_in_at: Timestamp::from_millis(self.logged_in_at),
            created_at: Timestamp::from_millis(self.created_at),
            used_at: Timestamp::from_millis(self.used_at),
            collect_by: self.collect_by.map(Timestamp::from_millis),
        })
    }
}
