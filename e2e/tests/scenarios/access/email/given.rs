//! An email address that the operator has given, and that the account holder has yet to confirm.

use serde_json::json;

use super::{ANN, Club, NEW, prove, set};
use crate::{
    access::{events, open},
    accounts::{act, show},
    clients::run,
    harness::Key,
    mail::redeem,
};

/// The commands run on the real clock, and the server on a later one.
const LASTING: &str = "--expires-in 100years";

#[tokio::test]
async fn a_given_email_address_gets_no_mail_and_recovers_only_once_a_same_device_session_confirms()
{
    let club = Club::new().await;
    let invitation =
        run(&club, &format!("invite Ann --email {ANN} --display-name Annie {LASTING}"), 0).await;
    let mut key = Key::new(&club.origin);
    redeem(&club, &invitation, &mut key).await.is("200 registered");
    let relayed = club.cross_device(&key, false).await;
    let step_up = club.sign_in(&key).await;
    assert_eq!(club.remote_email(&relayed).await, ANN);
    assert_eq!(show(&club, &step_up).await["email_unconfirmed"], true);
    let account = club.admin().await.account("Ann").await.unwrap();
    assert_eq!(account.full_name.display_name.unwrap(), "Annie");

    open(&club, &run(&club, &format!("invite Ann {LASTING}"), 0).await).await.is("200 registered");
    club.post("enrol", json!({"email": ANN})).await.is("200 sent");
    assert_eq!(club.mails().await, [""; 0], "no link, and no notice of a login or a passkey");

    act(&club, &relayed, set(ANN)).await.is("403 login_required");
    let asking = club.post_as(&relayed, "confirm/account", set(ANN)).await;
    assert_eq!(asking["reason"], "same_device_only");
    let mail = club.ask(&step_up, ANN).await;
    club.post("enrol", json!({"email": ANN})).await.is("200 sent");
    assert_eq!(club.mails().await, [""; 0], "the mailbox is not proved yet");
    assert_eq!(act(&club, &step_up, prove(&mail)).await["email_unconfirmed"], false);
    assert!(!events(&club, &step_up).await.contains(&"email_removed".into()));
    open(&club, &club.mailbox.link_for(&club, ANN).await).await.is("200 registered");
}

#[tokio::test]
async fn a_confirmed_email_address_is_replaced_only_when_asked_and_then_recovers_nothing() {
    let club = Club::new().await;
    let (_, step_up) = club.member("Ann").await;
    club.add(&step_up, ANN).await;
    let link = club.mailbox.link_for(&club, ANN).await;
    assert!(run(&club, &format!("accounts set-email Ann {NEW}"), 1).await.contains("--replace"));
    run(&club, "accounts set-email Ann ANN@example.org", 0).await;
    assert_eq!(show(&club, &step_up).await["email_unconfirmed"], false);

    run(&club, &format!("accounts set-email Ann {NEW} --replace"), 0).await;
    open(&club, &link).await.is("410 code_expired");
    for email in [ANN, NEW] {
        club.post("enrol", json!({"email": email})).await.is("200 sent");
    }
    assert_eq!(club.mails().await, [""; 0]);
    assert!(events(&club, &step_up).await.contains(&"email_given".into()));
}

#[tokio::test]
async fn no_two_accounts_or_invitations_share_an_email_address() {
    let club = Club::new().await;
    club.member("Ann").await;
    let (_, bob) = club.member("Bob").await;
    run(&club, &format!("accounts set-email Ann {ANN}"), 0).await;
    let invitation = run(&club, &format!("invite Cy --email {NEW} {LASTING}"), 0).await;
    for (line, cause) in [
        ("accounts set-email Bob ANN@Example.org", "The account Ann has"),
        (&format!("accounts set-email Bob {NEW}"), "The invitation for Cy has"),
        ("invite Di --email ann@EXAMPLE.org", "The account Ann has"),
        (&format!("invite Di --email {NEW}"), "The invitation for Cy has"),
        ("invite Bob --email bob@example.org", "set-email"),
        ("accounts set-email Bob bob", "address"),
    ] {
        let said = run(&club, line, 1).await;
        assert!(said.contains(cause), "{line}: {said}");
    }
    club.add(&bob, NEW).await;
    assert_eq!(open(&club, &invitation).await["reason"], "email_taken");
}
