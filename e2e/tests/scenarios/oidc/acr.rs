//! How applications learn how a session was let in, and limit which sessions they accept.

use crosslogin_server::{Acr, DeviceGrant};
use reqwest::Method;
use serde_json::{Value, json};

use super::{
    device::{approve, ask, poll},
    harness::{Provider, visit},
};
use crate::{
    access::with,
    accounts::{act, add_passkey},
    harness::{Key, NewTab, Reply},
};

/// Returns the session's `acr`, after checking that the ID token and forward auth agree.
async fn acr_of(provider: &Provider, cookie: &str) -> String {
    let claims = provider.wiki.claims(&provider.wiki.log_in(cookie, json!({})).await).await;
    let passed = provider.with_session(Method::GET, "auth/forward", cookie).await;
    assert_eq!(claims["acr"].as_str(), passed.header("remote-acr"));
    let is_multi_channel = claims["amr"].as_array().unwrap().contains(&json!("mca"));
    assert_eq!(is_multi_channel, claims["acr"] != "same_device");
    claims["acr"].as_str().unwrap().into()
}

/// Runs a cross-device login with "This is my computer". The app adds `app` to its authentication,
/// and the browser `browser` to its claim. With `guard`, the browser opens any verification URL.
async fn log_in(provider: &Provider, key: &Key, app: Value, browser: Value, guard: bool) -> Reply {
    let mut login = provider.raw_login();
    let assertion = with(login.assertion(key).await, app);
    login.approve_token = provider.post("login", assertion).await.text("approve_token");
    let claim = login.claim_with(browser).await.is("200 claimed");
    login.note_claim(&claim);
    if guard && let Some(address) = login.verdict().await["address"].as_str() {
        NewTab::new(provider, address, &claim.cookies()).open().await.is("200 confirmed");
    }
    login.approve_as_mine(&login.digits).await.is("200 approved");
    login.finalize().await.is("200 finalized")
}

#[tokio::test]
async fn each_way_in_has_its_acr_and_discovery_lists_them() {
    let provider = Provider::new().await;
    let key = &provider.key;
    let none = || json!({});
    let having = |reply: &Reply| json!({"headers": {"cookie": reply.cookies()}});
    let same_device = provider.signed_in(key, "").await;
    let same_network = log_in(&provider, key, none(), none(), true).await;
    let sessions = [
        log_in(&provider, key, json!({"app_proof": "A".repeat(43)}), none(), true).await,
        log_in(&provider, key, none(), having(&same_device), true).await,
        log_in(&provider, key, none(), having(&same_network), true).await,
        log_in(&provider, key, none(), json!({"ignore_near": true}), true).await,
        same_network,
        log_in(&provider, key, none(), json!({"ignore_near": true}), false).await,
    ];
    let mut values = vec![acr_of(&provider, same_device.cookie()).await];
    for session in &sessions {
        values.push(acr_of(&provider, session.cookie()).await);
    }
    let expected = "same_device paired enrolled remembered verification_url same_network unchecked";
    assert_eq!(values.join(" "), expected);
    let discovery = provider.get("/.well-known/openid-configuration").await;
    assert_eq!(discovery["acr_values_supported"], json!(values));
}

#[tokio::test]
async fn a_provisional_passkey_carries_the_acr_of_the_login_that_added_it() {
    let provider = Provider::new().await;
    let [mut first, mut derived] = [(); 2].map(|()| Key::new(&provider.origin));
    let relayed = provider.cross_device(&provider.key, true).await;
    add_passkey(&provider, &relayed, &mut first).await.is("200 registered");
    add_passkey(&provider, &provider.sign_in(&first).await, &mut derived)
        .await
        .is("200 registered");
    let as_paired = json!({"app_proof": "A".repeat(43)});
    for cookie in [
        provider.sign_in(&first).await,
        provider.sign_in(&derived).await,
        log_in(&provider, &first, as_paired, json!({}), true).await.cookie().into(),
    ] {
        assert_eq!(acr_of(&provider, &cookie).await, "same_network");
    }
    let confirm = json!({"action": "confirm_credential", "id": first.stored_id()});
    act(&provider, &provider.sign_in(&provider.key).await, confirm).await.is("200 account");
    assert_eq!(acr_of(&provider, &provider.sign_in(&first).await).await, "same_device");
}

