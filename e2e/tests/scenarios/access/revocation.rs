//! Once a revocation is acknowledged, nothing that was issued before it gives access.

use crosslogin_protocol::TokenHash;
use crosslogin_server::Signup;
use serde_json::{Value, json};

use super::{
    API_KEY, END_OTHERS, by_passkey, by_password, enrol_app, events, invite, open, private,
    set_password, with,
};
use crate::{
    accounts::{act, add_passkey, remove, show},
    harness::{Key, PASSWORD, World, race},
    mail::Mailbox,
    nodes::woken,
};

#[tokio::test(flavor = "multi_thread")]
async fn nothing_comes_from_the_old_password_of_clients_that_race_its_change() {
    let world = World::with(|server| server.rate_limit(None)).await;
    let old = by_password("Ann", PASSWORD);
    let step_up = world.post("register", with(old.clone(), json!({"log_in": true}))).await;
    let login = world.raw_login();
    let kinds = [
        ("signin", old.clone()),
        ("signin", with(old.clone(), json!({"enrol_app": {}}))),
        ("login", with(old, json!({"session_id": login.session_id}))),
    ];
    let clients = race(kinds.map(|(route, request)| {
        let service = (*world).clone();
        async move {
            let mut last = None;
            loop {
                match service.post(route, request.clone()).await {
                    reply if reply.status == 200 => last = Some(reply),
                    _ => return last,
                }
            }
        }
    }));
    let change = async {
        crate::harness::until("each client to get in", async || {
            world.rows("apps").await
                * world.rows("logins").await
                * (world.rows("sessions").await - 1)
                > 0
        })
        .await;
        set_password(&world, step_up.cookie(), "a new password").await.is("200 registered");
    };
    let (last, ()) = tokio::join!(clients, change);

    assert_eq!(world.owner(last[0].as_ref().unwrap().cookie()).await, None);
    assert_eq!((world.rows("sessions").await, world.rows("apps").await), (0, 0));
    login.claim_with(json!({})).await.is("410 expired");
}

#[tokio::test(flavor = "multi_thread")]
async fn of_two_sessions_that_race_to_end_each_other_the_loser_changes_nothing() {
    let world = World::new().await;
    let round = async |number| {
        let key = world.key(&format!("Person {number}")).await;
        let one = world.sign_in(&key).await;
        let other = world.sign_in(&key).await;
        assert!(world.owner(&one).await.is_some() && world.owner(&other).await.is_some());
        let replies =
            race([&one, &other].map(|cookie| world.post_as(cookie, "account", END_OTHERS())));
        let acknowledged: Vec<_> = replies.await.iter().map(|reply| reply.status == 200).collect();
        let alive = [world.owner(&one).await.is_some(), world.owner(&other).await.is_some()];
        assert!(alive[0] != alive[1] && acknowledged == alive, "{acknowledged:?} {alive:?}");
    };
    futures_util::future::join_all((0..10).map(round)).await;
}

#[tokio::test]
async fn a_second_invitation_cannot_bring_a_deleted_account_back() {
    let world = World::new().await;
    let first = invite(&world, "Ann").await;
    let second = invite(&world, "ANN").await;
    let others = invite(&world, "Bob").await;
    open(&world, &first).await.is("200 registered");
    world.admin().await.delete("Ann").await.unwrap();
    open(&world, &second).await.is("410 code_expired");
    open(&world, &others).await.is("200 registered");
}

#[tokio::test]
async fn older_links_end_with_a_recovery_a_removal_a_new_password_and_end_all_others() {
    const ANN: &str = "ann@example.org";
    for event in ["recovery", "removal", "password", "end others"] {
        let (world, mailbox) = Mailbox::world(Signup::Email).await;
        let mut phone = Key::new(&world.origin);
        let mut spare = Key::new(&world.origin);
        let unused_sign_up = mailbox.link_for(&world, ANN).await;
        crate::mail::redeem(&world, &mailbox.link_for(&world, ANN).await, &mut phone).await;
        let step_up = world.sign_in(&phone).await;
        add_passkey(&world, &step_up, &mut spare).await.is("200 registered");
        let older =
            [unused_sign_up, mailbox.link_for(&world, ANN).await, invite(&world, ANN).await];

        let reply = match event {
            "recovery" => open(&world, &mailbox.link_for(&world, ANN).await).await,
            "removal" => act(&world, &step_up, remove(&spare)).await,
            "password" => set_password(&world, &step_up, PASSWORD).await,
            _ => act(&world, &step_up, END_OTHERS()).await,
        };
        assert_eq!(reply.status, 200);
        for link in older {
            assert_eq!(open(&world, &link).await.summary(), "410 code_expired", "{event}");
        }
        open(&world, &mailbox.link_for(&world, ANN).await).await.is("200 registered");
    }
}

