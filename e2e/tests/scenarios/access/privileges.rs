//! A less privileged session cannot override a more privileged session.

use crosslogin_protocol::joint::JointKey;
use crosslogin_server::Signup;
use serde_json::{Value, json};

use super::{END_OTHERS, by_passkey, by_password, enrol_app, events, open, set_password, with};
use crate::{
    accounts::{act, add_passkey, remove, show},
    harness::{Joint, Key, PASSWORD, World, race},
    mail::{Mailbox, code_in, redeem},
};

const THREE_DAYS: u64 = 3 * 24 * 3600;

/// Adds a provisional passkey, through a login by `phone` with the "This is my computer" option.
pub(super) async fn provisional_passkey(world: &World, phone: &Key) -> Key {
    let mut key = Key::new(&world.origin);
    add_passkey(world, &world.cross_device(phone, true).await, &mut key).await.is("200 registered");
    key
}

async fn end(world: &World, cookie: &str) -> Value {
    let overview = show(world, cookie).await;
    let own =
        overview["sessions"].as_array().unwrap().iter().find(|session| session["current"] == true);
    json!({"action": "end_session", "id": own.unwrap()["id"]})
}

fn confirm(key: &Key) -> Value {
    json!({"action": "confirm_credential", "id": key.stored_id()})
}

#[tokio::test]
async fn no_weaker_session_can_end_a_recently_authenticated_one() {
    let world = World::new().await;
    let phone = world.key("Ann").await;
    for kind in ["another device", "a new passkey", "an old login"] {
        let weaker = match kind {
            "another device" => world.cross_device(&phone, false).await,
            "a new passkey" => world.sign_in(&provisional_passkey(&world, &phone).await).await,
            _ => (world.sign_in(&phone).await, world.clock.advance(600)).0,
        };
        let step_up = world.sign_in(&phone).await;
        let equal = world.cross_device(&phone, false).await;
        act(&world, &weaker, end(&world, &step_up).await).await.is("403 login_required");
        act(&world, &weaker, END_OTHERS()).await.is("200 account");
        assert_eq!(world.owner(&equal).await, None, "{kind}");

        act(&world, &step_up, END_OTHERS()).await.is("200 account");
        assert_eq!(world.owner(&weaker).await, None, "{kind}");
    }
}

#[tokio::test]
async fn a_same_device_session_can_be_ended_from_another_device_once_it_is_ten_minutes_old() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let same_device = world.sign_in(&key).await;
    let other = world.cross_device(&key, false).await;
    for (wait, alive) in [(599, true), (1, false)] {
        world.clock.advance(wait);
        act(&world, &other, END_OTHERS()).await.is("200 account");
        assert_eq!(world.owner(&same_device).await.is_some(), alive);
    }
}

#[tokio::test]
async fn an_intruder_cannot_stop_a_recovery() {
    const ANN: &str = "ann@example.org";
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mut lost = Key::new(&world.origin);
    let mut new = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, ANN).await, &mut lost).await;
    let before_it = mailbox.link_for(&world, ANN).await;
    world.clock.advance(1);
    let relayed = world.cross_device(&lost, false).await;
    let planted = provisional_passkey(&world, &lost).await;
    let link = mailbox.link_for(&world, ANN).await;
    world.clock.advance(1);

    assert_eq!(act(&world, &relayed, END_OTHERS()).await["open_links"], 1);
    open(&world, &before_it).await.is("410 code_expired");
    let later = provisional_passkey(&world, &planted).await;
    act(&world, &world.cross_device(&later, false).await, END_OTHERS()).await.is("200 account");
    let intruder = world.sign_in(&planted).await;
    set_password(&world, &intruder, PASSWORD).await.is("200 registered");
    act(&world, &intruder, remove(&later)).await.is("200 account");
    redeem(&world, &link, &mut new).await.is("200 registered");

    let step_up = world.sign_in(&new).await;
    act(&world, &intruder, END_OTHERS()).await.is("200 account");
    act(&world, &intruder, remove(&new)).await.is("403 login_required");
    act(&world, &step_up, remove(&planted)).await.is("200 account");
    assert_eq!(world.owner(&intruder).await, None);
    world.post("signin", by_password(ANN, PASSWORD)).await.is("401 authentication_failed");
}

