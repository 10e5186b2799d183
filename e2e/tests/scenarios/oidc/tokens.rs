//! The token, revocation and userinfo endpoints.

use std::collections::HashSet;

use reqwest::Method;
use serde_json::json;

use super::harness::{Client, PKCE, Provider, VERIFIER, form, raw_form, refreshing};
use crate::{
    access::{events, with},
    harness::{Reply, race},
};

#[tokio::test]
async fn a_secret_counts_in_basic_or_in_the_body_however_it_is_encoded() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let mut tokens = provider.tokens().await;
    let id = wiki.id.as_str();
    let secret = wiki.secret.as_deref().unwrap();
    let escaped = |text: &str| String::from_iter(text.bytes().map(|byte| format!("%{byte:02X}")));
    for (basic, body, outcome) in [
        (Some((id, secret)), json!({}), "200"),
        (None, json!({"client_id": id, "client_secret": secret}), "200"),
        (Some((id, secret)), json!({"client_id": id}), "200"),
        (Some((id, secret)), json!({"client_id": id, "client_secret": secret}), "200"),
        (Some((&escaped(id), &escaped(secret))), json!({"client_id": id}), "200"),
        (Some((id, secret)), json!({"client_id": "another"}), "401 invalid_client"),
        (Some((id, secret)), json!({"client_secret": "another"}), "401 invalid_client"),
        (Some((id, &secret[1..])), json!({}), "401 invalid_client"),
        (Some((id, "")), json!({}), "401 invalid_client"),
        (Some(("%00", secret)), json!({}), "401 invalid_client"),
        (None, json!({"client_id": id}), "401 invalid_client"),
        (None, json!({}), "401 invalid_client"),
    ] {
        let request = form(&wiki.back, "token", &with(refreshing(&tokens), body));
        let request = basic
            .into_iter()
            .fold(request, |request, (id, secret)| request.basic_auth(id, Some(secret)));
        match Reply::to(request).await.is(outcome) {
            reply if reply.status == 200 => tokens = reply,
            reply => assert!(reply.header("www-authenticate").unwrap().starts_with("Basic ")),
        }
    }

    let app = provider.client("App", |client| client.public = true).await;
    let tokens = app
        .redeem(&app.code(&provider.cookie, PKCE()).await, json!({"code_verifier": VERIFIER}))
        .await;
    let by_basic = |secret| {
        Reply::to(form(&app.back, "token", &refreshing(&tokens)).basic_auth(&app.id, Some(secret)))
    };
    by_basic("made up").await.is("401 invalid_client").says("is public");
    by_basic("").await.is("200");
}

#[tokio::test]
async fn a_malformed_call_gets_its_standard_error_code() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let tokens = provider.tokens().await;
    let refresh = |token| json!({"grant_type": "refresh_token", "refresh_token": token});
    let (grant, _) = tokens["access_token"].as_str().unwrap().split_once('.').unwrap();
    for (fields, outcome) in [
        (json!({}), "400 invalid_request"),
        (json!({"grant_type": "password", "username": "Ann"}), "400 unsupported_grant_type"),
        (json!({"grant_type": "client_credentials"}), "400 unsupported_grant_type"),
        (json!({"grant_type": "authorization_code", "code": "x"}), "400 invalid_request"),
        (refresh(json!(null)), "400 invalid_request"),
        (refresh(json!("\0.\0")), "400 invalid_grant"),
        (refresh(json!(format!("{grant}."))), "400 invalid_grant"),
        (refresh(tokens["access_token"].clone()), "400 invalid_grant"),
        (refresh(json!("x".repeat(70_000))), "413 invalid_request"),
    ] {
        assert_eq!(
            wiki.call("token", fields).await.is(outcome).header("cache-control"),
            Some("no-store")
        );
    }
    let twice = format!("client_id={0}&client_id={0}", wiki.id);
    Reply::to(raw_form(&wiki.back, "token", twice))
        .await
        .is("400 invalid_request")
        .says("more than once");
    wiki.back
        .post("oidc/token", refreshing(&tokens))
        .await
        .is("400 invalid_request")
        .says("Content-Type");
    wiki.back.get("oidc/token").await.is("405 invalid_request");
    wiki.refresh(&tokens).await.is("200");
}

#[tokio::test]
async fn an_authorization_code_that_is_used_twice_ends_what_came_from_it() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let other = provider.client("Other", |_| ()).await;
    let code = wiki.code(&provider.cookie, PKCE()).await;
    let unrelated = provider.tokens().await;
    let redeem = |client: &Client| client.redeem(&code, json!({"code_verifier": VERIFIER}));
    let tokens = redeem(wiki).await.is("200");
    provider.clock.advance(100);
    // Someone who has only seen the authorization code cannot revoke anything.
    redeem(&other).await.is("400 invalid_grant");
    wiki.redeem(&code, json!({})).await.is("400 invalid_grant");
    wiki.userinfo(&tokens).await.is("200");

    redeem(wiki).await.is("400 invalid_grant");
    wiki.has_lost(&tokens).await;
    wiki.userinfo(&unrelated).await.is("200");
    assert_eq!(events(&provider, &provider.cookie).await[0], "grant_reused");
}

