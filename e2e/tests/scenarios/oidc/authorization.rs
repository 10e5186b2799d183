//! The authorization endpoint.

use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::json;

use super::harness::{CALLBACK, PKCE, Provider, VERIFIER, Visit, raw_form, visit};
use crate::access::with;

#[tokio::test]
async fn a_logged_out_person_logs_in_with_another_device_and_returns_with_code_state_and_issuer() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let state = "a b+c&d=é/%41\"<";
    let asked = wiki.authorize("", json!({"state": state, "nonce": "n-0S6"})).await;
    assert_eq!(asked.field("application"), "Wiki");
    assert_eq!(provider.rows("grants").await, 0);

    let cookie = provider.cross_device(&provider.key, false).await;
    let back = visit(&wiki.back, &asked.after_login(), &cookie).await;
    assert!(
        back.location.starts_with(&format!("{CALLBACK}?code=")) && !back.location.contains('+')
    );
    let issuer = provider.origin.to_string();
    assert_eq!(
        (back.status, back.field("state"), back.field("iss")),
        (303, state.into(), issuer.clone())
    );

    let tokens = wiki.redeem(&back.field("code"), json!({})).await.is("200");
    assert_eq!(
        (tokens.header("cache-control"), tokens.header("pragma")),
        (Some("no-store"), Some("no-cache"))
    );
    assert_eq!((&tokens["token_type"], &tokens["expires_in"]), (&json!("Bearer"), &json!(900)));
    let claims = wiki.claims(&tokens).await;
    let now = provider.seconds();
    let account = provider.with_session(reqwest::Method::GET, "session", &cookie).await;
    let hash = digest(&SHA256, tokens.text("access_token").as_bytes());
    let expected = json!({
        "at_hash": BASE64.encode(&hash.as_ref()[..16]),
        "iss": issuer, "aud": wiki.id, "sub": account["account"]["id"], "nonce": "n-0S6",
        "iat": now, "exp": now + 900, "auth_time": now, "amr": ["pop", "user", "mfa", "mca"],
        "acr": "same_network", "sid": claims["sid"], "name": "Ann", "preferred_username": "Ann", "groups": [],
    });
    assert_eq!(claims, expected);
}

#[tokio::test]
async fn an_unknown_client_or_redirect_uri_gets_a_page_and_never_a_redirect() {
    let provider = Provider::new().await;
    let others = ["/", "/../x", "?a=b", "#", "x", "@evil.example", "%00"]
        .map(|suffix| format!("{CALLBACK}{suffix}"));
    let others = others
        .iter()
        .map(String::as_str)
        .chain(["http://wiki.example/callback", "https://wiki.example/goodbye"]);
    let cases = others.map(|uri| (json!({"redirect_uri": uri}), "400 unregistered")).chain([
        (json!({"client_id": "nobody"}), "400 unknown_client"),
        (json!({"client_id": "\0"}), "400 unknown_client"),
        (json!({"client_id": null}), "400 malformed"),
        (json!({"redirect_uri": null}), "400 malformed"),
    ]);
    for (change, stop) in cases {
        for more in [json!({}), json!({"prompt": "none"}), json!({"response_type": "token"})] {
            let request = provider.wiki.request(with(more, change.clone()));
            let posted = Visit::to(raw_form(&provider, "authorize", request.clone())).await;
            let got =
                visit(&provider, &format!("oidc/authorize?{request}"), &provider.cookie).await;
            assert_eq!([got.stop(), posted.stop()], [stop; 2], "{request}");
        }
    }
    let twice = format!(
        "oidc/authorize?{}&redirect_uri=https://evil.example",
        provider.wiki.request(json!({}))
    );
    let page = visit(&provider, &twice, &provider.cookie).await;
    assert!(
        page.stop() == "400 malformed"
            && page.page.contains("redirect_uri is given more than once")
    );
    assert_eq!(
        visit(&provider, "oidc/resume?ticket=AAAA", &provider.cookie).await.stop(),
        "400 malformed"
    );

    let hostile = json!({"redirect_uri": "<script>{{base}} Call us \u{202e}now"});
    let page = provider.wiki.authorize("", hostile).await.page;
    assert!(
        page.contains("&lt;script>{{base}}%20Call%20us%20%E2%80%AEnow<")
            && page.contains("of Wiki,"),
        "{page}"
    );
    assert_eq!(provider.rows("grants").await, 0);
}

