//! The device authorization grant (RFC 8628).

use crosslogin_server::DeviceGrant;
use serde_json::json;

use super::harness::{Client, Provider, form, node};
use crate::{
    access::{END_OTHERS, events},
    accounts::act,
    harness::{Reply, Service, race, until},
};

pub(super) async fn ask(client: &Client) -> Reply {
    client.call("device", json!({})).await.is("200")
}

pub(super) fn poll(client: &Client, device: &Reply) -> impl Future<Output = Reply> + use<> {
    let grant_type = "urn:ietf:params:oauth:grant-type:device_code";
    client.call("token", json!({"grant_type": grant_type, "device_code": device["device_code"]}))
}

pub(super) fn approve(
    phone: &Service,
    cookie: &str,
    device: &Reply,
) -> impl Future<Output = Reply> + use<> {
    answer(phone, cookie, "approve", &device.text("user_code"))
}

fn answer(
    phone: &Service,
    cookie: &str,
    action: &str,
    code: &str,
) -> impl Future<Output = Reply> + use<> {
    phone.post_as(cookie, "device", json!({"action": action, "user_code": code}))
}

#[tokio::test]
async fn a_device_with_any_scope_or_none_polls_at_any_pace_until_it_is_approved() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = provider.sign_in(&provider.key).await;
    for (scope, granted) in
        [(json!(null), "openid profile email groups"), (json!("openid "), "openid")]
    {
        let device = tv.call("device", json!({"scope": scope})).await.is("200");
        let code = device.text("user_code");
        let page = format!("{}/crosslogin/device", provider.origin);
        assert_eq!(device["verification_uri"], page);
        assert_eq!(device["verification_uri_complete"], format!("{page}?user_code={code}"));
        assert_eq!((&device["expires_in"], &device["interval"]), (&json!(600), &json!(5)));

        let typed = code.to_lowercase().replace('-', " ");
        answer(&provider, "", "show", &typed).await.is("401 no_session");
        let shown = answer(&provider, &cookie, "show", &typed).await.body;
        assert_eq!(
            shown,
            json!({"status": "device", "application": "TV", "user_code": code, "same_network": true, "lasting": true})
        );
        for seconds in [0, 0, 4, 5] {
            provider.clock.advance(seconds);
            poll(&tv, &device).await.is("400 authorization_pending");
        }
        // Once the user code is spent, it is stored as the device's name.
        assert!(!provider.stores(&code).await);
        approve(&provider, &cookie, &device).await.is("200 approved");
        let tokens = poll(&tv, &device).await.is("200");
        assert_eq!(tokens["scope"], granted);
        assert_eq!(tv.claims(&tokens).await["amr"], json!(["pop", "user", "mfa", "mca"]));
        let tokens = tv.refresh(&tokens).await.is("200");
        assert!(!provider.stores(device.text("device_code").split_once('.').unwrap().1).await);
        poll(&tv, &device).await.is("400 invalid_grant");
        tv.has_lost(&tokens).await;
    }
}

#[tokio::test]
async fn a_device_hears_of_a_refusal_and_of_the_deadline() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = &provider.cookie;
    let denied = ask(&tv).await;
    let late = ask(&tv).await;
    let just_in_time = ask(&tv).await;
    answer(&provider, cookie, "deny", &denied.text("user_code")).await.is("200 denied");
    approve(&provider, cookie, &denied).await.is("410 code_expired");
    poll(&tv, &denied).await.is("400 access_denied");

    provider.clock.advance(599);
    approve(&provider, cookie, &just_in_time).await.is("200 approved");
    provider.clock.advance(1);
    approve(&provider, cookie, &late).await.is("410 code_expired");
    poll(&tv, &late).await.is("400 expired_token");
    poll(&tv, &just_in_time).await.is("200");
    provider.clock.advance(300);
    until("the purge", async || provider.rows("device_requests").await == 0).await;
}

#[tokio::test]
async fn a_device_code_is_for_its_own_client_and_only_while_that_client_may_use_the_device_grant() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = &provider.cookie;
    let radio = provider.client("Radio", |client| client.device = DeviceGrant::Near).await;
    provider.wiki.call("device", json!({})).await.is("400 unauthorized_client");
    radio.call("device", json!({"client_secret": null})).await.is("401 invalid_client");

    let mut device = ask(&tv).await;
    let waiting = ask(&tv).await;
    poll(&radio, &device).await.is("400 invalid_grant");
    approve(&provider, cookie, &device).await.is("200 approved");
    poll(&radio, &device).await.is("400 invalid_grant");
    tv.redeem(&device.text("device_code"), json!({})).await.is("400 invalid_grant");
    device.body["device_code"] = radio.code(cookie, json!({})).await.into();
    poll(&radio, &device).await.is("400 invalid_grant");
    device.body["device_code"] = format!("{}x", waiting.text("device_code")).into();
    poll(&tv, &device).await.is("400 invalid_grant");

    crate::clients::clients(&provider, "change TV --device=off").await;
    approve(&provider, cookie, &waiting).await.is("410 code_expired");
    poll(&tv, &waiting).await.is("400 unauthorized_client");
}

