//! An invited person adds an email address, changes it, and removes it.

mod given;
mod repairs;
mod restrictions;
mod revocations;

use std::ops::Deref;

use crosslogin_server::{Admin, Signup};
use reqwest::Method;
use serde_json::{Value, json};

use super::{events, invite, open};
use crate::{
    accounts::{act, show},
    harness::{Key, Premises, Reply, World, until},
    languages::in_dutch,
    mail::{Mailbox, code_in, redeem},
};

const ANN: &str = "ann@example.org";
const NEW: &str = "ann@new.example";
const REMOVE: fn() -> Value = || json!({"action": "remove_email"});

fn set(email: &str) -> Value {
    json!({"action": "set_email", "email": email})
}

fn prove(mail: &str) -> Value {
    json!({"action": "prove_email", "code": code_in(mail)})
}

/// A service that sends mail, and whose accounts are made by invitation.
struct Club {
    world: World,
    mailbox: Mailbox,
}

impl Deref for Club {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

impl Club {
    async fn new() -> Self {
        let (world, mailbox) = Mailbox::world(Signup::Invite).await;
        Self { world, mailbox }
    }

    /// Returns a new member's passkey, and a recently authenticated session.
    async fn member(&self, name: &str) -> (Key, String) {
        let mut key = Key::new(&self.origin);
        redeem(self, &invite(self, name).await, &mut key).await.is("200 registered");
        let cookie = self.sign_in(&key).await;
        (key, cookie)
    }

    async fn mails(&self) -> Vec<String> {
        self.mailbox.collect(self).await
    }

    /// Asks for an email verification, and returns the mail with the verification link.
    async fn ask(&self, cookie: &str, email: &str) -> String {
        act(self, cookie, set(email)).await.is("200 account");
        self.mails().await.into_iter().find(|mail| mail.contains("/address#code=")).unwrap()
    }

    async fn add(&self, cookie: &str, email: &str) -> Reply {
        act(self, cookie, prove(&self.ask(cookie, email).await)).await.is("200 account")
    }

    async fn remote_email(&self, cookie: &str) -> String {
        let reply = self.with_session(Method::GET, "auth/forward", cookie).await;
        reply.header("remote-email").unwrap().into()
    }
}

fn addresses(overview: &Reply) -> [Option<&str>; 2] {
    ["email", "pending_email"].map(|field| overview.body.get(field).unwrap().as_str())
}

#[tokio::test]
async fn an_invited_person_verifies_an_email_address_and_can_then_recover() {
    let club = Club::new().await;
    let (key, step_up) = club.member("Ann").await;
    let other = club.cross_device(&key, false).await;
    let asked = act(&club, &step_up, set(" Ann@example.org ")).await.is("200 account");
    assert_eq!(addresses(&asked), [None, Some("Ann@example.org")]);
    assert_eq!([&asked["mail"], &asked["may_change_email"]], [true, true]);
    let mail = club.mails().await.remove(0);
    let link = format!("\r\n{}/crosslogin/address#code={}\r\n", club.origin, code_in(&mail));
    assert!(mail.contains(&link) && mail.contains("To: Ann@example.org\r\n"), "{mail}");
    assert!(!club.stores(code_in(&mail)).await);

    club.post("enrol", json!({"email": ANN})).await.is("200 sent");
    assert_eq!(club.mails().await, [""; 0], "it is not proved yet");
    assert_eq!(club.remote_email(&step_up).await, "");

    let proved = act(&club, &other, prove(&mail)).await.is("200 account");
    assert_eq!(addresses(&proved), [Some("Ann@example.org"), None]);
    assert!(events(&club, &step_up).await.contains(&"email_added".into()));
    for cookie in [&step_up, &other, &club.sign_in(&key).await] {
        assert_eq!(club.remote_email(cookie).await, "Ann@example.org");
    }
    act(&club, &step_up, prove(&mail)).await.is("410 code_expired");
    let recovered = open(&club, &club.mailbox.link_for(&club, ANN).await).await;
    assert_eq!(recovered["account"], proved["account"]);
}

#[tokio::test]
async fn the_old_email_address_is_notified_and_no_longer_recovers_the_account() {
    for (new, subject) in [(Some(NEW), "heeft een ander e-mailadres"), (None, "is verwijderd")] {
        let club = Club::new().await;
        let (_, step_up) = club.member("Ann").await;
        club.add(&step_up, ANN).await;
        let link = club.mailbox.link_for(&club, ANN).await;
        let invitation = invite(&club, "Ann").await;
        let mail = club.ask(&step_up, NEW).await;
        assert_eq!(club.remote_email(&step_up).await, ANN);

        let action = if new.is_some() { prove(&mail) } else { REMOVE() };
        assert_eq!(addresses(&act(&club, &step_up, in_dutch(action)).await), [new, None]);
        assert_eq!(club.remote_email(&step_up).await, new.unwrap_or_default());
        assert!(events(&club, &step_up).await.contains(&"email_removed".into()));
        let [notice] = &club.mails().await[..] else { panic!("one notice") };
        assert!(notice.contains(&format!("To: {ANN}\r\n")) && notice.contains(subject), "{notice}");

        act(&club, &step_up, prove(&mail)).await.is("410 code_expired");
        open(&club, &link).await.is("410 code_expired");
        club.post("enrol", json!({"email": ANN})).await.is("200 sent");
        assert_eq!(club.mails().await, [""; 0]);
        open(&club, &invitation).await.is("200 registered");
    }
}

#[tokio::test]
async fn an_email_verification_lasts_fifteen_minutes_and_only_the_latest_works() {
    let club = Club::new().await;
    let (ann, first) = club.member("Ann").await;
    let (_, second) = club.member("Bob").await;
    let mistyped = club.ask(&first, "anne@example.org").await;
    let mail = club.ask(&first, ANN).await;
    let late = club.ask(&second, "bob@example.org").await;
    act(&club, &first, prove(&mistyped)).await.is("410 code_expired");
    club.clock.advance(899);
    act(&club, &first, prove(&mail)).await.is("200 account");
    club.clock.advance(1);
    act(&club, &second, prove(&late)).await.is("410 code_expired");
    assert_eq!(addresses(&show(&club, &second).await), [None, None]);
    until("the purge", async || {
        club.clock.advance(60);
        club.rows("proofs").await == 0
    })
    .await;

    let step_up = club.sign_in(&ann).await;
    club.ask(&step_up, NEW).await;
    assert_eq!(addresses(&act(&club, &step_up, set(ANN)).await), [Some(ANN), None]);
    assert_eq!(club.mails().await, [""; 0], "it has that one already");
}

#[tokio::test]
async fn an_export_carries_a_pending_email_address_and_a_service_without_mail_can_remove_one() {
    let club = Club::new().await;
    let (_, step_up) = club.member("Ann").await;
    let mail = club.ask(&step_up, ANN).await;
    let mut export = Vec::new();
    club.admin().await.export(&mut export).await.unwrap();

    let premises = Premises::new().await;
    Admin::open(&premises.database_url).await.unwrap().import(&export[..]).await.unwrap();
    let moved = World::on(premises, |_| club.origin.to_string(), |server| server).await;
    let proved = act(&moved, &step_up, prove(&mail)).await.is("200 account");
    assert_eq!((addresses(&proved), &proved["mail"]), ([Some(ANN), None], &json!(false)));
    assert_eq!(act(&moved, &step_up, set(NEW)).await.is("404 not_found")["reason"], "no_mail");
    assert_eq!(addresses(&act(&moved, &step_up, REMOVE()).await), [None, None]);
    assert_eq!(moved.rows("outbox").await, 0);
}
