//! Logins that a person stops. Both devices learn why.

use browser_sim::Advance;
use serde_json::json;

use crate::harness::{App, World, wrong};

#[tokio::test]
async fn denying_tells_the_browser() {
    let world = World::new().await;
    let (tab, app, _) = world.claimed().await;
    app.deny();
    assert_eq!((tab.failure().await, app.failure().await), ("denied", "denied"));
}

#[tokio::test]
async fn denying_before_the_claim_tells_the_browser() {
    let world = World::new().await;
    let tab = world.tab_with(|options| options.advance = Advance::Manual).await;
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    app.deny();
    assert_eq!(app.failure().await, "denied");
    tab.press();
    assert_eq!(tab.failure().await, "denied");
}

#[tokio::test]
async fn cancelling_tells_the_app() {
    let world = World::new().await;
    let (tab, app, _) = world.claimed().await;
    tab.cancel();
    assert_eq!((tab.failure().await, app.failure().await), ("cancelled", "cancelled"));
}

#[tokio::test]
async fn cancelling_before_the_scan_stores_nothing_yet_tells_the_app() {
    let world = World::new().await;
    let tab = world.tab().await;
    let link = tab.link.clone();
    tab.cancel();
    assert_eq!(tab.failure().await, "cancelled");
    assert_eq!(App::open(&world.phone("Ann").await, &link).failure().await, "cancelled");
    assert_eq!(world.rows("logins").await, 0);
}

#[tokio::test]
async fn two_wrong_tries_lock_the_login() {
    let world = World::new().await;
    let (tab, app, digits) = world.claimed().await;
    app.types(&wrong(&digits));
    app.types(&wrong(&digits));
    app.types(&digits);
    assert_eq!((tab.failure().await, app.failure().await), ("locked", "locked"));
}

#[tokio::test]
async fn either_device_can_stop_an_approved_login_and_repeat_that() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    for _ in 0..2 {
        login.app_sends(json!({"action": "deny"})).await.is("200 denied");
    }
    login.claim_with(json!({"action": "cancel"})).await.is("410 denied");
    login.finalize().await.is("410 denied");

    let world = World::new().await;
    let login = world.raw_approved().await;
    for _ in 0..2 {
        login.claim_with(json!({"action": "cancel"})).await.is("200 cancelled");
    }
    login.status().await.is("410 cancelled");
    login.finalize().await.is("410 cancelled");
}

#[tokio::test]
async fn a_finalized_login_does_not_pretend_to_be_stopped() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    login.finalize().await.is("200 finalized");
    login.app_sends(json!({"action": "deny"})).await.is("410 expired");
    login.claim_with(json!({"action": "cancel"})).await.is("410 expired");
    login.status().await.is("200 finalized");
}
