//! Known browsers, and accounts that do not count being near.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Reader, Transaction, lookups::Lookup, statement::sql};
use crate::{
    authority::{Grant, SessionRecord},
    error::Error,
};

/// From the login that made it known. Using it does not renew it, or a stolen cookie would last.
pub(crate) const REMEMBERED_FOR: Duration = Duration::from_secs(90 * 24 * 3600);
/// For one account. A script that keeps no cookies makes a new one at each login.
const MOST_KNOWN: i64 = 50;

pub(crate) struct RememberedBrowser {
    /// Unlike its token, this stays the same when another account logs in there.
    pub(crate) id: TokenHash,
    pub(crate) token: TokenHash,
    pub(crate) label: String,
    pub(crate) credential: Option<String>,
    pub(crate) app: Option<TokenHash>,
    /// Its latest.
    pub(crate) session: Option<TokenHash>,
    pub(crate) created_at: Timestamp,
}

/// A browser that a login makes known.
pub(crate) struct BrowserToRemember {
    pub(crate) token: TokenHash,
    /// The one that it came with, which the new one replaces.
    pub(crate) former: Option<TokenHash>,
    pub(crate) grant: Grant,
    pub(crate) session: TokenHash,
}

type Row = (String, String, String, Option<String>, Option<String>, Option<String>, i64);

impl RememberedBrowser {
    pub(crate) fn expires_at(&self) -> Timestamp {
        self.created_at + REMEMBERED_FOR
    }

    fn read((id, token, label, credential, app, session, at): Row) -> Result<Self, Error> {
        Ok(Self {
            id: super::hash(id)?,
            token: super::hash(token)?,
            label,
            credential,
            app: app.map(super::hash).transpose()?,
            session: session.map(super::hash).transpose()?,
            created_at: Timestamp::from_millis(at),
        })
    }
}

impl Reader<'_> {
    /// The ids of the accounts that know the browser with this token.
    pub(crate) async fn accounts_remembering(
        &mut self,
        token: TokenHash,
        now: Timestamp,
    ) -> Result<Vec<String>, Error> {
        let statement = "SELECT account_id FROM browsers WHERE token_hash = $1 AND created_at > $2";
        let since = now.millis() - REMEMBERED_FOR.as_millis() as i64;
        let rows: Vec<(String,)> = self.rows(sql!(statement, token, since)).await?;
        Ok(rows.into_iter().map(|(id,)| id).collect())
    }

    /// The latest first, with any that have run out.
    pub(crate) async fn browsers_of(
        &mut self,
        account_id: &str,
    ) -> Result<Vec<RememberedBrowser>, Error> {
        let statement =
            "SELECT id, token_hash, label, credential_id, app_id, session_id, created_at
                         FROM browsers WHERE account_id = $1 ORDER BY created_at DESC";
        self.rows(sql!(statement, account_id))
            .await?
            .into_iter()
            .map(RememberedBrowser::read)
            .collect()
    }

    pub(crate) async fn ignores_same_network(&mut self, account_id: &str) -> Result<bool, Error> {
        let lookup = Lookup { columns: "1", tables: "near_ignored", key: "account_id" };
        Ok(self.look_up::<(i64,)>(lookup, account_id).await?.is_some())
    }
}

impl Transaction<'_> {
    /// The token is always new, so that a cookie that was planted or copied does not gain this account.
    pub(crate) async fn remember_browser(
        &mut self,
        browser: &BrowserToRemember,
        now: Timestamp,
    ) -> Result<(), Error> {
        let BrowserToRemember { token, former, grant, session } = browser;
        let (account_id, identity) = (&grant.account().id, &grant.identity);
        if let Some(former) = former {
            let renew = "UPDATE browsers SET token_hash = $2 WHERE token_hash = $1";
            self.run(sql!(renew, *former, *token)).await?;
        }
        let make_room = "DELETE FROM browsers WHERE account_id = $1 AND id NOT IN
                         (SELECT id FROM browsers WHERE account_id = $1 AND token_hash <> $2
                          ORDER BY created_at DESC LIMIT $3)";
        self.run(sql!(make_room, account_id, *token, MOST_KNOWN - 1)).await?;
        let insert = sql!(
            "INSERT INTO browsers
             (id, token_hash, account_id, label, credential_id, app_id, session_id, created_at)
             VALUES ($1, $1, $2, $3, $4, $5, $6, $7)",
            *token,
            account_id,
            &grant.browser,
            identity.credential.as_ref(),
            identity.app,
            *session,
            now,
        );
        self.run(insert).await.map(drop)
    }

    /// A browser that is known has got another session.
    pub(crate) async fn set_browser_session(
        &mut self,
        token: TokenHash,
        session: &SessionRecord,
    ) -> Result<(), Error> {
        let statement =
            "UPDATE browsers SET session_id = $3 WHERE token_hash = $1 AND account_id = $2";
        self.run(sql!(statement, token, &session.account().id, session.token_hash)).await.map(drop)
    }

    /// Says whether that changed anything.
    pub(crate) async fn ignore_same_network(
        &mut self,
        account_id: &str,
        ignore: bool,
    ) -> Result<bool, Error> {
        let statement = match ignore {
            true => "INSERT INTO near_ignored (account_id) VALUES ($1) ON CONFLICT DO NOTHING",
            false => "DELETE FROM near_ignored WHERE account_id = $1",
        };
        Ok(self.run(sql!(statement, account_id)).await? > 0)
    }
}