#[tokio::test(flavor = "multi_thread")]
async fn an_authorization_code_gives_tokens_once_and_for_a_minute() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let at_first_node = Client { back: wiki.front.clone(), ..wiki.clone() };
    let code = wiki.code(&provider.cookie, json!({})).await;
    let late = wiki.code(&provider.cookie, json!({})).await;
    provider.clock.advance(59);
    let replies = race(
        [wiki, &at_first_node].repeat(4).into_iter().map(|client| client.redeem(&code, json!({}))),
    )
    .await;
    let (won, lost): (Vec<_>, Vec<_>) = replies.into_iter().partition(|reply| reply.status == 200);
    assert!(won.len() == 1 && lost.iter().all(|reply| reply.summary() == "400 invalid_grant"));
    wiki.has_lost(&won[0]).await;
    provider.clock.advance(1);
    wiki.redeem(&late, json!({})).await.is("400 invalid_grant");
}

#[tokio::test(flavor = "multi_thread")]
async fn racing_refreshes_all_succeed_and_get_the_same_successor() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let first = provider.tokens().await;
    let at_first_node = Client { back: wiki.front.clone(), ..wiki.clone() };
    let replies =
        race([wiki, &at_first_node].repeat(8).into_iter().map(|client| client.refresh(&first)))
            .await;
    let successors =
        HashSet::<_>::from_iter(replies.iter().map(|reply| reply.text("refresh_token")));
    assert!(successors.len() == 1 && !successors.contains(&first.text("refresh_token")));
    for reply in &replies {
        wiki.userinfo(reply).await.is("200");
    }
    // A slow racer gets the newest refresh token, and not a token that is already used.
    provider.clock.advance(29);
    let third = wiki.refresh(&replies[0]).await.is("200");
    assert_eq!(wiki.refresh(&first).await["refresh_token"], third["refresh_token"]);
    provider.clock.advance(3600);
    wiki.refresh(&third).await.is("200");
}

#[tokio::test]
async fn a_refresh_token_that_is_used_again_after_the_grace_ends_its_family_alone() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let other_machine = provider.tokens().await;
    for rounds in [1, 3] {
        let stolen = provider.tokens().await;
        let mut tokens = wiki.refresh(&stolen).await;
        provider.clock.advance(30);
        for _ in 1..rounds {
            tokens = wiki.refresh(&tokens).await.is("200");
        }
        wiki.refresh(&stolen).await.is("400 invalid_grant").says("used before");
        wiki.has_lost(&tokens).await;
    }
    wiki.refresh(&other_machine).await.is("200");
}

#[tokio::test]
async fn a_token_is_good_for_its_own_client_and_purpose_alone() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let other = provider.client("Other", |_| ()).await;
    let code = wiki.code(&provider.cookie, json!({})).await;
    let tokens = provider.tokens().await;
    other.refresh(&tokens).await.is("400 invalid_grant");
    other.call("revoke", json!({"token": tokens["refresh_token"]})).await.is("400 invalid_grant");
    wiki.redeem(&tokens.text("refresh_token"), json!({})).await.is("400 invalid_grant");
    let as_refresh = json!({"grant_type": "refresh_token", "refresh_token": code});
    wiki.call("token", as_refresh).await.is("400 invalid_grant");

    let session = provider.cookie.split_once('=').unwrap().1;
    for token in [&code, &tokens.text("refresh_token"), &tokens.text("id_token"), session] {
        provider.with_session(Method::GET, "oidc/userinfo", token).await.is("401 invalid_token");
    }
    provider.with_session(Method::GET, "oidc/userinfo", &provider.cookie).await.is("401");
    assert_eq!(provider.owner(&tokens.text("access_token")).await, None);
    wiki.refresh(&tokens).await.is("200");
}

