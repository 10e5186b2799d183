//! The provider breaks each check of a login in turn, and nobody gets in.

use std::time::Duration;

use base64::prelude::*;
use hmac::{KeyInit, Mac};
use serde_json::{Value, json};

use super::{
    Company, Trip, ann, ann_with,
    provider::{CLIENT_ID, DISCOVERY, Key, SECRET, signing_input},
    refusal,
};
use crate::harness::visit;

const INVALID: &str = "401 upstream_invalid";

/// Signs with the client secret, which the server knows too.
pub(super) fn with_hs256(_: &Key, claims: Value) -> String {
    let input = signing_input(&json!({"alg": "HS256"}), &claims);
    let mac =
        hmac::Hmac::<sha2::Sha256>::new_from_slice(SECRET.as_bytes()).unwrap().chain_update(&input);
    format!("{input}.{}", BASE64_URL_SAFE_NO_PAD.encode(mac.finalize().into_bytes()))
}

type Forgery = fn(&Key, Value) -> String;

/// Ways to make a token that the provider did not sign as it stands.
pub(super) const FORGERIES: [(&str, Forgery); 7] = [
    ("no signature", |_, claims| signing_input(&json!({"alg": "none"}), &claims) + "."),
    ("the client secret", with_hs256),
    ("another key with the same id", |key, claims| Key::new(&key.id).sign(&claims)),
    ("an unknown key", |_, claims| Key::new("unknown").sign(&claims)),
    ("a critical extension", |key, claims| key.sign_with(json!({"crit": ["x"], "x": 1}), &claims)),
    ("another payload", |key, claims| {
        let signature = key.sign(&json!({})).rsplit('.').next().unwrap().to_owned();
        format!("{}.{signature}", key.sign(&claims).rsplit_once('.').unwrap().0)
    }),
    ("no JWT", |_, _| "nonsense".into()),
];

#[tokio::test]
async fn an_id_token_with_any_wrong_claim_lets_nobody_in() {
    let company = Company::new().await;
    let now = company.provider.now();
    let other_nonce = Trip::to_sign_in(&company, json!({})).await.parameter("nonce");
    for changes in [
        json!({"iss": "https://other.example"}),
        json!({"iss": format!("{}/", company.provider.issuer)}),
        json!({"iss": null}),
        json!({"aud": "another-client"}),
        json!({"aud": "another-client", "azp": CLIENT_ID}),
        json!({"aud": null}),
        json!({"aud": [CLIENT_ID, "another-client"]}),
        json!({"aud": [CLIENT_ID, "another-client"], "azp": "another-client"}),
        json!({"nonce": other_nonce}),
        json!({"nonce": null}),
        json!({"exp": now - 120}),
        json!({"exp": null}),
        json!({"iat": now + 121, "exp": now + 600}),
        json!({"nbf": now + 121, "exp": now + 600}),
        json!({"sub": ""}),
        json!({"sub": null}),
        json!({"sub": "x".repeat(256)}),
    ] {
        assert_eq!(
            refusal(&company.try_sign_in(&ann_with(changes.clone())).await),
            INVALID,
            "{changes}"
        );
        let phone = Trip::of_phone(&company, &company.raw_login()).await;
        assert_eq!(refusal(&phone.complete(&company.provider, &ann_with(changes)).await), INVALID);
    }
    assert_eq!((company.rows("accounts").await, company.rows("logins").await), (0, 0));

    // The clocks may be two minutes apart, and a further audience is harmless with `azp`.
    for changes in [
        json!({"iat": now - 179, "exp": now - 119}),
        json!({"iat": now + 120, "nbf": now + 120, "exp": now + 180}),
        json!({"aud": [CLIENT_ID, "a-project"], "azp": CLIENT_ID}),
    ] {
        company.session_of(&ann_with(changes)).await;
    }
}

#[tokio::test]
async fn an_id_token_that_the_provider_did_not_sign_lets_nobody_in() {
    let company = Company::new().await;
    for (case, forge) in FORGERIES {
        company.provider.set().forge = Some(Box::new(forge));
        assert_eq!(refusal(&company.try_sign_in(&ann()).await), INVALID, "{case}");
    }
    assert_eq!(company.rows("accounts").await, 0);
    company.provider.behave();
    company.session_of(&ann()).await;
}

