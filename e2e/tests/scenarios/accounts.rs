//! What a session may do to its account, and when sessions end.

use std::time::Duration;

use crosslogin_protocol::TokenHash;
use serde_json::{Value, json};

use crate::harness::{Key, Reply, Service, World, race};

pub(crate) async fn act(service: &Service, cookie: &str, action: Value) -> Reply {
    service.post_as(cookie, "account", action).await
}

pub(crate) async fn show(service: &Service, cookie: &str) -> Reply {
    act(service, cookie, json!({"action": "show"})).await
}

pub(crate) async fn add_passkey(service: &Service, cookie: &str, key: &mut Key) -> Reply {
    let start = service.post_as(cookie, "register", json!({"step": "start"})).await;
    if start.status != 200 {
        return start;
    }
    let finish =
        json!({"step": "finish", "state": start["state"], "credential": key.create(&start.body)});
    service.post_as(cookie, "register", finish).await
}

pub(crate) fn remove(key: &Key) -> Value {
    json!({"action": "remove_credential", "id": key.stored_id()})
}

#[tokio::test]
async fn a_borrowed_computer_can_change_no_credential() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let cookie = world.cross_device(&key, false).await;
    add_passkey(&world, &cookie, &mut Key::new(&world.origin)).await.is("403 login_required");
    act(&world, &cookie, remove(&key)).await.is("403 login_required");
    let rename = json!({"action": "rename_credential", "id": key.stored_id(), "label": "x"});
    act(&world, &cookie, rename).await.is("403 login_required");
}

#[tokio::test]
async fn a_computer_that_the_phone_allowed_can_add_one_passkey_for_five_minutes() {
    let world = World::new().await;
    let phone = world.key("Ann").await;
    let mut laptop = Key::new(&world.origin);
    let cookie = world.cross_device(&phone, true).await;
    let late = world.cross_device(&phone, true).await;
    world.clock.advance(299);
    act(&world, &cookie, remove(&phone)).await.is("403 login_required");
    add_passkey(&world, &cookie, &mut laptop).await.is("200 registered");
    add_passkey(&world, &cookie, &mut Key::new(&world.origin)).await.is("403 login_required");
    assert_eq!(world.owner(&world.sign_in(&laptop).await).await.unwrap(), "Ann");

    let start = world.post_as(&late, "register", json!({"step": "start"})).await;
    world.clock.advance(1);
    let credential = Key::new(&world.origin).create(&start.body);
    let finish = json!({"step": "finish", "state": start["state"], "credential": credential});
    world.post_as(&late, "register", finish).await.is("403 login_required");
}

#[tokio::test]
async fn a_same_device_login_can_change_credentials_for_ten_minutes() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let cookie = world.sign_in(&key).await;
    let rename =
        json!({"action": "rename_credential", "id": key.stored_id(), "label": "Old phone"});
    world.clock.advance(599);
    assert_eq!(act(&world, &cookie, rename.clone()).await["credentials"][0]["label"], "Old phone");
    world.clock.advance(1);
    act(&world, &cookie, rename).await.is("403 login_required");
}

#[tokio::test]
async fn a_challenge_for_one_account_is_no_use_to_another_session() {
    let world = World::new().await;
    let ann = world.sign_in(&world.key("Ann").await).await;
    let mallory = world.sign_in(&world.key("Mallory").await).await;
    let start = world.post_as(&ann, "register", json!({"step": "start"})).await;
    let credential = Key::new(&world.origin).create(&start.body);
    let finish = json!({"step": "finish", "state": start["state"], "credential": credential});
    world.post_as(&mallory, "register", finish).await.is("403 login_required");
}

#[tokio::test]
async fn a_challenge_for_another_device_cannot_be_made_a_same_device_login() {
    let world = World::new().await;
    let assertion = world.raw_login().assertion(&world.key("Ann").await).await;
    world.post("signin", assertion).await.is("401 authentication_failed");
}

#[tokio::test]
async fn removing_a_passkey_ends_its_sessions_and_its_logins_under_way() {
    let world = World::new().await;
    let lost = world.key("Ann").await;
    let mut new = Key::new(&world.origin);
    let same_device = world.sign_in(&lost).await;
    add_passkey(&world, &same_device, &mut new).await.is("200 registered");
    let approved = world.cross_device(&lost, false).await;
    let kept = world.sign_in(&new).await;
    let mut under_way = world.raw_login();
    under_way.authenticate(&lost).await;
    under_way.claim().await;
    under_way.approve(&under_way.digits).await;

    let overview = act(&world, &kept, remove(&lost)).await.is("200 account");
    assert_eq!(overview["sessions"].as_array().unwrap().len(), 1);
    assert_eq!((world.owner(&same_device).await, world.owner(&approved).await), (None, None));
    under_way.status().await.is("410 expired");
    under_way.finalize().await.is("410 expired");
    world.raw_login().authenticate(&lost).await.is("401 authentication_failed");
}