#[tokio::test]
async fn calls_that_change_nothing_leave_no_event() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    world.clock.advance(1);
    let relayed = world.cross_device(&key, false).await;
    for reply in race((0..25).map(|_| world.post_as(&relayed, "account", END_OTHERS()))).await {
        reply.is("200 account");
    }
    assert_eq!(events(&world, &relayed).await, ["logged_in", "account_made"]);

    let step_up = world.sign_in(&key).await;
    let label = show(&world, &step_up).await["credentials"][0]["label"].clone();
    for action in [
        json!({"action": "rename_credential", "id": key.stored_id(), "label": label}),
        json!({"action": "require_pairing", "required": false}),
        confirm(&key),
    ] {
        act(&world, &step_up, action).await.is("200 account");
    }
    let admin = world.admin().await;
    for _ in 0..2 {
        admin.disable("Ann").await.unwrap();
    }
    assert_eq!(world.rows("events").await, 4);
}

#[tokio::test]
async fn a_provisional_passkey_cannot_take_over_for_three_days() {
    let world = World::new().await;
    let phone = world.key("Ann").await;
    let step_up = world.sign_in(&phone).await;
    set_password(&world, &step_up, PASSWORD).await.is("200 registered");
    let relayed = world.cross_device(&phone, true).await;
    let mut first = Key::new(&world.origin);
    let start = world.post_as(&relayed, "register", json!({"step": "start"})).await;
    let finish = json!({"step": "finish", "state": start["state"], "credential": first.create(&start.body), "log_in": true});
    let at_once = world.post_as(&relayed, "register", finish).await;
    act(&world, at_once.cookie(), remove(&phone)).await.is("403 login_required").says("three days");

    let mut second = Key::new(&world.origin);
    add_passkey(&world, at_once.cookie(), &mut second).await.is("200 registered");
    let third = provisional_passkey(&world, &second).await;
    let app = enrol_app(&world, &phone).await.text("pairing_token");
    world.clock.advance(THREE_DAYS - 1);
    for key in [&first, &second, &third] {
        let session = world.sign_in(key).await;
        for action in [
            remove(&phone),
            json!({"action": "rename_credential", "id": phone.stored_id(), "label": "Thief"}),
            json!({"action": "require_pairing", "required": false}),
            json!({"action": "remove_app", "id": crosslogin_protocol::TokenHash::of(&app)}),
            confirm(&first),
        ] {
            act(&world, &session, action).await.is("403 login_required");
        }
        set_password(&world, &session, "the thief's own").await.is("403 login_required");
        enrol_app(&world, key).await.is("403 login_required");
    }
    act(&world, &world.sign_in(&second).await, remove(&first)).await.is("403 login_required");

    world.clock.advance(1);
    act(&world, &world.sign_in(&second).await, remove(&phone)).await.is("200 account");
}

#[tokio::test]
async fn an_older_credential_confirms_a_new_passkey_by_a_same_device_login_alone() {
    let world = World::new().await;
    let phone = world.key("Ann").await;
    let laptop = provisional_passkey(&world, &phone).await;
    let planted = provisional_passkey(&world, &phone).await;
    let on_laptop = world.sign_in(&laptop).await;
    act(&world, &on_laptop, remove(&planted)).await.is("403 login_required");
    let relayed = world.cross_device(&phone, true).await;
    act(&world, &relayed, confirm(&laptop)).await.is("403 login_required");

    let step_up = world.sign_in(&phone).await;
    act(&world, &step_up, confirm(&laptop)).await.is("200 account");
    assert!(events(&world, &step_up).await.contains(&"credential_confirmed".into()));
    act(&world, &world.sign_in(&planted).await, remove(&phone)).await.is("403 login_required");
    act(&world, &on_laptop, remove(&phone)).await.is("200 account");
}

#[tokio::test]
async fn a_provisional_passkey_ends_with_the_password_that_it_came_from_unless_it_is_confirmed() {
    let world = World::new().await;
    let step_up =
        world.post("register", with(by_password("Ann", PASSWORD), json!({"log_in": true}))).await;
    let mut keys = [Key::new(&world.origin), Key::new(&world.origin)];
    for key in &mut keys {
        let mut login = world.raw_login();
        let request = with(by_password("Ann", PASSWORD), json!({"session_id": login.session_id}));
        login.approve_token = world.post("login", request).await.text("approve_token");
        login.claim().await;
        login
            .app_sends(
                json!({"action": "approve", "digits": login.digits, "allow_enrolment": true}),
            )
            .await;
        add_passkey(&world, login.finalize().await.cookie(), key).await.is("200 registered");
    }
    let [laptop, planted] = keys;
    let password = format!("password:{}", step_up["account"]["id"].as_str().unwrap());
    let removal = json!({"action": "remove_credential", "id": password});
    act(&world, step_up.cookie(), removal).await.is("409 last_credential").says("Confirm");
    act(&world, step_up.cookie(), confirm(&laptop)).await.is("200 account");
    set_password(&world, step_up.cookie(), "a new password").await.is("200 registered");
    world.post("signin", by_passkey(&world, &planted).await).await.is("401 authentication_failed");
    world.sign_in(&laptop).await;
}

