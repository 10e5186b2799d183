//! OpenID Connect Back-Channel Logout.

use std::{
    collections::HashMap,
    future::pending,
    sync::{Arc, Mutex},
};

use axum::{
    Form, Router,
    http::{StatusCode, Uri},
    routing::any,
};
use crosslogin_server::ClientSettings;
use serde_json::{Value, json};
use tokio::net::TcpListener;

use super::{
    endings::{grants, happen},
    harness::{Client, Provider, node, part, verified},
};
use crate::{
    access::API_KEY,
    accounts::{act, add_passkey},
    borrowed::borrow_for,
    clients::{clients, run},
    harness::{Key, Premises, Reply, Service, World, until},
};

/// An application's back-channel logout endpoint.
#[derive(Clone)]
struct Endpoint {
    uri: String,
    /// The status to answer with. `None` is silence.
    answer: Arc<Mutex<Option<StatusCode>>>,
    /// The path and the logout token of each request.
    requests: Arc<Mutex<Vec<(String, String)>>>,
}

impl Endpoint {
    async fn answering(answer: Option<StatusCode>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let uri = format!("http://{}/logout", listener.local_addr().unwrap());
        let endpoint = Self { uri, answer: Arc::new(Mutex::new(answer)), requests: Arc::default() };
        let Self { answer, requests, .. } = endpoint.clone();
        let handler = async move |uri: Uri, Form(mut form): Form<HashMap<String, String>>| {
            let token = form.remove("logout_token").unwrap_or_default();
            requests.lock().unwrap().push((uri.path().into(), token));
            let answer = *answer.lock().unwrap();
            let Some(status) = answer else { return pending().await };
            (status, [("location", "/elsewhere")])
        };
        tokio::spawn(axum::serve(listener, Router::new().fallback(any(handler))).into_future());
        endpoint
    }

    async fn new() -> Self {
        Self::answering(Some(StatusCode::OK)).await
    }

    async fn client(
        &self,
        provider: &Provider,
        name: &str,
        set: fn(&mut ClientSettings),
    ) -> Client {
        let settings = |client: &mut ClientSettings| {
            client.backchannel_logout_uri = Some(self.uri.clone());
            set(client);
        };
        provider.client(name, settings).await
    }

    fn tokens(&self) -> Vec<String> {
        self.requests.lock().unwrap().iter().map(|(_, token)| token.clone()).collect()
    }

    /// Returns the `sid` of each logout token, once the server has nothing left to send.
    async fn sids(&self, provider: &Provider) -> Vec<Value> {
        until("an empty queue", async || provider.rows("backchannel_logouts").await == 0).await;
        self.tokens().iter().map(|token| part(token, 1)["sid"].take()).collect()
    }
}

fn sid(tokens: &Reply) -> Value {
    part(&tokens.text("id_token"), 1)["sid"].take()
}

async fn undelivered(provider: &Provider) -> Value {
    run(provider, "accounts promote Ann", 0).await;
    let cookie = provider.sign_in(&provider.key).await;
    let list = json!({"action": "list", "list": "logouts"});
    provider.post_as(&cookie, "admin/act", list).await.is("200 list")["items"].clone()
}

async fn until_failed(provider: &Provider, attempts: i64) {
    let query = "SELECT COUNT(*) FROM backchannel_logouts WHERE attempts = $1 AND failure IS NOT NULL AND due_at - $2 <> 20000";
    until("a failed attempt", async || {
        let now = crosslogin_protocol::Clock::now(&provider.clock).millis();
        let count = sqlx::query_scalar::<_, i64>(query).bind(attempts).bind(now);
        count.fetch_one(&provider.database).await.unwrap() == 1
    })
    .await;
}

