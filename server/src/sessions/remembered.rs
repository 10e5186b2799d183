//! Recognises a browser by a cookie that holds only a random token (docs/protocol.md,
//! "Remembered browsers").

use axum::{
    http::{HeaderMap, HeaderName, header},
    response::AppendHeaders,
};
use crosslogin_protocol::{
    BrowserToken, TokenHash,
    server::{Guard, Recognition},
};

use super::{Issued, Sessions};
use crate::{
    authority::Grant,
    error::Error,
    store::{BrowserToRemember, REMEMBERED_FOR, Reader},
};

pub(crate) type SetCookies = AppendHeaders<Vec<(HeaderName, String)>>;

impl Sessions {
    /// Returns the hash of the request's remembered-browser cookie, whether or not any account
    /// remembers that browser. Returns `None` if relay protection is off.
    pub(crate) fn remembered_token(&self, headers: &HeaderMap) -> Option<TokenHash> {
        let is_on = self.settings.rules.guard != Guard::Off;
        self.cookie.remembered().read(headers).filter(|_| is_on).map(TokenHash::of)
    }

    pub(crate) async fn recognise(
        &self,
        token: Option<TokenHash>,
        account_id: &str,
    ) -> Result<Recognition, Error> {
        let mut recognition = Recognition::default();
        if let Some(token) = token {
            let accounts = self.store.read().accounts_remembering(token, self.system.now()).await?;
            let own = accounts.iter().find(|row| row.account_id == account_id);
            recognition.known = own.is_some();
            recognition.enrolled = own.is_some_and(|row| row.is_enrolled());
            recognition.known_to_another = accounts.iter().any(|row| row.account_id != account_id);
        }
        Ok(recognition)
    }

    /// Returns whether no account remembers a long poll's cookie. Another tab's login
    /// may have replaced that value during the poll, so the browser should ask again.
    pub(crate) async fn may_be_replaced(&self, token: Option<TokenHash>) -> Result<bool, Error> {
        let Some(token) = token else { return Ok(false) };
        Ok(self.store.read().accounts_remembering(token, self.system.now()).await?.is_empty())
    }

    /// Returns whether the service or the account takes known browsers only. Without relay
    /// protection no browser is remembered, so the account's setting then has no effect.
    pub(crate) async fn takes_known_browsers_only(
        &self,
        reader: &mut Reader<'_>,
        account_id: &str,
    ) -> Result<bool, Error> {
        let rules = &self.settings.rules;
        Ok(rules.known_browsers_only
            || (rules.guard != Guard::Off && reader.takes_known_browsers_only(account_id).await?))
    }

    /// Returns the `Set-Cookie` headers of a completed login. The session cookie comes first,
    /// because scripts rely on that order.
    pub(crate) fn set_cookies(
        &self,
        session: Option<String>,
        browser: Option<BrowserToken>,
    ) -> SetCookies {
        let remembered = browser
            .map(|token| self.cookie.remembered().set(token.expose(), REMEMBERED_FOR.as_secs()));
        AppendHeaders(
            session
                .into_iter()
                .chain(remembered)
                .map(|cookie| (header::SET_COOKIE, cookie))
                .collect(),
        )
    }
}

impl Issued {
    /// Returns the record by which the account remembers the browser that gets this session.
    /// `token` is the new value of the browser's cookie, and `former` is the hash of the old value.
    pub(crate) fn browser_to_remember(
        &self,
        grant: &Grant,
        token: &BrowserToken,
        former: Option<TokenHash>,
    ) -> BrowserToRemember {
        BrowserToRemember {
            token: token.hash(),
            former,
            grant: grant.clone(),
            enrols: grant.enrols_browser,
            session: Some(self.token.hash()),
        }
    }
}