#[tokio::test]
async fn a_stolen_code_fails_pkce_and_another_issuers_redirect_is_refused() {
    let company = Company::new().await;
    let provider = &company.provider;
    let victim = Trip::to_sign_in(&company, json!({})).await;
    let thief = Trip::to_sign_in(&company, json!({})).await;
    let [victims, thiefs] = [&victim, &thief].map(|trip| trip.parameter("state").unwrap());
    // With the thief's nonce in the ID token, only PKCE is left to stop the code.
    let person = ann_with(json!({"nonce": thief.parameter("nonce")}));
    let query = provider.authorize(&victim.location, &person).replace(&victims, &thiefs);
    assert_eq!(refusal(&thief.finish(&thief.code_from(&query).await).await), INVALID);

    for (honest, broken) in [("&iss=http", "&iss=https"), ("&iss=", "&other=")] {
        let trip = Trip::to_sign_in(&company, json!({})).await;
        let query = provider.authorize(&trip.location, &ann()).replace(honest, broken);
        assert_eq!(refusal(&trip.finish(&trip.code_from(&query).await).await), INVALID, "{broken}");
    }
    assert_eq!((provider.count("/token"), company.rows("accounts").await), (1, 0));
}

#[tokio::test]
async fn user_info_fills_in_what_the_id_token_lacks_but_only_about_the_same_person() {
    let company = Company::with(|upstream| upstream.groups_claim("groups"), |server| server).await;
    let provider = &company.provider;
    let bare = json!({"sub": "ann-sub"});
    provider.set().user_info = Some(ann_with(json!({"sub": "bob-sub"})));
    assert_eq!(refusal(&company.try_sign_in(&bare).await), INVALID);
    provider.set().user_info = Some(ann_with(json!({"groups": ["staff"]})));
    let cookie = company.session_of(&bare).await;
    assert_eq!(company.passed_on(&cookie).await, "ann|Ann Lee|ann@corp.example|staff");

    company.session_of(&ann_with(json!({"groups": []}))).await;
    assert_eq!(provider.count("/userinfo"), 2);
}

#[tokio::test]
async fn a_discovery_document_for_another_issuer_or_without_tls_is_refused() {
    let company = Company::new().await;
    let provider = &company.provider;
    for changes in [
        json!({"issuer": "https://other.example"}),
        json!({"authorization_endpoint": "javascript:alert(1)"}),
        json!({"jwks_uri": format!("{}/keys", provider.issuer.replace("id.localhost", "127.0.0.1"))}),
    ] {
        provider.change(DISCOVERY, changes.clone());
        let reply = company.post("signin", super::start_request(json!({}))).await;
        assert_eq!(refusal(&reply), INVALID, "{changes}");
    }
}

#[tokio::test]
async fn an_application_that_limits_the_age_of_a_login_gets_a_new_one_without_a_session_here() {
    let company = Company::with(|upstream| upstream, |server| server.oidc(true)).await;
    let mut settings = crosslogin_server::ClientSettings::named("Wiki");
    settings.redirect_uris = vec!["https://wiki.example/back".into()];
    let id = company.server.admin().add_client(settings).await.unwrap().client.id;
    let request = format!(
        "oidc/authorize?client_id={id}&response_type=code&scope=openid&redirect_uri=https://wiki.example/back"
    );
    for (limit, again) in [("", false), ("&prompt=login", true), ("&max_age=60", true)] {
        let sign_in = visit(&company, &format!("{request}{limit}"), "").await.location;
        assert_eq!((sign_in.contains("/signin?"), sign_in.ends_with("&again=1")), (true, again));
    }
}

#[tokio::test]
async fn a_recent_login_is_demanded_and_checked_whatever_the_browser_did_to_the_url() {
    let recent = |server: crosslogin_server::Builder| server.recent_login(Duration::from_secs(300));
    let company = Company::with(|upstream| upstream, recent).await;
    let now = company.provider.now();
    for (again, changes, expected) in [
        (false, json!({"auth_time": now - 300}), None),
        (false, json!({"auth_time": now - 310}), Some("401 upstream_not_recent")),
        (false, json!({"auth_time": null}), Some(INVALID)),
        // The age is measured on the provider's clock alone.
        (
            false,
            json!({"iat": now + 100, "exp": now + 160, "auth_time": now - 210}),
            Some("401 upstream_not_recent"),
        ),
        (false, json!({"iat": now - 100, "auth_time": now - 400}), None),
        (true, json!({}), None),
        (true, json!({"auth_time": now - 10}), Some("401 upstream_not_recent")),
    ] {
        let trip = Trip::to_sign_in(&company, json!({"again": again})).await;
        assert_eq!(trip.parameter("max_age").unwrap(), if again { "0" } else { "300" });
        assert_eq!(trip.parameter("prompt").as_deref(), again.then_some("login"));
        let reply = trip.complete(&company.provider, &ann_with(changes.clone())).await;
        assert_eq!(
            (reply.status != 200).then(|| refusal(&reply)).as_deref(),
            expected,
            "{changes}"
        );
    }
}
