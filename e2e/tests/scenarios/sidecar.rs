//! Forward auth, the private API, and clients' IP addresses behind a proxy.

use std::num::NonZeroU32;

use reqwest::{Method, Url};
use serde_json::{Value, json};

use crate::harness::{Reply, World};

const KEY: &str = "0123456789abcdef0123456789abcdef";

async fn ask(world: &World, route: &str, headers: &[(&str, &str)]) -> Reply {
    let request = world.request(Method::GET, route);
    Reply::to(headers.iter().fold(request, |request, (name, value)| request.header(*name, *value)))
        .await
}

fn identity(reply: &Reply) -> [&str; 4] {
    ["remote-user", "remote-name", "remote-email", "remote-groups"]
        .map(|name| reply.header(name).unwrap())
}

/// Returns the path to which the sign-in page would send the browser after a login.
async fn return_path(world: &World, original: &str) -> Option<String> {
    let reply =
        ask(world, "auth/nginx", &[("x-original-url", original)]).await.is("401 no_session");
    let location = Url::parse(reply.header("location").unwrap()).unwrap();
    assert!(location.as_str().starts_with(&format!("{}/crosslogin/signin", world.origin)));
    location.query_pairs().find(|(name, _)| name == "return").map(|(_, path)| path.into())
}

#[tokio::test]
async fn every_identity_header_is_sent_and_percent_encoded() {
    let world = World::new().await;
    let cookie = world.sign_in(&world.key("Zoë 100%").await).await;
    for route in ["auth/nginx", "auth/forward"] {
        let reply = ask(
            &world,
            route,
            &[("cookie", &cookie), ("authorization", "Bearer the-services-own")],
        )
        .await;
        assert_eq!(identity(&reply.is("200")), ["Zo%C3%AB 100%25", "Zo%C3%AB 100%25", "", ""]);
    }
}

#[tokio::test]
async fn only_a_page_load_is_redirected() {
    let world = World::new().await;
    let page = ("accept", "text/html,*/*");
    let reply =
        ask(&world, "auth/forward", &[page, ("x-forwarded-uri", "/p?a=1&b=x%26y")]).await.is("302");
    assert!(
        reply.header("location").unwrap().ends_with("signin?return=%2Fp%3Fa%3D1%26b%3Dx%2526y")
    );
    for script in [
        [("accept", "*/*"), ("sec-fetch-mode", "cors")],
        [page, ("sec-fetch-dest", "empty")],
        [page, ("x-requested-with", "XMLHttpRequest")],
        [page, ("x-forwarded-method", "OPTIONS")],
    ] {
        ask(&world, "auth/forward", &script).await.is("401 no_session");
    }
}

#[tokio::test]
async fn a_preflight_passes_as_nobody_only_where_that_is_allowed() {
    for allowed in [false, true] {
        let world = World::with(|server| server.danger_allow_preflight(allowed)).await;
        for (route, header) in
            [("auth/forward", "x-forwarded-method"), ("auth/nginx", "x-original-method")]
        {
            let origin = ("origin", "https://other.example");
            let asks = ("access-control-request-method", "PUT");
            let reply = ask(&world, route, &[(header, "OPTIONS"), origin, asks]).await;
            assert_eq!(
                (reply.status, reply.header("remote-id")),
                if allowed { (200, Some("")) } else { (401, None) }
            );
            ask(&world, route, &[(header, "GET"), origin, asks]).await.is("401 no_session");
            ask(&world, route, &[(header, "OPTIONS"), origin]).await.is("401 no_session");
        }
    }
}

#[tokio::test]
async fn a_return_path_is_kept_exactly_or_not_at_all() {
    let world = World::new().await;
    for (original, kept) in [
        ("https://shop.example/p?a=1&b=x%26y", Some("/p?a=1&b=x%26y")),
        ("https://shop.example//evil.example", None),
        ("https://shop.example/\\evil.example", None),
        ("javascript:alert(1)", None),
        (&format!("/?{}", "&".repeat(9000)), None),
    ] {
        assert_eq!(return_path(&world, original).await.as_deref(), kept);
    }
}

