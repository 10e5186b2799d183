//! Confirmed changes on the account page.

use serde_json::json;

use super::{ask, confirm, rename};
use crate::{
    access::events,
    accounts::{act, add_passkey, show},
    borrowed::borrow,
    harness::{Key, PASSWORD, World, race},
};

#[tokio::test(flavor = "multi_thread")]
async fn a_confirmation_is_good_once_for_its_action_and_session_and_for_ten_minutes() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let desk = world.cross_device(&key, false).await;
    let other = world.cross_device(&key, false).await;
    let action = rename(&key, "<b>Phone</b>");
    let id = ask(&world, &desk, &action).await;
    act(&world, &desk, action.clone()).await.is("403 login_required");
    assert!(confirm(&world, &desk, &key, &id).await.contains("<b>Phone</b>"));
    assert_eq!(world.rows("sessions").await, 2);

    act(&world, &other, action.clone()).await.is("403 login_required");
    act(&world, &desk, rename(&key, "Another name")).await.is("403 login_required");
    let replies = race((0..6).map(|_| world.post_as(&desk, "account", action.clone()))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);
    assert!(events(&world, &desk).await.contains(&"action_confirmed".into()));

    confirm(&world, &desk, &key, &ask(&world, &desk, &action).await).await;
    world.clock.advance(600);
    act(&world, &desk, action).await.is("403 login_required");
}

#[tokio::test]
async fn a_borrowed_session_reads_the_page_for_ten_minutes_and_each_change_takes_its_own_confirmation()
 {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let cookie = &borrow(&world, &key).await.cookie;
    let action = rename(&key, "Phone");
    let refusal = world.post_as(cookie, "confirm/account", action.clone()).await;
    assert_eq!(refusal["reason"], "page_closed");

    confirm(&world, cookie, &key, &ask(&world, cookie, &json!({"action": "show"})).await).await;
    for _ in 0..2 {
        show(&world, cookie).await.is("200 account");
    }
    act(&world, cookie, action.clone()).await.is("403 login_required");
    confirm(&world, cookie, &key, &ask(&world, cookie, &action).await).await;
    assert_eq!(act(&world, cookie, action).await["credentials"][0]["label"], "Phone");
    world.clock.advance(600);
    assert_eq!(show(&world, cookie).await["reason"], "borrowed");
}

#[tokio::test]
async fn a_passkey_that_is_added_with_a_confirmation_is_provisional_and_cannot_confirm() {
    let world = World::new().await;
    let phone = world.key("Ann").await;
    let desk = world.cross_device(&phone, false).await;
    let id = world.post_as(&desk, "confirm/register", json!({})).await.text("id");
    assert!(confirm(&world, &desk, &phone, &id).await.contains("passkey"));
    let password = json!({"method": "password", "password": "a planted password"});
    world.post_as(&desk, "register", password).await.is("403 login_required");
    let mut added = Key::new(&world.origin);
    add_passkey(&world, &desk, &mut added).await.is("200 registered");
    add_passkey(&world, &desk, &mut Key::new(&world.origin)).await.is("403 login_required");

    let id =
        ask(&world, &desk, &json!({"action": "confirm_credential", "id": added.stored_id()})).await;
    let mut confirming = super::Confirming::show(&world, &desk, &id).await;
    assert_eq!(confirming.authenticate(&world, &added).await["reason"], "confirmer_provisional");
    confirming.complete(&phone).await;
}

#[tokio::test]
async fn no_confirmation_loosens_relay_protection_or_lets_another_device_in() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let desk = world.cross_device(&key, false).await;
    for action in [
        json!({"action": "count_near", "counted": true}),
        json!({"action": "known_browsers_only", "only": false}),
        json!({"action": "require_pairing", "required": false}),
    ] {
        assert_eq!(
            world.post_as(&desk, "confirm/account", action).await["reason"],
            "same_device_only"
        );
    }
    let tighten = json!({"action": "count_near", "counted": false});
    confirm(&world, &desk, &key, &ask(&world, &desk, &tighten).await).await;
    world.post_as(&desk, "another-device", json!({})).await.is("403 login_required");
    act(&world, &desk, tighten).await.is("200 account");
}

#[tokio::test]
async fn a_confirmation_never_replaces_the_only_password_or_gives_a_same_device_session() {
    let world = World::new().await;
    let password = e2e::Password::sign_up(&world, "Ann", PASSWORD).await;
    let desk = world.cross_device(&password, false).await;
    let ask_to_set = || world.post_as(&desk, "confirm/register", json!({"method": "password"}));
    assert_eq!(ask_to_set().await["reason"], "only_way_in");

    let on_phone = world
        .post("signin", json!({"method": "password", "name": "Ann", "password": PASSWORD}))
        .await;
    let mut key = Key::new(&world.origin);
    add_passkey(&world, on_phone.cookie(), &mut key).await.is("200 registered");
    confirm(&world, &desk, &key, &ask_to_set().await.text("id")).await;
    let change = json!({"method": "password", "password": "a planted password", "log_in": true});
    assert_eq!(world.post_as(&desk, "register", change).await.is("200 registered").cookies(), "");
    assert_eq!(world.rows("sessions").await, 0);
}

#[tokio::test]
async fn a_name_cannot_close_the_quotation_marks_around_it() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let desk = world.cross_device(&key, false).await;
    let id = ask(&world, &desk, &rename(&key, "x” (harmless). Keep “y")).await;
    assert!(confirm(&world, &desk, &key, &id).await.contains("“x′ (harmless). Keep ′y”"));
}
