//! "Known browsers only": which browsers count, and that nothing leads round the setting.

use crosslogin_server::{Mail, Signup};
use e2e::Holder;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{another_device, trust_in};
use crate::{
    access::{API_KEY, events, invite, with},
    accounts::{act, add_passkey, remove, show},
    harness::{Key, NewTab, PASSWORD, Reply, World},
    mail::{Mailbox, code_in, redeem},
};

const REFUSED: &str = "410 browser_not_enrolled";
const DAY: u64 = 24 * 3600;

fn only(only: bool) -> Value {
    json!({"action": "known_browsers_only", "only": only})
}

/// Returns the reply to the claim of a browser on the phone's own network that has `cookies`.
async fn claim(world: &World, holder: &dyn Holder, cookies: &str) -> Reply {
    let mut login = world.raw_login();
    login.authenticate(holder).await.is("200 authenticated");
    login.claim_as(cookies).await
}

/// Completes a cross-device login in a browser that has `cookies`, and returns the last reply.
async fn log_in(world: &World, key: &Key, cookies: &str, mine: bool) -> Reply {
    let mut login = world.raw_login();
    login.authenticate(key).await.is("200 authenticated");
    login.claim_as(cookies).await.is("200 claimed");
    let approval = json!({"action": "approve", "digits": login.digits, "allow_enrolment": mine});
    login.app_sends(approval).await.is("200 approved");
    login.finalize_with(json!({"headers": {"cookie": cookies}})).await.is("200 finalized")
}

/// Enrols a browser from the account page of the session `cookie`, and returns the last reply.
async fn enrol(world: &World, cookie: &str) -> Reply {
    let started = world.post_as(cookie, "another-device", json!({"enrol_browser": true})).await;
    let started = started.is("200 authenticated");
    let mut app = world.raw_login();
    app.approve_token = started.text("approve_token");
    let mut tv = NewTab::new(world, &started.text("address"), "");
    app.approve(&tv.open().await.is("200 claimed").text("digits")).await.is("200 approved");
    tv.login.finalize().await.is("200 finalized")
}

async fn by_password(world: &World, cookies: &str) -> Reply {
    let request = json!({"method": "password", "name": "Ann", "password": PASSWORD});
    world.post_as(cookies, "signin", request).await.is("200 finalized")
}

async fn set_password(world: &World, key: &Key) {
    let request = json!({"method": "password", "password": PASSWORD});
    world.post_as(&world.sign_in(key).await, "register", request).await.is("200 registered");
}

#[tokio::test]
async fn only_a_passkey_login_and_an_enrolment_make_a_browser_count() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    set_password(&world, &ann).await;
    let mut mailed = Key::new(&world.origin);
    let link = invite(&world, "Ann").await;
    let start = world.post("register", json!({"step": "start", "code": code_in(&link)})).await;
    let finish = json!({"step": "finish", "state": start["state"], "credential": mailed.create(&start.body), "log_in": true});
    let by_link = world.post("register", finish).await.is("200 registered");

    let by_my_computer = log_in(&world, &ann, "", true).await;
    let mut provisional = Key::new(&world.origin);
    add_passkey(&world, by_my_computer.cookie(), &mut provisional).await.is("200 registered");
    let by_provisional = world.signed_in(&provisional, "").await;
    let by_passkey = world.signed_in(&ann, "").await;
    let enrolled = enrol(&world, by_passkey.cookie()).await;
    let with_password = by_password(&world, "").await;
    let of_bob = world.signed_in(&world.key("Bob").await, "").await;

    let overview = act(&world, by_passkey.cookie(), only(true)).await.is("200 account");
    let counting =
        overview["browsers"].as_array().unwrap().iter().filter(|row| row["enrolled"] == true);
    assert_eq!((counting.count(), &overview["known_browsers_only"]), (2, &json!(true)));
    for browser in [by_link, by_my_computer, by_provisional, with_password, of_bob] {
        assert!(browser.cookies().contains("-known="));
        claim(&world, &ann, &browser.cookies()).await.is(REFUSED);
    }
    claim(&world, &ann, "").await.is(REFUSED);
    for browser in [&by_passkey, &enrolled] {
        claim(&world, &ann, &browser.cookies()).await.is("200 claimed");
    }
    let events = events(&world, by_passkey.cookie()).await;
    for kind in ["known_browsers_only", "browser_enrolled", "login_not_enrolled"] {
        assert!(events.contains(&kind.into()), "{kind}");
    }
}