#[tokio::test]
async fn a_logout_token_has_the_claims_of_the_specification_and_is_no_id_token() {
    let provider = Provider::new().await;
    let discovery = provider.get("/.well-known/openid-configuration").await;
    assert_eq!(discovery["backchannel_logout_session_supported"], true);
    let endpoint = Endpoint::new().await;
    let chat = endpoint.client(&provider, "Chat", |_| ()).await;
    let id_token = chat.claims(&chat.log_in(&provider.cookie, json!({"nonce": "n"})).await).await;
    chat.code(&provider.sign_in(&provider.key).await, json!({})).await;
    provider.server.admin().disable("Ann").await.unwrap();

    assert_eq!(
        endpoint.sids(&provider).await.len(),
        1,
        "a code that was never redeemed is no session"
    );
    let token = &endpoint.tokens()[0];
    assert_eq!(part(token, 0)["typ"], "logout+jwt");
    let claims = verified(&provider, token).await.unwrap();
    let now = provider.seconds();
    let expected = json!({
        "iss": id_token["iss"], "aud": chat.id, "sub": id_token["sub"], "sid": id_token["sid"],
        "iat": now, "exp": now + 120, "jti": claims["jti"].as_str().unwrap(),
        "events": {"http://schemas.openid.net/event/backchannel-logout": {}},
    });
    assert_eq!(claims, expected);
}

#[tokio::test]
async fn every_way_in_which_a_grant_or_session_ends_tells_the_application_once() {
    for (event, is_told) in [
        ("logout", true),
        ("end session", true),
        ("end another session", false),
        ("end others", true),
        ("remove credential", true),
        ("remove another credential", false),
        ("recover", false),
        ("service ends", true),
        ("disable", true),
        ("delete", true),
        ("remove client", true),
        ("end grant", true),
        ("remote logout", true),
        ("revoke", true),
        ("reuse", true),
        ("leave the group", true),
        ("another account logs in", true),
        ("go idle", true),
    ] {
        // The wait below moves the clock, and must not end the session by itself.
        let days = std::time::Duration::from_secs(2 * 24 * 3600);
        let mut provider = Provider::with(|server| {
            server.danger_api_key(API_KEY).borrowed_lifetimes(days, 2 * days)
        })
        .await;
        let endpoint = Endpoint::new().await;
        provider.regroup(&["staff"], &[]).await;
        clients(
            &provider,
            &format!("change Wiki --backchannel-logout-uri {} --add-group staff", endpoint.uri),
        )
        .await;
        let computer = borrow_for(&provider, &provider.key, "Wiki").await;
        provider.cookie = computer.cookie.clone();
        let mut other_key = Key::new(&provider.origin);
        add_passkey(&provider, &provider.sign_in(&provider.key).await, &mut other_key).await;
        let step_up = provider.sign_in(&other_key).await;
        let wiki = &provider.wiki;
        let code = wiki.code(&provider.cookie, json!({})).await;
        let tokens = wiki.redeem(&code, json!({})).await.is("200");

        match event {
            "end grant" => {
                let id = &grants(&provider, &step_up).await[0]["id"];
                act(&provider, &step_up, json!({"action": "end_grant", "id": id})).await;
            }
            "remote logout" => drop(computer.log_out(&provider).await),
            "revoke" => drop(wiki.call("revoke", json!({"token": tokens["refresh_token"]})).await),
            "reuse" => drop(wiki.redeem(&code, json!({})).await),
            "leave the group" => provider.regroup(&[], &["staff"]).await,
            "another account logs in" => {
                provider.signed_in(&provider.key("Bob").await, &provider.cookie).await;
            }
            "go idle" => provider.clock.advance(days.as_secs()),
            _ => happen(event, &provider, &step_up, &other_key).await,
        }
        // A command is another process, whose logouts a node on SQLite finds by looking.
        until(event, async || {
            provider.clock.advance(10);
            !is_told || !endpoint.tokens().is_empty()
        })
        .await;
        let mut sids = endpoint.sids(&provider).await;
        // The clock's jumps may end the lease of a logout that is in flight.
        sids.dedup();
        assert_eq!(sids, Vec::from_iter(is_told.then(|| sid(&tokens))), "{event}");
        provider.close().await;
    }
}

#[tokio::test]
async fn the_sid_is_the_one_that_the_client_saw_also_after_the_browser_has_logged_in_again() {
    let provider = Provider::new().await;
    let endpoint = Endpoint::new().await;
    let chat = endpoint.client(&provider, "Chat", |_| ()).await;
    let first = chat.log_in(&provider.cookie, json!({})).await;
    let again = provider.signed_in(&provider.key, &provider.cookie).await;
    assert_eq!(sid(&chat.refresh(&first).await), sid(&first));
    assert!(endpoint.sids(&provider).await.is_empty());
    provider.post_as(again.cookie(), "logout", json!({})).await;
    assert_eq!(endpoint.sids(&provider).await, [sid(&first)]);
}

