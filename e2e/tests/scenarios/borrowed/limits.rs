//! What a borrowed session cannot do, and when it ends.

use std::time::Duration;

use reqwest::Method;
use serde_json::json;

use super::{Computer, borrow, borrow_for, claimed_for, let_in};
use crate::{
    access::END_OTHERS,
    accounts::{act, add_passkey, show},
    clients::clients,
    harness::{Key, World, until},
    hosts::{VAULT, WIKI, cookie_of, enter, follow, load, offered, two_hosts, user},
};

const MINUTE: u64 = 60;

fn ends_with_the_browser(set_cookie: &str) -> bool {
    !set_cookie.contains("Max-Age") && !set_cookie.contains("Expires")
}

#[tokio::test]
async fn an_app_that_says_nothing_gets_an_ordinary_session() {
    let world = World::new().await;
    let computer = let_in(&world, &world.key("Ann").await, json!({})).await;
    assert!(computer.finalized.header("set-cookie").unwrap().contains("Max-Age=1209600"));
    assert_eq!(computer.finalized.body.get("borrowed"), None);
    world.clock.advance(24 * 60 * MINUTE);
    show(&world, &computer.cookie).await.is("200 account");
}

#[tokio::test]
async fn a_borrowed_session_ends_with_the_browser_after_thirty_idle_minutes_and_after_eight_hours()
{
    let world = World::new().await;
    let key = world.key("Ann").await;
    let [idle, busy] = [borrow(&world, &key).await, borrow(&world, &key).await];
    assert!(ends_with_the_browser(idle.finalized.header("set-cookie").unwrap()));
    assert_eq!(idle.finalized["borrowed"], json!({"idle": 1800, "expires_in": 28_800}));
    assert!(world.owner(&idle.cookie).await.is_some());

    for quarter in 1..32 {
        world.clock.advance(15 * MINUTE);
        let session = world.with_session(Method::GET, "session", &busy.cookie).await.is("200");
        assert_eq!(session["borrowed"]["expires_in"], 28_800 - quarter * 900);
        // The phone's question is no use of the session.
        idle.status(&world).await.is(if quarter < 2 { "200 logged_in" } else { "200 logged_out" });
    }
    assert_eq!(world.owner(&idle.cookie).await, None);
    world.clock.advance(15 * MINUTE);
    assert_eq!(world.owner(&busy.cookie).await, None);
    world.holding(0).await;
    world.clock.advance(MINUTE);
    until("the purge", async || world.rows("sessions").await == 0).await;
}

#[tokio::test]
async fn the_limits_are_settings_and_never_exceed_those_of_an_ordinary_session() {
    let seconds = Duration::from_secs;
    let world = World::with(|server| {
        server
            .borrowed_lifetimes(seconds(100), seconds(9000))
            .session_lifetimes(seconds(500), seconds(5000))
    })
    .await;
    let computer = borrow(&world, &world.key("Ann").await).await;
    assert_eq!(computer.finalized["borrowed"], json!({"idle": 100, "expires_in": 5000}));
}

#[tokio::test]
async fn a_borrowed_session_reads_only_its_name_and_is_never_remembered_or_given_a_passkey() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let computer = let_in(&world, &key, json!({"borrowed": true, "allow_enrolment": true})).await;
    let cookie = &computer.cookie;
    assert_eq!(&computer.finalized.cookies(), cookie);
    assert_eq!(world.rows("browsers").await, 0);
    assert_eq!(world.owner(cookie).await.unwrap(), "Ann");
    for refusal in [show(&world, cookie).await, act(&world, cookie, END_OTHERS()).await] {
        assert_eq!(refusal.is("403 login_required")["reason"], "borrowed");
    }
    let refusal = add_passkey(&world, cookie, &mut Key::new(&world.origin)).await;
    assert_eq!(refusal["reason"], "borrowed_credential");
    assert_eq!(
        world.post_as(cookie, "confirm/register", json!({})).await["reason"],
        "borrowed_credential"
    );
    world.post_as(cookie, "another-device", json!({})).await.is("403 login_required");
}

