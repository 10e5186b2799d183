//! Relay protection, networks and routes behind an adapter, and the settings that it refuses.

use crosslogin_protocol::TokenHash;
use crosslogin_server::{Builder, Crosslogin, Guard, Signup};
use serde_json::{Value, json};

use super::{KEY, Shop, account};
use crate::harness::World;

/// Returns the trust of a browser whose claim has these headers.
async fn trust(shop: &Shop, headers: Value) -> Value {
    let login = shop.authenticated(account("ann")).await;
    login.claim_with(json!({"headers": headers})).await.is("200 claimed");
    login.verdict().await["trust"].take()
}

#[tokio::test]
async fn no_browser_is_same_network_until_the_proxies_are_named_or_denied() {
    for (proxy, expected) in
        [(None, "stranger"), (Some("none"), "near"), (Some("10.0.0.1"), "near")]
    {
        let shop =
            Shop::with(|server| proxy.into_iter().fold(server, Builder::trusted_proxy)).await;
        assert_eq!(trust(&shop, json!({})).await, expected, "{proxy:?}");
    }
}

#[tokio::test]
async fn only_the_adapter_can_name_a_connections_ip_address() {
    let shop = Shop::new().await;
    let proof = TokenHash::of(KEY).to_string();
    for (given, expected) in [(&*proof, "stranger"), ("made up", "near")] {
        let headers = json!({"crosslogin-adapter": given, "crosslogin-peer": "192.0.2.1"});
        assert_eq!(trust(&shop, headers).await, expected);
    }
    let with_the_proof =
        json!({"record": proof, "headers": {"authorization": format!("Bearer {proof}")}});
    shop.post("private/check", with_the_proof).await.is("401 no_session");
}

#[tokio::test]
async fn an_app_that_ignores_relay_protection_lets_no_unrecognised_browser_in() {
    let shop = Shop::with(|server| server).await;
    let mut login = shop.authenticated(account("ann")).await;
    login.claim().await;
    login.approve(&login.digits).await.is("410 guard_required");
}

#[tokio::test]
async fn a_reported_login_makes_a_remembered_browser_of_that_account_until_a_revocation() {
    let shop = Shop::with(|server| server).await;
    let of_ann = json!({"cookie": shop.same_device_login("ann").await});
    let of_bob = json!({"cookie": shop.same_device_login("bob").await});
    assert_eq!(trust(&shop, of_ann.clone()).await, "known");
    assert_eq!(trust(&shop, of_bob).await, "stranger");
    shop.private("end-sessions", json!({"account_id": "id-ann"})).await;
    assert_eq!(trust(&shop, of_ann).await, "stranger");
}

#[tokio::test]
async fn a_request_that_prefers_not_to_wait_is_not_held() {
    let shop = Shop::new().await;
    let claim = json!({"wait": 25, "headers": {"prefer": "wait=0"}});
    shop.raw_login().claim_with(claim).await.is("200 pending");
}

#[tokio::test]
async fn each_kind_of_server_has_only_its_own_routes() {
    let shop = Shop::new().await;
    let offer = shop.post("login", json!({"session_id": shop.raw_login().session_id})).await;
    assert_eq!(offer["methods"], json!(["redirect"]));
    for route in ["register", "signin", "enrol", "account", "logout", "admin/act"] {
        shop.post(route, json!({})).await.is("404");
    }
    assert!(shop.get("/.well-known/crosslogin").await["register"].is_null());
    for route in ["vouch", "redeem", "check", "logout", "logged-in"] {
        shop.post(&format!("private/{route}"), json!({})).await.is("401 no_session");
    }
    let ordinary = World::with(|server| server.danger_api_key(KEY)).await;
    ordinary.post("private/vouch", json!({})).await.is("404");
}

#[tokio::test]
async fn settings_that_cannot_work_behind_an_adapter_are_named() {
    let keyless = |url| Crosslogin::builder(url).adapter(true);
    let server = || keyless("http://localhost").danger_api_key(KEY);
    let minute = std::time::Duration::from_secs(60);
    for (builder, cause) in [
        (keyless("http://localhost"), "--api-key"),
        (keyless("http://localhost/auth").danger_api_key(KEY), "no path"),
        (server().guard(Guard::Off), "--guard"),
        (server().signup(Signup::Open), "--signup"),
        (server().passwords(true), "--methods"),
        (server().oidc(true), "--oidc"),
        (server().danger_allow_token(true), "--allow-token"),
        (server().require_pairing(true), "--require-pairing"),
        (server().login_path("/login"), "--login-path"),
        (server().recent_login(minute / 60), "30 seconds"),
        (server().adapter(false).recent_login(minute), "--adapter"),
    ] {
        // No database can be opened here, so a setting that passes leaves no file behind.
        let error = builder.database("none:").build().await.err().unwrap().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}