#[tokio::test]
async fn an_intruder_cannot_crowd_out_the_account_holders_passkey_mailbox_or_view() {
    const ANN: &str = "ann@example.org";
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mut lost = Key::new(&world.origin);
    let mut new = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, ANN).await, &mut lost).await;
    let planted = provisional_passkey(&world, &lost).await;
    let intruder = world.sign_in(&planted).await;
    let joint = Joint { name: ANN.into(), key: JointKey::grow(&[7; 32]), password: PASSWORD };
    let request = json!({"headers": {"cookie": intruder}});
    world
        .post("register", joint.answer(&world, "register", request).await)
        .await
        .is("200 registered");
    let fill = async |cookie: &str| {
        for added in 0..100 {
            let reply = add_passkey(&world, cookie, &mut Key::new(&world.origin)).await;
            if reply.status != 200 {
                return (added, reply.is("400 invalid_request").says("Remove")).0;
            }
        }
        panic!("there is no limit");
    };
    assert_eq!(fill(&intruder).await, 14);
    world.clock.advance(1);
    for number in 0..25 {
        let rename = json!({"action": "rename_credential", "id": planted.stored_id(), "label": number.to_string()});
        act(&world, &intruder, rename).await.is("200 account");
    }
    assert!(events(&world, &intruder).await.contains(&"credential_added".into()));

    redeem(&world, &mailbox.link_for(&world, ANN).await, &mut new).await.is("200 registered");
    assert_eq!(fill(&world.sign_in(&new).await).await, 64 - 18);
    for _ in 0..2 {
        open(&world, &mailbox.link_for(&world, ANN).await).await.is("200 registered");
    }
    let link = mailbox.link_for(&world, ANN).await;
    let start = world.post("register", json!({"step": "start", "code": code_in(&link)})).await;
    // Chromium refuses a longer list.
    assert_eq!(start["options"]["publicKey"]["excludeCredentials"].as_array().unwrap().len(), 64);
}

#[tokio::test]
async fn an_intruder_cannot_fill_the_mail_queue_by_adding_and_removing_passkeys() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mut phone = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, "ann@example.org").await, &mut phone).await;
    let planted = provisional_passkey(&world, &phone).await;
    for (wait, notices) in [(0, 10), (3599, 0), (3601, 10)] {
        world.clock.advance(wait);
        let intruder = world.sign_in(&planted).await;
        for _ in 0..12 {
            let mut key = Key::new(&world.origin);
            add_passkey(&world, &intruder, &mut key).await.is("200 registered");
            act(&world, &intruder, remove(&key)).await.is("200 account");
        }
        let mails = mailbox.collect(&world).await;
        let about_passkeys = mails.iter().filter(|mail| !mail.contains("remote-logout#"));
        assert_eq!(about_passkeys.count(), notices, "after {wait} s");
    }
    open(&world, &mailbox.link_for(&world, "ann@example.org").await).await.is("200 registered");
    assert_eq!(mailbox.collect(&world).await.len(), 1, "a recovery is always announced");
}

#[tokio::test]
async fn an_intruders_logins_hide_neither_its_passkey_nor_the_account_holders_own_session() {
    let world = World::with(|server| server.rate_limit(None)).await;
    let phone = world.key("Ann").await;
    let step_up = world.sign_in(&phone).await;
    let planted = provisional_passkey(&world, &phone).await;
    world.clock.advance(1);
    for _ in 0..200 {
        world.sign_in(&planted).await;
    }
    assert!(events(&world, &step_up).await.contains(&"credential_added".into()));
    let overview = show(&world, &step_up).await;
    let sessions = overview["sessions"].as_array().unwrap();
    assert_eq!(sessions.iter().filter(|session| session["current"] == true).count(), 1);
}