#[tokio::test]
async fn userinfo_takes_get_and_post_and_the_token_in_header_or_body() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let tokens = provider.tokens().await;
    let token = tokens.text("access_token");
    let subject = wiki.claims(&tokens).await["sub"].take();
    let in_body = || form(&wiki.back, "userinfo", &json!({"access_token": token}));
    let by = |method| wiki.back.request(method, "oidc/userinfo").bearer_auth(&token);
    for request in [by(Method::GET), by(Method::POST), in_body()] {
        assert_eq!(Reply::to(request).await.is("200")["sub"], subject);
    }
    Reply::to(in_body().bearer_auth("another")).await.is("400 invalid_request");
    let in_query = wiki.back.get(&format!("oidc/userinfo?access_token={token}")).await.is("401");
    assert_eq!(in_query.header("www-authenticate"), Some("Bearer"));

    provider.clock.advance(899);
    wiki.userinfo(&tokens).await.is("200");
    provider.clock.advance(1);
    let late = wiki.userinfo(&tokens).await.is("401 invalid_token");
    assert_eq!(late.header("www-authenticate"), Some(r#"Bearer error="invalid_token""#));
}

#[tokio::test]
async fn revoking_an_access_token_ends_it_and_revoking_a_refresh_token_ends_all() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let first = provider.tokens().await;
    let revoke =
        |token| wiki.call("revoke", json!({"token": token, "token_type_hint": "whatever"}));
    revoke(first["access_token"].clone()).await.is("200");
    wiki.userinfo(&first).await.is("401 invalid_token");

    let second = wiki.refresh(&first).await.is("200");
    let unproved = json!({"token": second["refresh_token"], "client_secret": null});
    wiki.call("revoke", unproved).await.is("401 invalid_client");
    revoke(json!(null)).await.is("400 invalid_request");
    revoke(json!("unknown")).await.is("200");
    wiki.userinfo(&second).await.is("200");
    for _ in 0..2 {
        revoke(second["refresh_token"].clone()).await.is("200");
    }
    wiki.has_lost(&second).await;
}

#[tokio::test]
async fn any_page_may_call_the_routes_that_read_no_cookie_and_no_others() {
    let provider = Provider::new().await;
    let from_a_page = |method, route| {
        let request = provider.request(method, route).header("origin", "https://app.example");
        Reply::to(request.header("sec-fetch-site", "cross-site").header("cookie", &provider.cookie))
    };
    let open = [
        "/.well-known/openid-configuration",
        "oidc/keys",
        "oidc/token",
        "oidc/userinfo",
        "oidc/revoke",
        "oidc/device",
    ];
    let shut = ["oidc/authorize", "oidc/logout", "device", "claim", "signin", "session"];
    for route in open.into_iter().chain(shut) {
        let method = if route.contains("/.") || route.ends_with("keys") {
            Method::GET
        } else {
            Method::POST
        };
        let preflight = from_a_page(Method::OPTIONS, route).await;
        let reply = from_a_page(method, route).await;
        let allowed = open.contains(&route);
        assert_eq!(preflight.status == 204, allowed, "{route}");
        assert_eq!(preflight.header("access-control-allow-headers").is_some(), allowed);
        for reply in [preflight, reply] {
            assert_eq!(
                reply.header("access-control-allow-origin"),
                allowed.then_some("*"),
                "{route}"
            );
            assert_eq!(reply.header("access-control-allow-credentials"), None);
        }
    }
    from_a_page(Method::POST, "claim").await.is("403 cross_site");
}

#[tokio::test]
async fn the_database_holds_no_authorization_code_or_token_and_a_grant_stays_one_small_row() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let code = provider.wiki.code(&provider.cookie, json!({})).await;
    let first = wiki.redeem(&code, json!({})).await;
    let mut tokens = wiki.refresh(&first).await;
    for token in [
        &code,
        &first.text("refresh_token"),
        &tokens.text("refresh_token"),
        &tokens.text("access_token"),
    ] {
        for (place, part) in token.split('.').enumerate() {
            assert_eq!(provider.stores(part).await, place == 0);
        }
    }
    for _ in 2..300 {
        tokens = wiki.refresh(&tokens).await.is("200");
    }
    assert!(
        wiki.refresh(&tokens)
            .await
            .is("429 temporarily_unavailable")
            .header("retry-after")
            .is_some()
    );
    let size = sqlx::query_scalar("SELECT CAST(SUM(LENGTH(family)) AS BIGINT) FROM grants");
    let size: i64 = size.fetch_one(&provider.database).await.unwrap();
    assert!(size < 20_000, "{size}");
    provider.clock.advance(60);
    wiki.refresh(&tokens).await.is("200");
}

#[tokio::test]
async fn a_database_that_fails_costs_no_authorization_code_and_is_not_taken_for_a_refusal() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let code = provider.wiki.code(&provider.cookie, json!({})).await;
    for (away, back) in [
        ("ALTER TABLE signing_keys RENAME TO away", "ALTER TABLE away RENAME TO signing_keys"),
        ("ALTER TABLE events RENAME TO gone", "ALTER TABLE gone RENAME TO events"),
    ] {
        provider.execute(away).await;
        let reply = wiki.redeem(&code, json!({})).await.is("503 temporarily_unavailable");
        assert_eq!(reply.header("retry-after"), Some("1"));
        provider.execute(back).await;
    }
    wiki.redeem(&code, json!({})).await.is("200");
    provider.execute("ALTER TABLE clients RENAME TO lost").await;
    assert_eq!(wiki.authorize(&provider.cookie, json!({})).await.stop(), "503 unavailable");
}
