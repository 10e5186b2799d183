//! Knowing a browser again, by a cookie that is a random token and nothing more.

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
    store::{BrowserToRemember, REMEMBERED_FOR},
};

pub(crate) type SetCookies = AppendHeaders<Vec<(HeaderName, String)>>;

impl Sessions {
    /// Of the cookie that the request has, whether or not any account knows it.
    pub(crate) fn remembered_token(&self, headers: &HeaderMap) -> Option<TokenHash> {
        let is_on = self.settings.rules.guard != Guard::Off;
        self.cookie.known().read(headers).filter(|_| is_on).map(TokenHash::of)
    }

    pub(crate) async fn recognise(
        &self,
        token: Option<TokenHash>,
        account_id: &str,
    ) -> Result<Recognition, Error> {
        let mut recognition = Recognition::default();
        if let Some(token) = token {
            let accounts = self.store.read().accounts_remembering(token, self.system.now()).await?;
            recognition.known = accounts.iter().any(|it| it == account_id);
            recognition.known_to_another = accounts.iter().any(|it| it != account_id);
        }
        Ok(recognition)
    }

    /// The `Set-Cookie`s that end a login. Scripts take the first to be the session's.
    pub(crate) fn set_cookies(
        &self,
        session: Option<String>,
        browser: Option<BrowserToken>,
    ) -> SetCookies {
        let known =
            browser.map(|it| self.cookie.known().set(it.expose(), REMEMBERED_FOR.as_secs()));
        AppendHeaders(session.into_iter().chain(known).map(|it| (header::SET_COOKIE, it)).collect())
    }
}

impl Issued {
    /// The browser that gets this session, and `token` with it.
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
            session: self.token.hash(),
        }
    }
}