#[tokio::test]
async fn with_known_browsers_only_no_app_method_or_route_lets_another_browser_in() {
    let world =
        World::with(|server| server.known_browsers_only(true).danger_api_key(API_KEY)).await;
    let holder = world.holder("Ann").await;
    let mut login = world.raw_login();
    login.authenticate(&*holder).await.is("200 authenticated");
    let pretence = json!({"app_proof": "A".repeat(43), "enrol_browser": true});
    login.claim_with(pretence).await.is(REFUSED);
    login.approve("00").await.is(REFUSED);
    login.authenticate(&*holder).await.is(REFUSED);

    let bob = world.key("Bob").await;
    let mut scanned = world.raw_login();
    let assertion = with(scanned.assertion(&bob).await, json!({"enrol_browser": true}));
    assert!(world.post("login", assertion).await.is("200 authenticated")["address"].is_null());
    scanned.claim().await.is(REFUSED);

    let mut vouched = world.raw_login();
    let vouch = json!({"session_id": vouched.session_id, "account": {"id": "17", "name": "cy"}});
    crate::access::private(&world, "authenticated", vouch).await.is("200 authenticated");
    vouched.claim().await.is(REFUSED);

    let own = world.signed_in(&bob, "").await;
    let (app, mut tv) = another_device::start(&world, own.cookie()).await;
    tv.open().await.is(REFUSED);
    app.status().await.is(REFUSED);
    let (_, mut laptop) = another_device::start(&world, own.cookie()).await;
    laptop.cookies = own.cookies();
    laptop.open().await.is("200 claimed");

    let mut paired = world.raw_login();
    let assertion = with(paired.assertion(&bob).await, json!({"app_proof": "A".repeat(43)}));
    world.post("login", assertion).await.is("200 authenticated");
    paired.claim().await.is("200 claimed");
}

#[tokio::test]
async fn the_switch_and_an_enrolment_take_a_recent_login_with_a_credential_that_is_not_provisional()
{
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let borrowed = world.cross_device(&ann, true).await;
    let mut provisional = Key::new(&world.origin);
    add_passkey(&world, &borrowed, &mut provisional).await.is("200 registered");
    let under_way = world.claimed_by(&ann).await;
    let own = world.sign_in(&ann).await;
    act(&world, &own, only(true)).await.is("200 account");
    under_way.approve(&under_way.digits).await.is("410 expired");

    for weak in [borrowed, world.sign_in(&provisional).await] {
        act(&world, &weak, only(false)).await.is("403 login_required");
        let enrolment = json!({"enrol_browser": true});
        world.post_as(&weak, "another-device", enrolment).await.is("403 login_required");
    }
    let (_, mut tv) = another_device::start(&world, &own).await;
    tv.open().await.is(REFUSED);
    claim(&world, &world.key("Bob").await, "").await.is("200 claimed");
    act(&world, &own, only(false)).await.is("200 account");
    claim(&world, &ann, "").await.is("200 claimed");
}

#[tokio::test]
async fn an_enrolled_browser_stays_enrolled_through_other_logins_and_ends_with_its_passkey() {
    let world = World::with(|server| server.known_browsers_only(true)).await;
    let phone = world.key("Ann").await;
    set_password(&world, &phone).await;
    let mut key = Key::new(&world.origin);
    add_passkey(&world, &world.sign_in(&phone).await, &mut key).await.is("200 registered");
    let mut cookies = world.signed_in(&key, "").await.cookies();
    cookies = by_password(&world, &cookies).await.cookies();
    for mine in [true, false] {
        cookies = log_in(&world, &phone, &cookies, mine).await.cookies();
    }
    // A script that keeps no cookies fills the list of remembered browsers.
    for _ in 0..50 {
        world.clock.advance(1);
        let mut paired = world.raw_login();
        let assertion = with(paired.assertion(&phone).await, json!({"app_proof": "A".repeat(43)}));
        paired.approve_token = world.post("login", assertion).await.text("approve_token");
        paired.claim().await;
        paired.approve_as_mine(&paired.digits).await;
        paired.finalize().await.is("200 finalized");
    }
    claim(&world, &phone, &cookies).await.is("200 claimed");
    act(&world, &world.sign_in(&phone).await, remove(&key)).await.is("200 account");
    claim(&world, &phone, &cookies).await.is(REFUSED);
}

