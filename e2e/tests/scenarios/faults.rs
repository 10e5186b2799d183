//! A network, proxy or database that fails for a while.

use axum::http::StatusCode;
use browser_sim::Notice::Retrying;
use serde_json::json;

use crate::harness::{App, Outage, TTL, Tab, World};

#[tokio::test]
async fn a_retried_claim_is_not_an_attack() {
    let world = World::new().await;
    world.wire.lose_reply("claim", "claimed");
    let mut tab = world.tab().await;
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    assert_eq!(tab.notice().await, Retrying);
    world.clock.advance(1);
    app.types(&tab.digits().await);
    finishes_with_one_session(&world, tab, app).await;
}

#[tokio::test]
async fn a_retried_approval_succeeds_even_after_the_browser_has_finalized() {
    let world = World::new().await;
    let (tab, mut app, digits) = world.claimed().await;
    world.wire.lose_reply("approve", "approved");
    app.types(&digits);
    assert_eq!(app.notice().await, app_sim::Notice::Retrying);
    assert_eq!(world.owner_of(&tab.session().await).await, "Ann");
    world.clock.advance(1);
    app.approved().await;
    assert_eq!(world.rows("sessions").await, 1);
}

#[tokio::test]
async fn a_retried_finalize_gets_the_same_session() {
    let world = World::new().await;
    let (mut tab, app, digits) = world.claimed().await;
    world.wire.lose_reply("finalize", "finalized");
    app.types(&digits);
    assert_eq!(tab.notice().await, Retrying);
    world.clock.advance(1);
    finishes_with_one_session(&world, tab, app).await;
}

#[tokio::test]
async fn an_app_that_loses_its_approve_token_authenticates_again() {
    let world = World::new().await;
    let mut tab = world.tab().await;
    world.wire.lose_reply("login", "authenticated");
    let mut app = App::open(&world.phone("Ann").await, &tab.link);
    assert_eq!(app.notice().await, app_sim::Notice::Retrying);
    world.clock.advance(1);
    app.authenticated().await;
    app.types(&tab.digits().await);
    finishes_with_one_session(&world, tab, app).await;
}

#[tokio::test]
async fn both_devices_sit_out_ten_seconds_without_a_network() {
    for outage in [Outage::Cut, Outage::BadGateway] {
        let world = World::new().await;
        let (mut tab, mut app, digits) = world.claimed().await;
        world.wire.outage(Some(outage));
        for second in 1..=10 {
            assert_eq!(tab.notice().await, Retrying);
            assert_eq!(app.notice().await, app_sim::Notice::Retrying);
            world.wire.outage(Some(outage).filter(|_| second < 10));
            world.clock.advance(1);
        }
        app.types(&digits);
        finishes_with_one_session(&world, tab, app).await;
    }
}

#[tokio::test]
async fn both_devices_stop_retrying_when_their_time_is_up() {
    let world = World::new().await;
    let (tab, app, _) = world.claimed().await;
    world.wire.outage(Some(Outage::Cut));
    world.clock.advance(TTL);
    assert_eq!((tab.failure().await, app.failure().await), ("unavailable", "unavailable"));
}

#[tokio::test]
async fn a_failing_database_gives_503_and_both_devices_go_on_afterwards() {
    let world = World::new().await;
    let (mut tab, mut app, digits) = world.claimed().await;
    world.holding(2).await;
    world.execute("ALTER TABLE logins RENAME TO away").await;

    let reply = world.raw_login().status().await.is("503 unavailable");
    assert_eq!(reply.header("retry-after"), Some("1"));
    assert!(!reply.body.to_string().contains("logins"), "the cause is for the log alone");
    world.clock.advance(25);
    assert_eq!(tab.notice().await, Retrying);
    assert_eq!(app.notice().await, app_sim::Notice::Retrying);

    world.execute("ALTER TABLE away RENAME TO logins").await;
    world.clock.advance(1);
    app.types(&digits);
    finishes_with_one_session(&world, tab, app).await;
}

#[tokio::test]
async fn a_browser_that_is_told_to_slow_down_waits_as_long_as_it_is_told() {
    let world = World::new().await;
    let slow_down =
        (StatusCode::TOO_MANY_REQUESTS, [("retry-after", "30")], r#"{"error":"slow_down"}"#);
    world.wire.answer("claim", move |_| Some(slow_down));
    let mut tab = world.tab().await;
    assert_eq!(tab.notice().await, Retrying);
    world.clock.advance(29);
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    assert_eq!(world.wire.requests("claim").len(), 1);

    world.wire.answer("claim", |_| None::<()>);
    world.clock.advance(1);
    app.types(&tab.digits().await);
    finishes_with_one_session(&world, tab, app).await;
}

#[tokio::test]
async fn a_well_known_file_that_keeps_failing_refuses_the_login() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    let link = world.tab().await.link;
    world.wire.answer("/.well-known/crosslogin", |_| Some(StatusCode::INTERNAL_SERVER_ERROR));
    let mut app = App::open(&phone, &link);
    assert_eq!(app.notice().await, app_sim::Notice::Retrying);
    world.clock.advance(20);
    assert_eq!(app.failure().await, "unavailable");
    assert!(world.wire.logins().is_empty());
}

#[tokio::test]
async fn a_service_without_a_well_known_file_works_when_its_paths_are_given() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    world.wire.answer("/.well-known/crosslogin", |_| Some("<!doctype html>"));
    assert_eq!(Tab::try_open(world.browser_options()).await.err(), Some("no_path"));

    let path = |route| format!("/crosslogin/{route}").parse().ok();
    let tab = world.tab_with(|options| {
        (options.login, options.claim) = (path("login"), path("claim"));
        (options.approve, options.finalize) = (path("approve"), path("finalize"));
    });
    let mut tab = tab.await;
    let app = App::scan(&phone, &tab).await;
    app.types(&tab.digits().await);
    finishes_with_one_session(&world, tab, app).await;
}

#[tokio::test]
async fn a_browser_refuses_a_landing_url_off_the_origin() {
    let world = World::new().await;
    let account = json!({"id": "1", "name": "Ann"});
    let reply = json!({"status": "finalized", "account": account, "redirect": "//evil.example"});
    world.wire.answer("finalize", move |_| Some(([("set-cookie", "a=b")], reply.to_string())));
    let tab = world.tab().await;
    let _app = App::open(&world.phone("Ann").await, &tab.link);
    assert_eq!(tab.failure().await, "invalid_reply");
}

async fn finishes_with_one_session(world: &World, tab: Tab, app: App) {
    app.approved().await;
    assert_eq!(world.owner_of(&tab.session().await).await, "Ann");
    assert_eq!(world.rows("sessions").await, 1);
}
