//! What ends a pending email verification, and what a change of email address invalidates in
//! flight.

use crosslogin_server::{Mail, Signup};
use serde_json::json;
use tempfile::TempDir;

use super::{ANN, Club, NEW, REMOVE, addresses, prove, set};
use crate::{
    access::{END_OTHERS, gate::Gate, invite, open, privileges::provisional_passkey, set_password},
    accounts::{act, show},
    harness::{PASSWORD, Smtp, World, until},
    mail::Mailbox,
};

async fn revoke(club: &Club, step_up: &str, event: &str) {
    match event {
        "end others" => drop(act(club, step_up, END_OTHERS()).await.is("200 account")),
        "remove" => drop(act(club, step_up, REMOVE()).await.is("200 account")),
        "password" => drop(set_password(club, step_up, PASSWORD).await.is("200 registered")),
        "recover" => drop(open(club, &invite(club, "Ann").await).await.is("200 registered")),
        _ => {
            club.admin().await.disable("Ann").await.unwrap();
            club.admin().await.enable("Ann").await.unwrap();
        }
    }
}

#[tokio::test]
async fn whatever_ends_an_enrolment_link_ends_an_email_verification() {
    let club = Club::new().await;
    let (key, _) = club.member("Ann").await;
    for event in ["end others", "remove", "password", "recover", "disable"] {
        let step_up = club.sign_in(&key).await;
        let mail = club.ask(&step_up, ANN).await;
        revoke(&club, &step_up, event).await;
        let reply = act(&club, &club.sign_in(&key).await, prove(&mail)).await;
        assert_eq!(reply.summary(), "410 code_expired", "{event}");
    }
}

#[tokio::test]
async fn a_weaker_session_ends_an_email_verification_only_where_it_could_end_an_enrolment_link() {
    let club = Club::new().await;
    let (key, step_up) = club.member("Ann").await;
    let new = provisional_passkey(&club, &key).await;
    let older = club.cross_device(&key, false).await;
    club.clock.advance(1);
    club.ask(&step_up, ANN).await;
    club.clock.advance(1);
    assert_eq!(act(&club, &older, END_OTHERS()).await["pending_email"], ANN);
    assert_eq!(act(&club, &club.sign_in(&new).await, END_OTHERS()).await["pending_email"], ANN);
    let newer = club.cross_device(&key, false).await;
    assert_eq!(addresses(&act(&club, &newer, END_OTHERS()).await), [None, None]);
}

#[tokio::test]
async fn an_email_verification_that_ends_or_is_replaced_while_its_mail_waits_is_never_sent() {
    let smtp = Smtp::start().await;
    let world = World::with(|server| server.mail(Mail::Smtp(smtp.url.clone()))).await;
    let step_up = world.sign_in(&world.key("Ann").await).await;
    for (overtaking, sent) in [(END_OTHERS(), 0), (set(NEW), 1)] {
        let tries = smtp.commands(Smtp::GREETING).len();
        smtp.fail_once(Smtp::GREETING, "421 later");
        act(&world, &step_up, set(ANN)).await.is("200 account");
        until("a try", async || smtp.commands(Smtp::GREETING).len() > tries).await;
        act(&world, &step_up, overtaking).await.is("200 account");
        until("an empty outbox", async || {
            world.clock.advance(1);
            world.rows("outbox").await == 0
        })
        .await;
        assert_eq!(smtp.mails().len(), sent);
    }
    assert_eq!(smtp.commands("RCPT"), [format!("RCPT TO:<{NEW}>")]);
}

#[tokio::test]
async fn no_enrolment_link_that_races_the_removal_of_its_email_address_works() {
    let folder = TempDir::new().unwrap();
    let mail = Mail::Folder(folder.path().into());
    let world =
        World::with(|server| server.signup(Signup::Invite).mail(mail).rate_limit(None)).await;
    let club = Club { world, mailbox: Mailbox(folder) };
    let (_, step_up) = club.member("Ann").await;
    for _ in 0..20 {
        club.add(&step_up, ANN).await;
        club.post("enrol", json!({"email": ANN})).await.is("200 sent");
        act(&club, &step_up, REMOVE()).await.is("200 account");
        club.mails().await;
        assert_eq!(show(&club, &step_up).await["open_links"], 0);
    }
}

#[tokio::test]
async fn a_login_that_read_the_old_email_address_gives_no_session() {
    let gate = Gate::default();
    let folder = TempDir::new().unwrap();
    let mail = Mail::Folder(folder.path().into());
    let world = World::with(|server| server.method(gate.clone()).mail(mail)).await;
    let club = Club { world, mailbox: Mailbox(folder) };
    let (key, step_up) = club.member("Ann").await;
    club.post_as(&step_up, "register", json!({"method": "gate"})).await.is("200 registered");
    club.add(&step_up, ANN).await;

    let login = club.approved_by(&key).await;
    let check = club.post("signin", json!({"method": "gate", "id": "ann"}));
    gate.overtake(check, revoke(&club, &step_up, "remove")).await.is("401 authentication_failed");
    login.finalize().await.is("410 expired");
}
