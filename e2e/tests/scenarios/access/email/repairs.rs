//! Email verification when mail is slow, the spelling differs, or the email address is an
//! intruder's.

use crosslogin_server::{Clock, Mail};
use serde_json::json;

use super::{ANN, Club, NEW, REMOVE, addresses, prove, set};
use crate::{
    accounts::{act, show},
    harness::{Program, Smtp, World, until},
    languages::in_dutch,
};

#[tokio::test]
async fn an_email_verification_whose_mail_is_deferred_is_dropped_after_fifteen_minutes() {
    let smtp = Smtp::start().await;
    (0..2).for_each(|_| smtp.fail_once("RCPT", "451 4.7.1 greylisted"));
    let world = World::with(|server| server.mail(Mail::Smtp(smtp.url.clone()))).await;
    let step_up = world.sign_in(&world.key("Ann").await).await;
    act(&world, &step_up, set(ANN)).await.is("200 account");
    for delay in [1000, 2000] {
        let put_off = format!("outbox WHERE due_at = {}", world.clock.now().millis() + delay);
        until("a try", async || world.rows(&put_off).await == 1).await;
        world.clock.advance(10 * 60);
    }
    until("its end", async || world.rows("outbox").await == 0).await;
    assert_eq!(smtp.mails(), [""; 0]);
}

#[tokio::test]
async fn another_spelling_is_the_same_email_address() {
    let club = Club::new().await;
    let (_, step_up) = club.member("Ann").await;
    let mut last = String::new();
    for _ in 0..5 {
        last = club.ask(&step_up, ANN).await;
    }
    act(&club, &step_up, set("Ann@example.org")).await.is("200 account");
    act(&club, &step_up, prove(&last)).await.is("200 account");

    let again = act(&club, &step_up, set("ANN@example.org")).await.is("200 account");
    assert_eq!(addresses(&again), [Some(ANN), None]);
}

#[tokio::test]
async fn an_intruder_cannot_put_the_warning_in_a_language_of_their_choosing() {
    let club = Club::new().await;
    let (_, step_up) = club.member("Ann").await;
    club.add(&step_up, ANN).await;
    act(&club, &step_up, in_dutch(REMOVE())).await.is("200 account");
    let mail = club.mails().await.remove(0);
    assert!(
        mail.contains("is verwijderd") && mail.contains("was removed from your account"),
        "{mail}"
    );
}

#[tokio::test]
async fn the_operator_removes_an_intruders_email_address_from_a_disabled_account() {
    let club = Club::new().await;
    let (key, thief) = club.member("Ann").await;
    club.add(&thief, NEW).await;
    for verb in ["disable", "remove-address", "enable"] {
        let line = format!("crosslogin accounts --database {} {verb} Ann", club.database_url);
        Program::start(club.folder.path(), &line).exits(0).await;
    }
    club.post("enrol", json!({"email": NEW})).await.is("200 sent");
    assert_eq!(club.mails().await, [""; 0]);
    assert_eq!(addresses(&show(&club, &club.sign_in(&key).await).await), [None, None]);
}
