//! Mail servers that hang, refuse, or know only ASCII.

use crosslogin_server::{Clock, Mail, Signup};
use serde_json::json;
use tokio::time::timeout;

use crate::{
    deployments::has,
    harness::{Key, PASSWORD, Premises, Smtp, World, scaled_seconds, until},
    mail::{code_in, redeem},
};

async fn world_on(premises: Premises, smtp: &Smtp) -> World {
    let mail = Mail::Smtp(smtp.url.clone());
    World::on(
        premises,
        |port| format!("http://shop.localhost:{port}"),
        |server| server.signup(Signup::Email).mail(mail),
    )
    .await
}

async fn start() -> (World, Smtp) {
    let smtp = Smtp::start().await;
    (world_on(Premises::new().await, &smtp).await, smtp)
}

/// Lets time pass whenever the mail worker sleeps, until the message is sent or is given up.
async fn send(world: &World, email: &str) {
    world.post("enrol", json!({"email": email})).await.is("200 sent");
    until("an empty outbox", async || {
        world.clock.until_sleeping(2).await;
        world.clock.advance(1);
        world.rows("outbox").await == 0
    })
    .await;
}

#[tokio::test]
async fn a_mail_goes_on_the_next_try_after_a_server_that_never_greets() {
    let (world, smtp) = start().await;
    smtp.fail_once(Smtp::GREETING, Smtp::SILENCE);
    send(&world, "ann@example.org").await;
    assert_eq!(smtp.commands("EHLO"), ["EHLO shop.localhost"]);
    has(&smtp.mails()[0], "\r\nMIME-Version: 1.0\r\n");
}

#[tokio::test]
async fn a_mail_goes_on_the_next_try_after_a_server_that_never_takes_it() {
    let (world, smtp) = start().await;
    smtp.fail_once(Smtp::CONTENT, Smtp::SILENCE);
    send(&world, "ann@example.org").await;
    assert_eq!(smtp.mails().len(), 1);
}

#[tokio::test]
async fn a_server_that_is_always_slow_gets_more_time() {
    let (world, smtp) = start().await;
    (0..9).for_each(|_| smtp.fail_once(Smtp::GREETING, Smtp::LATE_GREETING));
    send(&world, "ann@example.org").await;
    assert_eq!((smtp.commands(Smtp::GREETING).len(), smtp.mails().len()), (2, 1));
}

#[tokio::test]
async fn a_mail_that_may_have_gone_is_kept_and_sent_again_only_after_long_gaps() {
    let (world, smtp) = start().await;
    (0..9).for_each(|_| smtp.fail_once(Smtp::CONTENT, Smtp::HANG_UP));
    world.post("enrol", json!({"email": "ann@example.org"})).await;
    for (copies, seconds) in (1..).zip([1, 300, 3600, 86_400, 86_400]) {
        let due = world.clock.now().millis() + seconds * 1000;
        until("a gap", async || world.rows(&format!("outbox WHERE due_at = {due}")).await == 1)
            .await;
        assert_eq!(smtp.commands(Smtp::CONTENT).len(), copies);
        world.clock.advance(seconds as u64);
    }
}

#[tokio::test]
async fn a_recipient_that_stalls_gets_no_more_time_at_the_others_cost() {
    let (world, smtp) = start().await;
    (0..2).for_each(|_| smtp.fail_once("RCPT TO:<stall", Smtp::SILENCE));
    world.post("enrol", json!({"email": "stall@example.org"})).await;
    until("a second try", async || {
        world.clock.advance(1);
        smtp.commands("RCPT").len() == 2
    })
    .await;
    let sent = timeout(scaled_seconds(60), send(&world, "ann@example.org")).await;
    sent.expect("the stalled recipient got the longer deadline");
    assert!(smtp.mails()[0].contains("To: ann@"));
}

#[tokio::test]
async fn a_recipient_that_always_fails_keeps_no_other_mail_waiting() {
    let (world, smtp) = start().await;
    smtp.fail_once("RCPT TO:<ann", "450 4.2.0 Greylisted");
    (0..9).for_each(|_| smtp.fail_once("RCPT TO:<bad", "421 4.7.0 Try later"));
    world.post("enrol", json!({"email": "ann@example.org"})).await;
    until("a try", async || smtp.commands("RCPT").len() == 1).await;
    send(&world, "bad@example.org").await;
    assert!(smtp.mails()[0].contains("To: ann@"));
}

#[tokio::test]
async fn a_mail_is_given_up_for_its_own_fault_and_kept_for_the_servers() {
    for (command, reply, is_sent) in [
        (Smtp::GREETING, "554 no service", true),
        ("MAIL", "550 5.4.5 Daily sending quota exceeded", true),
        ("MAIL", "553 no", true),
        ("RCPT", "450 4.2.0 Greylisted", true),
        ("RCPT", "554 5.7.1 Relay access denied", true),
        (Smtp::CONTENT, "550 5.4.5 Daily sending quota exceeded", true),
        (Smtp::CONTENT, "554 5.2.252 SendAsDenied; not allowed to send as a@b.example", true),
        ("RCPT", "550 SMTP AUTH is required on port 587", true),
        ("RCPT", "550 <ann@acme-limited.example>: no such user", false),
        ("RCPT", "501 5.1.3 Bad recipient address syntax", false),
        ("RCPT", "550 no such user", false),
    ] {
        let (world, smtp) = start().await;
        smtp.fail_once(command, reply);
        send(&world, "ann@example.org").await;
        let tries = smtp.commands(Smtp::GREETING).len();
        let mails = smtp.mails().len();
        assert_eq!((tries, mails), if is_sent { (2, 1) } else { (1, 0) }, "{reply}");
    }
}

