//! How browsers are classified, and what operators and account holders can configure.

use crosslogin_server::Guard;
use serde_json::{Value, json};

use super::{ELSEWHERE, claimed_from, new_tab, trust_in};
use crate::{
    access::{API_KEY, events, private, with},
    accounts::act,
    harness::World,
};

fn count_near(counted: bool) -> Value {
    json!({"action": "count_near", "counted": counted})
}

#[tokio::test]
async fn a_browser_on_the_phones_network_is_same_network_and_any_other_is_unrecognised() {
    let world = World::new().await;
    let ann = world.holder("Ann").await;
    let same_network = world.claimed_by(&*ann).await;
    assert_eq!(same_network.verdict().await, json!({"trust": "near", "expires_in": 120}));
    assert_eq!(trust_in(&world, &*ann, "").await, "stranger");
}

#[tokio::test]
async fn nothing_that_an_unrecognised_browser_sends_raises_its_trust() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let relay = world.from(ELSEWHERE, false);
    let own_account = world.signed_in(&world.key("Mallory").await, "").await.cookies();
    for pretence in [
        json!({"headers": {"x-forwarded-for": "127.0.0.1"}}),
        json!({"headers": {"forwarded": "for=127.0.0.1", "x-real-ip": "127.0.0.1"}}),
        json!({"headers": {"cookie": own_account}}),
        json!({"headers": {"cookie": "crosslogin-known="}}),
        json!({"headers": {"user-agent": "browser-sim/0.1.0"}, "guard": false, "trust": "known"}),
        json!({"app_proof": "A".repeat(43), "take_over": true, "leaving": true}),
    ] {
        let mut login = world.raw_login();
        login.authenticate(&ann).await;
        login.at(&relay).claim_with(pretence.clone()).await.is("200 claimed");
        assert_eq!(login.verdict().await["trust"], "stranger", "{pretence}");
    }
}

#[tokio::test]
async fn a_claim_is_classified_once_and_authenticating_again_changes_only_the_verification_url() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let relay = world.from(ELSEWHERE, false);
    let remembered = world.signed_in(&ann, "").await.cookies();
    let mut login = claimed_from(&world, &ann, &relay, "").await.0.at(&world);
    let mut former = new_tab(&login, &world, "").await;
    login.claim_as(&remembered).await.is("200 claimed");

    // This time the app does not declare support for relay protection.
    login.authenticate(&ann).await.is("200 authenticated");
    login.approve(&login.digits).await.is("409 address_first");
    let mut tab = new_tab(&login, &world, "").await;
    former.open().await.is("410 expired");
    tab.open().await.is("200 claimed");
}

#[tokio::test]
async fn where_ip_addresses_are_unknown_no_browser_is_same_network() {
    let trusting = |server: crosslogin_server::Builder| server.trusted_proxy("127.0.0.1");
    let public = async |configure: fn(_) -> _| {
        World::on(
            crate::harness::Premises::new().await,
            |_| "https://shop.example".into(),
            configure,
        )
        .await
    };
    let untrusted = public(|server| server).await;
    let trusted = public(trusting).await;
    for (world, client, trust) in [
        (&untrusted, None, "stranger"),
        (&untrusted, Some([203, 0, 113, 7]), "stranger"),
        (&trusted, None, "stranger"),
        // These private IP addresses belong to a second proxy, or to a container's gateway.
        (&trusted, Some([172, 17, 0, 1]), "stranger"),
        (&trusted, Some([100, 64, 0, 1]), "stranger"),
        (&trusted, Some([0, 0, 0, 0]), "stranger"),
        (&trusted, Some([203, 0, 113, 7]), "near"),
    ] {
        let both = client.map_or((**world).clone(), |ip_address| world.from(ip_address, true));
        let key = both.key(&format!("{client:?}")).await;
        assert_eq!(both.claimed_by(&key).await.verdict().await["trust"], trust, "{client:?}");
    }

    let key = trusted.key("Ann").await;
    for (hops, by_cdn, trust) in [
        ("2001:db8::1", "2001:db8::1", "near"),
        ("::", "::", "stranger"),
        ("64:ff9b::a00:1", "64:ff9b::a00:1", "stranger"),
        // The request came through a CDN's edge, which the operator has not listed as a proxy.
        ("198.51.100.1, 203.0.113.9", "203.0.113.9", "stranger"),
        ("203.0.113.9", "198.51.100.1", "stranger"),
    ] {
        let headers = json!({"headers": {"x-forwarded-for": hops, "cf-connecting-ip": by_cdn}});
        let mut login = trusted.raw_login();
        let assertion = with(login.assertion(&key).await, headers.clone());
        login.approve_token = trusted.post("login", assertion).await.text("approve_token");
        login.claim_with(headers).await.is("200 claimed");
        assert_eq!(login.verdict().await["trust"], trust, "{hops}");
    }
}

