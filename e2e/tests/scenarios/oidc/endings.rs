//! OAuth grants on the account page, and what revokes them.

use std::time::Duration;

use crosslogin_protocol::TokenHash;
use crosslogin_server::DeviceGrant;
use futures_util::future::join_all;
use serde_json::{Value, json};

use super::{
    device::{approve, ask, poll},
    harness::{CALLBACK, Provider, visit},
};
use crate::{
    access::{API_KEY, END_OTHERS, enrol_app, events, invite, open, private, with},
    accounts::{act, add_passkey, remove, show},
    harness::{Key, PASSWORD, until},
};

fn id_of(cookie: &str) -> TokenHash {
    TokenHash::of(cookie.split_once('=').unwrap().1)
}

pub(super) async fn grants(provider: &Provider, cookie: &str) -> Vec<Value> {
    show(provider, cookie).await["grants"].as_array().unwrap().clone()
}

/// Causes `event`. The grants came from Ann's session by `provider.key`, and `step_up` is a
/// recently authenticated session by `other_key`.
pub(super) async fn happen(event: &str, provider: &Provider, step_up: &str, other_key: &Key) {
    let action = match event {
        "logout" => return drop(provider.post_as(&provider.cookie, "logout", json!({})).await),
        "disable" => return provider.admin().await.disable("Ann").await.unwrap(),
        "delete" => return provider.admin().await.delete("Ann").await.unwrap(),
        "remove address" => return provider.admin().await.remove_address("Ann").await.unwrap(),
        "remove client" => return provider.admin().await.remove_client("Wiki").await.unwrap(),
        "recover" => return drop(open(provider, &invite(provider, "Ann").await).await),
        "service ends" => {
            let account = json!({"account_id": show(provider, step_up).await["account"]["id"]});
            return drop(private(provider, "end-sessions", account).await);
        }
        "first password" => {
            let request = json!({"method": "password", "password": PASSWORD});
            return drop(provider.post_as(step_up, "register", request).await);
        }
        "end session" => json!({"action": "end_session", "id": id_of(&provider.cookie)}),
        "end another session" => json!({"action": "end_session", "id": id_of(step_up)}),
        "end others" => END_OTHERS(),
        "remove credential" => remove(&provider.key),
        "remove another credential" => remove(other_key),
        "require pairing" => json!({"action": "require_pairing", "required": true}),
        _ => unreachable!("{event}"),
    };
    act(provider, step_up, action).await.is("200 account");
}

#[tokio::test(flavor = "multi_thread")]
async fn grants_and_authorization_codes_end_by_the_table_of_revocations_and_win_no_race() {
    for (event, ends_codes, ends_tokens) in [
        ("logout", true, true),
        ("end session", true, true),
        ("end another session", false, false),
        ("end others", true, true),
        ("remove credential", true, true),
        ("remove another credential", true, false),
        ("first password", true, false),
        ("require pairing", true, false),
        ("remove address", true, false),
        ("recover", true, false),
        ("service ends", true, true),
        ("disable", true, true),
        ("delete", true, true),
        ("remove client", true, true),
    ] {
        let provider = Provider::with(|server| server.danger_api_key(API_KEY)).await;
        let wiki = &provider.wiki;
        let cookie = &provider.cookie;
        let mut other_key = Key::new(&provider.origin);
        add_passkey(&provider, &provider.sign_in(&provider.key).await, &mut other_key).await;
        let step_up = provider.sign_in(&other_key).await;
        let tokens = provider.tokens().await;
        let code = wiki.code(cookie, json!({})).await;

        let racer = async || {
            let code = wiki.authorize(cookie, json!({})).await.query().remove("code")?;
            Some(wiki.redeem(&code, json!({})).await).filter(|reply| reply.status == 200)
        };
        let (_, racers, refreshed) = tokio::join!(
            happen(event, &provider, &step_up, &other_key),
            join_all((0..4).map(|_| racer())),
            wiki.refresh(&tokens),
        );
        assert!(refreshed.status < 500, "{event}");
        assert_eq!(wiki.redeem(&code, json!({})).await.status != 200, ends_codes, "{event}");
        let all = racers
            .into_iter()
            .flatten()
            .chain([refreshed, tokens])
            .filter(|reply| reply.status == 200);
        for tokens in all {
            let statuses =
                [wiki.userinfo(&tokens).await.status, wiki.refresh(&tokens).await.status];
            assert_eq!(statuses.map(|status| status != 200), [ends_tokens; 2], "{event}");
        }
        provider.close().await;
    }
}