#[tokio::test]
async fn a_session_that_the_request_or_the_operator_does_not_accept_is_asked_to_log_in_another_way()
{
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let vault = provider
        .client("Vault", |client| client.acr_values = vec![Acr::Enrolled, Acr::SameDevice])
        .await;
    let weak = &provider.cookie;
    for (client, asked, listed) in [
        (wiki, "same_device urn:other", "same_device"),
        (wiki, "same_device,enrolled", "same_device enrolled"),
        (&vault, "", "same_device enrolled"),
        (&vault, "same_network same_device", "same_device"),
    ] {
        let sent = client.authorize(weak, json!({"acr_values": asked})).await;
        assert_eq!((sent.field("acr"), sent.field("unmet")), (listed.into(), "1".into()));
        let weak_again = provider.cross_device(&provider.key, false).await;
        assert_eq!(visit(&provider, &sent.after_login(), &weak_again).await.field("unmet"), "1");
        let strong = provider.sign_in(&provider.key).await;
        let code = visit(&provider, &sent.after_login(), &strong).await.field("code");
        client.redeem(&code, json!({})).await.is("200");
    }
    assert_eq!(
        vault.authorize(weak, json!({"prompt": "none"})).await.field("error"),
        "login_required"
    );
    let impossible = vault.authorize(weak, json!({"acr_values": "paired"})).await;
    assert_eq!(impossible.field("error"), "unmet_authentication_requirements");

    // A value of another provider's asks for nothing, as in earlier releases.
    let tokens = wiki.log_in(weak, json!({"acr_values": "urn:other"})).await;
    let tighten = |client: &mut crosslogin_server::ClientSettings| {
        client.acr_values = vec![Acr::SameDevice];
        Ok(())
    };
    provider.admin().await.change_client("Wiki", tighten).await.unwrap();
    wiki.has_lost(&tokens).await;
}

#[tokio::test]
async fn a_device_has_its_own_acr_and_is_no_way_round_known_browsers_only() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Anywhere).await;
    let strict = provider
        .client("Strict", |client| {
            (client.public, client.device) = (true, DeviceGrant::Anywhere);
            client.acr_values = vec![Acr::SameDevice, Acr::SameNetwork];
        })
        .await;
    let own = provider.sign_in(&provider.key).await;
    let far = provider.from([127, 0, 0, 2], false);
    for (phone, acr) in [(&**provider, "same_network"), (&far, "unchecked")] {
        let device = ask(&tv).await;
        approve(phone, &own, &device).await.is("200 approved");
        assert_eq!(tv.claims(&poll(&tv, &device).await).await["acr"], acr);
    }
    let refused = approve(&far, &own, &ask(&strict).await).await;
    assert_eq!(
        (&refused["reason"], &refused["application"]),
        (&json!("device_not_accepted"), &json!("Strict"))
    );

    let approved_before = ask(&tv).await;
    approve(&provider, &own, &approved_before).await.is("200 approved");
    act(&provider, &own, json!({"action": "known_browsers_only", "only": true}))
        .await
        .is("200 account");
    poll(&tv, &approved_before).await.is("400 invalid_grant");
    assert_eq!(approve(&provider, &own, &ask(&tv).await).await["reason"], "device_not_enrolled");
}

#[tokio::test]
async fn a_device_in_a_trusted_network_is_approved_by_another_device_there() {
    let provider = Provider::with(|server| server.trusted_network("127.0.5.0/24")).await;
    let mut tv = provider.tv(DeviceGrant::Near).await;
    tv.back = tv.back.from([127, 0, 5, 10], false);
    for (phone, outcome) in
        [(20, "200 approved"), (10, "403 login_required"), (1, "403 login_required")]
    {
        let phone = provider.from([127, 0, 5, phone], false);
        approve(&phone, &provider.cookie, &ask(&tv).await).await.is(outcome);
    }
}
