//! What real authenticators do.

use serde_json::json;

use crate::harness::{Key, World};

#[tokio::test]
async fn a_counter_that_stays_zero_is_fine() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    for _ in 0..2 {
        world.raw_login().authenticate(&key).await.is("200 authenticated");
    }
}

#[tokio::test]
async fn a_counter_that_does_not_go_up_is_refused_with_its_own_message() {
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.counter = 50;
    world.raw_login().authenticate(&key).await.is("200 authenticated");
    for counter in [0, 50] {
        key.counter = counter;
        let reply = world.raw_login().authenticate(&key).await;
        reply.is("401 authentication_failed").says("may have been copied");
    }
    key.counter = 51;
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn a_passkey_that_becomes_backed_up_still_logs_in() {
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.flags |= Key::BACKED_UP;
    for _ in 0..2 {
        world.raw_login().authenticate(&key).await.is("200 authenticated");
    }
}

#[tokio::test]
async fn a_forged_backup_flag_is_not_remembered() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let mut forger = Key::new(&world.origin);
    (forger.id, forger.user_handle) = (key.id.clone(), key.user_handle.clone());
    forger.flags |= Key::BACKED_UP;
    world.raw_login().authenticate(&forger).await.is("401 authentication_failed");
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn the_longest_credential_id_and_unknown_transports_are_accepted() {
    let world = World::new().await;
    let mut key = Key::new(&world.origin);
    key.id = vec![7; 1023];
    let mut finish = world.registration("Ann", &mut key).await;
    finish["credential"]["response"]["transports"] = json!(["smart-card", "carrier-pigeon"]);
    finish["credential"]["clientExtensionResults"] = json!({"credProps": {}, "novel": true});
    world.post("register", finish).await.is("200 registered");
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn the_options_ask_for_a_discoverable_verified_passkey_and_a_prompt() {
    let world = World::new().await;
    let start = world.post("register", json!({"step": "start", "name": "Ann"})).await;
    let selection = &start["options"]["publicKey"]["authenticatorSelection"];
    assert_eq!(selection["residentKey"], "required");
    assert_eq!(selection["userVerification"], "required");

    let options = &world.raw_login().challenge().await["options"];
    assert_eq!(options["publicKey"]["allowCredentials"], json!([]));
    assert_eq!(options["mediation"], json!(null));
}

#[tokio::test]
async fn an_unverified_unknown_or_borrowed_passkey_fails_and_the_login_goes_on() {
    let world = World::new().await;
    let (mut login, ann) = (world.raw_login(), world.key("Ann").await);
    let mut unverified = world.key("Bob").await;
    unverified.flags = Key::PRESENT;
    let mut borrowed = world.key("Mallory").await;
    borrowed.user_handle = ann.user_handle.clone();
    for key in [unverified, borrowed, Key::new(&world.origin)] {
        login.authenticate(&key).await.is("401 authentication_failed");
    }
    login.authenticate(&ann).await.is("200 authenticated");
}