#[tokio::test]
async fn a_pairing_token_ends_with_its_passkey_and_with_a_disabled_account() {
    let world = World::new().await;
    let lost = world.key("Ann").await;
    let mut kept = Key::new(&world.origin);
    add_passkey(&world, &world.sign_in(&lost).await, &mut kept).await;
    let lost_token = enrol_app(&world, &lost).await.text("pairing_token");
    let kept_token = enrol_app(&world, &kept).await.text("pairing_token");
    let log_in = async |token: &str| {
        let assertion = world.raw_login().assertion(&kept).await;
        world.post("login", with(assertion, json!({"pairing_token": token}))).await
    };
    log_in(&lost_token).await.is("200 authenticated");

    act(&world, &world.sign_in(&kept).await, remove(&lost)).await.is("200 account");
    log_in(&lost_token).await.is("403 pairing_required");
    log_in(&kept_token).await.is("200 authenticated");

    let admin = world.admin().await;
    admin.disable("Ann").await.unwrap();
    admin.enable("Ann").await.unwrap();
    log_in(&kept_token).await.is("403 pairing_required");
}

#[tokio::test]
async fn an_app_that_the_release_enrolled_ends_with_a_passkey_that_it_may_have_used() {
    let world = crate::released::upgraded().await;
    let mut new = Key::new(&world.origin);
    crate::mail::redeem(&world, &invite(&world, "paired").await, &mut new).await;
    let step_up = world.sign_in(&new).await;
    let before = show(&world, &step_up).await;
    assert_eq!(before["apps"].as_array().unwrap().len(), 1);
    let removal = json!({"action": "remove_credential", "id": before["credentials"][0]["id"]});
    assert_eq!(act(&world, &step_up, removal).await["apps"], json!([]));
}

#[tokio::test]
async fn of_several_pairing_tokens_the_one_that_counts_is_used_and_its_sessions_end_with_it() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let before = world.cross_device(&key, false).await;
    let token = enrol_app(&world, &key).await.text("pairing_token");
    let mut login = world.raw_login();
    let tokens = json!({"pairing_token": "ended", "other_pairing_tokens": ["ended too", token]});
    let reply = world.post("login", with(login.assertion(&key).await, tokens)).await;
    login.approve_token = reply.text("approve_token");
    login.claim().await;
    login.approve(&login.digits).await;
    let through_it = login.finalize().await;
    assert!(world.owner(through_it.cookie()).await.is_some());

    let removal = json!({"action": "remove_app", "id": TokenHash::of(&token)});
    act(&world, &world.sign_in(&key).await, removal).await.is("200 account");
    assert_eq!(world.owner(through_it.cookie()).await, None);
    assert!(world.owner(&before).await.is_some());
}

#[tokio::test]
async fn a_contested_login_stays_contested_and_both_accounts_hear_of_it() {
    let world = World::new().await;
    let mallory = world.key("Mallory").await;
    let ann = world.key("Ann").await;
    let sessions = [world.sign_in(&mallory).await, world.sign_in(&ann).await];
    let mut login = world.raw_login();
    login.authenticate(&mallory).await.is("200 authenticated");
    login.authenticate(&ann).await.is("409 contested");

    act(&world, &sessions[0], END_OTHERS()).await.is("200 account");
    login.authenticate(&mallory).await.is("409 contested");
    login.claim().await.is("409 contested");
    for cookie in sessions {
        let events = events(&world, &cookie).await;
        assert_eq!(events.iter().filter(|kind| *kind == "login_contested").count(), 1);
    }
}

#[tokio::test]
async fn a_login_that_the_account_page_ends_tells_its_long_polls_at_once_and_stays_ended() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let step_up = world.sign_in(&key).await;
    let mut login = world.claimed_by(&key).await;
    let browser = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    let app =
        tokio::spawn(login.app_sends(json!({"action": "status", "wait": 25, "seen": "claimed"})));
    world.holding(2).await;
    act(&world, &step_up, END_OTHERS()).await.is("200 account");
    woken(browser).await.is("410 expired");
    woken(app).await.is("410 expired");
    login.authenticate(&key).await.is("410 expired");
}