#[tokio::test]
async fn its_logout_removes_every_cookie_of_the_login_but_not_the_owners_remembered_browser() {
    let world = World::with(|server| server.count_near(false)).await;
    clients(&world, &format!("add Wiki --origin {WIKI}")).await;
    let request = world.post("signin", json!({"application": "Wiki"})).await;
    let mut login = world.raw_login();
    login.authenticate(&world.key("Ann").await).await;
    let binding = login.claim().await;
    let computer = Computer::let_in(&world, &login, json!({"borrowed": true}), "").await;
    let set = [computer.cookie.as_str(), request.cookie(), binding.cookie()];

    let cookies = format!("{}; crosslogin-known=owner; theirs=1", set.join("; "));
    let logout = world.post_as(&cookies, "logout", json!({})).await.is("200 logged_out");
    let mut removals =
        Vec::from_iter(set.map(|cookie| cookie.split_inclusive('=').next().unwrap()));
    let sent = logout.cookies();
    let mut sent = Vec::from_iter(sent.split("; "));
    removals.sort_unstable();
    sent.sort_unstable();
    assert_eq!(sent, removals);
}

#[tokio::test]
async fn a_borrowed_session_is_good_for_the_host_that_the_phone_named_and_nowhere_else() {
    let (world, key, _) = two_hosts(World::new().await).await;
    let asks_again = async |origin: &str, computer: &Computer| {
        let first = load(&world, &format!("{origin}/"), "").await;
        follow(&world, &first, &computer.cookie).await.query().contains_key("again")
    };
    let for_wiki = borrow_for(&world, &key, "Wiki").await;
    assert_eq!(for_wiki.finalized["borrowed"]["application"], "Wiki");
    let (state, arrival) = offered(&world, &format!("{WIKI}/"), &for_wiki.cookie).await;
    let entered = load(&world, &arrival, &state).await;
    assert!(ends_with_the_browser(entered.cookie.as_ref().unwrap()));
    assert_eq!(user(&world, WIKI, &cookie_of(&entered)).await.unwrap(), "Ann");
    assert!(asks_again(VAULT, &for_wiki).await);

    let for_no_application = borrow(&world, &key).await;
    assert!(asks_again(WIKI, &for_no_application).await);
    world.clock.advance(30 * MINUTE);
    assert_eq!(user(&world, WIKI, &cookie_of(&entered)).await, None);
}

#[tokio::test]
async fn using_a_host_keeps_the_borrowed_session_from_going_idle() {
    let (world, key, _) = two_hosts(World::new().await).await;
    let computer = borrow_for(&world, &key, "Wiki").await;
    let at_wiki = enter(&world, WIKI, &computer.cookie).await;
    for _ in 0..4 {
        world.clock.advance(20 * MINUTE);
        assert_eq!(user(&world, WIKI, &at_wiki).await.unwrap(), "Ann");
    }
}

#[tokio::test]
async fn a_session_that_is_borrowed_for_an_application_does_not_pass_on_the_public_origin() {
    let world = World::with(|server| server.oidc(true)).await;
    clients(&world, "add Wiki --redirect-uri https://wiki.example/callback").await;
    let key = world.key("Ann").await;
    for (computer, status) in
        [(borrow(&world, &key).await, 200), (borrow_for(&world, &key, "Wiki").await, 401)]
    {
        for route in ["auth/forward", "session"] {
            assert_eq!(
                world.with_session(Method::GET, route, &computer.cookie).await.status,
                status
            );
        }
        assert!(computer.is_logged_in(&world).await);
    }
}

#[tokio::test]
async fn only_a_sealed_request_names_the_application_and_the_approval_must_repeat_its_id() {
    let (world, key, _) = two_hosts(World::new().await).await;
    let vault =
        claimed_for(&world, &key, "Vault").await.status().await["application"]["id"].clone();
    let login = claimed_for(&world, &key, "Wiki").await;
    let approval = json!({"action": "approve", "digits": login.digits, "borrowed": true, "application": vault});
    login.app_sends(approval).await.is("400 invalid_request").says("another application");
    // An app that has shown no application lends the session to none.
    let unnamed = Computer::let_in(&world, &login, json!({"borrowed": true}), "").await;
    assert_eq!(unnamed.finalized["borrowed"].get("application"), None);

    let mut forged = world.raw_login();
    forged.authenticate(&key).await;
    forged.claim_with(json!({"application": vault})).await.is("200 claimed");
    // A claim that is repeated cannot change what the phone has shown.
    let sealed = world.post("signin", json!({"application": "Vault"})).await.text("sealed_request");
    forged.claim_with(json!({"application": sealed})).await.is("200 claimed");
    assert_eq!(forged.status().await.body.get("application"), None);
}

