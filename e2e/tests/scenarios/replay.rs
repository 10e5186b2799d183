//! Tokens and assertions that are used again, or in the wrong place.

use reqwest::Method;
use serde_json::json;

use crate::harness::World;

#[tokio::test]
async fn a_failed_answer_uses_up_its_challenge() {
    let world = World::new().await;
    let assertion = world.raw_login().assertion(&world.key("Ann").await).await;
    let mut forged = assertion.clone();
    forged["credential"]["response"]["signature"] = json!("AAAA");
    world.post("login", forged).await.is("401 authentication_failed");
    world.post("login", assertion).await.is("401 authentication_failed");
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