#[tokio::test]
async fn the_private_api_cannot_speak_for_a_disabled_or_deleted_account() {
    let world = World::with(|server| server.danger_api_key(API_KEY)).await;
    let account = world.register("Ann", &mut Key::new(&world.origin)).await["account"].clone();
    let admin = world.admin().await;
    let mut login = world.raw_login();
    let request = json!({"session_id": login.session_id, "account": account});
    admin.disable("Ann").await.unwrap();
    for cause in ["disabled", "deleted"] {
        for route in ["authenticated", "enrol-app"] {
            private(&world, route, request.clone())
                .await
                .is("401 authentication_failed")
                .says(cause);
        }
        login.claim().await.is("200 pending");
        let _ = admin.delete("Ann").await;
    }
}

#[tokio::test]
async fn a_service_ends_the_sessions_logins_and_apps_of_an_account_of_its_own() {
    let world = World::with(|server| server.danger_api_key(API_KEY)).await;
    let approved = async |id: &str| {
        let mut login = world.raw_login();
        let vouch = json!({"session_id": login.session_id, "account": {"id": id, "name": "ann"}});
        login.approve_token = private(&world, "authenticated", vouch).await.text("approve_token");
        login.claim().await;
        login.approve(&login.digits).await.is("200 approved");
        login
    };
    let hers = approved("17").await.finalize().await;
    let anothers = approved("18").await.finalize().await;
    let under_way = approved("17").await;
    private(&world, "enrol-app", json!({"account": {"id": "17", "name": "ann"}}))
        .await
        .is("200 enrolled");

    let request = json!({"account_id": "17"});
    world.post("private/end-sessions", request.clone()).await.is("401 no_session");
    private(&world, "end-sessions", json!({"account_id": "1\0"})).await.is("400 invalid_request");
    assert!(world.owner(hers.cookie()).await.is_some());
    for _ in 0..2 {
        private(&world, "end-sessions", request.clone()).await.is("200 sessions_ended");
    }
    assert_eq!((world.owner(hers.cookie()).await, world.rows("apps").await), (None, 0));
    under_way.finalize().await.is("410 expired");
    assert!(world.owner(anothers.cookie()).await.is_some());
    let events = events(&world, approved("17").await.finalize().await.cookie()).await;
    assert_eq!(events.iter().filter(|kind| *kind == "sessions_ended").count(), 1);
}

#[tokio::test]
async fn a_sign_up_that_is_refused_for_lack_of_pairing_makes_nothing() {
    let world = World::with(|server| server.require_pairing(true)).await;
    let for_login = json!({"session_id": world.raw_login().session_id});
    let finish = world.registration("Ann", &mut Key::new(&world.origin)).await;
    world.post("register", with(finish, for_login.clone())).await.is("403 pairing_required");
    let start = json!({"step": "start", "name": "Ann"});
    world.post("register", with(start, for_login)).await.is("403 pairing_required");
    for method in crate::harness::METHODS {
        let phone = world.new_phone(method.name()).with_method(method);
        let ann = match method {
            app_sim::Method::Password => app_sim::Application::named("Ann"),
            _ => crate::harness::named("Ann"),
        };
        let person = &mut crate::harness::confirming();
        let refusal = phone.sign_up(&world.tab().await.link, ann, person).await.unwrap_err();
        assert_eq!((refusal.code(), world.rows("accounts").await), ("pairing_required", 0));
        let app = crate::harness::App::open(&phone, &world.tab().await.link);
        assert!(method == app_sim::Method::WebIdentity || app.failure().await == "no_credential");
    }
}

#[tokio::test]
async fn a_recovery_revokes_what_the_my_computer_option_allowed() {
    let world = World::new().await;
    let relayed = world.cross_device(&world.key("Ann").await, true).await;
    assert_eq!(show(&world, &relayed).await["may_enrol"], true);
    open(&world, &invite(&world, "Ann").await).await.is("200 registered");
    add_passkey(&world, &relayed, &mut Key::new(&world.origin)).await.is("403 login_required");
}

