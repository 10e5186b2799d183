//! The login by which a phone gives a confirmation.

use serde_json::json;

use super::{Confirming, ask, rename};
use crate::{
    accounts::act,
    harness::{Key, World},
    nodes::woken,
};

/// Returns Ann's passkey, her cross-device session, and the id of a confirmation that is pending.
async fn asked(world: &World) -> (Key, String, String) {
    let key = world.key("Ann").await;
    let desk = world.cross_device(&key, false).await;
    let id = ask(world, &desk, &rename(&key, "Phone")).await;
    (key, desk, id)
}

#[tokio::test]
async fn a_confirmation_yields_no_session_remembered_browser_or_remote_logout_token() {
    let world = World::with(|server| server.danger_allow_token(true)).await;
    let (key, desk, id) = asked(&world).await;
    let mut confirming = Confirming::show(&world, &desk, &id).await;
    confirming.authenticate(&world, &key).await;
    confirming.claim().await;
    let login = &confirming.login;
    assert_eq!(login.approve_as_mine(&login.digits).await.body.get("remote_logout"), None);
    let finalized = login.finalize_with(json!({"deliver": "token"})).await.is("200 finalized");
    assert_eq!((finalized.cookies(), finalized.text("token")), (String::new(), id));
    assert_eq!((world.rows("sessions").await, world.rows("browsers").await), (1, 0));
}

#[tokio::test]
async fn the_challenge_is_bound_to_the_confirmation_that_the_phone_has_shown() {
    let world = World::new().await;
    let (key, desk, harmless) = asked(&world).await;
    let harmful = ask(&world, &desk, &crate::access::END_OTHERS()).await;
    let mut confirming = Confirming::show(&world, &desk, &harmless).await;
    for swapped in [json!(harmful), json!(null)] {
        let mut assertion = confirming.assertion(&key).await;
        assertion["confirmation"] = swapped;
        world.post("login", assertion).await.is("401 authentication_failed");
    }
    let bob = world.key("Bob").await;
    assert_eq!(confirming.authenticate(&world, &bob).await["reason"], "confirmer_other_account");
    confirming.complete(&key).await;
}

#[tokio::test]
async fn a_login_yields_only_what_the_phone_has_shown() {
    let world = World::new().await;
    let (key, desk, harmless) = asked(&world).await;
    let harmful = ask(&world, &desk, &crate::access::END_OTHERS()).await;

    // The phone shows a harmless text, and the browser claims a session or another action.
    for claimed in [None, Some(&harmful)] {
        let mut confirming = Confirming::show(&world, &desk, &harmless).await;
        confirming.authenticate(&world, &key).await.is("200 authenticated");
        let claim = e2e::merged(confirming.login.proof(), json!({"confirmation": claimed}));
        world.post_as(&desk, "claim", claim).await.is("410 confirmation_mismatch");
        confirming.login.status().await.is("410 confirmation_mismatch");
    }
    // An app that knows nothing of confirmations takes the link for a login.
    let mut confirming = Confirming::show(&world, &desk, &harmful).await;
    confirming.login.authenticate(&key).await.is("200 authenticated");
    confirming.claim().await.is("410 confirmation_mismatch");
    act(&world, &desk, crate::access::END_OTHERS()).await.is("200 account");
    assert_eq!(world.rows("sessions").await, 1);
}

#[tokio::test]
async fn only_the_browser_with_the_session_can_show_or_read_its_confirmation() {
    let world = World::new().await;
    let (key, desk, id) = asked(&world).await;
    let own_browser = world.sign_in(&key).await;
    for cookie in ["", &own_browser] {
        Confirming::new(&world, cookie, &id).claim().await.is("410 expired");
    }
    world.post_as(&own_browser, "confirm/show", json!({"id": id})).await.is("404 not_found");
    world.post_as(&desk, "confirm/show", json!({"id": "\0"})).await.is("404 not_found");
    world.post_as(&desk, "confirm/show", json!({"id": id})).await.is("200 pending");
}

#[tokio::test]
async fn a_revocation_ends_a_confirmation_that_is_under_way() {
    let world = World::new().await;
    let (key, desk, id) = asked(&world).await;
    let mut confirming = Confirming::show(&world, &desk, &id).await;
    confirming.authenticate(&world, &key).await;
    confirming.claim().await;
    confirming.login.approve(&confirming.login.digits).await.is("200 approved");
    world.post_as(&desk, "logout", json!({})).await;
    confirming.login.finalize().await.is("410 expired");
}

#[tokio::test]
async fn a_phone_that_has_confirmed_gets_the_next_link_of_that_session_alone() {
    let world = World::new().await;
    let (key, desk, id) = asked(&world).await;
    let mut first = Confirming::show(&world, &desk, &id).await;
    first.complete(&key).await;
    let next = |wait| {
        world
            .post("confirm/next", json!({"approve_token": first.login.approve_token, "wait": wait}))
    };

    let other = world.cross_device(&key, false).await;
    Confirming::show(&world, &other, &ask(&world, &other, &rename(&key, "Theirs")).await).await;
    next(0).await.is("200 pending");
    let waiting = tokio::spawn(next(25));
    world.holding(1).await;
    let second =
        Confirming::show(&world, &desk, &ask(&world, &desk, &rename(&key, "Mine")).await).await;
    assert_eq!(woken(waiting).await.text("link"), second.link());
    world.clock.advance(600);
    next(0).await.is("410 expired");
}
