//! The `browsers` and `near_ignored` tables: what relay protection trusts for an account.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{
    authority::{Grant, SessionRecord},
    db::{Lookup, row, sql},
    error::Error,
};

/// From the login at which the browser was remembered. Use does not renew it, or a stolen cookie
/// would last for ever.
pub(crate) const REMEMBERED_FOR: Duration = Duration::from_secs(90 * 24 * 3600);
/// For one account. A script that keeps no cookies looks like a new browser at each login.
const MOST_REMEMBERED: i64 = 50;

row! {
    pub(crate) struct RememberedBrowser {
        /// Unlike the token, the id stays the same when another account logs in in this browser.
        pub(crate) id: TokenHash,
        pub(crate) token: TokenHash = "token_hash",
        pub(crate) label: String,
        pub(crate) credential: Option<String> = "credential_id",
        pub(crate) app: Option<TokenHash> = "app_id",
        /// The browser's latest session.
        pub(crate) session: Option<TokenHash> = "session_id",
        pub(crate) created_at: Timestamp,
    }
}

row! {
    struct Found {
        _account_id: String = "account_id",
    }
}

/// A browser in which a login has just succeeded.
pub(crate) struct BrowserToRemember {
    pub(crate) token: TokenHash,
    /// The token that the browser presented, which the new token replaces.
    pub(crate) former: Option<TokenHash>,
    pub(crate) grant: Grant,
    /// `None` after a service's own same-device login, of which the server has no record.
    pub(crate) session: Option<TokenHash>,
}

impl RememberedBrowser {
    pub(crate) fn expires_at(&self) -> Timestamp {
        self.created_at + REMEMBERED_FOR
    }
}

impl Reader<'_> {
    /// Returns the ids of the accounts that remember the browser with this token.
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

    /// Returns the newest first, including those that have expired.
    pub(crate) async fn browsers_of(
        &mut self,
        account_id: &str,
    ) -> Result<Vec<RememberedBrowser>, Error> {
        let rest = "FROM browsers WHERE account_id = $1 ORDER BY created_at DESC";
        self.select(rest, [account_id.into()]).await
    }

    pub(crate) async fn ignores_same_network(&mut self, account_id: &str) -> Result<bool, Error> {
        let lookup = Lookup { tables: "near_ignored", key: "account_id" };
        Ok(self.look_up::<Found>(lookup, account_id).await?.is_some())
    }
}

impl Transaction<'_> {
    /// The token is always new, so that a planted or copied cookie does not gain this account.
    pub(crate) async fn remember_browser(
        &mut self,
        browser: &BrowserToRemember,
        now: Timestamp,
    ) -> Result<(), Error> {
        let BrowserToRemember { token, former, grant, session } = browser;
        let account_id = &grant.account().id;
        if let Some(former) = former {
            let renew = "UPDATE browsers SET token_hash = $2 WHERE token_hash = $1";
            self.write_unreported(sql!(renew, *former, *token)).await?;
        }
        let evict = "DELETE FROM browsers WHERE account_id = $1 AND id NOT IN
                     (SELECT id FROM browsers WHERE account_id = $1 AND token_hash <> $2
                      ORDER BY created_at DESC LIMIT $3)";
        self.write_unreported(sql!(evict, account_id, *token, MOST_REMEMBERED - 1)).await?;
        let insert = sql!(
            "INSERT INTO browsers
             (id, token_hash, account_id, label, credential_id, app_id, session_id, created_at)
             VALUES ($1, $1, $2, $3, $4, $5, $6, $7)",
            *token,
            account_id,
            &grant.browser,
            grant.identity.credential.as_ref(),
            grant.identity.app,
            *session,
            now,
        );
        self.write_unreported(insert).await.map(drop)
    }

    /// Notes the latest session of a browser that is remembered already.
    pub(crate) async fn set_browser_session(
        &mut self,
        token: TokenHash,
        session: &SessionRecord,
    ) -> Result<(), Error> {
        let statement =
            "UPDATE browsers SET session_id = $3 WHERE token_hash = $1 AND account_id = $2";
        let update = sql!(statement, token, &session.account().id, session.token_hash);
        self.write_unreported(update).await.map(drop)
    }

    /// Returns whether the setting changed.
    pub(crate) async fn ignore_same_network(
        &mut self,
        account_id: &str,
        ignore: bool,
    ) -> Result<bool, Error> {
        let statement = match ignore {
            true => "INSERT INTO near_ignored (account_id) VALUES ($1) ON CONFLICT DO NOTHING",
            false => "DELETE FROM near_ignored WHERE account_id = $1",
        };
        Ok(self.write_unreported(sql!(statement, account_id)).await? > 0)
    }
}