#[tokio::test]
async fn a_session_that_ended_behind_this_nodes_back_gets_no_authorization_code() {
    let provider = Provider::new().await;
    provider.owner(&provider.cookie).await.unwrap();
    provider.execute("DELETE FROM sessions").await;
    assert_eq!(provider.owner(&provider.cookie).await.unwrap(), "Ann", "it is still in the cache");
    provider.wiki.authorize(&provider.cookie, json!({})).await.after_login();
}

#[tokio::test]
async fn every_grant_is_on_the_account_page_and_is_as_hard_to_end_as_its_session() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let weak = &provider.cookie;
    let tv = provider.tv(DeviceGrant::Near).await;
    let step_up = provider.sign_in(&provider.key).await;
    let owners = wiki.log_in(&step_up, json!({})).await;
    provider.clock.advance(1);
    let device = ask(&tv).await;
    approve(&provider, weak, &device).await.is("200 approved");
    let on_tv = poll(&tv, &device).await.is("200");

    let listed = grants(&provider, weak).await;
    let rows = Vec::from_iter(
        listed
            .iter()
            .map(|grant| json!([grant["application"], grant["browser"], grant["may_end"]])),
    );
    assert_eq!(rows, [json!(["TV", null, true]), json!(["Wiki", "An unknown program", false])]);
    let end = |grant: &Value| json!({"action": "end_grant", "id": grant["id"]});
    act(&provider, weak, end(&listed[1])).await.is("403 login_required");
    let bob = provider.sign_in(&provider.key("Bob").await).await;
    act(&provider, &bob, end(&listed[0])).await.is("200 account");
    tv.userinfo(&on_tv).await.is("200");

    // A device's grant counts as another session too, though this session approved it.
    act(&provider, weak, END_OTHERS()).await;
    tv.has_lost(&on_tv).await;
    wiki.userinfo(&owners).await.is("200");
    provider.clock.advance(1);
    act(&provider, &step_up, end(&listed[1])).await.is("200 account");
    wiki.has_lost(&owners).await;
    assert_eq!(events(&provider, &step_up).await[0], "grant_ended");
}

#[tokio::test]
async fn leaving_the_clients_group_ends_a_grant_at_its_next_refresh() {
    let provider = Provider::new().await;
    provider.regroup(&["staff"], &[]).await;
    let vault = provider.client("Vault", |client| client.groups = vec!["staff".into()]).await;
    let tokens = vault.log_in(&provider.cookie, json!({})).await;
    let code = vault.code(&provider.cookie, json!({})).await;
    provider.regroup(&[], &["staff"]).await;
    vault.has_lost(&tokens).await;
    vault.redeem(&code, json!({})).await.is("400 invalid_grant").says("groups");
    provider.regroup(&["staff"], &[]).await;
    vault.has_lost(&tokens).await;
}

#[tokio::test]
async fn a_renewed_secret_replaces_the_old_and_leaves_the_tokens() {
    let mut provider = Provider::new().await;
    let tokens = provider.tokens().await;
    let renewed = provider.admin().await.renew_client_secret("Wiki").await.unwrap();
    provider.wiki.refresh(&tokens).await.is("401 invalid_client");
    provider.wiki.secret = renewed.secret;
    provider.wiki.refresh(&tokens).await.is("200");
}

#[tokio::test]
async fn a_grant_ends_when_it_is_idle_and_never_outlasts_its_logins_lifetime() {
    let lifetimes = [2000, 5000].map(Duration::from_secs);
    let provider =
        Provider::with(|server| server.session_lifetimes(lifetimes[0], lifetimes[1])).await;
    let wiki = &provider.wiki;
    provider.clock.advance(1000);
    let idle = provider.tokens().await;
    let mut tokens = provider.tokens().await;
    // A newer session in the same browser does not extend the grant's lifetime.
    provider.signed_in(&provider.key, &provider.cookie).await;
    for expires_in in [900, 2] {
        provider.clock.advance(1999);
        tokens = wiki.refresh(&tokens).await.is("200");
        assert_eq!(tokens["expires_in"], expires_in);
    }
    wiki.has_lost(&idle).await;
    assert_eq!(grants(&provider, &provider.sign_in(&provider.key).await).await.len(), 1);
    provider.clock.advance(2);
    wiki.has_lost(&tokens).await;
    provider.clock.advance(30);
    until("the purge", async || provider.rows("grants").await == 0).await;
}

/// Makes a cross-device login in a browser that has `cookie`, and returns the new cookie.
async fn again(provider: &Provider, key: &Key, cookie: &str) -> String {
    let login = provider.approved_by(key).await;
    let request = json!({"finalize_token": login.finalize_token, "deliver": "cookie"});
    let new = provider.post_as(cookie, "finalize", request.clone()).await.cookie().to_owned();
    // A repeated finalization may carry the new cookie itself.
    provider.post_as(&new, "finalize", request).await.is("200 finalized");
    new
}