#[tokio::test]
async fn the_operator_makes_every_cross_device_session_borrowed_for_a_service_or_an_application() {
    let kiosks = World::with(|server| server.always_borrowed(true)).await;
    let key = kiosks.key("Ann").await;
    assert_eq!(kiosks.claimed_by(&key).await.status().await["borrowed"], true);
    let computer = let_in(&kiosks, &key, json!({"allow_enrolment": true})).await;
    assert_eq!(computer.finalized["borrowed"]["idle"], 1800);
    assert_eq!(kiosks.rows("browsers").await, 0);
    show(&kiosks, &kiosks.sign_in(&key).await).await.is("200 account");

    let (world, key, ordinary) = two_hosts(World::new().await).await;
    clients(&world, "change Wiki --always-borrowed").await;
    let first = load(&world, &format!("{WIKI}/"), "").await;
    assert_eq!(follow(&world, &first, &ordinary).await.field("again"), "1");
    let login = claimed_for(&world, &key, "Wiki").await;
    let computer = Computer::let_in(&world, &login, json!({}), "").await;
    assert_eq!(computer.finalized["borrowed"]["application"], "Wiki");
    let at_wiki = enter(&world, WIKI, &computer.cookie).await;
    assert_eq!(user(&world, WIKI, &at_wiki).await.unwrap(), "Ann");
}

#[tokio::test]
async fn approving_an_application_keeps_the_browser_on_the_public_origin_for_that_logins_own_lifetime()
 {
    let [idle, lifetime] = [1000, 1000].map(Duration::from_secs);
    let (world, ann, _) =
        two_hosts(World::with(|server| server.borrowed_lifetimes(idle, lifetime)).await).await;
    let next = async |key: &Key, former: &Computer| {
        let login = claimed_for(&world, key, "Wiki").await;
        let choices =
            json!({"borrowed": true, "application": login.status().await["application"]["id"]});
        Computer::let_in(&world, &login, choices, &former.cookie).await
    };
    let bob = next(&world.key("Bob").await, &borrow(&world, &ann).await).await;
    assert_eq!(world.owner(&bob.cookie).await, None);

    let mut computer = borrow(&world, &ann).await;
    for _ in 0..2 {
        world.clock.advance(400);
        computer = next(&ann, &computer).await;
        assert_eq!(world.owner(&computer.cookie).await.unwrap(), "Ann");
    }
    world.clock.advance(200);
    assert_eq!(
        (world.owner(&computer.cookie).await, computer.is_logged_in(&world).await),
        (None, true)
    );
}

#[tokio::test]
async fn a_kiosk_application_does_not_log_an_old_ordinary_session_out_of_the_public_origin() {
    let (world, ann, ordinary) = two_hosts(World::new().await).await;
    clients(&world, "change Wiki --always-borrowed").await;
    world.clock.advance(9 * 60 * MINUTE);
    let login = claimed_for(&world, &ann, "Wiki").await;
    let computer = Computer::let_in(&world, &login, json!({}), &ordinary).await;
    assert_eq!(computer.finalized["borrowed"]["application"], "Wiki");
    assert_eq!(world.owner(&computer.cookie).await.as_deref(), Some("Ann"));
}

#[tokio::test]
async fn a_page_that_watches_the_session_does_not_keep_it_from_going_idle() {
    let world = World::new().await;
    let computer = borrow(&world, &world.key("Ann").await).await;
    world.owner(&computer.cookie).await.unwrap();
    for is_logged_in in [true, false] {
        world.clock.advance(15 * MINUTE);
        assert_eq!(computer.is_logged_in(&world).await, is_logged_in);
    }
}