#[tokio::test]
async fn an_app_that_cannot_show_a_verification_url_works_as_before_unless_relay_protection_is_required()
 {
    for (guard, outcome) in [(Guard::On, "200 approved"), (Guard::Required, "410 guard_required")] {
        let world = World::with(|server| server.guard(guard)).await;
        let ann = world.key("Ann").await;
        let browser = world.from(ELSEWHERE, false);
        let (login, _) = claimed_from(&world, &ann, &browser, "").await;
        login.approve_as_mine(&login.digits).await.is(outcome);
        let finalize = login.finalize().await;
        assert_eq!(finalize.status == 200, guard == Guard::On);
        assert!(!finalize.cookies().contains("known"), "a relay would be known from now on");

        let same_network = world.cross_device(&ann, false).await;
        assert_eq!(
            events(&world, &same_network).await.contains(&"login_unguarded".into()),
            guard != Guard::On
        );
    }
}

#[tokio::test]
async fn with_relay_protection_off_no_browser_is_classified_and_none_of_its_cookies_is_set() {
    let world = World::with(|server| server.guard(Guard::Off)).await;
    let ann = world.key("Ann").await;
    let browser = world.from(ELSEWHERE, false);
    let (login, mark) = claimed_from(&world, &ann, &browser, "").await;
    assert_eq!((login.verdict().await, mark.as_str()), (Value::Null, ""));
    login.approve_as_mine(&login.digits).await.is("200 approved");
    let same_device = world.signed_in(&ann, "").await;
    let (app, mut tv) = super::another_device::start(&world, same_device.cookie()).await;
    app.approve_as_mine(&tv.open().await.text("digits")).await.is("200 approved");
    for reply in [login.finalize().await, same_device, tv.login.finalize().await] {
        assert_eq!(reply.cookies(), reply.cookie());
    }
}

#[tokio::test]
async fn an_account_holder_can_stop_trusting_the_same_network_which_ends_the_logins_that_relied_on_it()
 {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let bob = world.key("Bob").await;
    let step_up = world.sign_in(&ann).await;
    let borrowed = world.cross_device(&ann, false).await;
    let under_way = world.claimed_by(&ann).await;
    assert_eq!(act(&world, &step_up, count_near(false)).await["counts_near"], false);
    under_way.approve(&under_way.digits).await.is("410 expired");

    act(&world, &borrowed, count_near(true)).await.is("403 login_required");
    assert_eq!(world.claimed_by(&ann).await.verdict().await["trust"], "stranger");
    assert_eq!(world.claimed_by(&bob).await.verdict().await["trust"], "near");
    act(&world, &step_up, count_near(true)).await.is("200 account");
    assert_eq!(world.claimed_by(&ann).await.verdict().await["trust"], "near");
    let events = events(&world, &step_up).await;
    assert!(["near_counted", "near_ignored"].iter().all(|kind| events.contains(&kind.to_string())));
}

#[tokio::test]
async fn a_service_with_its_own_login_has_relay_protection_too() {
    let world = World::with(|server| server.danger_api_key(API_KEY)).await;
    let vouched = async |more: Value, cookies: &str| {
        let mut login = world.raw_login();
        let vouch = json!({"session_id": login.session_id, "account": {"id": "17", "name": "ann"}});
        login.approve_token =
            private(&world, "authenticated", with(vouch, more)).await.text("approve_token");
        let mark = login.claim_as(cookies).await.cookies();
        (login, mark)
    };
    assert_eq!(
        vouched(json!({"address": "127.0.0.1"}), "").await.0.verdict().await["trust"],
        "near"
    );
    let (login, mark) = vouched(json!({}), "").await;
    new_tab(&login, &world, &mark).await.open().await.is("200 confirmed");
    login.approve_as_mine(&login.digits).await.is("200 approved");
    let remembered = login.finalize().await.cookies();
    assert_eq!(vouched(json!({}), &remembered).await.0.verdict().await["trust"], "known");

    private(&world, "end-sessions", json!({"account_id": "17"})).await.is("200 sessions_ended");
    assert_eq!(vouched(json!({}), &remembered).await.0.verdict().await["trust"], "stranger");
}
