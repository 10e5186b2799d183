//! The claims about a person and their login (`docs/oidc.md`, "Claims").

use std::time::Duration;

use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize};

use super::{Family, IssuedTokens, Scope};
use crate::{
    authority::{Acr, ClientGrant, FullName, SessionRecord},
    store::BackchannelLogout,
};

/// Back-Channel Logout, section 4, advises two minutes at most.
const LOGOUT_TOKEN_LIFETIME: Duration = Duration::from_secs(120);

/// When and how the person authenticated, for `auth_time`, `amr` and `acr`. A token refresh
/// changes none of them.
#[derive(Serialize, Deserialize)]
pub(crate) struct Authentication {
    at: Timestamp,
    /// The `amr` values, from RFC 8176 and its IANA registry.
    methods: Vec<String>,
    /// Release 0.2.0 did not record this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    acr: Option<Acr>,
}

/// The claims about an account (OpenID Connect Core, section 5.1).
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct UserInfo {
    sub: String,
    /// Sent with every scope, since some clients fail without groups and do not ask for them.
    groups: Vec<String>,
    /// With the scope `profile`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    name: Option<String>,
    /// With the scope `profile`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    preferred_username: Option<String>,
    /// With the scope `profile`, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    given_name: Option<String>,
    /// With the scope `profile`, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    family_name: Option<String>,
    /// With the scope `email`, if the account has an email address.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    email: Option<String>,
    /// With the scope `email`, if the account has an email address.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    email_verified: Option<bool>,
}

/// The claims of an ID token (OpenID Connect Core, section 2).
#[derive(Serialize)]
pub(crate) struct IdToken {
    #[serde(flatten)]
    user: UserInfo,
    iss: String,
    aud: String,
    iat: i64,
    exp: i64,
    auth_time: i64,
    amr: Vec<String>,
    acr: Acr,
    sid: TokenHash,
    at_hash: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonce: Option<String>,
}

/// The claims of a logout token (Back-Channel Logout, section 2.4).
#[derive(Serialize)]
pub(crate) struct LogoutToken {
    iss: String,
    aud: String,
    sub: String,
    sid: TokenHash,
    iat: i64,
    exp: i64,
    jti: String,
    events: LogoutEvents,
}

#[derive(Serialize)]
struct LogoutEvents {
    #[serde(rename = "http://schemas.openid.net/event/backchannel-logout")]
    logout: LogoutEvent,
}

#[derive(Serialize)]
struct LogoutEvent {}

/// The claims that are read from an `id_token_hint`. The ID token may have expired long ago.
#[derive(Deserialize)]
pub(crate) struct Hint {
    pub(crate) iss: String,
    pub(crate) aud: String,
    pub(crate) sub: String,
    pub(crate) sid: TokenHash,
}

impl Authentication {
    /// `device` is the `acr` of a device that the session approves.
    pub(super) fn of(session: &SessionRecord, device: Option<Acr>) -> Self {
        let methods: &[&str] = match session.grant.identity.method.as_str() {
            // A passkey is neither `hwk` nor `swk`, because without attestation the server cannot
            // know where the key is stored.
            "passkey" => &["pop", "user", "mfa"],
            "password" => &["pwd"],
            "webidentity" => &["swk"],
            "joint" => &["swk", "pwd", "mfa"],
            _ => &[],
        };
        let acr = device.unwrap_or(session.grant.acr());
        // `mca` is multiple-channel authentication: another device took part, in this login or in
        // the login that added a provisional credential.
        let other_device = (acr != Acr::SameDevice).then_some(&"mca");
        let methods = methods.iter().chain(other_device).map(|method| method.to_string()).collect();
        Self { at: session.authenticated_at(), methods, acr: Some(acr) }
    }

    pub(crate) fn acr(&self) -> Acr {
        self.acr.unwrap_or(match self.methods.iter().any(|method| method == "mca") {
            true => Acr::Unchecked,
            false => Acr::SameDevice,
        })
    }
}

/// Returns the claims that `scope` allows, from the account as it is now.
pub(crate) fn userinfo(session: &SessionRecord, scope: &Scope) -> UserInfo {
    let identity = &session.grant.identity;
    let user_name = scope.has("profile").then(|| identity.account.name.clone());
    let full_name = if scope.has("profile") { session.full_name() } else { FullName::default() };
    let email = identity.email.clone().filter(|email| scope.has("email") && !email.is_empty());
    UserInfo {
        sub: subject(&identity.account.id),
        groups: session.groups().cloned().collect(),
        name: full_name.display_name.or_else(|| user_name.clone()),
        preferred_username: user_name,
        given_name: full_name.given_name,
        family_name: full_name.family_name,
        email_verified: email.is_some().then_some(true),
        email,
    }
}

/// Returns the claims of the ID token that accompanies newly issued tokens.
pub(crate) fn id_token(
    issuer: &str,
    (grant, session): (&ClientGrant, &SessionRecord),
    (family, issue): (&Family, &IssuedTokens),
    now: Timestamp,
) -> IdToken {
    IdToken {
        user: userinfo(session, &issue.scope),
        iss: issuer.into(),
        aud: grant.client_id.clone(),
        iat: seconds(now),
        exp: seconds(issue.until),
        auth_time: seconds(family.authentication.at),
        amr: family.authentication.methods.clone(),
        acr: family.authentication.acr(),
        sid: grant.sid,
        at_hash: left_half_of_hash(&issue.access.expose()),
        nonce: issue.nonce.clone(),
    }
}

/// Returns the claims of a logout token. `jti` must be unique.
pub(crate) fn logout_token(
    issuer: &str,
    logout: &BackchannelLogout,
    jti: String,
    now: Timestamp,
) -> LogoutToken {
    LogoutToken {
        iss: issuer.into(),
        aud: logout.client_id.clone(),
        sub: subject(&logout.account_id),
        sid: logout.sid,
        iat: seconds(now),
        exp: seconds(now + LOGOUT_TOKEN_LIFETIME),
        jti,
        events: LogoutEvents { logout: LogoutEvent {} },
    }
}

/// Returns an account's `sub`, which has at most 255 characters of ASCII (OpenID Connect Core,
/// section 2). A service's own id may break that rule, and is then hashed. So is an id that looks
/// hashed, so that two accounts never share a `sub`.
pub(crate) fn subject(account_id: &str) -> String {
    const HASHED: &str = "sha-256:";
    match account_id.is_ascii() && account_id.len() <= 255 && !account_id.starts_with(HASHED) {
        true => account_id.to_owned(),
        false => format!("{HASHED}{}", TokenHash::of(account_id)),
    }
}

/// Returns the value of `at_hash` under RS256 (OpenID Connect Core, section 3.1.3.6).
fn left_half_of_hash(token: &str) -> String {
    BASE64.encode(&digest(&SHA256, token.as_bytes()).as_ref()[..16])
}

fn seconds(moment: Timestamp) -> i64 {
    moment.millis() / 1000
}