#[tokio::test]
async fn any_other_error_is_redirected_with_its_standard_error_code() {
    let provider = Provider::new().await;
    for (change, error) in [
        (json!({"response_type": null}), "invalid_request"),
        (json!({"response_type": "token"}), "unsupported_response_type"),
        (json!({"response_type": "code id_token"}), "unsupported_response_type"),
        (json!({"response_mode": "fragment"}), "invalid_request"),
        (json!({"request": "e30.e30."}), "request_not_supported"),
        (json!({"request_uri": "https://wiki.example/r"}), "request_uri_not_supported"),
        (json!({"registration": "{}"}), "registration_not_supported"),
        (json!({"prompt": "none login"}), "invalid_request"),
        (json!({"max_age": "-1"}), "invalid_request"),
        (json!({"nonce": "a\r\n"}), "invalid_request"),
        (json!({"nonce": "n".repeat(513)}), "invalid_request"),
        (json!({"id_token_hint": "e30.e30."}), "invalid_request"),
        (json!({"code_challenge": VERIFIER}), "invalid_request"),
        (with(PKCE(), json!({"code_challenge_method": "plain"})), "invalid_request"),
        (with(PKCE(), json!({"code_challenge": "short"})), "invalid_request"),
        (with(PKCE(), json!({"code_challenge": null})), "invalid_request"),
    ] {
        let back = provider.wiki.authorize(&provider.cookie, change.clone()).await;
        assert!(back.location.starts_with(CALLBACK), "{change}");
        let fields = ["error", "state", "iss"].map(|name| back.field(name));
        assert_eq!(fields, [error, "xyz", &provider.origin.to_string()], "{change}");
    }
    let long = provider.wiki.authorize(&provider.cookie, json!({"state": "s".repeat(4097)})).await;
    assert!(long.field("error_description").contains("state is longer"));
    let latin = format!("oidc/authorize?{}&nonce=%E9", provider.wiki.request(json!({})));
    let back = visit(&provider, &latin, &provider.cookie).await;
    assert_eq!(back.field("error_description"), "nonce is not UTF-8.");
    assert_eq!(provider.rows("grants").await, 0);
}

#[tokio::test]
async fn order_method_and_what_is_unknown_do_not_matter() {
    let provider = Provider::new().await;
    let request = provider.wiki.request(json!({
        "scope": "email photos openid offline_access", "display": "popup", "login_hint": "bob", "ui_locales": "se",
        "acr_values": "1 2", "claims": "{\"userinfo\":{}}", "prompt": "consent", "max_age": "", "extra": "1",
    }));
    let backwards = Vec::from_iter(request.rsplit('&').chain(["extra=2"])).join("&");
    // A form on another site is sent without the cookie.
    let posted =
        raw_form(&provider, "authorize", request.clone()).header("sec-fetch-site", "cross-site");
    for route in [format!("oidc/authorize?{backwards}"), Visit::to(posted).await.location] {
        let code = visit(&provider, &route, &provider.cookie).await.field("code");
        assert_eq!(provider.wiki.redeem(&code, json!({})).await["scope"], "openid email");
    }
}

#[tokio::test]
async fn only_a_public_client_must_use_pkce_and_a_challenge_is_always_checked() {
    let provider = Provider::new().await;
    let app = provider.client("App", |client| client.public = true).await;
    let cookie = &provider.cookie;
    assert_eq!(app.authorize(cookie, json!({})).await.field("error"), "invalid_request");
    for client in [&app, &provider.wiki] {
        let code = client.code(cookie, PKCE()).await;
        for wrong in [json!(null), json!(VERIFIER.to_lowercase()), PKCE()["code_challenge"].take()]
        {
            client.redeem(&code, json!({"code_verifier": wrong})).await.is("400 invalid_grant");
        }
        client.redeem(&code, json!({"code_verifier": VERIFIER})).await.is("200");
    }
    let guessable = json!({"code_challenge": crosslogin_protocol::TokenHash::of("1")});
    let code = app.code(cookie, with(PKCE(), guessable)).await;
    app.redeem(&code, json!({"code_verifier": "1"})).await.is("400 invalid_grant");

    let stripped = provider.wiki.code(cookie, json!({})).await;
    provider
        .wiki
        .redeem(&stripped, json!({"code_verifier": VERIFIER}))
        .await
        .is("400 invalid_grant");
    let tokens = provider.wiki.redeem(&stripped, json!({})).await;
    assert_eq!(provider.wiki.claims(&tokens).await.get("nonce"), None);
}

#[tokio::test]
async fn a_private_scheme_is_compared_as_text_and_a_loopback_port_not_at_all() {
    let provider = Provider::new().await;
    let addresses = ["app.immich:///oauth-callback", "http://127.0.0.1:8000/?from=cli"];
    let app = provider
        .client("App", |client| client.redirect_uris = addresses.map(Into::into).into())
        .await;
    for (address, joint) in [(addresses[0], '?'), ("http://127.0.0.1:51004/?from=cli", '&')] {
        let back = app.authorize(&provider.cookie, json!({"redirect_uri": address})).await;
        assert!(back.location.starts_with(&format!("{address}{joint}code=")), "{}", back.location);
        let redeem = |address| app.redeem(&back.field("code"), json!({"redirect_uri": address}));
        redeem(addresses[1]).await.is("400 invalid_grant");
        redeem(address).await.is("200");
    }
    let other = app
        .authorize(&provider.cookie, json!({"redirect_uri": "app.immich:/oauth-callback"}))
        .await;
    assert_eq!(other.stop(), "400 unregistered");
}

