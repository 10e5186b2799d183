//! The provider's back-channel logout.

use axum::http::StatusCode;
use serde_json::json;

use super::{
    Company, Trip, ann, ann_with,
    checks::FORGERIES,
    provider::{DISCOVERY, Key},
    refusal, send_logout,
};
use crate::{accounts::show, harness::until};

#[tokio::test]
async fn a_logout_ends_all_of_that_persons_sessions_and_logins_and_nobody_elses() {
    let company = Company::new().await;
    let bob = company.session_of(&json!({"sub": "bob-sub", "sid": "bobs", "name": "Bob"})).await;
    for claims in [
        json!({"sub": "ann-sub"}),
        json!({"sub": "ann-sub", "sid": "phone", "aud": ["kiosks", "another-client"]}),
        json!({"sid": "phone", "exp": null}),
    ] {
        let kiosk = company.kiosk_of(&ann_with(json!({"sid": "forgotten"}))).await;
        let phone = company.session_of(&ann_with(json!({"sid": "phone"}))).await;
        let login = company.claimed_for(&ann()).await;
        company.log_out(claims.clone()).await.is("200");
        assert_eq!(
            (company.owner(&kiosk).await, company.owner(&phone).await),
            (None, None),
            "{claims}"
        );
        assert_ne!(login.approve(&login.digits).await.status, 200);
    }
    assert_eq!(company.owner(&bob).await.unwrap(), "Bob");
    let overview = show(&company, &company.session_of(&ann()).await).await;
    assert!(
        overview["events"]
            .as_array()
            .unwrap()
            .iter()
            .any(|event| event["kind"] == "upstream_logout")
    );
    // A person who logs out at the provider has not stopped trusting their browsers.
    assert!(overview["browsers"].as_array().unwrap().len() > 1);
    company.log_out(json!({"sub": "a-stranger"})).await.is("200");
}

#[tokio::test]
async fn a_logout_token_that_fails_any_check_or_is_replayed_ends_nothing() {
    let company = Company::new().await;
    let provider = &company.provider;
    let used = provider.logout_token(json!({"sub": "ann-sub"}));
    send_logout(&company, &used).await.is("200");
    let cookie = company.session_of(&ann()).await;
    send_logout(&company, &used).await.is("200");
    let now = provider.now();
    for changes in [
        json!({"iss": "https://other.example"}),
        json!({"aud": "another-client"}),
        json!({"aud": []}),
        json!({"exp": now - 120}),
        json!({"exp": null, "iat": now - 720}),
        json!({"iat": now + 121}),
        json!({"iat": null}),
        json!({"events": null}),
        json!({"events": {"other": {}}}),
        json!({"nonce": "as in an ID token"}),
        json!({"sub": null}),
    ] {
        let reply = company.log_out(e2e::merged(json!({"sub": "ann-sub"}), changes.clone())).await;
        assert_eq!(reply.summary(), "400 invalid_request", "{changes}");
    }
    let key = provider.set().keys[0].clone();
    for (case, forge) in FORGERIES {
        let token = forge(&key, provider.logout_claims(json!({"sub": "ann-sub"})));
        assert_eq!(send_logout(&company, &token).await.summary(), "400 invalid_request", "{case}");
    }
    send_logout(&company, "").await.is("400 invalid_request");
    assert_eq!(company.owner(&cookie).await.unwrap(), "ann");
}

#[tokio::test]
async fn a_logout_overtakes_a_login_whose_tokens_are_on_their_way() {
    let company = Company::new().await;
    // A first login, a later login, and a login through a session that is not yet known here.
    for claims in [json!({"sub": "ann-sub"}), json!({"sub": "ann-sub"}), json!({"sid": "new"})] {
        let trip = Trip::to_sign_in(&company, json!({})).await;
        let code = trip.code(&company.provider, &ann_with(json!({"sid": "new"}))).await;
        let arrival = company.provider.hold("/token");
        let finishing = tokio::spawn(trip.finish(&code));
        let held = arrival.await;
        company.log_out(claims.clone()).await.is("200");
        drop(held);
        assert_eq!(refusal(&finishing.await.unwrap()), "401 account_changed", "{claims}");
        company.session_of(&ann()).await;
    }
}

