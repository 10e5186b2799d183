//! Behind an adapter, the browser exchanges a finalized login for the service's own session
//! (docs/adapter-contract.md, "The redeem view").
//!
//! The session token then only binds a one-time code to the browser that finalized. The session's
//! row lives on as the record by which the service's session can be revoked.

use std::time::Duration;

use crosslogin_protocol::{Address, TokenHash};

use crate::settings::PublicUrl;

pub(crate) const LIFETIME: Duration = Duration::from_secs(60);

/// Derives the one-time code, so that a repeated finalization gets the same code. The code goes in
/// a URL, and reveals nothing about the session token.
pub(crate) fn code(session_token: &str) -> TokenHash {
    TokenHash::of(&format!("redemption code {session_token}"))
}

/// Returns the path of the service's redeem view, with the one-time code.
pub(crate) fn path(url: &PublicUrl, session_token: &str) -> Address {
    let path = format!("{}?code={}", url.path("redeem"), code(session_token));
    path.parse().expect("the base was checked at start-up, and the code is base64url")
}