#[tokio::test]
async fn prompt_login_and_an_exceeded_max_age_take_a_new_login() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let mut cookie = provider.cookie.clone();
    for more in [json!({"prompt": "login"}), json!({"max_age": "0"}), json!({"max_age": "100"})] {
        let began = provider.seconds();
        let other = provider.sign_in(&provider.key).await;
        provider.clock.advance(100);
        let young = wiki.log_in(&cookie, json!({"max_age": "10000"})).await;
        assert!(wiki.claims(&young).await["auth_time"].as_i64().unwrap() <= began);

        let resume = wiki.authorize(&cookie, more).await.after_login();
        // Skipping the sign-in page does not help, with this session or with an older session.
        visit(&provider, &resume, &cookie).await.after_login();
        visit(&provider, &resume, "").await.after_login();
        let unprompted = wiki.authorize("", json!({"prompt": "login"})).await.after_login();
        visit(&provider, &unprompted, &other).await.after_login();

        cookie = provider.cross_device(&provider.key, false).await;
        provider.clock.advance(200);
        let tokens =
            wiki.redeem(&visit(&provider, &resume, &cookie).await.field("code"), json!({})).await;
        assert_eq!(wiki.claims(&tokens).await["auth_time"], began + 100);
        provider.clock.advance(400);
        visit(&provider, &resume, &cookie).await.after_login();
    }
}

#[tokio::test]
async fn prompt_none_succeeds_in_silence_or_says_login_required_and_respects_the_hint() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let bob = provider.sign_in(&provider.key("Bob").await).await;
    let hint = json!({"id_token_hint": provider.tokens().await["id_token"]});
    provider.clock.advance(1000);
    let silently = |more| with(json!({"prompt": "none"}), more);
    wiki.log_in(&provider.cookie, silently(hint.clone())).await;
    for (cookie, more) in
        [("", json!({})), (&bob, hint.clone()), (&provider.cookie, json!({"max_age": "999"}))]
    {
        assert_eq!(wiki.authorize(cookie, silently(more)).await.field("error"), "login_required");
    }

    let resume = wiki.authorize(&bob, hint.clone()).await.after_login();
    let carl = provider.sign_in(&provider.key("Carl").await).await;
    assert_eq!(visit(&provider, &resume, &carl).await.field("error"), "login_required");
    assert_eq!(provider.owner(&bob).await.unwrap(), "Bob");
    let other = provider.client("Other", |_| ()).await;
    assert_eq!(other.authorize(&provider.cookie, hint).await.field("error"), "invalid_request");
}

#[tokio::test]
async fn a_client_with_groups_admits_only_their_members() {
    let provider = Provider::new().await;
    let vault = provider
        .client("<Vault>", |client| client.groups = vec!["admins".into(), "ops".into()])
        .await;
    provider.regroup(&["Ops"], &[]).await;
    let refused = vault.authorize(&provider.cookie, json!({})).await;
    assert_eq!(refused.stop(), "403 not_admitted");
    assert!(refused.page.contains("no access to &lt;Vault>") && refused.page.contains("as Ann,"));
    let silent = vault.authorize(&provider.cookie, json!({"prompt": "none"})).await;
    assert_eq!(silent.field("error"), "access_denied");
    provider.regroup(&["ops"], &[]).await;
    vault.log_in(&provider.cookie, json!({})).await;
}

#[tokio::test]
async fn a_redirect_uri_that_is_withdrawn_during_the_login_gets_no_authorization_code() {
    let provider = Provider::new().await;
    let resume = provider.wiki.authorize("", json!({})).await.after_login();
    let admin = provider.admin().await;
    let moved = admin.change_client("Wiki", |client| {
        client.redirect_uris[0].push('2');
        Ok(())
    });
    moved.await.unwrap();
    assert_eq!(visit(&provider, &resume, &provider.cookie).await.stop(), "400 unregistered");
}

#[tokio::test]
async fn a_page_is_told_an_applications_name_only_in_the_operators_words() {
    let provider = Provider::new().await;
    for route in ["signin", "login"] {
        let asking =
            |name| json!({"session_id": provider.raw_login().session_id, "application": name});
        assert_eq!(
            provider.post(route, asking(json!(" w\u{200b}IKI"))).await["application"],
            "Wiki"
        );
        for name in [json!("Your bank"), json!("\0"), json!(7)] {
            let offer = provider.post(route, asking(name)).await.is("200 methods");
            assert_eq!(offer.body.get("application"), None);
        }
    }
}

#[tokio::test]
async fn a_session_that_asks_without_end_keeps_few_grants_and_loses_none_in_use() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let cookie = &provider.cookie;
    let tokens = provider.tokens().await;
    for _ in 1..300 {
        wiki.code(cookie, json!({})).await;
    }
    assert_eq!(wiki.authorize(cookie, json!({})).await.field("error"), "temporarily_unavailable");
    assert_eq!(provider.rows("grants").await, 33);
    wiki.userinfo(&tokens).await.is("200");
    provider.clock.advance(61);
    crate::harness::until("the purge", async || provider.rows("grants").await == 1).await;
    for _ in 0..40 {
        provider.tokens().await;
    }
    assert_eq!(provider.rows("grants").await, 32);
    wiki.has_lost(&tokens).await;
}
