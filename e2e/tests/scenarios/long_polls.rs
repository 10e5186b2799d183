//! Long polls (`wait`). The clock stands still unless a test moves it, so an early reply proves
//! that a change woke the request.

use serde_json::json;

use crate::harness::World;

#[tokio::test]
async fn each_long_poll_returns_when_its_state_changes() {
    let world = World::new().await;
    let key = world.holder("Ann").await;
    let mut login = world.raw_login();

    let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
    world.holding(1).await;
    assert_eq!(world.rows("logins").await, 0, "a pending claim stores nothing");
    login.authenticate(&*key).await;
    claim.await.unwrap().is("200 claimed");
    login.claim().await;

    let finalize = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    world.holding(1).await;
    login.approve(&login.digits).await;
    finalize.await.unwrap().is("200 finalized");
}

#[tokio::test]
async fn a_status_long_poll_waits_while_the_app_has_seen_the_current_state() {
    let world = World::new().await;
    let mut login = world.raw_login();
    login.authenticate(&*world.holder("Ann").await).await;
    let status = tokio::spawn(login.app_sends(json!({"action": "status", "wait": 25})));
    world.holding(1).await;
    login.claim().await;
    status.await.unwrap().is("200 claimed");
    login.app_sends(json!({"action": "status", "wait": 25})).await.is("200 claimed");

    login.approve(&login.digits).await;
    let seen = json!({"action": "status", "wait": 25, "seen": "approved"});
    let status = tokio::spawn(login.app_sends(seen));
    world.holding(1).await;
    login.finalize().await;
    status.await.unwrap().is("200 finalized");
}

#[tokio::test]
async fn no_long_poll_waits_longer_than_25_seconds() {
    let world = World::new().await;
    let claim = tokio::spawn(world.raw_login().claim_with(json!({"wait": u64::MAX})));
    world.holding(1).await;
    world.clock.advance(24);
    world.holding(1).await;
    world.clock.advance(1);
    claim.await.unwrap().is("200 pending");
}

#[tokio::test]
async fn the_deadline_wakes_a_long_poll() {
    let world = World::new().await;
    let login = world.raw_claimed().await;
    world.clock.advance(115);
    let finalize = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    world.holding(1).await;
    world.clock.advance(5);
    finalize.await.unwrap().is("410 expired");
}

#[tokio::test]
async fn a_replaced_approve_token_is_woken_to_learn_it() {
    let world = World::new().await;
    let key = world.holder("Ann").await;
    let mut login = world.raw_login();
    login.authenticate(&*key).await;
    let status = tokio::spawn(login.app_sends(json!({"action": "status", "wait": 25})));
    world.holding(1).await;
    login.authenticate(&*key).await;
    status.await.unwrap().is("410 expired");
}

#[tokio::test]
async fn shutting_down_releases_long_polls() {
    let world = World::new().await;
    let claim = tokio::spawn(world.raw_login().claim_with(json!({"wait": 25})));
    world.holding(1).await;
    world.server.release_held_requests();
    claim.await.unwrap().is("200 pending");
}