#[tokio::test]
async fn logging_in_again_keeps_the_applications_and_one_logout_then_ends_them_all() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let began = provider.seconds();
    let first = provider.tokens().await;
    provider.clock.advance(10);
    let second = provider.signed_in(&provider.key, &provider.cookie).await.cookie().to_owned();
    let third = again(&provider, &provider.key, &second).await;
    assert_eq!(provider.owner(&second).await, None);

    let tokens = wiki.refresh(&first).await.is("200");
    let claims = wiki.claims(&tokens).await;
    assert_eq!((&claims["auth_time"], &claims["amr"][3]), (&json!(began), &json!("mca")));
    provider.post_as(&third, "logout", json!({})).await;
    wiki.has_lost(&tokens).await;
}

#[tokio::test]
async fn no_link_moves_a_grant_to_another_browsers_session() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let intruder = &provider.cookie;
    let tokens = provider.tokens().await;
    let link = wiki.authorize(intruder, json!({"prompt": "login"})).await.after_login();
    let step_up = provider.sign_in(&provider.key).await;
    visit(&provider, &link, &step_up).await.field("code");
    act(&provider, &step_up, json!({"action": "end_session", "id": id_of(intruder)})).await;
    wiki.has_lost(&tokens).await;
}

#[tokio::test]
async fn a_refresh_is_a_use_of_the_session_so_that_a_logout_can_always_reach_it() {
    let [idle, lifetime] = [100, 1000].map(Duration::from_secs);
    let provider = Provider::with(|server| server.session_lifetimes(idle, lifetime)).await;
    let wiki = &provider.wiki;
    let mut tokens = provider.tokens().await;
    for _ in 0..2 {
        provider.clock.advance(99);
        tokens = wiki.refresh(&tokens).await.is("200");
    }
    provider.post_as(&provider.cookie, "logout", json!({})).await;
    wiki.has_lost(&tokens).await;

    // But nothing brings back a session that has gone idle.
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = provider.cross_device(&provider.key, false).await;
    let device = ask(&tv).await;
    approve(&provider, &cookie, &device).await.is("200 approved");
    provider.clock.advance(100);
    poll(&tv, &device).await.is("400 invalid_grant");
    assert_eq!(provider.owner(&cookie).await, None);
}

#[tokio::test]
async fn what_a_client_may_no_longer_do_ends_the_grants_that_came_that_way() {
    let provider = Provider::new().await;
    let radio = provider.client("Radio", |client| client.device = DeviceGrant::Near).await;
    let cookie = &provider.cookie;
    let device = ask(&radio).await;
    let code = radio.code(cookie, json!({})).await;
    approve(&provider, cookie, &device).await;
    let on_device = poll(&radio, &device).await;
    let in_browser = radio.log_in(cookie, json!({})).await;
    let change = format!(
        "change Radio --device=off --remove-redirect-uri {CALLBACK} --add-redirect-uri a:/b"
    );
    crate::clients::clients(&provider, &change).await;
    radio.has_lost(&on_device).await;
    radio.redeem(&code, json!({})).await.is("400 invalid_grant");
    radio.refresh(&in_browser).await.is("200");
}

#[tokio::test]
async fn no_grant_passes_to_another_account_or_escapes_its_credential_or_app() {
    let provider = Provider::new().await;
    let wiki = &provider.wiki;
    let tokens = provider.tokens().await;
    let bob = provider.signed_in(&provider.key("Bob").await, &provider.cookie).await;
    wiki.has_lost(&tokens).await;
    let tokens = wiki.log_in(bob.cookie(), json!({})).await;
    again(&provider, &provider.key, bob.cookie()).await;
    wiki.has_lost(&tokens).await;

    let mut other_key = Key::new(&provider.origin);
    add_passkey(&provider, &provider.sign_in(&provider.key).await, &mut other_key).await;
    let app = enrol_app(&provider, &other_key).await.text("pairing_token");
    for removal in
        [json!({"action": "remove_app", "id": TokenHash::of(&app)}), remove(&provider.key)]
    {
        let mut login = provider.raw_login();
        let paired = with(login.assertion(&provider.key).await, json!({"pairing_token": app}));
        login.approve_token = provider.post("login", paired).await.text("approve_token");
        login.claim().await;
        login.approve(&login.digits).await;
        let cookie = login.finalize().await.cookie().to_owned();
        let tokens = wiki.log_in(&cookie, json!({})).await;
        let step_up = provider.signed_in(&other_key, &cookie).await.cookie().to_owned();
        wiki.userinfo(&tokens).await.is("200");
        act(&provider, &step_up, removal).await.is("200 account");
        wiki.has_lost(&tokens).await;
        act(&provider, &step_up, json!({"action": "require_pairing", "required": false})).await;
    }
}