#[tokio::test]
async fn a_recovery_that_would_end_its_own_pairing_token_changes_nothing() {
    let world = World::new().await;
    let old = by_password("Ann", PASSWORD);
    world.post("register", old.clone()).await.is("200 registered");
    let app =
        world.post("signin", with(old.clone(), json!({"enrol_app": {"require": true}}))).await;
    let link = invite(&world, "Ann").await;
    let reset = json!({
        "method": "password", "password": "a new password", "code": crate::mail::code_in(&link),
        "session_id": world.raw_login().session_id, "pairing_token": app["pairing_token"],
    });
    world.post("register", reset).await.is("403 pairing_required");
    world.post("signin", old).await.is("200 finalized");
    open(&world, &link).await.is("200 registered");
}

#[tokio::test]
async fn removing_an_app_ends_the_sessions_of_which_the_release_did_not_say() {
    let world = crate::released::upgraded().await;
    let old = crate::released::held()["session"].take();
    let mut new = Key::new(&world.origin);
    crate::mail::redeem(&world, &invite(&world, "passkey").await, &mut new).await;
    let todays = world.cross_device(&new, false).await;
    let app = enrol_app(&world, &new).await.text("pairing_token");
    assert!(world.owner(old.as_str().unwrap()).await.is_some());
    let removal = json!({"action": "remove_app", "id": TokenHash::of(&app)});
    act(&world, &world.sign_in(&new).await, removal).await.is("200 account");
    assert_eq!(world.owner(old.as_str().unwrap()).await, None);
    assert!(world.owner(&todays).await.is_some());
}

/// Returns a session that the service vouches for, with the "This is my computer" option.
async fn vouched(world: &World, account: &Value) -> String {
    let mut login = world.raw_login();
    let vouch = json!({"session_id": login.session_id, "account": account, "address": "127.0.0.1"});
    login.approve_token = private(world, "authenticated", vouch).await.text("approve_token");
    login.claim().await;
    let approval = json!({"action": "approve", "digits": login.digits, "allow_enrolment": true});
    login.app_sends(approval).await.is("200 approved");
    login.finalize().await.cookie().into()
}

#[tokio::test]
async fn removing_an_app_leaves_a_vouched_session_that_did_not_come_through_it() {
    let world = World::with(|server| server.danger_api_key(API_KEY)).await;
    let key = world.key("Ann").await;
    let step_up = world.sign_in(&key).await;
    let session = vouched(&world, &show(&world, &step_up).await["account"]).await;
    let app = enrol_app(&world, &key).await.text("pairing_token");
    let removal = json!({"action": "remove_app", "id": TokenHash::of(&app)});
    act(&world, &step_up, removal).await.is("200 account");
    assert!(world.owner(&session).await.is_some());
}

#[tokio::test]
async fn a_provisional_passkey_ends_with_the_services_own_login_that_it_came_from() {
    let world = World::with(|server| server.danger_api_key(API_KEY)).await;
    let phone = world.key("Ann").await;
    let account = &show(&world, &world.sign_in(&phone).await).await["account"];
    let [mut planted, mut its_own, mut laptop] = [(); 3].map(|()| Key::new(&world.origin));
    add_passkey(&world, &vouched(&world, account).await, &mut planted).await.is("200 registered");
    add_passkey(&world, &world.sign_in(&planted).await, &mut its_own).await.is("200 registered");
    let refusal = act(&world, &world.sign_in(&phone).await, remove(&phone)).await;
    refusal.is("409 last_credential").says("Confirm");
    add_passkey(&world, &world.cross_device(&phone, true).await, &mut laptop).await;

    let request = json!({"account_id": account["id"]});
    private(&world, "end-sessions", request).await.is("200 sessions_ended");
    for (key, status) in [(&planted, 401), (&its_own, 401), (&laptop, 200), (&phone, 200)] {
        assert_eq!(world.post("signin", by_passkey(&world, key).await).await.status, status);
    }
    let events = events(&world, &world.sign_in(&phone).await).await;
    assert!(events.contains(&"credential_removed".into()), "{events:?}");
}

#[tokio::test]
async fn a_session_that_sets_a_password_still_ends_with_the_passkey_that_let_it_in() {
    let world = World::new().await;
    let lost = world.key("Ann").await;
    let on_phone = world.sign_in(&lost).await;
    let request = json!({"method": "password", "password": PASSWORD, "log_in": true});
    let set = world.post_as(&on_phone, "register", request).await.is("200 registered");
    assert_eq!(set.cookies(), "");
    assert!(world.owner(&on_phone).await.is_some());

    let elsewhere = world.post("signin", by_password("Ann", PASSWORD)).await;
    act(&world, elsewhere.cookie(), remove(&lost)).await.is("200 account");
    assert_eq!(world.owner(&on_phone).await, None);
}
