//! Who may give an account an email address, and what they can learn by trying.

use crosslogin_protocol::joint::JointKey;
use crosslogin_server::Signup;
use serde_json::json;

use super::{ANN, Club, NEW, REMOVE, addresses, prove, set};
use crate::{
    access::{by_password, open, privileges::provisional_passkey, set_password},
    accounts::{act, show},
    harness::{Joint, Key, PASSWORD, race},
    mail::{Mailbox, code_in, redeem},
};

#[tokio::test]
async fn only_a_recently_authenticated_session_asks_for_an_email_address_or_removes_one() {
    let club = Club::new().await;
    let (key, old) = club.member("Ann").await;
    club.add(&old, ANN).await;
    club.clock.advance(600);
    let new = club.sign_in(&provisional_passkey(&club, &key).await).await;
    for weaker in [old, new, club.cross_device(&key, true).await] {
        for action in [set(NEW), REMOVE()] {
            act(&club, &weaker, action).await.is("403 login_required");
        }
        let overview = show(&club, &weaker).await;
        assert_eq!(addresses(&overview), [Some(ANN), None]);
        assert_eq!(overview["may_change_email"], false);
    }
    let two = set("a@b.example\r\nBcc: c@d.example");
    act(&club, &club.sign_in(&key).await, two).await.is("400 invalid_request");
}

#[tokio::test]
async fn a_click_cannot_put_an_email_address_on_someone_elses_account() {
    let club = Club::new().await;
    let (_, ann) = club.member("Ann").await;
    let (_, mallory) = club.member("Mallory").await;
    let mail = club.ask(&mallory, ANN).await;
    assert!(!mail.contains("Mallory"), "{mail}");
    club.post("account", prove(&mail)).await.is("401 no_session");
    let refusal = act(&club, &ann, prove(&mail)).await.is("403 login_required");
    assert_eq!(refusal["reason"], "other_account");
    assert_eq!(addresses(&show(&club, &ann).await), [None, None]);
    assert_eq!(addresses(&show(&club, &mallory).await), [None, Some(ANN)]);
    club.add(&ann, ANN).await;
}

#[tokio::test]
async fn verification_links_and_enrolment_links_are_not_interchangeable() {
    let club = Club::new().await;
    let (_, step_up) = club.member("Ann").await;
    club.add(&step_up, ANN).await;
    let link = club.mailbox.link_for(&club, ANN).await;
    let proof = club.ask(&step_up, NEW).await;
    open(&club, &proof).await.is("410 code_expired");
    club.post("link", json!({"code": code_in(&proof)})).await.is("410 code_expired");
    act(&club, &step_up, prove(&link)).await.is("410 code_expired");
    act(&club, &step_up, prove(&proof)).await.is("200 account");
}

#[tokio::test]
async fn only_a_mailboxs_holder_learns_that_another_account_has_its_email_address() {
    let club = Club::new().await;
    let (_, ann) = club.member("Ann").await;
    let (_, bob) = club.member("Bob").await;
    club.add(&ann, ANN).await;
    let mut replies = Vec::new();
    for email in [NEW, "ANN@example.org"] {
        let reply = act(&club, &bob, set(email)).await.is("200 account");
        replies.push(reply.body.to_string().replace(email, ""));
    }
    assert_eq!(replies[0], replies[1]);
    let mail = club.mails().await.into_iter().find(|mail| mail.contains("To: ANN@")).unwrap();
    assert_eq!(act(&club, &bob, prove(&mail)).await.is("409 name_taken")["reason"], "email_taken");
    act(&club, &ann, REMOVE()).await.is("200 account");
    act(&club, &bob, prove(&mail)).await.is("200 account");
}

#[tokio::test]
async fn of_accounts_that_race_for_an_email_address_one_gets_it() {
    let club = Club::new().await;
    let mut proofs = Vec::new();
    for name in ["Ann", "Bob", "Cas", "Dee", "Eva"] {
        let (_, step_up) = club.member(name).await;
        proofs.push(club.post_as(&step_up, "account", prove(&club.ask(&step_up, ANN).await)));
    }
    let mut outcomes = Vec::from_iter(race(proofs).await.iter().map(|reply| reply.status));
    outcomes.sort_unstable();
    assert_eq!(outcomes, [200, 409, 409, 409, 409]);
}

#[tokio::test]
async fn verification_mails_are_rate_limited_like_enrolment_links_but_separately() {
    let club = Club::new().await;
    let (_, ann) = club.member("Ann").await;
    let (_, bob) = club.member("Bob").await;
    club.add(&ann, ANN).await;
    let mut mails = Vec::new();
    for _ in 0..58 {
        assert_eq!(act(&club, &bob, set(ANN)).await["pending_email"], ANN);
        mails.extend(club.mails().await);
    }
    assert_eq!(mails.len(), 4);
    // The error is not `code_expired`, because the last link that was mailed still works.
    act(&club, &bob, prove(&mails[3])).await.is("409 name_taken");
    open(&club, &club.mailbox.link_for(&club, ANN).await).await.is("200 registered");
    act(&club, &bob, set(NEW)).await.is("429 slow_down");
}

#[tokio::test]
async fn an_added_email_address_is_not_a_second_account_name() {
    let club = Club::new().await;
    let (_, step_up) = club.member("Ann").await;
    set_password(&club, &step_up, PASSWORD).await.is("200 registered");
    club.add(&step_up, ANN).await;
    club.post("signin", by_password(ANN, PASSWORD)).await.is("401 authentication_failed");
    assert!(!club.admin().await.invite(ANN, None, None).await.unwrap().recovers);
}

#[tokio::test]
async fn an_email_address_stays_if_a_name_or_a_joint_credential_depends_on_it() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mut key = Key::new(&world.origin);
    let club = Club { world, mailbox };
    redeem(&club, &club.mailbox.link_for(&club, ANN).await, &mut key).await.is("200 registered");

    let (_, bob) = club.member("Bob").await;
    let mail = club.ask(&bob, "bob@example.org").await;
    let joint = Joint { name: "Bob".into(), key: JointKey::grow(&[7; 32]), password: PASSWORD };
    let finish = joint.answer(&club, "register", json!({"headers": {"cookie": bob}})).await;
    club.post("register", finish).await.is("200 registered");
    assert_eq!(act(&club, &bob, prove(&mail)).await["reason"], "email_fixed");

    for step_up in [club.sign_in(&key).await, bob] {
        assert_eq!(show(&club, &step_up).await["may_change_email"], false);
        for action in [set(NEW), REMOVE()] {
            assert_eq!(act(&club, &step_up, action).await["reason"], "email_fixed");
        }
    }
}
