//! Logging in, claiming and approving.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::{Value, json};

use super::{Target, same, skip};
use crate::{fresh_bytes, wrong};

pub async fn a_login_goes_through_its_four_states(target: &Target) {
    let mut login = target.raw_login();
    let number = |value: &Value, name: &str| {
        assert!(value[name].as_u64() > Some(0), "expected a positive `{name}`, got {value}")
    };
    number(&login.claim().await.is("200 pending").body, "interval");
    let authenticated = login.authenticate(&*target.ann).await.is("200 authenticated");
    number(&authenticated.body, "expires_in");
    login.status().await.is("200 unclaimed");

    let claimed = login.claim().await.is("200 claimed");
    let two_digits =
        login.digits.len() == 2 && login.digits.bytes().all(|byte| byte.is_ascii_digit());
    assert!(two_digits, "expected two digits, got {:?}", login.digits);
    let hint = claimed.text("account_hint");
    assert!(hint != authenticated["account"]["name"], "expected a partly hidden name, got {hint}");
    let browser = &login.status().await.is("200 claimed")["browser"];
    assert!(
        browser["description"].is_string() && browser["same_network"].is_boolean(),
        "expected a description and same_network, got {browser}"
    );
    number(&login.finalize().await.is("200 pending").body, "expires_in");

    for _ in 0..2 {
        number(&login.approve(&login.digits).await.is("200 approved").body, "expires_in");
    }
    login.status().await.is("200 approved");
    let finalized = login.finalize().await.is("200 finalized");
    same("the account", &finalized["account"], &authenticated["account"]);
    login.status().await.is("200 finalized");
    same(
        "the session's account",
        target.owner(finalized.cookie()).await.as_deref(),
        authenticated["account"]["name"].as_str(),
    );
}

/// Returns the last request of an authentication, and skips the scenario if the method has no
/// challenge.
async fn answer(target: &Target, session_id: &str) -> Value {
    let assertion = target.ann.assertion(target, session_id).await;
    if assertion["state"].is_null() {
        skip("this method has no challenge");
    }
    assertion
}

pub async fn an_assertion_works_once(target: &Target) {
    let login = target.raw_login();
    let mut assertion = answer(target, &login.session_id).await;
    target.post("login", assertion.clone()).await.is("200 authenticated");
    target.post("login", assertion.clone()).await.is("401 authentication_failed");
    assertion["state"] = answer(target, &login.session_id).await["state"].take();
    target.post("login", assertion).await.is("401 authentication_failed");
}

pub async fn a_challenge_is_bound_to_its_session_id(target: &Target) {
    let mut assertion = answer(target, &target.raw_login().session_id).await;
    let mut attackers = target.raw_login();
    assertion["session_id"] = json!(attackers.session_id);
    target.post("login", assertion).await.is("401 authentication_failed");
    attackers.claim().await.is("200 pending");
}

pub async fn a_forged_signature_fails_and_the_login_goes_on(target: &Target) {
    let mut login = target.raw_login();
    let mut forged = answer(target, &login.session_id).await;
    let mut others = target.mallory.assertion(target, &login.session_id).await;
    let place = ["/credential/response/signature", "/credential/signature"]
        .into_iter()
        .find(|pointer| forged.pointer(pointer).is_some())
        .unwrap();
    *forged.pointer_mut(place).unwrap() = others.pointer_mut(place).unwrap().take();
    target.post("login", forged).await.is("401 authentication_failed");
    login.authenticate(&*target.ann).await.is("200 authenticated");
}

pub async fn the_same_account_gets_a_new_token_and_no_new_attempt(target: &Target) {
    let mut login = target.claimed().await;
    let Some(left) = login.approve(&wrong(&login.digits)).await["attempts_left"].as_u64() else {
        skip("this server allows one attempt");
    };
    let earlier = login.clone();
    login.authenticate(&*target.ann).await.is("200 authenticated");
    earlier.approve(&login.digits).await.is("410 expired");
    let next = login.approve(&wrong(&login.digits)).await;
    same("attempts_left", next["attempts_left"].as_u64().unwrap_or(0), left - 1);
}

pub async fn after_approval_no_authentication_changes_the_record(target: &Target) {
    let mut login = target.approved().await;
    login.authenticate(&*target.ann).await.is("410 expired");
    login.authenticate(&*target.mallory).await.is("409 contested");
    login.status().await.is("200 approved");
    login.finalize().await.is("200 finalized");
}

pub async fn a_repeated_claim_gets_the_same_values(target: &Target) {
    let mut login = target.claimed().await;
    let first = login.clone();
    login.claim().await.is("200 claimed");
    same(
        "digits and token",
        (&login.digits, &login.finalize_token),
        (&first.digits, &first.finalize_token),
    );
    login.approve(&login.digits).await.is("200 approved");
}

pub async fn early_or_malformed_digits_cost_no_attempt(target: &Target) {
    let mut login = target.raw_login();
    login.authenticate(&*target.ann).await.is("200 authenticated");
    for _ in 0..5 {
        login.approve("12").await.is("409 not_claimed");
    }
    login.claim().await.is("200 claimed");
    for digits in [json!("7"), json!("007"), json!("4x"), json!("+7"), json!(42)] {
        login
            .app_sends(json!({"action": "approve", "digits": digits}))
            .await
            .is("400 invalid_request");
    }
    login.approve(&login.digits).await.is("200 approved");
}

pub async fn the_apps_proof_reaches_the_browser(target: &Target) {
    let mut login = target.raw_login();
    let proof = json!(BASE64.encode(fresh_bytes()));
    let mut assertion = login.assertion(&*target.ann).await;
    assertion["app_proof"] = proof.clone();
    target.post("login", assertion).await.is("200 authenticated");
    match &login.claim().await.is("200 claimed")["app_proof"] {
        Value::Null => skip("this server does not support pairing"),
        passed_on => same("app_proof", passed_on, &proof),
    }
}
