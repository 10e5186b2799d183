//! "Log that computer out".

use serde_json::json;

use super::{Computer, borrow, borrow_for, let_in};
use crate::{
    access::events,
    accounts::{act, add_passkey, show},
    harness::{Key, Reply, World},
    hosts::{WIKI, enter, two_hosts, user},
};

#[tokio::test]
async fn the_token_ends_its_session_and_hosts_long_after_the_login_and_gives_no_other_right() {
    let (world, key, other) = two_hosts(World::new().await).await;
    let computer = let_in(&world, &key, json!({})).await;
    let at_wiki = enter(&world, WIKI, &computer.cookie).await;
    let token = computer.token.as_str().unwrap();
    assert!(!world.stores(token.rsplit('.').next().unwrap()).await);
    assert_eq!(world.owner(token).await, None);
    let approval = json!({"approve_token": token, "action": "status"});
    world.post("approve", approval).await.is("410 expired");

    world.clock.advance(6 * 24 * 3600);
    computer.status(&world).await.is("200 logged_in");
    assert_eq!(user(&world, WIKI, &at_wiki).await.unwrap(), "Ann");
    for _ in 0..2 {
        computer.log_out(&world).await.is("200 logged_out");
    }
    computer.status(&world).await.is("200 logged_out");
    assert_eq!(
        (world.owner(&computer.cookie).await, user(&world, WIKI, &at_wiki).await),
        (None, None)
    );
    let events = events(&world, &other).await;
    assert_eq!(events.iter().filter(|kind| *kind == "logged_out_remotely").count(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_logout_that_precedes_or_races_the_finalization_leaves_no_session() {
    let world = World::with(|server| server.rate_limit(None)).await;
    let key = world.key("Ann").await;
    for round in 0..12 {
        let login = world.approved_by(&key).await;
        let token = login.status().await["remote_logout"]["token"].clone();
        let log_out = world.post("remote-logout", json!({"token": token, "action": "log_out"}));
        let (logged_out, finalized) = match round {
            0 => (log_out.await, login.finalize().await.is("410 expired")),
            _ => tokio::join!(log_out, login.finalize()),
        };
        logged_out.is("200 logged_out");
        assert!(finalized.status < 500 && world.rows("sessions").await == 0, "{finalized:?}");
        login.finalize().await.is("410 expired");
    }
}

#[tokio::test]
async fn a_browser_cannot_escape_the_phone_by_a_passkey_a_new_login_or_its_own_logout() {
    for logs_itself_out in [false, true] {
        let world = World::new().await;
        let phone = world.key("Ann").await;
        let computer = let_in(&world, &phone, json!({"allow_enrolment": true})).await;
        let [mut planted, mut derived] = [(); 2].map(|()| Key::new(&world.origin));
        add_passkey(&world, &computer.cookie, &mut planted).await.is("200 registered");
        let elsewhere = world.sign_in(&planted).await;
        add_passkey(&world, &elsewhere, &mut derived).await.is("200 registered");
        if logs_itself_out {
            world.post_as(&computer.cookie, "logout", json!({})).await.is("200 logged_out");
        }

        computer.status(&world).await.is("200 logged_in");
        computer.log_out(&world).await.is("200 logged_out");
        assert_eq!((world.rows("sessions").await, world.rows("browsers").await), (0, 0));
        let credentials = show(&world, &world.sign_in(&phone).await).await["credentials"].clone();
        assert_eq!((&credentials[0]["id"], credentials.get(1)), (&json!(phone.stored_id()), None));
    }
}

#[tokio::test]
async fn the_token_follows_the_browser_into_its_next_session_but_not_into_another_account() {
    let (world, ann, _) = two_hosts(World::new().await).await;
    for (key, survivor) in [(&ann, None), (&world.key("Bob").await, Some("Bob".to_owned()))] {
        let first = borrow_for(&world, &ann, "Wiki").await;
        let login = world.claimed_by(key).await;
        let second =
            Computer::let_in(&world, &login, json!({"borrowed": true}), &first.cookie).await;
        first.log_out(&world).await.is("200 logged_out");
        assert_eq!(world.owner(&second.cookie).await, survivor);
    }
}

#[tokio::test]
async fn a_passkey_that_the_account_holder_has_confirmed_stays() {
    let world = World::new().await;
    let phone = world.key("Ann").await;
    let computer = let_in(&world, &phone, json!({"allow_enrolment": true})).await;
    let mut laptop = Key::new(&world.origin);
    add_passkey(&world, &computer.cookie, &mut laptop).await.is("200 registered");
    let confirm = json!({"action": "confirm_credential", "id": laptop.stored_id()});
    act(&world, &world.sign_in(&phone).await, confirm).await.is("200 account");
    computer.log_out(&world).await;
    assert_eq!(world.owner(&world.sign_in(&laptop).await).await.unwrap(), "Ann");
}

#[tokio::test]
async fn a_wrong_token_or_another_sites_page_ends_nothing() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let computer = borrow(&world, &key).await;
    let waiting = world.approved_by(&key).await;
    let token = computer.token.as_str().unwrap();
    let secret = token.rsplit('.').next().unwrap();
    for wrong in
        ["", "\0", secret, &format!("{}.{secret}", waiting.session_id), &waiting.finalize_token]
    {
        let reply = world.post("remote-logout", json!({"token": wrong, "action": "log_out"})).await;
        assert!(reply.status < 500, "{reply:?}");
    }
    let request = world.posting("remote-logout", &json!({"token": token, "action": "log_out"}));
    Reply::to(request.header("origin", "https://evil.example")).await.is("403 cross_site");
    assert!(world.owner(&computer.cookie).await.is_some());
    waiting.finalize().await.is("200 finalized");
}
