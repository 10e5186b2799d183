//! A provider that rotates its keys, is down or slow, or answers nonsense.

use axum::{
    Json,
    http::StatusCode,
    response::{Html, Redirect},
};
use e2e::race;
use serde_json::json;

use super::{
    Company, Trip, ann, ann_with,
    provider::{DISCOVERY, Key},
    refusal, start_request,
};

const INVALID: &str = "401 upstream_invalid";
const UNAVAILABLE: &str = "503 upstream_unavailable";

#[tokio::test]
async fn a_new_key_works_at_once_and_a_withdrawn_key_for_five_minutes_at_most() {
    let company = Company::new().await;
    let provider = &company.provider;
    for _ in 0..2 {
        company.session_of(&ann()).await;
    }
    assert_eq!(provider.count("/keys"), 1);
    // Some providers keep the key's id.
    for id in ["second", "second"] {
        provider.set().keys = vec![Key::new(id)];
        company.session_of(&ann()).await;
    }

    let trip = Trip::to_sign_in(&company, json!({})).await;
    let leaked = std::mem::replace(&mut provider.set().keys[0], Key::new("third"));
    provider.set().forge = Some(Box::new(move |_, claims| leaked.sign(&claims)));
    company.clock.advance(300);
    assert_eq!(refusal(&trip.complete(provider, &ann()).await), INVALID);
}

#[tokio::test]
async fn nonsense_from_any_endpoint_lets_nobody_in_and_the_next_login_works() {
    let company = Company::new().await;
    let provider = &company.provider;
    // With no name in the ID token, the UserInfo endpoint is asked too.
    let person = json!({"sub": "ann-sub"});
    for path in [DISCOVERY, "/keys", "/token", "/userinfo"] {
        for case in 0..7 {
            let trip = Trip::to_sign_in(&company, json!({})).await;
            let elsewhere = format!("{}/elsewhere", provider.issuer);
            match case {
                0 => provider.answer(path, |_| StatusCode::BAD_GATEWAY),
                1 => provider.answer(path, |_| StatusCode::TOO_MANY_REQUESTS),
                2 => provider.answer(path, |_| Html("<h1>Log in to the Wi-Fi</h1>")),
                3 => provider.answer(path, |_| Json(json!({}))),
                4 => provider.answer(path, |_| ([("content-type", "application/json")], [0xff, 0])),
                5 => provider.answer(path, move |_| Redirect::temporary(&elsewhere)),
                _ => provider.change(path, json!({"padding": "x".repeat(1024 * 1024)})),
            }
            company.clock.advance(300);
            let expected = if case < 2 { UNAVAILABLE } else { INVALID };
            assert_eq!(
                refusal(&trip.complete(provider, &person).await),
                expected,
                "{path}, {case}"
            );
            provider.behave();
        }
    }
    provider.change("/token", json!({"id_token": null}));
    assert_eq!(refusal(&company.try_sign_in(&person).await), INVALID);
    assert_eq!((provider.count("/elsewhere"), company.rows("accounts").await), (0, 0));
    provider.behave();
    company.session_of(&person).await;
}

#[tokio::test]
async fn an_unused_field_of_the_wrong_type_keeps_nobody_out() {
    let company = Company::new().await;
    company.provider.change("/token", json!({"expires_in": "3599", "scope": ["openid"]}));
    let odd = json!({"address": "Main Street 1", "phone_number": 7, "locale": {"language": "en"}});
    company.provider.set().user_info = Some(ann_with(odd));
    let cookie = company.session_of(&json!({"sub": "ann-sub"})).await;
    assert_eq!(company.owner(&cookie).await.unwrap(), "ann");
}

#[tokio::test]
async fn the_providers_own_refusal_is_told_apart_from_its_failure() {
    let company = Company::new().await;
    for (rest, expected) in [
        ("error=access_denied", "401 upstream_denied"),
        ("error=temporarily_unavailable", UNAVAILABLE),
        ("error=invalid_scope&error_description=Call+0800", INVALID),
        ("error=invalid_scope&code=x", INVALID),
        ("", INVALID),
    ] {
        let trip = Trip::to_sign_in(&company, json!({})).await;
        let query = format!("state={}&{rest}", trip.parameter("state").unwrap());
        let reply = trip.finish(&trip.code_from(&query).await).await;
        assert_eq!(refusal(&reply), expected, "{rest}");
        assert!(!reply.body.to_string().contains("0800"));
    }
}

#[tokio::test]
async fn a_silent_provider_gets_a_clear_message_and_delays_nobody_else() {
    let company = Company::new().await;
    let cookie = company.session_of(&ann()).await;
    let trip = Trip::to_sign_in(&company, json!({})).await;
    let code = trip.code(&company.provider, &ann()).await;
    let arrival = company.provider.hold("/token");
    let finishing = tokio::spawn(trip.finish(&code));
    let _never_released = arrival.await;

    assert_eq!(company.owner(&cookie).await.unwrap(), "ann");
    company.session_of(&ann()).await;
    company.sign_in(&company.key("Local").await).await;
    assert!(!finishing.is_finished());
    assert_eq!(refusal(&finishing.await.unwrap().says("cannot be reached")), UNAVAILABLE);
}

#[tokio::test]
async fn a_crowd_of_first_logins_shares_one_fetch_of_the_metadata() {
    let company = Company::new().await;
    for reply in race([(); 20].map(|()| company.post("signin", start_request(json!({}))))).await {
        reply.is("200 redirect");
    }
    assert_eq!(company.provider.count(DISCOVERY), 1);
}

#[tokio::test]
async fn the_scopes_and_the_client_authentication_follow_the_discovery_document() {
    let company = Company::with(|upstream| upstream.groups_claim("groups"), |server| server).await;
    let provider = &company.provider;
    let scope = async |company: &Company| {
        Trip::to_sign_in(company, json!({})).await.parameter("scope").unwrap()
    };
    assert_eq!(scope(&company).await, "openid profile email");
    let listed = json!({"scopes_supported": ["groups"], "token_endpoint_auth_methods_supported": ["client_secret_post"]});
    provider.change(DISCOVERY, listed);
    company.clock.advance(30);
    assert_eq!(scope(&company).await, "openid profile email groups");
    provider.set().refuses_basic = true;
    company.session_of(&ann()).await;

    let chosen =
        Company::with(|upstream| upstream.scope("openid").scope("roles"), |server| server).await;
    assert_eq!(scope(&chosen).await, "openid roles");
}
