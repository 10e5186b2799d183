//! What real clients need beyond the basic flow: chosen credentials, pop-ups, forms and native apps.

use base64::{Engine, prelude::BASE64_STANDARD};
use reqwest::Method;
use serde_json::json;

use super::harness::{CALLBACK, Client, PKCE, Provider, Visit, form, raw_form, visit};
use crate::{
    access::with,
    clients::{clients, run},
    harness::Reply,
};

const SECRET: &str = "a+secret/of%41mine:=";

/// Returns the URL of the page's link that has this text.
fn link(page: &Visit, text: &str) -> String {
    let before = page.page.split(&format!("\">{text}</a>")).next().unwrap();
    before.rsplit("href=\"").next().unwrap().replace("&amp;", "&")
}

#[tokio::test]
async fn a_chosen_id_and_secret_work_however_basic_encodes_them_and_revive_no_old_token() {
    let provider = Provider::new().await;
    let add = format!("add Desk --client-id desk-app --redirect-uri {CALLBACK}");
    let added = clients(&provider, &format!("{add} --client-secret {SECRET}")).await;
    assert_eq!((&added["client_id"], added.get("client_secret")), (&json!("desk-app"), None));
    assert!(!provider.stores(SECRET).await);
    let desk =
        Client { id: "desk-app".into(), secret: Some(SECRET.into()), ..provider.wiki.clone() };
    let tokens = desk.log_in(&provider.cookie, json!({})).await;
    for (secret, expected) in [
        (SECRET, "400 invalid_grant"),
        ("a%2Bsecret%2Fof%2541mine%3A%3D", "400 invalid_grant"),
        (&format!("{SECRET}\n"), "400 invalid_grant"),
        ("a+secret/ofAmine:=", "401 invalid_client"),
        ("", "401 invalid_client"),
    ] {
        let request =
            form(&provider, "token", &json!({"grant_type": "refresh_token", "refresh_token": "x"}));
        let basic = format!("Basic {}", BASE64_STANDARD.encode(format!("desk-app:{secret}")));
        Reply::to(request.header("authorization", basic)).await.is(expected);
    }

    for (line, cause) in [
        ("add Other --device --client-id desk-app", "has the client id desk-app already"),
        ("add Other --device --client-id wiki", "cannot be another's client id"),
        ("add desk-app --device", "cannot be another's client id"),
        ("add Other --device --client-id a%b", "percent"),
        ("add Other --device --client-secret hunter2", "16 to 255"),
        (&format!("add Other --device --public --client-secret {SECRET}"), "has no secret"),
    ] {
        let said = run(&provider, &format!("clients {line}"), 1).await;
        assert!(said.contains(cause) && !said.contains("hunter2"), "{line}: {said}");
    }

    std::fs::write(provider.folder.path().join("secret"), format!("\u{feff}{SECRET}\r\n")).unwrap();
    run(&provider, "clients remove Desk", 0).await;
    clients(&provider, &format!("{add} --client-secret-file secret")).await;
    desk.has_lost(&tokens).await;
    desk.log_in(&provider.cookie, json!({})).await;
}

#[tokio::test]
async fn an_http_redirect_uri_gets_a_warning_unless_it_is_on_loopback() {
    let provider = Provider::new().await;
    for (line, warns) in [
        ("add Grafana --redirect-uri http://grafana.example/cb", true),
        (
            "add Tool --redirect-uri http://127.0.0.1/cb http://[::1]/cb http://a.localhost/cb",
            false,
        ),
        ("change Tool --add-redirect-uri http://localhost.example/cb", true),
    ] {
        let said = run(&provider, &format!("clients {line}"), 0).await;
        assert_eq!(said.contains("warning: The redirect URI http://"), warns, "{said}");
    }
}

#[tokio::test]
async fn only_the_login_pages_of_a_popup_client_keep_their_opener() {
    let provider = Provider::new().await;
    let vault = provider.client("Vault", |client| client.popup = true).await;
    let policy = async |route: &str| {
        let reply = provider.request(Method::GET, route).send().await.unwrap();
        reply.headers()["cross-origin-opener-policy"].to_str().unwrap().to_owned()
    };
    for (client, expected) in [(&vault, "unsafe-none"), (&provider.wiki, "same-origin")] {
        let sign_in = client.authorize("", json!({})).await.location;
        assert_eq!(policy(&sign_in).await, expected);
        assert_eq!(policy(&sign_in.replace("/signin?", "/offer?")).await, expected);
        for other in ["/account?", "/logout?", "/dialog?", "/login?"] {
            assert_eq!(policy(&sign_in.replace("/signin?", other)).await, "same-origin");
        }
        assert_eq!(policy(&sign_in.replace("ticket%3D", "ticket%3DA")).await, "same-origin");
    }
}