#[tokio::test]
async fn a_logout_ends_the_applications_session_but_neither_its_offline_access_nor_a_tv() {
    let provider = Provider::new().await;
    let endpoint = Endpoint::new().await;
    let allow = |client: &mut ClientSettings| {
        client.offline_access = true;
        client.device = crosslogin_server::DeviceGrant::Near;
    };
    let media = endpoint.client(&provider, "Media", allow).await;
    let cookie = provider.sign_in(&provider.key).await;
    let offline = media.log_in(&cookie, json!({"scope": "openid offline_access"})).await;
    let device = super::device::ask(&media).await;
    super::device::approve(&provider, &cookie, &device).await;
    let on_tv = super::device::poll(&media, &device).await;
    provider.post_as(&cookie, "logout", json!({})).await;
    assert_eq!(endpoint.sids(&provider).await, [sid(&offline)]);
    assert_ne!(sid(&on_tv), sid(&offline));
    media.refresh(&offline).await.is("200");
}

#[tokio::test]
async fn a_failed_logout_is_shown_to_administrators_and_retried_and_no_redirect_is_followed() {
    let provider = Provider::new().await;
    let endpoint = Endpoint::answering(Some(StatusCode::TEMPORARY_REDIRECT)).await;
    let tokens =
        endpoint.client(&provider, "Chat", |_| ()).await.log_in(&provider.cookie, json!({})).await;
    provider.post_as(&provider.cookie, "logout", json!({})).await.is("200 logged_out");
    until_failed(&provider, 1).await;
    let listed = &undelivered(&provider).await[0];
    assert_eq!((&listed["application"], &listed["account"]), (&json!("Chat"), &json!("Ann")));
    assert_eq!(listed["failure"], "HTTP 307, and a redirect is not followed");

    provider.clock.advance(3 * 24 * 3600);
    until("giving up", async || undelivered(&provider).await[0]["due_at"].is_null()).await;
    assert!(endpoint.requests.lock().unwrap().iter().all(|(path, _)| path == "/logout"));
    let ids = Vec::from_iter(endpoint.tokens().iter().map(|token| part(token, 1)["jti"].take()));
    assert!(ids.len() == 2 && ids[0] != ids[1], "{ids:?}");

    let corrected = Endpoint::new().await;
    clients(&provider, &format!("change Chat --backchannel-logout-uri {}", corrected.uri)).await;
    until("the corrected URI", async || {
        provider.clock.advance(1);
        !corrected.tokens().is_empty()
    })
    .await;
    assert_eq!(corrected.sids(&provider).await[0], sid(&tokens));
}

#[tokio::test]
async fn a_logout_that_a_stopped_server_has_queued_is_delivered_by_the_next() {
    let provider = Provider::new().await;
    let endpoint = Endpoint::answering(Some(StatusCode::BAD_GATEWAY)).await;
    let tokens =
        endpoint.client(&provider, "Chat", |_| ()).await.log_in(&provider.cookie, json!({})).await;
    provider.post_as(&provider.cookie, "logout", json!({})).await;
    until_failed(&provider, 1).await;
    provider.server.close().await.unwrap();
    *endpoint.answer.lock().unwrap() = Some(StatusCode::NO_CONTENT);
    provider.clock.advance(1);
    let _restarted = node(&provider, |server| server).await;
    assert_eq!(endpoint.sids(&provider).await, [sid(&tokens), sid(&tokens)]);
}

