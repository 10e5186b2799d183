//! The requirements that apply to every request.

use std::time::Duration;

use crosslogin_protocol::{Clock, well_known::WellKnown};
use crosslogin_sim_kit::SystemClock;
use reqwest::Method;
use serde_json::json;

use super::{Target, same};
use crate::Reply;

const ROUTES: [&str; 4] = ["login", "claim", "approve", "finalize"];

pub async fn the_well_known_file_is_sound(target: &Target) {
    same("`version`", &target.file["version"], &json!(1));
    if let Err(error) = serde_json::from_value::<WellKnown>(target.file.clone()) {
        panic!("expected four sound paths and `deliver`, got: {error}");
    }
}

pub async fn replies_are_not_stored_and_not_shared(target: &Target) {
    let login = target.approved().await;
    let preflight =
        target.request(Method::OPTIONS, "finalize").header("origin", "https://evil.example");
    let preflight = Reply::to(preflight.header("access-control-request-method", "POST")).await;
    same(
        "a preflight's Access-Control-Allow-Origin",
        preflight.header("access-control-allow-origin"),
        None,
    );
    for reply in [
        login.claim_with(json!({})).await,
        login.status().await,
        login.finalize().await,
        target.post("login", json!({})).await,
    ] {
        same("Cache-Control", reply.header("cache-control"), Some("no-store"));
        same("Access-Control-Allow-Origin", reply.header("access-control-allow-origin"), None);
    }
}

pub async fn what_is_not_a_json_object_of_modest_size_is_refused(target: &Target) {
    let login = target.approved().await;
    let huge = json!({"padding": "x".repeat(64 * 1024)}).to_string();
    for route in ROUTES {
        for (kind, body, summary) in [
            ("text/plain", "{}", "415 invalid_request"),
            ("application/json", "{", "400 invalid_request"),
            ("application/json", "[]", "400 invalid_request"),
            ("application/json; charset=utf-8", "{}", "400 invalid_request"),
            ("application/json", &huge, "413 too_large"),
        ] {
            let request = target
                .request(Method::POST, route)
                .header("content-type", kind)
                .header("connection", "close");
            Reply::to(request.body(body.to_owned())).await.is(summary).text("error_description");
        }
    }
    login.finalize().await.is("200 finalized");
}

pub async fn another_sites_page_can_use_no_path(target: &Target) {
    let login = target.approved().await;
    let body = json!({"finalize_token": login.finalize_token, "deliver": "cookie"});
    let other_port = format!(
        "{}://{}:1",
        target.origin.as_url().scheme(),
        target.origin.as_url().host_str().unwrap()
    );
    for route in ROUTES {
        for (header, value) in [
            ("sec-fetch-site", "cross-site"),
            ("sec-fetch-site", "same-site"),
            ("origin", "https://evil.example"),
            ("origin", &other_port),
        ] {
            Reply::to(target.posting(route, &body).header(header, value))
                .await
                .is("403 cross_site");
        }
    }
    for origin in [&target.origin.to_string(), "chrome-extension://abcdefgh"] {
        Reply::to(target.posting("finalize", &body).header("origin", origin))
            .await
            .is("200 finalized");
    }
}

pub async fn unknown_fields_are_ignored(target: &Target) {
    let login = target.claimed().await;
    target
        .post("login", json!({"session_id": login.session_id, "novel": [1]}))
        .await
        .is("200 methods");
    login.claim_with(json!({"novel": [1]})).await.is("200 claimed");
    login.app_sends(json!({"action": "status", "novel": [1]})).await.is("200 claimed");
    login.finalize_with(json!({"novel": [1]})).await.is("200 pending");
}

pub async fn a_request_with_wait_is_held_until_there_is_news(target: &Target) {
    let clock = SystemClock::default();
    let mut login = target.raw_login();
    login.claim_with(json!({"wait": 1})).await.is("200 pending");
    let held = clock.now().millis();
    assert!(held >= 900, "expected a claim to be held for 1 s, got its reply after {held} ms");

    let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
    clock.sleep_until(clock.now() + Duration::from_millis(200)).await;
    login.authenticate(&*target.ann).await.is("200 authenticated");
    let woken = tokio::time::timeout(Duration::from_secs(20), claim).await;
    woken.expect("expected the held claim to be woken, got no reply").unwrap().is("200 claimed");
}