#[tokio::test]
async fn removing_an_app_that_is_gone_already_still_ends_the_logins_under_way() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let same_device = world.sign_in(&key).await;
    let under_way = world.approved_by(&key).await;
    let gone = TokenHash::of("gone");
    act(&world, &same_device, json!({"action": "remove_app", "id": gone})).await.is("200 account");
    under_way.status().await.is("410 expired");
    under_way.finalize().await.is("410 expired");
}

#[tokio::test(flavor = "multi_thread")]
async fn the_last_credential_survives_even_racing_removals() {
    let world = World::new().await;
    let first = world.key("Ann").await;
    let mut second = Key::new(&world.origin);
    let one = world.sign_in(&first).await;
    act(&world, &one, remove(&first)).await.is("409 last_credential");
    add_passkey(&world, &one, &mut second).await.is("200 registered");
    let other = world.sign_in(&second).await;
    race([
        world.post_as(&one, "account", remove(&second)),
        world.post_as(&other, "account", remove(&first)),
    ])
    .await;
    assert_eq!(world.rows("credentials").await, 1);
}

#[tokio::test]
async fn nobody_can_touch_anothers_passkeys_or_sessions() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let ann = world.sign_in(&key).await;
    let mallory = world.sign_in(&world.key("Mallory").await).await;
    let session = show(&world, &ann).await["sessions"][0]["id"].clone();
    act(&world, &mallory, remove(&key)).await.is("404 not_found");
    act(&world, &mallory, json!({"action": "end_session", "id": session})).await;
    assert!(world.owner(&ann).await.is_some());
    assert_eq!(world.owner(session.as_str().unwrap()).await, None, "an id is no token");
}

#[tokio::test]
async fn the_overview_lists_passkeys_sessions_and_events_and_ends_other_sessions() {
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.flags |= Key::BACKED_UP;
    let mut contested = world.raw_login();
    world.clock.advance(1);
    contested.authenticate(&key).await;
    world.onlooker_claims(&contested.session_id).await;
    world.clock.advance(1);
    let other = world.cross_device(&key, false).await;
    world.clock.advance(1);
    let cookie = world.sign_in(&key).await;

    let overview = show(&world, &cookie).await;
    let column = |list: &str, field: &str| {
        Value::from_iter(
            overview[list].as_array().unwrap().iter().map(|entry| entry[field].clone()),
        )
    };
    assert_eq!(
        column("events", "kind"),
        json!(["logged_in", "logged_in", "login_contested", "account_made"])
    );
    assert_eq!(column("sessions", "direct"), json!([true, false]));
    let passkey = &overview["credentials"][0];
    assert_eq!(passkey["synced"], 1);
    assert_eq!(
        passkey["used_at"].as_i64().unwrap() - passkey["created_at"].as_i64().unwrap(),
        3000
    );

    assert!(world.owner(&other).await.is_some());
    act(&world, &cookie, json!({"action": "end_other_sessions"})).await;
    assert_eq!((world.owner(&other).await, world.owner(&cookie).await.is_some()), (None, true));
}

#[tokio::test]
async fn a_session_ends_when_idle_and_at_its_lifetime_however_busy() {
    let seconds = Duration::from_secs;
    let world = World::with(|server| server.session_lifetimes(seconds(100), seconds(250))).await;
    let key = world.key("Ann").await;
    let idle = world.sign_in(&key).await;
    let busy = world.sign_in(&key).await;
    for (wait, alive) in [(99, true), (99, true), (51, true), (1, false)] {
        world.clock.advance(wait);
        assert_eq!(world.owner(&busy).await.is_some(), alive);
        assert!(wait == 99 || world.owner(&idle).await.is_none());
    }
}

#[tokio::test]
async fn a_remembered_passkey_is_asked_for_with_its_stored_transports() {
    let world = World::new().await;
    let id = world.key("Ann").await.stored_id().replace("passkey:", "");
    let start = world
        .post("signin", json!({"method": "passkey", "step": "start", "credential_id": id}))
        .await;
    let expected = json!([{"type": "public-key", "id": id, "transports": ["hybrid", "internal"]}]);
    assert_eq!(start["options"]["publicKey"]["allowCredentials"], expected);
}

#[tokio::test]
async fn a_native_apps_origin_is_accepted_only_when_it_is_listed() {
    let app = "android:apk-key-hash:Zmh6rfhivXdsj8GLjp-OIAiXFIVu4jOzkCpZHQ1fKSU";
    let world = World::with(|server| server.app_origin(app)).await;
    let mut key = world.key("Ann").await;
    for (origin, outcome) in [(app.to_owned(), 200), (app.replace('Z', "z"), 401)] {
        key.origin = origin;
        assert_eq!(world.raw_login().authenticate(&key).await.status, outcome);
    }
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.origin = app.into();
    world.raw_login().authenticate(&key).await.is("401 authentication_failed");
}
