//! Lasting grants: a TV, and `offline_access`.

use std::time::Duration;

use crosslogin_server::DeviceGrant;
use serde_json::json;

use super::{
    device::{approve, ask, poll},
    endings::{grants, happen},
    harness::{Client, Provider},
};
use crate::{
    access::API_KEY,
    accounts::{act, add_passkey},
    borrowed::Computer,
    harness::{Key, Reply, until},
};

const DAY: u64 = 24 * 3600;

async fn tv_tokens(provider: &Provider, tv: &Client, cookie: &str) -> Reply {
    let device = ask(tv).await;
    approve(provider, cookie, &device).await.is("200 approved");
    poll(tv, &device).await.is("200")
}

#[tokio::test]
async fn a_tv_outlives_the_phones_logout_and_ends_by_every_other_revocation() {
    for (event, ends) in [
        ("logout", false),
        ("end session", true),
        ("end another session", false),
        ("end others", true),
        ("remove credential", true),
        ("remove another credential", false),
        ("recover", false),
        ("service ends", true),
        ("disable", true),
        ("delete", true),
    ] {
        let mut provider = Provider::with(|server| server.danger_api_key(API_KEY)).await;
        provider.cookie = provider.sign_in(&provider.key).await;
        let mut other_key = Key::new(&provider.origin);
        add_passkey(&provider, &provider.cookie, &mut other_key).await;
        let step_up = provider.sign_in(&other_key).await;
        let tv = provider.tv(DeviceGrant::Near).await;
        let tokens = tv_tokens(&provider, &tv, &provider.cookie).await;
        happen(event, &provider, &step_up, &other_key).await;
        let statuses = [tv.userinfo(&tokens).await.status, tv.refresh(&tokens).await.status];
        assert_eq!(statuses.map(|status| status != 200), [ends; 2], "{event}");
        provider.close().await;
    }
}

#[tokio::test]
async fn neither_a_cross_device_session_nor_a_provisional_passkey_makes_a_lasting_grant() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let sync = provider.client("Sync", |client| client.offline_access = true).await;
    let relayed = provider.cross_device(&provider.key, true).await;
    let mut planted = Key::new(&provider.origin);
    add_passkey(&provider, &relayed, &mut planted).await.is("200 registered");
    for cookie in [relayed, provider.sign_in(&planted).await] {
        let on_tv = tv_tokens(&provider, &tv, &cookie).await;
        let offline = sync.log_in(&cookie, json!({"scope": "openid offline_access"})).await;
        assert_eq!(offline["scope"], "openid");
        provider.post_as(&cookie, "logout", json!({})).await;
        tv.has_lost(&on_tv).await;
        sync.has_lost(&offline).await;
    }
}

#[tokio::test]
async fn offline_access_outlives_a_logout_only_while_the_operator_allows_the_client_that() {
    let provider = Provider::new().await;
    let sync = provider.client("Sync", |client| client.offline_access = true).await;
    let cookie = provider.sign_in(&provider.key).await;
    let scope = || json!({"scope": "openid offline_access"});
    let allowed = sync.log_in(&cookie, scope()).await;
    let not_asked = sync.log_in(&cookie, json!({})).await;
    let not_allowed = provider.wiki.log_in(&cookie, scope()).await;
    assert_eq!((&allowed["scope"], &not_allowed["scope"]), (&scope()["scope"], &json!("openid")));

    provider.post_as(&cookie, "logout", json!({})).await;
    sync.has_lost(&not_asked).await;
    provider.wiki.has_lost(&not_allowed).await;
    let allowed = sync.refresh(&allowed).await.is("200");
    crate::clients::clients(&provider, "change Sync --offline-access=false").await;
    sync.has_lost(&allowed).await;
}

#[tokio::test]
async fn a_lasting_grant_lasts_while_it_is_refreshed_up_to_a_limit_of_its_own() {
    let [idle, limit] = [20 * DAY, 50 * DAY].map(Duration::from_secs);
    let provider = Provider::with(|server| server.lasting_lifetimes(idle, limit)).await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = provider.sign_in(&provider.key).await;
    let unused = tv_tokens(&provider, &tv, &cookie).await;
    let mut tokens = tv_tokens(&provider, &tv, &cookie).await;
    for _ in 0..2 {
        provider.clock.advance(19 * DAY);
        tokens = tv.refresh(&tokens).await.is("200");
    }
    assert_eq!(provider.owner(&cookie).await, None);
    tv.has_lost(&unused).await;
    provider.clock.advance(12 * DAY - 1);
    tokens = tv.refresh(&tokens).await.is("200");
    provider.clock.advance(1);
    tv.has_lost(&tokens).await;
    provider.clock.advance(60);
    until("the purge", async || {
        provider.rows("grants").await + provider.rows("sessions").await == 0
    })
    .await;
}

#[tokio::test]
async fn two_tvs_are_listed_by_different_names_and_end_one_at_a_time() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = provider.sign_in(&provider.key).await;
    let [kitchen, unnamed] = [ask(&tv).await, ask(&tv).await];
    let answer = json!({"action": "approve", "user_code": kitchen["user_code"], "name": "Kitchen"});
    provider.post_as(&cookie, "device", answer).await.is("200 approved");
    let in_kitchen = poll(&tv, &kitchen).await.is("200");
    provider.clock.advance(1);
    approve(&provider, &cookie, &unnamed).await.is("200 approved");
    let elsewhere = poll(&tv, &unnamed).await.is("200");
    provider.post_as(&cookie, "logout", json!({})).await;

    let cookie = provider.sign_in(&provider.key).await;
    let listed = grants(&provider, &cookie).await;
    let rows = Vec::from_iter(listed.iter().map(|grant| json!([grant["label"], grant["lasting"]])));
    assert_eq!(rows, [json!([unnamed["user_code"], true]), json!(["Kitchen", true])]);
    let overview =
        act(&provider, &cookie, json!({"action": "end_grant", "id": listed[1]["id"]})).await;
    assert_eq!(overview["sessions"].as_array().unwrap().len(), 2, "a lasting grant is no session");
    tv.has_lost(&in_kitchen).await;
    tv.refresh(&elsewhere).await.is("200");
}

#[tokio::test]
async fn a_logout_ends_an_offline_access_code_that_has_not_been_redeemed() {
    let provider = Provider::new().await;
    let sync = provider.client("Sync", |client| client.offline_access = true).await;
    let cookie = provider.sign_in(&provider.key).await;
    let code = sync.code(&cookie, json!({"scope": "openid offline_access"})).await;
    provider.post_as(&cookie, "logout", json!({})).await;
    sync.redeem(&code, json!({})).await.is("400 invalid_grant");
    assert_eq!(provider.rows("sessions").await, 1);
}

#[tokio::test]
async fn logging_out_a_later_borrowed_session_of_the_same_browser_leaves_the_tv_in() {
    let provider = Provider::new().await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = provider.sign_in(&provider.key).await;
    let tokens = tv_tokens(&provider, &tv, &cookie).await;
    let login = provider.claimed_by(&provider.key).await;
    let computer = Computer::let_in(&provider, &login, json!({"borrowed": true}), &cookie).await;
    computer.log_out(&provider).await.is("200 logged_out");
    tv.refresh(&tokens).await.is("200");
}