#[tokio::test]
#[ignore = "skipped unless CROSSLOGIN_TEST_DATA names a folder with urltestdata.json"]
async fn no_web_platform_test_url_gets_past_the_return_path_check() {
    let world = World::new().await;
    let folder = std::env::var("CROSSLOGIN_TEST_DATA").unwrap();
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(format!("{folder}/urltestdata.json")).unwrap())
            .unwrap();
    let inputs = cases.iter().filter_map(|case| case["input"].as_str());
    let mut accepted = 0;
    for input in inputs.filter(|input| reqwest::header::HeaderValue::from_str(input).is_ok()) {
        if let Some(path) = return_path(&world, input).await {
            let page = world.origin.as_url();
            assert_eq!(page.join(&path).unwrap().origin(), page.origin(), "{input}");
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}

#[tokio::test]
async fn a_service_with_its_own_login_vouches_for_the_app() {
    let world = World::with(|server| server.danger_api_key(KEY).login_path("/my/login")).await;
    assert_eq!(world.get("/.well-known/crosslogin").await["login"], "/my/login");
    let mut login = world.raw_login();
    let vouch = json!({
        "session_id": login.session_id, "account": {"id": "17", "name": "ann"}, "address": "127.0.0.1",
        "display_name": "Ann\r\nX: y", "email": "ann@example.org", "groups": ["staff", "a,b"],
    });
    let send = |key, body| Reply::to(world.posting("private/authenticated", body).bearer_auth(key));
    world.post("private/authenticated", vouch.clone()).await.is("401 no_session");
    send(&KEY[1..], &vouch).await.is("401 no_session");
    let nameless = json!({"session_id": login.session_id, "account": {"id": "17", "name": ""}});
    send(KEY, &nameless).await.is("400 invalid_request");

    login.approve_token = send(KEY, &vouch).await.is("200 authenticated").text("approve_token");
    login.claim().await;
    assert_eq!(login.status().await["browser"]["same_network"], true);
    login.approve(&login.digits).await;
    let finalized = login.finalize().await;
    assert_eq!(world.owner(finalized.cookie()).await.unwrap(), "ann");
    let reply = ask(&world, "auth/forward", &[("cookie", finalized.cookie())]).await;
    assert_eq!(identity(&reply), ["ann", "Ann%0D%0AX: y", "ann@example.org", "staff,a%2Cb"]);
}

#[tokio::test]
async fn the_private_api_is_off_without_a_key() {
    let world = World::new().await;
    Reply::to(world.posting("private/authenticated", &json!({})).bearer_auth(""))
        .await
        .is("404 not_found");
}

#[tokio::test]
async fn forwarded_ip_addresses_are_trusted_only_from_listed_proxies() {
    for (proxy, believed) in [("127.0.0.0/8", true), ("10.0.0.1", false)] {
        let world =
            World::with(|server| server.trusted_proxy(proxy).rate_limit(NonZeroU32::new(1))).await;
        let start = json!({"method": "passkey", "step": "start"});
        let from =
            |hops| Reply::to(world.posting("signin", &start).header("x-forwarded-for", hops));
        from("192.0.2.1").await.is("200 challenge");
        from("198.51.100.9, 192.0.2.1, 127.0.0.9").await.is("429 slow_down");
        assert_eq!(from("192.0.2.2").await.status == 200, believed);
    }
}

#[tokio::test]
async fn thirty_people_behind_one_ip_address_are_not_locked_out() {
    let world = World::new().await;
    for number in 0..30 {
        let key = world.key(&format!("Person {number}")).await;
        let mut login = world.raw_login();
        for _ in 0..25 {
            login.claim().await.is("200 pending");
        }
        world.cross_device(&key, false).await;
    }
}
