//! What a client is told about a person and their login.

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Family, Issue, Scope};
use crate::authority::SessionRecord;

/// How a grant's person logged in. No refresh changes it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Authentication {
    at: Timestamp,
    /// As RFC 8176 and its registry name them.
    methods: Vec<String>,
}

/// What an ID token says when it comes back as a hint, perhaps long expired.
#[derive(Deserialize)]
pub(crate) struct Hint {
    pub(crate) iss: String,
    pub(crate) aud: String,
    pub(crate) sub: String,
    pub(crate) sid: TokenHash,
}

impl Authentication {
    pub(super) fn of(session: &SessionRecord, for_device: bool) -> Self {
        let methods: &[&str] = match session.grant.identity.method.as_str() {
            // Not `hwk` or `swk`: without attestation, nobody knows where the key is kept.
            "passkey" => &["pop", "user", "mfa"],
            "password" => &["pwd"],
            "webidentity" => &["swk"],
            "joint" => &["swk", "pwd", "mfa"],
            _ => &[],
        };
        let elsewhere = (for_device || !session.grant.direct).then_some(&"mca");
        let methods = methods.iter().chain(elsewhere).map(|it| it.to_string()).collect();
        Self { at: session.authenticated_at(), methods }
    }
}

/// As the account is now.
pub(crate) fn userinfo(session: &SessionRecord, scope: &Scope) -> Value {
    let identity = &session.grant.identity;
    // Some clients fail without groups, and do not ask for them.
    let mut claims =
        json!({"sub": identity.account.id, "groups": Vec::from_iter(session.groups())});
    if scope.has("profile") {
        claims["name"] = json!(identity.display_name.as_ref().unwrap_or(&identity.account.name));
        claims["preferred_username"] = json!(identity.account.name);
    }
    if let Some(email) = identity.email.as_ref().filter(|it| scope.has("email") && !it.is_empty()) {
        (claims["email"], claims["email_verified"]) = (json!(email), json!(true));
    }
    claims
}

pub(crate) fn id_token(
    issuer: &str,
    client_id: &str,
    session: &SessionRecord,
    (family, issue): (&Family, &Issue),
    now: Timestamp,
) -> Value {
    let seconds = |moment: Timestamp| json!(moment.millis() / 1000);
    let mut claims = userinfo(session, &issue.scope);
    for (name, value) in [
        ("iss", json!(issuer)),
        ("aud", json!(client_id)),
        ("iat", seconds(now)),
        ("exp", seconds(issue.until)),
        ("auth_time", seconds(family.authentication.at)),
        ("amr", json!(family.authentication.methods)),
        ("sid", json!(session_id(session))),
    ] {
        claims[name] = value;
    }
    if let Some(nonce) = &issue.nonce {
        claims["nonce"] = json!(nonce);
    }
    claims
}

pub(crate) fn session_id(session: &SessionRecord) -> TokenHash {
    TokenHash::of(&format!("sid {}", session.token_hash))
}
