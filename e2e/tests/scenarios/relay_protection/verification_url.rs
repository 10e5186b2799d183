//! Opening a verification URL: deadlines and races.

use serde_json::json;

use super::{ELSEWHERE, claimed_from, new_tab};
use crate::{
    access::{END_OTHERS, events},
    accounts::act,
    harness::{NewTab, TTL, World, race},
    nodes::woken,
};

#[tokio::test]
async fn a_relay_is_told_at_once_and_is_audited_once_and_the_person_logs_in() {
    let world = World::new().await;
    let relays = world.from(ELSEWHERE, false);
    let (relay, _) = claimed_from(&world, &*world.holder("Annabel").await, &relays, "").await;
    let mut tab = new_tab(&relay, &world, "").await;
    let watch = json!({"action": "status", "guard": true, "seen": "claimed", "seen_trust": "stranger", "wait": 25});
    let app = tokio::spawn(relay.app_sends(watch));
    let finalize = tokio::spawn(relay.finalize_with(json!({"wait": 25})));
    world.holding(2).await;

    for _ in 0..2 {
        assert!(!tab.open().await.is("200 claimed").body.to_string().contains("Annabel"));
    }
    woken(finalize).await.is("409 contested");
    assert_eq!(woken(app).await["guard"]["relayed"], true);
    // The digits on the phishing page are wrong now, and the relay cannot spoil the login.
    relay.approve(&relay.digits).await.is("403 wrong_digits");
    relay.clone().authenticate(&*world.holder("Mallory").await).await.is("409 contested");
    relay.approve(&tab.login.digits).await.is("200 approved");
    let session = tab.login.finalize().await.is("200 finalized");
    relay.finalize().await.is("409 contested");
    let events = events(&world, session.cookie()).await;
    assert_eq!(events.iter().filter(|kind| *kind == "login_relayed").count(), 1, "{events:?}");
    assert!(!world.stores(tab.address.rsplit('/').next().unwrap()).await);
}

#[tokio::test]
async fn the_binding_cookie_of_another_login_does_not_count() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    let (own, own_mark) = claimed_from(&world, &ann, &far, "").await;
    let (relayed, relays_mark) = claimed_from(&world, &ann, &far, "").await;
    let renamed = format!(
        "{}={}",
        relays_mark.split_once('=').unwrap().0,
        own_mark.split_once('=').unwrap().1
    );
    let cookies = format!("{renamed}; {own_mark}");
    assert_eq!(new_tab(&relayed, &world, &cookies).await.open().await["relayed"], true);
    new_tab(&own, &world, &cookies).await.open().await.is("200 confirmed");
}

#[tokio::test]
async fn a_verification_url_waits_five_minutes_and_opening_it_restarts_the_deadline() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    let start = async || {
        let (login, mark) = claimed_from(&world, &ann, &far, "").await;
        let tab = new_tab(&login, &world, &mark).await;
        (login, tab)
    };
    let (mut slow, mut in_time) = start().await;
    let (_, mut late) = start().await;
    let (denied, mut refused) = start().await;
    denied.app_sends(json!({"action": "deny"})).await.is("200 denied");
    refused.open().await.is("410 expired");
    world.clock.advance(100);
    // Neither a new approve token nor its new verification URL adds time.
    slow.authenticate(&ann).await.is("200 authenticated");
    assert_eq!(slow.verdict().await["expires_in"], 200);
    in_time.address = slow.verdict().await["address"].as_str().unwrap().into();
    world.clock.advance(199);
    in_time.open().await.is("200 confirmed");
    world.clock.advance(1);
    late.open().await.is("410 expired");
    world.clock.advance(TTL - 2);
    in_time.open().await.is("200 confirmed");
    assert_eq!(slow.verdict().await["expires_in"], 1, "a repeat buys no time");

    let (_, mut revoked) = start().await;
    act(&world, &world.sign_in(&ann).await, END_OTHERS()).await.is("200 account");
    revoked.open().await.is("410 expired");
}