#[tokio::test]
async fn a_server_that_is_down_makes_no_links_and_health_shows_the_stuck_queue() {
    let (world, smtp) = start().await;
    (0..2).for_each(|_| smtp.fail_once("MAIL", "451 4.3.0 Out of order"));
    assert_eq!(world.get("readyz").await["mail"], "ok");
    world.post("enrol", json!({"email": "ann@example.org"})).await;
    for (tries, seconds) in [(1, 300), (2, 0)] {
        until("a try", async || smtp.commands("MAIL").len() == tries).await;
        until("its end", async || world.rows("outbox WHERE attempts = 0").await == 1).await;
        world.clock.advance(seconds);
    }
    assert_eq!(world.get("readyz").await.is("200 ok")["mail"], "stuck");
    assert_eq!(world.rows("codes").await, 0);
    send(&world, "bob@example.org").await;
    assert_eq!((smtp.mails().len(), &world.get("readyz").await["mail"]), (2, &json!("ok")));
}

#[tokio::test]
async fn both_forms_of_a_domain_are_one_account_whose_mail_goes_to_the_ascii_form() {
    let (world, smtp) = start().await;
    send(&world, "ann@bücher.example").await;
    let request =
        json!({"method": "password", "code": code_in(&smtp.mails()[0]), "password": PASSWORD});
    let account = world.post("register", request).await.is("200 registered")["account"].clone();
    for spelling in ["ann@xn--bcher-kva.example", "Ann@BÜCHER.example"] {
        send(&world, spelling).await;
        let mail = smtp.mails().into_iter().rfind(|mail| mail.contains("#code=")).unwrap();
        assert_eq!(redeem(&world, &mail, &mut Key::new(&world.origin)).await["account"], account);
        let login = json!({"method": "password", "name": spelling, "password": PASSWORD});
        assert_eq!(world.post("signin", login).await["account"], account);
    }
    assert!(
        smtp.commands("RCPT")
            .iter()
            .all(|command| command == "RCPT TO:<ann@xn--bcher-kva.example>")
    );

    let admin = crosslogin_server::Admin::open(&world.database_url).await.unwrap();
    assert!(admin.invite("ann@xn--bcher-kva.example", None, None).await.unwrap().recovers);
    admin.enable("ann@xn--bcher-kva.example").await.unwrap();

    // Another spelling of the email address gets no extra guesses.
    for number in 0..6 {
        let name = format!("ann@b{}ücher.example", "\u{ad}".repeat(number));
        let reply =
            world.post("signin", json!({"method": "password", "name": name, "password": ""})).await;
        assert_eq!(reply.status, if number < 5 { 401 } else { 429 });
    }
    for email in ["ann@a\u{ff0c}b.example", "ann@::1", "ann@xn--ü.example", "ann@１２７.０.０.１"]
    {
        world.post("enrol", json!({"email": email})).await.is("400 invalid_request");
    }
    // This email address needs SMTPUTF8, which the mail server lacks, so there is no retry.
    send(&world, "zoë@example.org").await;
    assert!(smtp.commands("RCPT TO:<zo").is_empty());
}

#[tokio::test]
async fn email_addresses_that_the_first_release_stored_keep_their_accounts() {
    let premises = Premises::new().await;
    let smtp = Smtp::start().await;
    let stored = ["ann@bÜcher.example", "bob@bücher.example", "bob@xn--bcher-kva.example"];
    let id = |number| format!("00000000-0000-4000-8000-00000000000{number}");
    let mut export = vec![json!({"crosslogin_export": 1})];
    export.extend(stored.iter().enumerate().map(|(number, email)| {
        let row = json!({"id": id(number), "name": email, "name_key": email, "email": email, "email_key": email, "created_at": 0});
        json!({"table": "accounts", "row": row})
    }));
    let export = String::from_iter(
        export.iter().chain([&json!({"rows": 3})]).map(|line| format!("{line}\n")),
    );
    let admin = crosslogin_server::Admin::open(&premises.database_url).await.unwrap();
    admin.import(export.as_bytes()).await.unwrap();

    let world = world_on(premises, &smtp).await;
    for (typed, number) in stored.into_iter().zip(0..).chain([("ann@xn--bcher-kva.example", 0)]) {
        send(&world, typed).await;
        let link = world.post("link", json!({"code": code_in(smtp.mails().last().unwrap())})).await;
        assert_eq!(link["account_id"], id(number), "{typed}");
    }
}
