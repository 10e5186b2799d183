//! The endpoints that an OAuth client calls directly, which must serve only authorised requests.

use axum::http::header;
use serde_json::Value;

use super::{
    provider::{CALLBACK, Provider},
    single_value,
};

pub(super) fn check(provider: &Provider, endpoint: &str, form: &str) {
    let code = form.contains("CODE").then(|| fresh_code(provider));
    let form = form.replace("CODE", code.as_deref().unwrap_or_default());
    let reply = provider.post(&format!("/crosslogin/oidc/{endpoint}"), &form);
    assert!(!reply.headers().contains_key(header::LOCATION), "{form}");
    // A request without a token gets no error code (RFC 6750, section 3.1).
    if endpoint == "userinfo" && reply.status() == 401 && reply.body().is_empty() {
        return;
    } else if !reply.status().is_success() {
        return check_refusal(reply.body(), &form);
    }
    let has = |name, value: &str| single_value(&form, name).as_deref() == Some(value);
    let is_wiki =
        has("client_id", &provider.wiki.id) && has("client_secret", &provider.wiki.secret);
    let is_app = has("client_id", &provider.app.id);
    let is_authorised = match endpoint {
        "token" => {
            let has_code = code.is_some_and(|code| has("code", &code));
            let is_redemption = has("grant_type", "authorization_code") && has_code;
            is_wiki && is_redemption && has("redirect_uri", CALLBACK)
        }
        "device" => is_app,
        "revoke" => is_wiki || is_app,
        // No input holds an access token.
        _ => false,
    };
    assert!(is_authorised, "{endpoint} serves {form}");
}

fn fresh_code(provider: &Provider) -> String {
    let query =
        format!("client_id={}&redirect_uri={CALLBACK}&response_type=code", provider.wiki.id);
    let reply = provider.get(&format!("/crosslogin/oidc/authorize?{query}"), &provider.cookie);
    let location = reply.unwrap().headers()[header::LOCATION].to_str().unwrap().to_owned();
    single_value(location.split_once('?').unwrap().1, "code").unwrap()
}

/// Checks that an error has only the characters that RFC 6749, section 5.2, allows, so that it
/// cannot echo arbitrary text from the request.
fn check_refusal(body: &[u8], form: &str) {
    let refusal: Value = serde_json::from_slice(body).unwrap();
    let is_allowed = |byte: u8| (b' '..=b'~').contains(&byte) && !b"\"\\".contains(&byte);
    for key in ["error", "error_description"] {
        let is_well_formed = refusal[key].as_str().is_some_and(|text| text.bytes().all(is_allowed));
        assert!(is_well_formed, "{form} gets {refusal}");
    }
}
