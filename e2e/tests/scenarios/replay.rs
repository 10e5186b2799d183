//! Tokens and assertions that are used again, or in the wrong place.

use reqwest::Method;
use serde_json::json;

use crate::harness::World;

#[tokio::test]
async fn an_assertion_works_once() {
    let world = World::new().await;
    let (key, login) = (world.key("Ann").await, world.raw_login());
    let mut assertion = login.assertion(&key).await;
    world.post("login", assertion.clone()).await.is("200 authenticated");
    world.post("login", assertion.clone()).await.is("401 authentication_failed");

    assertion["state"] = login.challenge().await["state"].clone();
    world.post("login", assertion).await.is("401 authentication_failed").says("challenge");
}

#[tokio::test]
async fn a_challenge_is_bound_to_its_session_id() {
    let world = World::new().await;
    let mut assertion = world.raw_login().assertion(&world.key("Ann").await).await;
    let mut attackers = world.raw_login();
    assertion["session_id"] = json!(attackers.session_id);
    world.post("login", assertion).await.is("401 authentication_failed").says("another login");
    attackers.claim().await.is("200 pending");
}

#[tokio::test]
async fn a_failed_answer_spends_its_challenge() {
    let world = World::new().await;
    let assertion = world.raw_login().assertion(&world.key("Ann").await).await;
    let mut forged = assertion.clone();
    forged["credential"]["response"]["signature"] = json!("AAAA");
    world.post("login", forged).await.is("401 authentication_failed");
    world.post("login", assertion).await.is("401 authentication_failed");
}

#[tokio::test]
async fn finalize_can_be_repeated_only_until_the_session_is_used() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    let first = login.finalize().await;
    assert_eq!(login.finalize().await.cookie(), first.cookie());
    assert_eq!(world.owner(first.cookie()).await.unwrap(), "Ann");
    login.finalize().await.is("410 expired");
}

#[tokio::test]
async fn finalize_does_not_bring_back_a_session_that_logged_out() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    let first = login.finalize().await;
    world.with_session(Method::POST, "logout", first.cookie()).await;
    login.finalize().await.is("410 expired");
    assert_eq!(world.owner(first.cookie()).await, None);
}

#[tokio::test]
async fn a_cookie_cannot_be_had_again_as_a_token() {
    let world = World::with(|server| server.danger_allow_token(true)).await;
    let login = world.raw_approved().await;
    login.finalize().await.is("200 finalized");
    login.finalize_with(json!({"deliver": "token"})).await.is("410 expired");
}

#[tokio::test]
async fn no_token_works_in_anothers_place() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    for token in [&login.session_id, &login.claim_token, &login.approve_token] {
        login.finalize_with(json!({"finalize_token": token})).await.is("410 expired");
        assert_eq!(world.owner(token).await, None);
    }
    let misplaced = json!({"approve_token": login.finalize_token, "action": "deny"});
    login.app_sends(misplaced).await.is("410 expired");
    assert_eq!(world.owner(&login.finalize_token).await, None);
    login.finalize().await.is("200 finalized");
}
