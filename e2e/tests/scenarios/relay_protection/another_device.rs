//! "Log in another device": a login that starts at its verification URL.

use e2e::RawLogin;
use serde_json::json;

use crate::{
    access::enrol_app,
    accounts::{act, add_passkey, remove, show},
    harness::{Key, NewTab, World},
};

/// Starts a login. Returns the app's side, and a browser that is about to open the verification
/// URL.
pub(super) async fn start<'a>(world: &'a World, cookie: &str) -> (RawLogin<'a>, NewTab<'a>) {
    let started = world.post_as(cookie, "another-device", json!({})).await.is("200 authenticated");
    let mut app = world.raw_login();
    app.approve_token = started.text("approve_token");
    (app, NewTab::new(world, &started.text("address"), ""))
}

#[tokio::test]
async fn the_browser_that_opens_the_verification_url_gets_digits_and_with_them_a_standard_session()
{
    let world = World::new().await;
    let step_up = world.sign_in(&world.key("Annabel").await).await;
    let (app, mut tv) = start(&world, &step_up).await;
    app.approve("00").await.is("409 not_claimed");
    let claimed = tv.open().await.is("200 claimed");
    assert!(claimed["account_hint"] == "An•••l" && claimed["relayed"].is_null(), "{claimed:?}");
    NewTab::new(&world, &tv.address, "").open().await.is("410 expired");
    tv.login.finalize().await.is("200 pending");

    assert_eq!(app.verdict().await["trust"], "opened");
    app.approve(&tv.login.digits).await.is("200 approved");
    let session = tv.login.finalize().await.is("200 finalized");
    world.post_as(&step_up, "logout", json!({})).await;
    assert_eq!(world.owner(session.cookie()).await.unwrap(), "Annabel");
    world.post_as(session.cookie(), "another-device", json!({})).await.is("403 login_required");
}

#[tokio::test]
async fn logging_in_another_device_takes_a_recent_same_device_login_and_an_account_that_does_not_require_pairing()
 {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let ask = async |cookie: &str| world.post_as(cookie, "another-device", json!({})).await;
    ask("").await.is("401 no_session");
    let old = world.sign_in(&key).await;
    world.clock.advance(600);
    ask(&old).await.is("403 login_required");
    enrol_app(&world, &key).await;
    ask(&world.sign_in(&key).await).await.is("403 pairing_required");
}

#[tokio::test]
async fn the_login_ends_with_the_starting_session_and_the_new_session_with_the_starting_passkey() {
    let world = World::new().await;
    let lost = world.key("Ann").await;
    let mut kept = Key::new(&world.origin);
    let thief = world.sign_in(&lost).await;
    let other = world.sign_in(&lost).await;
    add_passkey(&world, &other, &mut kept).await.is("200 registered");
    let (_, mut ended) = start(&world, &thief).await;
    let (app, mut tv) = start(&world, &other).await;
    world.post_as(&thief, "logout", json!({})).await;
    ended.open().await.is("410 expired");

    app.approve(&tv.open().await.text("digits")).await.is("200 approved");
    let session = tv.login.finalize().await;
    show(&world, session.cookie()).await.is("200 account");
    act(&world, &world.sign_in(&kept).await, remove(&lost)).await.is("200 account");
    show(&world, session.cookie()).await.is("401 no_session");
}