#[tokio::test]
async fn forgetting_an_enrolled_browser_ends_the_login_whose_verification_url_it_opened() {
    let world = World::with(|server| server.known_browsers_only(true)).await;
    let ann = world.key("Ann").await;
    let own = world.signed_in(&ann, "").await;
    let (app, mut tab) = another_device::start(&world, own.cookie()).await;
    tab.cookies = own.cookies();
    let digits = tab.open().await.text("digits");
    let id = show(&world, own.cookie()).await.body["browsers"][0]["id"].take();
    act(&world, own.cookie(), json!({"action": "forget_browser", "id": id})).await;
    app.approve(&digits).await.is("410 expired");
}

#[tokio::test]
async fn an_enrolment_is_mailed_to_the_account_holder() {
    let mailbox = Mailbox(TempDir::new().unwrap());
    let mail = Mail::Folder(mailbox.0.path().into());
    let world = World::with(|server| server.signup(Signup::Email).mail(mail)).await;
    let mut key = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, "ann@example.org").await, &mut key).await;
    let cookie = world.sign_in(&key).await;
    log_in(&world, &key, "", true).await;
    mailbox.collect(&world).await;
    enrol(&world, &cookie).await;
    let mails = mailbox.collect(&world).await;
    assert!(mails.len() == 1 && mails[0].contains("A browser was added"), "{mails:?}");
}

#[tokio::test]
async fn a_completed_login_gives_a_remembered_browser_another_ninety_days_for_that_account_alone() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let bob = world.key("Bob").await;
    let first = world.signed_in(&ann, &world.signed_in(&bob, "").await.cookies()).await.cookies();
    world.clock.advance(80 * DAY);
    let mut login = world.raw_login();
    login.authenticate(&ann).await;
    login.claim_as(&first).await;
    login.approve(&login.digits).await.is("200 approved");
    let finalize = || login.finalize_with(json!({"headers": {"cookie": first}}));
    let lost = finalize().await;
    let renewed = finalize().await.cookies();
    assert_eq!(lost.cookies(), renewed);
    assert_eq!(trust_in(&world, &ann, &first).await, "stranger");
    assert_eq!(trust_in(&world, &bob, &renewed).await, "known");

    // Another tab's long poll still carries the old value, and must not overwrite the new value.
    let late = log_in(&world, &ann, &first, false).await;
    assert_eq!(late.cookies(), late.cookie());
    world.clock.advance(89 * DAY);
    assert_eq!(trust_in(&world, &ann, &renewed).await, "known");
    assert_eq!(trust_in(&world, &bob, &renewed).await, "stranger");
}

#[tokio::test]
async fn a_long_poll_whose_cookie_another_tab_has_replaced_is_told_to_ask_again() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let phone = world.sign_in(&ann).await;
    act(&world, &phone, only(true)).await;
    let old = enrol(&world, &phone).await.cookies();
    let held = json!({"wait": 25, "headers": {"cookie": old}});
    let (mut unscanned, mut unapproved) = (world.raw_login(), world.raw_login());
    unapproved.authenticate(&ann).await.is("200 authenticated");
    unapproved.claim_as(&old).await.is("200 claimed");
    let claim = tokio::spawn(unscanned.claim_with(held.clone()));
    let finalize = tokio::spawn(unapproved.finalize_with(held));
    world.holding(2).await;
    let new = log_in(&world, &ann, &old, false).await.cookies();

    unscanned.authenticate(&ann).await.is("200 authenticated");
    claim.await.unwrap().is("200 pending");
    unscanned.claim_as(&new).await.is("200 claimed");

    let approval =
        json!({"action": "approve", "digits": unapproved.digits, "allow_enrolment": true});
    unapproved.app_sends(approval).await.is("200 approved");
    finalize.await.unwrap().is("200 pending");
    let finalized = unapproved.finalize_with(json!({"headers": {"cookie": new}})).await;
    self::claim(&world, &ann, &finalized.is("200 finalized").cookies()).await.is("200 claimed");
}
