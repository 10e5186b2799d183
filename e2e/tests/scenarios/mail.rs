//! Sign-up, new devices and recovery by mail.

use std::{fs, path::Path};

use crosslogin_server::{Mail, Signup};
use serde_json::json;
use tempfile::TempDir;

use crate::harness::{Key, Reply, Service, World, until};

pub(crate) struct Mailbox(pub(crate) TempDir);

impl Mailbox {
    pub(crate) async fn world(signup: Signup) -> (World, Self) {
        let mailbox = Self(TempDir::new().unwrap());
        let mail = Mail::Folder(mailbox.0.path().into());
        (World::with(|server| server.signup(signup).mail(mail)).await, mailbox)
    }

    /// Removes and returns all the mail that the server had to send.
    pub(crate) async fn collect(&self, world: &World) -> Vec<String> {
        until("an empty outbox", async || world.rows("outbox").await == 0).await;
        take_files(self.0.path())
    }

    pub(crate) async fn link_for(&self, world: &World, email: &str) -> String {
        world.post("enrol", json!({"email": email})).await.is("200 sent");
        let mails = self.collect(world).await;
        mails.into_iter().find(|mail| mail.contains("#code=")).unwrap()
    }
}

pub(crate) fn take_files(folder: &Path) -> Vec<String> {
    let files = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.extension().is_none_or(|extension| extension != "part"));
    files.map(|path| (fs::read_to_string(&path).unwrap(), fs::remove_file(path)).0).collect()
}

pub(crate) fn code_in(text: &str) -> &str {
    &text.split_once("#code=").unwrap().1[..43]
}

pub(crate) async fn redeem(service: &Service, mail: &str, key: &mut Key) -> Reply {
    let start = service.post("register", json!({"step": "start", "code": code_in(mail)})).await;
    if start.status != 200 {
        return start;
    }
    let finish =
        json!({"step": "finish", "state": start["state"], "credential": key.create(&start.body)});
    service.post("register", finish).await
}

#[tokio::test]
async fn two_spellings_of_an_email_address_are_one_account_and_a_new_passkey_is_announced() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mail = mailbox.link_for(&world, " Ann@Example.org ").await;
    assert!(mail.contains(&format!("\r\n{}/crosslogin/enrol#code=", world.origin)), "{mail}");
    let first = redeem(&world, &mail, &mut Key::new(&world.origin)).await;
    assert_eq!(first["account"]["name"], "Ann@Example.org");
    assert_eq!(mailbox.collect(&world).await, [""; 0]);

    let mail = mailbox.link_for(&world, "ann@example.ORG").await;
    assert!(mail.contains("To: Ann@Example.org\r\n"), "{mail}");
    let second = world
        .new_phone("second")
        .register(
            &world.origin,
            app_sim::Application::through(
                mail.lines().find(|line| line.contains("#code=")).unwrap(),
            )
            .unwrap(),
        )
        .await;
    assert_eq!(json!(second.unwrap()), first["account"]);
    assert!(
        mailbox.collect(&world).await[0].contains("Subject: A new passkey for your Shop account")
    );
}

#[tokio::test]
async fn an_enrolment_link_is_used_up_only_by_a_stored_passkey_and_lasts_fifteen_minutes() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mail = mailbox.link_for(&world, "ann@example.org").await;
    let late = mailbox.link_for(&world, "bob@example.org").await;
    let mut unverified = Key::new(&world.origin);
    unverified.flags = Key::PRESENT;
    redeem(&world, &mail, &mut unverified).await.is("401 authentication_failed");
    assert_eq!(world.rows("accounts").await, 0, "the address is not reserved yet");

    world.clock.advance(899);
    redeem(&world, &mail, &mut Key::new(&world.origin)).await.is("200 registered");
    redeem(&world, &mail, &mut Key::new(&world.origin))
        .await
        .is("410 code_expired")
        .says("new one");
    world.clock.advance(1);
    redeem(&world, &late, &mut Key::new(&world.origin)).await.is("410 code_expired");
}

#[tokio::test]
async fn an_enrolment_link_for_a_new_account_never_joins_one_that_came_since() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let early = mailbox.link_for(&world, "ann@example.org").await;
    let mail = mailbox.link_for(&world, "ann@example.org").await;
    redeem(&world, &mail, &mut Key::new(&world.origin)).await.is("200 registered");
    redeem(&world, &early, &mut Key::new(&world.origin)).await.is("409 name_taken");
}

#[tokio::test]
async fn nobody_can_register_anothers_email_address_and_wait() {
    let (world, mailbox) = Mailbox::world(Signup::Open).await;
    world
        .post("register", json!({"step": "start", "name": "ann@example.org"}))
        .await
        .is("400 invalid_request");

    // An invitation gives the name, but verifies no email address.
    let invitation =
        world.admin().await.invite("ann@example.org", None, Some(std::time::Duration::MAX)).await;
    redeem(&world, &invitation.unwrap().link, &mut Key::new(&world.origin))
        .await
        .is("200 registered");
    let mail = mailbox.link_for(&world, "ann@example.org").await;
    redeem(&world, &mail, &mut Key::new(&world.origin)).await.is("409 name_taken");
    assert_eq!(world.rows("credentials").await, 1);
}

#[tokio::test]
async fn the_reply_does_not_depend_on_the_accounts_at_all() {
    let (world, mailbox) = Mailbox::world(Signup::Invite).await;
    let ask = || world.post("enrol", json!({"email": "ann@example.org"}));
    assert_eq!(ask().await.body, json!({"status": "sent"}));
    assert_eq!(mailbox.collect(&world).await, [""; 0], "sign-up is closed");

    // The reply does not read the accounts, so its timing cannot reveal them either.
    world.execute("ALTER TABLE accounts RENAME TO away").await;
    assert_eq!(ask().await.body, json!({"status": "sent"}));
}

#[tokio::test]
async fn mail_is_limited_by_email_address_quietly_and_by_sender_openly() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    for number in 0..60 {
        let email = if number % 2 == 0 { "ann@example.org" } else { "ANN@example.org" };
        world.post("enrol", json!({"email": email})).await.is("200 sent");
    }
    assert_eq!(mailbox.collect(&world).await.len(), 5);
    world.post("enrol", json!({"email": "bob@example.org"})).await.is("429 slow_down");
}

#[tokio::test]
async fn neither_an_email_address_nor_the_services_name_can_add_a_mail_header() {
    let folder = TempDir::new().unwrap();
    let mail = Mail::Folder(folder.path().into());
    let world = World::with(|server| server.name("Shop\r\nBcc: evil@example.org").mail(mail)).await;
    for email in [
        "",
        "ann",
        "a@b.example\r\nBcc: c@d.example",
        "a@b.example, c@d.example",
        "A <a@b.example>",
        "a\0@b.example",
    ] {
        world.post("enrol", json!({"email": email})).await.is("400 invalid_request");
    }
    let mail = Mailbox(folder).link_for(&world, "o'brien+x@example.org").await;
    assert!(mail.contains("To: o'brien+x@example.org\r\n") && !mail.contains("\nBcc"), "{mail}");
}

#[tokio::test]
async fn mail_is_off_unless_it_is_set_up() {
    World::new().await.post("enrol", json!({"email": "ann@example.org"})).await.is("404 not_found");
}
