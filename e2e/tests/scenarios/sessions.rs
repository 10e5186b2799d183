//! Cookies, tokens and logging out.

use reqwest::Method;
use serde_json::json;

use crate::harness::{Reply, World};

const LIFETIME: u64 = 14 * 24 * 3600;

#[tokio::test]
async fn a_token_lasts_its_lifetime_or_until_logout() {
    let world = World::with(|server| server.danger_allow_token(true)).await;
    let reply = world.raw_approved().await.finalize_with(json!({"deliver": "token"})).await;
    assert_eq!((reply.header("set-cookie"), &reply["expires_in"]), (None, &json!(LIFETIME)));

    let token = reply.text("token");
    assert_eq!(world.owner(&token).await.unwrap(), "Ann");
    world.with_session(Method::POST, "logout", &token).await.is("200 logged_out");
    assert_eq!(world.owner(&token).await, None);
}

#[tokio::test]
async fn logging_out_ends_the_session_and_removes_the_cookie() {
    let world = World::new().await;
    let login = world.raw_approved().await.finalize().await;
    let reply = world.with_session(Method::POST, "logout", login.cookie()).await;
    assert!(reply.header("set-cookie").unwrap().ends_with("Max-Age=0"));
    world.with_session(Method::GET, "session", login.cookie()).await.is("401 no_session");
}

#[tokio::test]
async fn a_session_ends_with_its_lifetime_and_is_purged() {
    let lifetime = std::time::Duration::from_secs(LIFETIME);
    let world = World::with(|server| server.session_lifetimes(lifetime, lifetime)).await;
    let login = world.raw_approved().await.finalize().await;
    world.clock.advance(LIFETIME - 1);
    assert!(world.owner(login.cookie()).await.is_some());
    world.holding(0).await;
    world.clock.advance(1);
    assert_eq!(world.owner(login.cookie()).await, None);
    world.clock.advance(30);
    world.holding(0).await;
    assert_eq!(world.rows("sessions").await, 0);
}

#[tokio::test]
async fn other_cookies_do_not_hide_the_session() {
    let world = World::new().await;
    let login = world.raw_approved().await.finalize().await;
    let cookies = [b"theme=caf\xe9; junk; ", login.cookie().as_bytes()].concat();
    let request = world.request(Method::GET, "session").header("cookie", cookies);
    assert_eq!(Reply::to(request).await["account"]["name"], "Ann");
}

#[tokio::test]
async fn paths_cookies_and_passkeys_follow_an_https_public_url() {
    for (public_url, origin) in [
        ("https://Example.org:443/auth/", "https://example.org"),
        ("https://bücher.example/auth", "https://xn--bcher-kva.example"),
    ] {
        let world = World::behind_tls(public_url).await;
        assert_eq!(world.get("/.well-known/crosslogin").await["claim"], "/auth/claim");
        assert_eq!(world.origin.to_string(), origin);

        let login = world.raw_claimed().await;
        assert_eq!(login.status().await["browser"]["same_network"], false, "that is the proxy");
        login.approve(&login.digits).await;
        let reply = login.finalize().await;
        assert!(reply.cookie().starts_with("__Host-crosslogin="));
        assert!(reply.header("set-cookie").unwrap().contains("; Secure; Path=/;"));
        assert_eq!(world.owner(reply.cookie()).await.unwrap(), "Ann");
        let unprefixed = reply.cookie().trim_start_matches("__Host-");
        assert_eq!(world.owner(unprefixed).await, None);
    }
}