#[tokio::test]
async fn a_silent_application_delays_no_other_and_no_request() {
    let provider = Provider::with(|server| server.rate_limit(None)).await;
    let [silent, healthy] = [Endpoint::answering(None).await, Endpoint::new().await];
    let dead = silent.client(&provider, "Dead", |_| ()).await;
    let chat = healthy.client(&provider, "Chat", |_| ()).await;
    let mut cookies = Vec::new();
    for _ in 0..20 {
        let cookie = provider.sign_in(&provider.key).await;
        dead.log_in(&cookie, json!({})).await;
        cookies.push(cookie);
    }
    chat.log_in(&cookies[19], json!({})).await;
    for cookie in &cookies {
        provider.post_as(cookie, "logout", json!({})).await.is("200 logged_out");
    }
    until("the healthy application", async || healthy.tokens().len() == 1).await;
    let failed = "SELECT COUNT(*) FROM backchannel_logouts WHERE failure IS NOT NULL";
    let failed: i64 = sqlx::query_scalar(failed).fetch_one(&provider.database).await.unwrap();
    assert_eq!(failed, 0, "the first requests to the silent application are still open");
    // On PostgreSQL there are two nodes, and each has its own share.
    let open = if provider.database_url.starts_with("postgres") { 20 } else { 16 };
    until("the silent application's share", async || silent.tokens().len() == open).await;
}

#[tokio::test]
async fn a_uri_that_cannot_take_a_logout_is_refused_with_the_cause() {
    let provider = Provider::new().await;
    for (uri, cause) in [("app:/logout", "https://"), ("https://wiki.example/logout#x", "fragment")]
    {
        let said =
            run(&provider, &format!("clients change Wiki --backchannel-logout-uri {uri}"), 1).await;
        assert!(said.contains(cause), "{said}");
    }
}

#[tokio::test]
async fn an_application_with_offline_access_is_told_when_the_session_expires() {
    let provider = Provider::new().await;
    let endpoint = Endpoint::new().await;
    let sync = endpoint.client(&provider, "Sync", |client| client.offline_access = true).await;
    let cookie = provider.sign_in(&provider.key).await;
    let tokens = sync.log_in(&cookie, json!({"scope": "openid offline_access"})).await;
    provider.clock.advance(14 * 24 * 3600);
    until("the purge", async || {
        provider.clock.advance(1);
        !endpoint.tokens().is_empty()
    })
    .await;
    assert_eq!(endpoint.sids(&provider).await[0], sid(&tokens));
    sync.refresh(&tokens).await.is("200");
}

#[tokio::test]
async fn a_device_never_shares_its_sid_with_the_browser_that_approved_it() {
    let provider = Provider::new().await;
    let media = provider
        .client("Media", |client| client.device = crosslogin_server::DeviceGrant::Near)
        .await;
    let device = super::device::ask(&media).await;
    super::device::approve(&provider, &provider.cookie, &device).await.is("200 approved");
    let on_tv = super::device::poll(&media, &device).await;
    assert_ne!(sid(&on_tv), sid(&media.log_in(&provider.cookie, json!({})).await));
}

#[tokio::test]
async fn an_import_says_what_is_back_and_can_end_every_session_also_at_the_applications() {
    let provider = Provider::new().await;
    let endpoint = Endpoint::new().await;
    let chat = endpoint.client(&provider, "Chat", |_| ()).await;
    let tokens = chat.log_in(&provider.cookie, json!({})).await;
    run(&provider, "invite Bob", 0).await;
    run(&provider, "export backup", 0).await;

    for (flag, is_back) in [("", true), ("--end-sessions", false)] {
        let premises = Premises { clock: provider.clock.clone(), ..Premises::new().await };
        let import = format!("import backup {flag} --database {}", premises.database_url);
        assert!(run(&provider, &import, 0).await.contains("revoked since this export is back"));
        let restored =
            World::on(premises, |_| provider.origin.to_string(), |server| server.oidc(true)).await;
        let chat = Client { back: Service::clone(&restored), ..chat.clone() };
        assert_eq!(restored.owner(&provider.cookie).await.is_some(), is_back);
        assert_eq!(chat.userinfo(&tokens).await.status == 200, is_back);
        assert_eq!(restored.rows("codes").await == 1, is_back);
        // The command has dated the logout by the real clock.
        until("an empty queue", async || {
            restored.clock.advance(1);
            restored.rows("backchannel_logouts").await == 0
        })
        .await;
        assert_eq!(endpoint.tokens().len(), usize::from(!is_back));
        restored.sign_in(&provider.key).await;
    }
}
