//! `private/logged-in`, by which a service reports a same-device login of its own
//! (docs/adapter-contract.md, "Same-device logins").

use std::sync::Arc;

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, header::USER_AGENT},
};
use crosslogin_protocol::{BrowserToken, Timestamp, message::Account};
use serde::{Deserialize, Serialize};

use super::{Adapter, identity};
use crate::{
    authority::Grant,
    error::Error,
    http::{Body, BrowserHeaders, describe_browser},
    sessions::SiteCookie,
    sidecar::private_api::RequireApiKey,
    store::{BrowserToRemember, REMEMBERED_FOR},
};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct LoggedInRequest {
    /// The headers of the request in which the browser logged in.
    #[schema(value_type = HashMap<String, String>)]
    headers: BrowserHeaders,
    account: Account,
    /// Whether the person logged in with a passkey, which makes the browser an enrolled browser. A
    /// passkey's registration is no such login.
    #[serde(default)]
    passkey: bool,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum LoggedInReply {
    Remembered {
        /// The `Set-Cookie` headers for the browser.
        cookies: Vec<String>,
    },
}

pub(crate) async fn logged_in(
    State(adapter): State<Arc<Adapter>>,
    _: RequireApiKey,
    Body(request): Body<LoggedInRequest>,
) -> Result<Json<LoggedInReply>, Error> {
    let BrowserHeaders(headers) = request.headers;
    let user_agent = headers.get(USER_AGENT).and_then(|value| value.to_str().ok());
    let description = describe_browser(user_agent.unwrap_or_default());
    let token = BrowserToken::from(adapter.system.rng.token());
    let browser = BrowserToRemember {
        token: token.hash(),
        former: adapter.sessions.remembered_token(&headers),
        grant: Grant::direct(identity(request.account)?, description),
        enrols: request.passkey,
        session: None,
    };
    let account_id = &browser.grant.account().id;
    let now = adapter.system.now();
    let mut transaction = adapter.store.begin(account_id).await?;
    transaction.read().check_not_revoked(&browser.grant.identity).await?;
    transaction.remember_browser(&browser, now).await?;
    transaction.commit().await?;

    let remembered = adapter.sessions.cookie.remembered();
    let mut cookies = vec![remembered.set(token.expose(), REMEMBERED_FOR.as_secs())];
    if let Some(oldest) = adapter.settings.recent_login {
        let value = adapter.seal(&recent_login_of(account_id), now + oldest, &now)?;
        cookies.push(adapter.recent_login_cookie().set(&value, oldest.as_secs()));
    }
    Ok(Json(LoggedInReply::Remembered { cookies }))
}

impl Adapter {
    /// Returns whether the browser logged in to this account as recently as the service demands.
    pub(super) fn has_recent_login(&self, account_id: &str, headers: &HeaderMap) -> bool {
        let Some(oldest) = self.settings.recent_login else { return true };
        let cookie = self.recent_login_cookie().read(headers);
        let logged_in_at = cookie.and_then(|value| self.open(&recent_login_of(account_id), value));
        // The cookie may date from a longer setting.
        logged_in_at.is_some_and(|moment: Timestamp| self.system.now() < moment + oldest)
    }

    fn recent_login_cookie(&self) -> SiteCookie {
        self.sessions.cookie.with_suffix("recent")
    }
}

fn recent_login_of(account_id: &str) -> String {
    format!("recent login {account_id}")
}
