//! Validates a logout token's claims (OpenID Connect Back-Channel Logout, section 2.6). This module
//! does no I/O.

use std::time::Duration;

use crosslogin_protocol::Timestamp;
use serde_json::Value;

use super::CLOCK_SKEW;
use crate::settings::Upstream;

const EVENT: &str = "http://schemas.openid.net/event/backchannel-logout";
/// For a token without `exp`, which the specification's first edition did not require.
const DEFAULT_LIFETIME: Duration = Duration::from_secs(10 * 60);

/// Whom to log out. At least one of `subject` and `sid` is there.
pub(super) struct Logout {
    pub(super) subject: Option<String>,
    pub(super) sid: Option<String>,
    /// Until when the same token would be accepted again.
    pub(super) valid_until: Timestamp,
}

impl Logout {
    /// The error says what is wrong with the token. The caller checks the signature.
    pub(super) fn read(
        claims: &Value,
        upstream: &Upstream,
        now: Timestamp,
    ) -> Result<Self, &'static str> {
        let text = |name: &str| claims[name].as_str().map(String::from);
        let time =
            |name: &str| Some(Timestamp::from_millis((claims[name].as_f64()? * 1000.0) as i64));
        let audiences =
            claims["aud"].as_array().map_or(std::slice::from_ref(&claims["aud"]), |all| all);
        let issued_at = time("iat").ok_or("has no iat")?;
        let valid_until = time("exp").unwrap_or(issued_at + DEFAULT_LIFETIME) + CLOCK_SKEW;
        let logout = Self { subject: text("sub"), sid: text("sid"), valid_until };
        let faults = [
            (claims["iss"] != upstream.issuer, "has another issuer"),
            (
                !audiences.iter().any(|audience| *audience == upstream.client_id),
                "is for another client",
            ),
            (now >= valid_until, "has expired; compare the two clocks"),
            (issued_at > now + CLOCK_SKEW, "was issued in the future; compare the two clocks"),
            // These two keep an ID token from passing for a logout token.
            (!claims["events"][EVENT].is_object(), "lacks the logout event"),
            (claims.get("nonce").is_some(), "has a nonce"),
            (logout.subject.is_none() && logout.sid.is_none(), "has neither sub nor sid"),
        ];
        faults
            .into_iter()
            .find(|(is_wrong, _)| *is_wrong)
            .map_or(Ok(logout), |(_, fault)| Err(fault))
    }
}
