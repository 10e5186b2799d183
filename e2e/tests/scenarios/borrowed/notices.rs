//! The mail about a login in a new browser, and its link.

use crosslogin_server::Signup;
use serde_json::json;

use super::{Computer, borrow, let_in};
use crate::{
    harness::{Key, World},
    mail::{Mailbox, redeem},
};

async fn ann() -> (World, Mailbox, Key) {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mut key = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, "ann@example.org").await, &mut key).await;
    (world, mailbox, key)
}

fn token_in(mail: &str) -> &str {
    mail.split_once("/crosslogin/remote-logout#token=").unwrap().1.lines().next().unwrap()
}

#[tokio::test]
async fn a_new_browser_is_mailed_with_a_link_that_ends_its_session_only_after_a_press() {
    let (world, mailbox, key) = ann().await;
    let computer = borrow(&world, &key).await;
    let [mail] = &mailbox.collect(&world).await[..] else { panic!("expected one mail") };
    assert!(mail.contains("To: ann@example.org") && !mail.contains("remembered"), "{mail}");
    let token = token_in(mail);
    assert!(!world.stores(token).await);

    assert_eq!(world.get(&format!("remote-logout?token={token}&action=log_out")).await.status, 200);
    assert!(world.owner(&computer.cookie).await.is_some());
    world
        .post("remote-logout", json!({"token": token, "action": "log_out"}))
        .await
        .is("200 logged_out");
    assert_eq!(world.owner(&computer.cookie).await, None);
}

#[tokio::test]
async fn a_newly_remembered_browser_is_mailed_once_and_the_link_forgets_it() {
    let (world, mailbox, key) = ann().await;
    let computer = let_in(&world, &key, json!({"allow_enrolment": true})).await;
    let [mail] = &mailbox.collect(&world).await[..] else { panic!("expected one mail") };
    assert!(mail.contains("remembers a new browser"), "{mail}");

    let cookies = computer.finalized.cookies();
    let mut again = world.raw_login();
    again.authenticate(&key).await;
    again.claim_as(&cookies).await;
    Computer::let_in(&world, &again, json!({}), &cookies).await;
    assert_eq!(mailbox.collect(&world).await, [""; 0]);
    world.post("remote-logout", json!({"token": token_in(mail), "action": "log_out"})).await;
    assert_eq!((world.rows("sessions").await, world.rows("browsers").await), (0, 0));
}

#[tokio::test]
async fn logins_cannot_flood_a_mailbox_or_hide_that_a_browser_is_remembered() {
    let (world, mailbox, key) = ann().await;
    for _ in 0..13 {
        borrow(&world, &key).await;
        world.clock.advance(60);
    }
    let mails = mailbox.collect(&world).await;
    assert_eq!(mails.len(), 10);
    assert_eq!(mails.iter().filter(|mail| mail.contains("the tenth such mail")).count(), 1);

    world.sign_in(&key).await;
    assert!(mailbox.collect(&world).await[0].contains("remembers a new browser"));
    world.clock.advance(24 * 3600);
    borrow(&world, &key).await;
    assert_eq!(mailbox.collect(&world).await.len(), 1);
}