#[tokio::test]
async fn a_device_on_another_network_is_refused_unless_its_client_is_allowed_more() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = &provider.cookie;
    let far = Client { back: tv.back.from([127, 0, 0, 2], false), ..tv.clone() };
    // Behind a proxy that is not trusted, both IP addresses are unknown.
    let hidden = Client { back: tv.back.from([192, 0, 2, 1], true), ..tv.clone() };
    let cases = [
        (ask(&far).await, tv.front.clone(), "device_far"),
        (ask(&hidden).await, tv.front.from([192, 0, 2, 1], true), "device_unplaced"),
    ];
    for (device, phone, reason) in &cases {
        assert_eq!(
            approve(phone, cookie, device).await.is("403 login_required")["reason"],
            *reason
        );
        poll(&tv, device).await.is("400 authorization_pending");
    }
    assert!(events(&provider, cookie).await.contains(&"device_stopped".into()));

    crate::clients::clients(&provider, "change TV --device=anywhere").await;
    for (device, phone, _) in &cases {
        assert_eq!(
            answer(phone, cookie, "show", &device.text("user_code")).await["same_network"],
            false
        );
        approve(phone, cookie, device).await.is("200 approved");
        poll(&tv, device).await.is("200");
    }
}

#[tokio::test]
async fn a_page_cannot_ask_for_a_device_from_its_visitors_network_or_approve_one() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let request = form(&provider, "device", &json!({"client_id": tv.id}));
    Reply::to(request.header("origin", "https://evil.example")).await.is("403 invalid_request");
    let code = ask(&tv).await.text("user_code");
    let forged = json!({"action": "approve", "user_code": code, "headers": {"origin": "https://evil.example"}});
    provider.post_as(&provider.cookie, "device", forged).await.is("403 cross_site");
}

#[tokio::test]
async fn pairing_groups_and_a_network_that_is_not_trusted_each_stop_a_device() {
    for (cause, reason) in [
        ("account's pairing", "device_unpaired"),
        ("service's pairing", "device_unpaired"),
        ("account's network", "device_near_ignored"),
        ("service's network", "device_near_ignored"),
        ("group", "not_admitted"),
    ] {
        let provider = Provider::new().await;
        let strict = node(&provider, |server| {
            server
                .require_pairing(cause == "service's pairing")
                .count_near(cause != "service's network")
        });
        let strict = strict.await;
        let step_up = provider.sign_in(&provider.key).await;
        let reach =
            if reason == "device_near_ignored" { DeviceGrant::Near } else { DeviceGrant::Anywhere };
        let tv = provider.tv(reach).await;
        if cause == "group" {
            crate::clients::clients(&provider, "change TV --add-group staff").await;
        }
        let required =
            json!({"action": "require_pairing", "required": cause == "account's pairing"});
        act(&provider, &step_up, required).await;
        act(
            &provider,
            &step_up,
            json!({"action": "count_near", "counted": cause != "account's network"}),
        )
        .await;

        let device = ask(&tv).await;
        let refused = approve(&strict, &step_up, &device).await;
        assert_eq!((refused.status, &refused["reason"]), (403, &json!(reason)), "{cause}");
        poll(&tv, &device).await.is("400 authorization_pending");
        answer(&strict, &step_up, "deny", &device.text("user_code")).await.is("200 denied");
    }
}

#[tokio::test]
async fn an_approval_that_is_not_yet_collected_ends_as_a_login_under_way_does() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let step_up = provider.sign_in(&provider.key).await;
    for action in [END_OTHERS(), json!({"action": "require_pairing", "required": true})] {
        let device = ask(&tv).await;
        approve(&provider, &step_up, &device).await.is("200 approved");
        act(&provider, &step_up, action).await.is("200 account");
        poll(&tv, &device).await.is("400 invalid_grant");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn of_people_who_race_to_approve_a_device_it_gets_the_one_who_was_told_so() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let mut people = Vec::new();
    for (name, node) in [("Bob", &tv.front), ("Cy", &tv.back), ("Di", &tv.front), ("Ed", &tv.back)]
    {
        people.push((name, node, provider.sign_in(&provider.key(name).await).await));
    }
    for _ in 0..5 {
        let device = ask(&tv).await;
        let replies =
            race(people.iter().map(|(_, node, cookie)| approve(node, cookie, &device))).await;
        let told =
            people.iter().zip(replies).filter(|(_, reply)| reply.summary() != "410 code_expired");
        let name = tv.claims(&poll(&tv, &device).await).await["name"].take();
        assert_eq!(Vec::from_iter(told.map(|(person, _)| person.0)), [name]);
    }
}

#[tokio::test]
async fn anonymous_callers_can_store_only_so_many_devices_and_guess_only_so_many_user_codes() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let radio = provider.client("Radio", |client| client.device = DeviceGrant::Near).await;
    let device = ask(&tv).await;
    for _ in 1..100 {
        ask(&tv).await;
    }
    tv.call("device", json!({})).await.is("429 temporarily_unavailable");
    for _ in 0..100 {
        answer(&provider, &provider.cookie, "show", "\0").await.is("410 code_expired");
    }
    approve(&provider, &provider.cookie, &device).await.is("429 slow_down");

    // This has the same effect as requests from a hundred source networks.
    provider
        .execute(
            "INSERT INTO device_requests (id, user_code_hash, client_id, record, expires_at)
             SELECT a.id || b.id, a.id || b.id, a.client_id, a.record, a.expires_at
             FROM device_requests a, device_requests b WHERE a.id <> b.id",
        )
        .await;
    let elsewhere = |client: &Client| Client {
        back: client.back.from([127, 0, 0, 2], false),
        ..client.clone()
    };
    elsewhere(&tv)
        .call("device", json!({}))
        .await
        .is("503 temporarily_unavailable")
        .says("Too many");
    assert_eq!(provider.rows("device_requests").await, 10_000);
    ask(&elsewhere(&radio)).await;
    provider.clock.advance(600);
    ask(&elsewhere(&tv)).await;
}
