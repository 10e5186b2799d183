//! The session that a login yields.

use std::collections::HashSet;

use serde_json::json;

use super::{Target, same, skip};
use crate::{Reply, race};

pub async fn a_cookie_is_http_only_and_is_not_in_the_body(target: &Target) {
    let reply = target.approved().await.finalize().await.is("200 finalized");
    let value = reply.cookie().split_once('=').unwrap().1;
    let line = reply.header("set-cookie").unwrap();
    let attributes: Vec<String> =
        line.split(';').skip(1).map(|attribute| attribute.trim().to_lowercase()).collect();
    for wanted in
        ["httponly", "samesite=lax"].into_iter().chain(target.origin.is_https().then_some("secure"))
    {
        assert!(
            attributes.iter().any(|attribute| attribute == wanted),
            "expected the attribute {wanted}, got {attributes:?}"
        );
    }
    assert!(
        !target.origin.is_https() || line.starts_with("__Host-"),
        "expected the __Host- prefix, got none"
    );
    assert!(
        !reply.body.to_string().contains(value),
        "expected no credential in the body, got the cookie's value"
    );
    let redirect = reply.text("redirect");
    assert!(
        redirect.parse::<crosslogin_protocol::Address>().is_ok(),
        "expected an address on the origin, got {redirect}"
    );
}

pub async fn a_token_is_refused_unless_the_server_allows_it(target: &Target) {
    if target.gives_tokens() {
        skip("this server allows tokens");
    }
    let login = target.approved().await;
    login.finalize_with(json!({"deliver": "token"})).await.is("403 delivery_refused");
    login.finalize().await.is("200 finalized");
}

fn need_tokens(target: &Target) {
    if !target.gives_tokens() {
        skip("this server gives no tokens");
    }
}

pub async fn a_token_comes_without_a_cookie(target: &Target) {
    need_tokens(target);
    let reply = target
        .approved()
        .await
        .finalize_with(json!({"deliver": "token"}))
        .await
        .is("200 finalized");
    same("Set-Cookie", reply.header("set-cookie"), None);
    same(
        "the token's account",
        target.owner(&reply.text("token")).await.as_deref(),
        reply["account"]["name"].as_str(),
    );
}

pub async fn a_cookie_cannot_be_had_again_as_a_token(target: &Target) {
    need_tokens(target);
    let login = target.approved().await;
    login.finalize().await.is("200 finalized");
    login.finalize_with(json!({"deliver": "token"})).await.is("410 expired");
}

pub async fn racing_claims_approvals_and_finalizes_make_one_session(target: &Target) {
    let mut login = target.raw_login();
    login.authenticate(&*target.ann).await.is("200 authenticated");
    let claims = race((0..10).map(|_| login.claim_with(json!({})))).await;
    login.claim().await.is("200 claimed");
    claims.into_iter().for_each(|claim| {
        same("each claim's digits", &claim.is("200 claimed").text("digits"), &login.digits)
    });
    let approvals = race((0..10).map(|_| login.approve(&login.digits))).await;
    approvals.into_iter().for_each(|reply| drop(reply.is("200 approved")));
    let finalizes = race((0..10).map(|_| login.finalize_with(json!({"wait": 25})))).await;
    same(
        "the number of sessions",
        finalizes.iter().map(Reply::cookie).collect::<HashSet<_>>().len(),
        1,
    );
}

pub async fn finalize_can_be_repeated_only_until_the_session_is_used(target: &Target) {
    let login = target.approved().await;
    let first = login.finalize().await.is("200 finalized");
    assert!(
        login.finalize().await.cookie() == first.cookie(),
        "expected the same session again, got another"
    );
    assert!(
        target.owner(first.cookie()).await.is_some(),
        "expected the session to work, got a refusal"
    );
    login.finalize().await.is("410 expired");
}

pub async fn no_token_works_in_anothers_place(target: &Target) {
    let login = target.approved().await;
    for token in [&login.approve_token, &login.finalize_token] {
        // 256 bits take at least 40 printable ASCII characters.
        assert!(
            token.len() >= 40,
            "expected a token worth 256 bits, got {} characters",
            token.len()
        );
        same("the account of a token that is no session's", target.owner(token).await, None);
    }
    for token in [&login.session_id, &login.claim_token, &login.approve_token] {
        login.finalize_with(json!({"finalize_token": token})).await.is("410 expired");
    }
    login
        .app_sends(json!({"approve_token": login.finalize_token, "action": "deny"}))
        .await
        .is("410 expired");
    login.finalize().await.is("200 finalized");
}