#[tokio::test]
async fn a_logout_voids_a_held_code_of_that_person_or_session_and_no_other() {
    let company = Company::new().await;
    for (claims, expected) in [
        (json!({"sub": "ann-sub"}), "401 authentication_failed"),
        (json!({"sub": "ann-sub", "sid": "held"}), "401 authentication_failed"),
        (json!({"sid": "held"}), "401 authentication_failed"),
        // A provider may end the old session when the person logs in anew.
        (json!({"sub": "ann-sub", "sid": "old"}), "200 finalized"),
        (json!({"sub": "ann-sub"}), "401 authentication_failed"),
    ] {
        let trip = Trip::to_sign_in(&company, json!({})).await;
        let code = trip.code(&company.provider, &ann_with(json!({"sid": "held"}))).await;
        company.log_out(claims.clone()).await.is("200");
        company.clock.advance(14 * 60);
        assert_eq!(trip.finish(&code).await.summary(), expected, "{claims}");
    }

    // Nothing says that an ID token without a `sid` is from another session.
    let trip = Trip::to_sign_in(&company, json!({})).await;
    let code = trip.code(&company.provider, &ann()).await;
    company.log_out(json!({"sub": "ann-sub", "sid": "any"})).await.is("200");
    assert_eq!(refusal(&trip.finish(&code).await), "401 account_changed");

    // A stranger's logout does not disturb a login whose tokens are on their way.
    let trip = Trip::to_sign_in(&company, json!({})).await;
    let code = trip.code(&company.provider, &ann()).await;
    let arrival = company.provider.hold("/token");
    let finishing = tokio::spawn(trip.finish(&code));
    let held = arrival.await;
    company.log_out(json!({"sub": "a-stranger"})).await.is("200");
    drop(held);
    finishing.await.unwrap().is("200 finalized");

    // Left are the row of Ann's account, and the latest row, from which the next number follows.
    company.log_out(json!({"sid": "latest"})).await.is("200");
    company.holding(0).await;
    company.clock.advance(3600);
    until("the purge", async || company.rows("revocations").await == 2).await;
}

#[tokio::test]
async fn a_logout_by_sid_ends_the_sessions_of_everybody_who_came_through_it() {
    let company = Company::new().await;
    let ann = company.session_of(&json!({"sub": "ann-sub", "sid": "shared"})).await;
    let bob = company.session_of(&json!({"sub": "bob-sub", "sid": "shared"})).await;
    company.log_out(json!({"sid": "shared"})).await.is("200");
    assert_eq!((company.owner(&ann).await, company.owner(&bob).await), (None, None));
}

#[tokio::test]
async fn a_logout_works_with_a_new_key_and_with_an_old_key_while_the_provider_is_down() {
    let company = Company::new().await;
    let provider = &company.provider;
    let cookie = company.session_of(&ann()).await;
    provider.set().keys = vec![Key::new("second")];
    let token = provider.logout_token(json!({"sub": "ann-sub"}));
    provider.answer(DISCOVERY, |_| StatusCode::BAD_GATEWAY);
    send_logout(&company, &token).await.is("503 temporarily_unavailable");
    provider.behave();
    send_logout(&company, &token).await.is("200");
    assert_eq!(company.owner(&cookie).await, None);

    let cookie = company.session_of(&ann()).await;
    company.clock.advance(3600);
    provider.answer(DISCOVERY, |_| StatusCode::BAD_GATEWAY);
    company.log_out(json!({"sub": "ann-sub"})).await.is("200");
    assert_eq!(company.owner(&cookie).await, None);
}

#[tokio::test]
async fn a_logout_goes_on_when_the_provider_hangs_up() {
    let company = Company::new().await;
    let cookie = company.session_of(&ann()).await;
    company.clock.advance(3600);
    let arrival = company.provider.hold("/keys");
    let token = company.provider.logout_token(json!({"sub": "ann-sub"}));
    let sending = tokio::spawn(send_logout(&company, &token));
    let held = arrival.await;
    sending.abort();
    // By the end of these round trips, the server has seen the connection close.
    for _ in 0..5 {
        assert!(company.owner(&cookie).await.is_some());
    }
    drop(held);
    until("the logout", async || company.owner(&cookie).await.is_none()).await;
}

#[tokio::test]
async fn without_a_logout_a_session_lasts_a_day_and_its_sid_is_purged_after_it() {
    let company = Company::new().await;
    let cookie = company.session_of(&ann_with(json!({"sid": "old"}))).await;
    company.clock.advance(24 * 3600 - 1);
    assert!(company.owner(&cookie).await.is_some());
    company.clock.advance(1);
    assert_eq!(company.owner(&cookie).await, None);
    // A lasting grant may outlive its session by as long again.
    company.clock.advance(24 * 3600);
    company.session_of(&ann_with(json!({"sid": "new"}))).await;
    company.holding(0).await;
    company.clock.advance(24 * 3600);
    until("the purge", async || company.rows("upstream_sessions").await == 1).await;
}