#[tokio::test]
async fn a_browser_with_one_window_leaves_its_page_and_finishes_at_the_verification_url() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let tv = world.from(ELSEWHERE, false);
    let leave = json!({"action": "cancel", "leaving": true});
    let (login, mark) = claimed_from(&world, &ann, &tv, "").await;
    let mut tab = new_tab(&login, &tv, &mark).await;
    login.claim_with(leave.clone()).await;
    tab.open().await.is("200 confirmed");
    let taken = tab.sends(json!({"take_over": true})).await.is("200 claimed");
    assert!(taken["relayed"].is_null() && taken["digits"] == login.digits, "{taken:?}");
    tab.login.note_claim(&taken);
    login.approve(&login.digits).await.is("200 approved");
    login.finalize().await.is("409 contested");
    tab.login.finalize().await.is("200 finalized");

    // With no verification URL to open, leaving the page cancels the login.
    world.claimed_by(&ann).await.claim_with(leave).await.is("200 cancelled");
}

#[tokio::test]
async fn taking_over_gives_no_second_session() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    let (login, mark) = claimed_from(&world, &ann, &far, "").await;
    let mut tab = new_tab(&login, &far, &mark).await;
    tab.open().await.is("200 confirmed");
    login.approve(&login.digits).await.is("200 approved");
    login.finalize().await.is("200 finalized");
    tab.sends(json!({"take_over": true})).await.is("200 confirmed");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_relay_that_races_the_opening_of_the_verification_url_never_gets_the_session() {
    let world = World::with(|server| server.rate_limit(None)).await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    for _ in 0..10 {
        let (relay, _) = claimed_from(&world, &ann, &far, "").await;
        let mut tab = new_tab(&relay, &world, "").await;
        let (opened, approved, finalized, _) = tokio::join!(
            tab.open(),
            relay.approve(&relay.digits),
            relay.finalize(),
            relay.claim_with(json!({}))
        );
        assert!(
            approved.status != 200 && finalized["status"] != "finalized",
            "{approved:?} {finalized:?}"
        );
        relay.approve(&opened.text("digits")).await.is("200 approved");
        relay.finalize().await.is("409 contested");
    }
}

#[tokio::test]
async fn a_network_has_a_hundred_guesses_a_minute() {
    let world = World::new().await;
    let guesser = world.from(ELSEWHERE, false);
    let guess = |service| NewTab::new(service, "/crosslogin/go/0000-0000", "").sends(json!({}));
    let replies = race((0..101).map(|_| guess(&guesser))).await;
    assert_eq!(replies.iter().filter(|reply| reply.summary() == "410 expired").count(), 100);
    guess(&guesser).await.is("429 slow_down");
    guess(&world).await.is("410 expired");
    for odd in ["x", "%FF", "a/b", "0000-0000/"] {
        NewTab::new(&world, &format!("/crosslogin/go/{odd}"), "").open().await.is("410 expired");
    }
}

#[tokio::test]
async fn a_page_that_follows_its_login_makes_no_guess_and_learns_of_each_step_at_once() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let far = world.from(ELSEWHERE, false);
    let (login, mark) = claimed_from(&world, &ann, &far, "").await;
    let tab = new_tab(&login, &world, &mark).await;
    tab.sends(json!({"follow": true})).await.is("200 following");
    let follow =
        |more| tab.sends(e2e::merged(json!({"follow": true, "following": login.session_id}), more));
    for _ in 0..101 {
        follow(json!({})).await.is("200 following");
    }
    let waiting = tokio::spawn(follow(json!({"wait": 25, "seen": "claimed"})));
    world.holding(1).await;
    login.approve(&login.digits).await.is("200 approved");
    assert_eq!(waiting.await.unwrap()["progress"], "approved");
    login.finalize().await.is("200 finalized");
    world.clock.advance(TTL);
    assert_eq!(follow(json!({"take_over": true})).await["progress"], "finalized");
}

#[tokio::test]
async fn a_login_link_that_is_used_or_closed_says_so_before_any_authentication() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let ending = async |login: &e2e::RawLogin<'_>| {
        world.post("login", json!({"session_id": login.session_id})).await.body["ended"].take()
    };
    let unscanned = world.raw_login();
    let running = world.claimed_by(&ann).await;
    assert!(ending(&unscanned).await.is_null() && ending(&running).await.is_null());
    unscanned.claim_with(json!({"action": "cancel"})).await.is("200 cancelled");
    let approved = world.approved_by(&ann).await;
    world.clock.advance(TTL);
    for (login, expected) in [(unscanned, "closed"), (running, "closed"), (approved, "used")] {
        assert_eq!(ending(&login).await, expected);
    }
}
