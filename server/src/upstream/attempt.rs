//! An attempt is one browser's authorization request. The server does not store the attempt, which travels,
//! encrypted, as the `state` parameter.

use std::time::Duration;

use axum::http::HeaderMap;
use crosslogin_protocol::{SessionId, Timestamp, TokenHash};
use serde::{Deserialize, Serialize};

use super::RelyingParty;
use crate::{error::Error, sessions::SiteCookie};

/// The time for the provider's login, which may include a second factor or a change of password.
pub(super) const LIFETIME: Duration = Duration::from_secs(15 * 60);
/// The purposes for which values are sealed.
pub(super) const STATE: &str = "upstream:state";
pub(super) const RESPONSE: &str = "upstream:response";

#[derive(Serialize, Deserialize)]
pub(super) struct Attempt {
    pub(super) page: Page,
    /// The hash of the upstream cookie of the browser that started the attempt.
    pub(super) browser: TokenHash,
    pub(super) nonce: String,
    pub(super) code_verifier: String,
    pub(super) started_at: Timestamp,
    /// The number of the latest revocation at that time.
    pub(super) as_of: i64,
    /// In seconds.
    pub(super) max_age: Option<u64>,
}

/// The page that started an attempt, and that finishes it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Page {
    /// The phone page, in this cross-device login.
    Phone(SessionId),
    SignIn,
    Pair,
}

/// The authorization response, which the redirect URI hands to the page as a one-time code.
#[derive(Serialize, Deserialize)]
pub(super) struct Response {
    pub(super) attempt: Attempt,
    pub(super) code: Option<String>,
    pub(super) error: Option<String>,
    pub(super) error_description: Option<String>,
    pub(super) iss: Option<String>,
}

impl Attempt {
    pub(super) fn expires_at(&self) -> Timestamp {
        self.started_at + LIFETIME
    }
}

impl RelyingParty {
    pub(super) fn cookie(&self) -> SiteCookie {
        self.sessions.cookie.with_suffix("upstream")
    }

    pub(super) fn was_started_by(&self, attempt: &Attempt, headers: &HeaderMap) -> bool {
        self.cookie().read(headers).map(TokenHash::of) == Some(attempt.browser)
    }

    /// Uses the attempt up. Returns `true` to the first caller alone, and only in time.
    pub(super) async fn spend(&self, attempt: &Attempt) -> Result<bool, Error> {
        let hash = TokenHash::of(&format!("upstream attempt {}", attempt.nonce));
        Ok(self.system.now() < attempt.expires_at()
            && self.store.use_once(hash, attempt.expires_at()).await?)
    }
}
