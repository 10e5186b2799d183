//! Mail in the requester's language, and the `reason` keys by which a page translates an error.

use std::process::Command;

use crosslogin_server::{Mail, Signup};
use serde_json::{Value, json};

use crate::{
    harness::{Key, PASSWORD, Smtp, World, until},
    mail::{Mailbox, code_in, redeem},
};

const FIREFOX: &str = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";

pub(crate) fn in_dutch(mut request: Value) -> Value {
    request["headers"] = json!({"accept-language": "nl-BE,en;q=0.5", "user-agent": FIREFOX});
    request
}

#[tokio::test]
async fn a_mail_is_in_the_language_of_the_request_that_caused_it() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    world.post("enrol", in_dutch(json!({"email": "ann@example.org"}))).await.is("200 sent");
    let mail = mailbox.collect(&world).await.remove(0);
    let link = format!("\r\n{}/crosslogin/enrol#code={}\r\n", world.origin, code_in(&mail));
    for part in ["Subject: Rond je aanmelding bij Shop af\r\n", "één keer", ": 8bit\r\n", &link] {
        assert!(mail.contains(part), "{part} in {mail}");
    }
    redeem(&world, &mail, &mut Key::new(&world.origin)).await.is("200 registered");

    let mail = mailbox.link_for(&world, "ann@example.org").await;
    assert!(mail.contains("Subject: Add a device to your Shop account\r\n"), "{mail}");
    let request = json!({"method": "password", "code": code_in(&mail), "password": PASSWORD});
    world.post("register", in_dutch(request)).await.is("200 registered");
    let mail = mailbox.collect(&world).await.remove(0);
    assert!(mail.contains("wachtwoord, vanuit Firefox op Linux\r\n"), "{mail}");
}

#[tokio::test]
async fn a_dutch_mail_goes_in_seven_bits_and_a_mail_reader_finds_its_link_whole() {
    let smtp = Smtp::start().await;
    let world = World::with(|server| server.mail(Mail::Smtp(smtp.url.clone()))).await;
    world.post("enrol", in_dutch(json!({"email": "ann@example.org"}))).await.is("200 sent");
    until("the mail", async || !smtp.mails().is_empty()).await;
    let mail = smtp.mails().remove(0);
    assert!(mail.is_ascii(), "{mail}");

    let reader = "import email, sys; \
        sys.stdout.buffer.write(email.message_from_string(sys.argv[1]).get_payload(decode=True))";
    let read = Command::new("python3").args(["-c", reader, &mail]).output().unwrap();
    let text = String::from_utf8(read.stdout).unwrap();
    let link = format!("{}/crosslogin/enrol#code={}", world.origin, code_in(&text));
    assert!(text.contains("één keer") && text.lines().any(|line| line == link), "{text}");
    redeem(&world, &text, &mut Key::new(&world.origin)).await.is("200 registered");
}

#[tokio::test]
async fn mails_that_the_first_release_queued_go_in_english() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let letters = r#"INSERT INTO outbox (id, address, letter, attempts, created_at, due_at) VALUES
        ('the first', 'ann@example.org', '{"link":{"seed":false}}', 0, 0, 0),
        ('the second', 'ann@example.org', '{"new_credential":{"method":"passkey","browser":"Safari on iPad"}}', 0, 0, 0)"#;
    world.execute(letters).await;
    world.post("enrol", in_dutch(json!({"email": "bob@example.org"}))).await.is("200 sent");
    let mails = mailbox.collect(&world).await.concat();
    assert!(mails.contains("Finish signing up") && mails.contains("passkey, from Safari on iPad"));
}

#[tokio::test]
async fn a_refusal_with_a_sentence_of_its_own_has_a_reason_and_stays_english() {
    let world = World::new().await;
    world.key("Ann").await;
    for (route, name, password, reason, words) in [
        ("signin", "Ann", PASSWORD, Some("wrong_password"), "The name or the password is wrong."),
        ("register", "Bob", "short", Some("password_length"), "8 to 256"),
        ("register", "B\u{2800}b", PASSWORD, Some("name_blank"), "U+2800"),
        ("register", "Ann", PASSWORD, None, "exists already"),
    ] {
        let request = json!({"method": "password", "name": name, "password": password});
        let reply = world.post(route, in_dutch(request)).await.says(words);
        assert_eq!(reply.body.get("reason"), reason.map(Value::from).as_ref());
    }
}
