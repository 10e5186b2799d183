//! The errors in docs/protocol.md after which a login continues.

use std::num::NonZeroU32;

use app_sim::Notice;
use axum::Json;
use browser_sim::Delivery;
use serde_json::json;

use crate::harness::{App, Reply, Tab, World, wrong};

#[tokio::test]
async fn the_routes_beside_the_four_refuse_other_sites_too() {
    let world = World::new().await;
    let cookie = world.sign_in(&world.key("Ann").await).await;
    for route in ["register", "signin", "enrol", "account", "logout", "qr"] {
        for origin in ["https://evil.example", "null"] {
            let request = world.posting(route, &json!({})).header("cookie", &cookie);
            Reply::to(request.header("origin", origin)).await.is("403 cross_site");
        }
    }
}

#[tokio::test]
async fn a_malformed_field_is_named_and_costs_nothing() {
    let world = World::with(|server| server.digit_attempts(1)).await;
    let login = world.raw_claimed().await;
    let invalid = |reply: Reply, cause| reply.is("400 invalid_request").says(cause);

    for digits in [json!("7"), json!("007"), json!("٤٢"), json!("+7"), json!(42), json!(null)] {
        invalid(login.app_sends(json!({"action": "approve", "digits": digits})).await, "digits");
    }
    invalid(login.app_sends(json!({"action": "explode"})).await, "explode");
    invalid(login.claim_with(json!({"claim_token": "short"})).await, "claim_token");
    invalid(login.claim_with(json!({"session_id": "\0"})).await, "session_id");
    invalid(login.claim_with(json!({"wait": -1})).await, "wait");
    invalid(login.finalize_with(json!({"deliver": "post"})).await, "deliver");
    let telepathy = json!({"session_id": login.session_id, "method": "telepathy"});
    invalid(world.post("login", telepathy).await, "passkey");

    login.approve(&login.digits).await.is("200 approved");
}

#[tokio::test]
async fn early_and_wrong_digits_have_their_own_error_codes() {
    let world = World::new().await;
    let mut login = world.raw_login();
    login.authenticate(&*world.holder("Ann").await).await;
    login.approve("12").await.is("409 not_claimed");
    login.claim().await;
    let reply = login.approve(&wrong(&login.digits)).await.is("403 wrong_digits");
    assert_eq!(reply["attempts_left"], 1);
    login.finalize().await.is("200 pending");
}

#[tokio::test]
async fn a_refused_passkey_stops_the_app_while_the_browser_keeps_waiting() {
    let world = World::new().await;
    let other_phone = world.phone("Bob").await;
    world.execute("DELETE FROM credentials").await;
    let mut tab = world.tab().await;
    assert_eq!(App::open(&other_phone, &tab.link).failure().await, "authentication_failed");

    let app = App::scan(&world.phone("Ann").await, &tab).await;
    app.types(&tab.digits().await);
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn a_browser_that_cannot_have_a_token_says_so_and_releases_the_app() {
    let world = World::new().await;
    let mut options = world.browser_options();
    options.deliver = Delivery::Token;
    assert_eq!(Tab::try_open(options.clone()).await.err(), Some("delivery_refused"));

    let mut file = world.get("/.well-known/crosslogin").await.body;
    file["deliver"] = json!(["token"]);
    world.wire.answer("/.well-known/crosslogin", move |_| Some(Json(file.clone())));
    let tab = Tab::try_open(options).await.unwrap();
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    assert_eq!((tab.failure().await, app.failure().await), ("delivery_refused", "cancelled"));
}

#[tokio::test]
async fn a_refusal_that_a_retry_cannot_fix_is_reported_by_both_simulators() {
    for (status, code) in [(400, "invalid_request"), (403, "cross_site"), (413, "too_large")] {
        let world = World::new().await;
        let phone = world.phone("Ann").await;
        let link = world.tab().await.link;
        let status = axum::http::StatusCode::from_u16(status).unwrap();
        let refuse = move |_: &_| Some((status, Json(json!({"error": code}))));
        world.wire.answer("login", refuse);
        assert_eq!(App::open(&phone, &link).failure().await, code);
        world.wire.answer("claim", refuse);
        assert_eq!(world.tab().await.failure().await, code);
    }
}

#[tokio::test]
async fn the_rate_limit_slows_the_app_down_but_never_a_waiting_browser() {
    let world = World::with(|server| server.rate_limit(NonZeroU32::new(6))).await;
    let phone = world.phone("Ann").await;
    let mut other = world.raw_login();
    while other.challenge().await.status == 200 {}
    assert_eq!(other.challenge().await.is("429 slow_down").header("retry-after"), Some("10"));
    for _ in 0..20 {
        other.claim().await.is("200 pending");
    }

    let mut tab = world.tab().await;
    let mut app = App::open(&phone, &tab.link);
    assert_eq!(app.notice().await, Notice::Retrying);
    world.clock.advance(20);
    app.types(&tab.digits().await);
    assert_eq!(tab.session().await.account.name, "Ann");
}
