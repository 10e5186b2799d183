//! The `browsers`, `near_ignored` and `known_browsers_only` tables: what relay protection trusts for
//! an account.

use std::time::Duration;

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{Reader, Transaction};
use crate::{
    authority::Grant,
    db::{Lookup, row, sql},
    error::Error,
};

/// From the browser's latest completed login. That login also replaces the cookie's value, so a
/// copy of the cookie does not outlast it.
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
        /// The time of the browser's latest login.
        pub(crate) created_at: Timestamp,
        enrolled: Option<i64>,
    }
}

row! {
    /// An account that remembers a browser.
    pub(crate) struct Remembering {
        pub(crate) account_id: String,
        enrolled: Option<i64>,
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
    /// Whether the login makes the browser an enrolled browser.
    pub(crate) enrols: bool,
    /// `None` after a service's own same-device login, of which the server has no record.
    pub(crate) session: Option<TokenHash>,
}

impl RememberedBrowser {
    pub(crate) fn expires_at(&self) -> Timestamp {
        self.created_at + REMEMBERED_FOR
    }

    pub(crate) fn is_enrolled(&self) -> bool {
        self.enrolled.is_some()
    }
}

impl Remembering {
    pub(crate) fn is_enrolled(&self) -> bool {
        self.enrolled.is_some()
    }
}

impl Reader<'_> {
    /// Returns the accounts that remember the browser with this token.
    pub(crate) async fn accounts_remembering(
        &mut self,
        token: TokenHash,
        now: Timestamp,
    ) -> Result<Vec<Remembering>, Error> {
        let rest = "FROM browsers WHERE token_hash = $1 AND created_at > $2";
        let since = now.millis() - REMEMBERED_FOR.as_millis() as i64;
        self.select(rest, [token.into(), since.into()]).await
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
        self.is_listed("near_ignored", account_id).await
    }

    pub(crate) async fn takes_known_browsers_only(
        &mut self,
        account_id: &str,
    ) -> Result<bool, Error> {
        self.is_listed("known_browsers_only", account_id).await
    }

    async fn is_listed(&mut self, table: &'static str, account_id: &str) -> Result<bool, Error> {
        let lookup = Lookup { tables: table, key: "account_id" };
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
        let BrowserToRemember { token, former, grant, enrols, session } = browser;
        let account_id = &grant.account().id;
        // An enrolled browser stays enrolled, and still ends with the credential that enrolled it.
        let is_enrolled = |row: &Remembering| !enrols && row.is_enrolled();
        if self.renew_browser_if(browser, now, is_enrolled).await? {
            return Ok(());
        }
        if let Some(former) = former {
            let renew = "UPDATE browsers SET token_hash = $2 WHERE token_hash = $1";
            self.write_unreported(sql!(renew, *former, *token)).await?;
        }
        let evict = "DELETE FROM browsers WHERE account_id = $1 AND id NOT IN
                     (SELECT id FROM browsers WHERE account_id = $1 AND token_hash <> $2
                      ORDER BY COALESCE(enrolled, 0) DESC, created_at DESC LIMIT $3)";
        self.write_unreported(sql!(evict, account_id, *token, MOST_REMEMBERED - 1)).await?;
        let insert = sql!(
            "INSERT INTO browsers
             (id, token_hash, account_id, label, credential_id, app_id, session_id, created_at, enrolled)
             VALUES ($1, $1, $2, $3, $4, $5, $6, $7, $8)",
            *token,
            account_id,
            &grant.browser,
            grant.identity.credential.as_ref(),
            grant.identity.app,
            *session,
            now,
            enrols.then_some(1_i64),
        );
        self.write_unreported(insert).await.map(drop)
    }

    /// Enrols the browser whose latest session this is. Returns whether the account still remembers
    /// that browser.
    pub(crate) async fn enrol_browser_of(
        &mut self,
        account_id: &str,
        session: TokenHash,
    ) -> Result<bool, Error> {
        let enrol = "UPDATE browsers SET enrolled = 1 WHERE account_id = $1 AND session_id = $2";
        Ok(self.write_unreported(sql!(enrol, account_id, session)).await? > 0)
    }

    /// Gives the browser its new token and another 90 days, if the account remembers the browser.
    pub(crate) async fn renew_browser(
        &mut self,
        browser: &BrowserToRemember,
        now: Timestamp,
    ) -> Result<(), Error> {
        self.renew_browser_if(browser, now, |_| true).await.map(drop)
    }

    /// Returns whether the browser was renewed. Other accounts' rows only follow the new token.
    async fn renew_browser_if(
        &mut self,
        browser: &BrowserToRemember,
        now: Timestamp,
        is_wanted: impl Fn(&Remembering) -> bool,
    ) -> Result<bool, Error> {
        let Some(former) = browser.former else { return Ok(false) };
        let account_id = &browser.grant.account().id;
        let rows = self.read().accounts_remembering(former, now).await?;
        if !rows.iter().any(|row| row.account_id == *account_id && is_wanted(row)) {
            return Ok(false);
        }
        let renew = "UPDATE browsers SET token_hash = $2,
                         created_at = CASE WHEN account_id = $3 THEN $4 ELSE created_at END,
                         session_id = CASE WHEN account_id = $3 AND $6 = 0 THEN $5 ELSE session_id END
                     WHERE token_hash = $1";
        // Ending a borrowed session must not make the account forget an enrolled kiosk.
        let is_borrowed = browser.grant.is_borrowed();
        let renew =
            sql!(renew, former, browser.token, account_id, now, browser.session, is_borrowed);
        Ok(self.write_unreported(renew).await? > 0)
    }

    /// Returns whether the setting changed.
    pub(crate) async fn take_known_browsers_only(
        &mut self,
        account_id: &str,
        only: bool,
    ) -> Result<bool, Error> {
        self.set_listed("known_browsers_only", account_id, only).await
    }

    /// Returns whether the setting changed.
    pub(crate) async fn ignore_same_network(
        &mut self,
        account_id: &str,
        ignore: bool,
    ) -> Result<bool, Error> {
        self.set_listed("near_ignored", account_id, ignore).await
    }
}