#[tokio::test]
async fn form_post_carries_errors_too_and_is_only_for_the_web() {
    let provider = Provider::new().await;
    let request = json!({"response_mode": "form_post", "prompt": "none"});
    let page = provider.wiki.authorize("", request.clone()).await;
    assert_eq!((page.status, &*page.location), (200, ""));
    for part in [
        &format!("action=\"{CALLBACK}\""),
        r#""error" value="login_required""#,
        r#""state" value="xyz""#,
    ] {
        assert!(page.page.contains(part), "{}", page.page);
    }
    let app =
        provider.client("App", |client| client.redirect_uris = vec!["app.x:/cb".into()]).await;
    let back =
        app.authorize(&provider.cookie, with(request, json!({"redirect_uri": "app.x:/cb"}))).await;
    assert_eq!(back.field("error"), "invalid_request");
}

#[tokio::test]
async fn no_link_gets_a_public_client_on_the_device_a_code_unasked() {
    let provider = Provider::new().await;
    let uris = ["http://127.0.0.1/cb", "app.immich:///cb", CALLBACK, "http://localhost/cb"];
    let app = provider.client("App", |client| {
        client.public = true;
        client.redirect_uris = uris.map(String::from).into();
    });
    let app = app.await;
    let to = |uri| with(PKCE(), json!({"redirect_uri": uri}));
    app.code(&provider.cookie, to(CALLBACK)).await;
    let at_issuer = format!("{}/cb", provider.origin);
    app.code(&provider.cookie, with(PKCE(), json!({"redirect_uri": at_issuer}))).await;
    for uri in [uris[0], uris[1], "http://localhost:1/cb"] {
        let asked = app.authorize(&provider.cookie, to(uri)).await;
        assert_eq!(asked.stop(), "200 continue");
        let silent =
            app.authorize(&provider.cookie, with(to(uri), json!({"prompt": "none"}))).await;
        assert_eq!(silent.field("error"), "consent_required");

        // The link maker has a session of their own, and passes on their page's link.
        let other = provider.sign_in(&provider.key).await;
        assert_eq!(
            visit(&provider, &link(&asked, "Continue"), &other).await.stop(),
            "200 continue"
        );
        let agreed = visit(&provider, &link(&asked, "Continue"), &provider.cookie).await;
        assert!(agreed.location.starts_with(&format!("{uri}?code=")), "{}", agreed.location);

        // The link maker passes on a ticket from the sign-in page, just after an unrelated login.
        let prompted = app.authorize("", to(uri)).await;
        let fresh = provider.sign_in(&provider.key).await;
        assert_eq!(visit(&provider, &prompted.after_login(), &fresh).await.stop(), "200 continue");
        let own =
            format!("{fresh}; {}", prompted.cookie.as_ref().unwrap().split(';').next().unwrap());
        visit(&provider, &prompted.after_login(), &own).await.field("code");
    }
}

#[tokio::test]
async fn only_the_clients_own_pages_can_start_the_device_grant() {
    let provider = Provider::new().await;
    let kiosk = provider.client("Kiosk", |client| {
        (client.public, client.device) = (true, crosslogin_server::DeviceGrant::Near);
        client.redirect_uris.push("app.x:/cb".into());
    });
    let kiosk = kiosk.await;
    for (origin, status) in [
        ("https://wiki.example", 200),
        ("https://wiki.example:8443", 403),
        ("http://wiki.example", 403),
        ("https://evil.example", 403),
        ("null", 403),
    ] {
        let request = form(&provider, "device", &json!({"client_id": kiosk.id}));
        let reply =
            Reply::to(request.header("origin", origin).header("sec-fetch-site", "cross-site"));
        assert_eq!(reply.await.status, status, "{origin}");
    }
}

#[tokio::test]
async fn a_malformed_userinfo_request_gets_a_challenge() {
    let provider = Provider::new().await;
    for request in [
        raw_form(&provider, "userinfo", "access_token=a&access_token=b".into()),
        raw_form(&provider, "userinfo", "access_token=a".into()).bearer_auth("b"),
        provider.posting("oidc/userinfo", &json!({"access_token": "a"})),
    ] {
        let reply = Reply::to(request).await.is("400 invalid_request");
        assert_eq!(reply.header("www-authenticate"), Some(r#"Bearer error="invalid_request""#));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn userinfo_and_a_host_session_never_fail_while_the_browser_logs_in_again() {
    let provider = Provider::with(|server| server.rate_limit(None)).await;
    clients(&provider, &format!("add Host --origin {}", crate::hosts::WIKI)).await;
    let mut cookie = provider.sign_in(&provider.key).await;
    let tokens = provider.wiki.log_in(&cookie, json!({})).await;
    let host = crate::hosts::enter(&provider, crate::hosts::WIKI, &cookie).await;
    let logins = async {
        for _ in 0..40 {
            cookie = provider.signed_in(&provider.key, &cookie).await.cookie().to_owned();
        }
    };
    let calls = (0..6).map(async |caller| {
        loop {
            if caller % 2 == 0 {
                provider.wiki.userinfo(&tokens).await.is("200");
            } else {
                assert!(crate::hosts::user(&provider, crate::hosts::WIKI, &host).await.is_some());
            }
        }
    });
    tokio::select! {
        () = logins => {}
        _ = futures_util::future::join_all(calls) => unreachable!("the calls never end"),
    }
}
