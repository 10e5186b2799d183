//! Confirmations that an application asks for, through the private API.

use serde_json::{Value, json};

use super::{Confirming, confirm};
use crate::{
    access::{API_KEY, with},
    borrowed::borrow_for,
    harness::{Reply, Service, World},
    hosts::{VAULT, WIKI, enter, two_hosts},
};

const PAYMENT: &str = "Pay 250 euros to Bo";

/// The harness would take a `headers` field for HTTP headers, so the body is set afterwards.
pub(crate) async fn call(service: &Service, verb: &str, request: &Value) -> Reply {
    let posting = service.posting(&format!("private/{verb}-confirmation"), &json!({}));
    Reply::to(posting.bearer_auth(API_KEY).body(request.to_string())).await
}

async fn world() -> World {
    World::with(|server| server.danger_api_key(API_KEY)).await
}

#[tokio::test]
async fn an_application_gets_one_result_for_exactly_its_text_and_the_phone_names_the_application() {
    let (world, key, session) = two_hosts(world().await).await;
    let at = async |origin, host| json!({"headers": {"cookie": enter(&world, origin, &session).await}, "host": host, "text": PAYMENT});
    let wiki = at(WIKI, "wiki.example").await;
    let pending =
        call(&world, "ask", &with(wiki.clone(), json!({"return_to": "/paid?to=bo"}))).await;
    let id = pending.text("id");
    assert_eq!(pending["url"], format!("{}/crosslogin/confirm?id={id}", world.origin));
    call(&world, "take", &wiki).await.is("200 unconfirmed");

    let mut confirming = Confirming::show(&world, &session, &id).await;
    assert_eq!(
        confirming.shown().await,
        json!({"id": id, "text": [PAYMENT], "application": "Wiki"})
    );
    confirming.complete(&key).await;
    let shown = world.post_as(&session, "confirm/show", json!({"id": id})).await;
    assert_eq!(shown["return_to"], format!("{WIKI}/paid?to=bo"));
    for other in [
        with(wiki.clone(), json!({"text": "Pay 2500 euros to Bo"})),
        at(VAULT, "vault.example").await,
        json!({"headers": {"cookie": session}, "text": PAYMENT}),
    ] {
        call(&world, "take", &other).await.is("200 unconfirmed");
    }
    assert_eq!(call(&world, "take", &wiki).await.is("200 confirmed")["acr"], "same_network");
    call(&world, "take", &wiki).await.is("200 unconfirmed");
}

#[tokio::test]
async fn an_applications_text_opens_nothing_of_the_servers_own() {
    let world = world().await;
    let key = world.key("Ann").await;
    let cookie = crate::borrowed::borrow(&world, &key).await.cookie;
    let request = json!({"headers": {"cookie": cookie}, "text": r#"{"action":"show"}"#});
    confirm(&world, &cookie, &key, &call(&world, "ask", &request).await.text("id")).await;
    crate::accounts::show(&world, &cookie).await.is("403 login_required");
}

#[tokio::test]
async fn a_bad_text_return_url_or_session_is_refused_with_the_cause() {
    let (world, key, session) = two_hosts(world().await).await;
    let usual = json!({"headers": {"cookie": session}, "text": "é".repeat(200)});
    call(&world, "ask", &usual).await.is("200 pending");
    let for_wiki = borrow_for(&world, &key, "Wiki").await.cookie;
    for (change, summary, cause) in [
        (json!({"text": "é".repeat(201)}), "400 invalid_request", "200 characters"),
        (json!({"text": " \u{200b}\u{2060}"}), "400 invalid_request", "one line"),
        (json!({"text": "Pay 1 euro\nand 999 more"}), "400 invalid_request", "one line"),
        (json!({"text": "Pay \u{202e}052 euros"}), "400 invalid_request", "control"),
        (json!({"return_to": "https://evil.example/"}), "400 invalid_request", "return_to"),
        (json!({"return_to": "//evil.example/"}), "400 invalid_request", "return_to"),
        (json!({"access_token": "x"}), "400 invalid_request", "exactly one"),
        (json!({"headers": {}}), "401 no_session", "no session"),
        (json!({"headers": {"cookie": for_wiki}}), "401 no_session", "no session"),
    ] {
        call(&world, "ask", &with(usual.clone(), change)).await.is(summary).says(cause);
    }
    let without_key = world.posting("private/ask-confirmation", &json!({})).body(usual.to_string());
    assert_eq!(Reply::to(without_key).await.status, 401);
}
