//! A phishing relay that has won (`docs/security.md`, "When a relay wins").

use crosslogin_server::Signup;
use serde_json::json;

use super::borrow_for;
use crate::{
    access::END_OTHERS,
    accounts::{act, add_passkey, remove, show},
    clients::run,
    confirmations::{Confirming, confirm},
    harness::{Key, NewTab},
    hosts::{VAULT, WIKI, enter, follow, load, user},
    mail::{Mailbox, redeem},
};

#[tokio::test]
async fn a_relay_that_wins_gets_one_application_and_what_the_person_confirms_until_one_tap() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let mut phone = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, "ann@example.org").await, &mut phone).await;
    run(&world, &format!("clients add Wiki --origin {WIKI}"), 0).await;
    run(&world, &format!("clients add Vault --origin {VAULT}"), 0).await;
    run(&world, "accounts promote ann@example.org", 0).await;

    // The relay shares the phone's network, and the person approves with the phone's defaults.
    let relay = borrow_for(&world, &phone, "Wiki").await;
    let stolen = &relay.cookie;
    let at_wiki = enter(&world, WIKI, stolen).await;
    assert_eq!(user(&world, WIKI, &at_wiki).await.unwrap(), "ann@example.org");
    assert!(mailbox.collect(&world).await[0].contains("remote-logout#token="));

    let at_vault = load(&world, &format!("{VAULT}/"), "").await;
    follow(&world, &at_vault, stolen).await.after_login();
    for refusal in [
        show(&world, stolen).await,
        act(&world, stolen, END_OTHERS()).await,
        add_passkey(&world, stolen, &mut Key::new(&world.origin)).await,
        world.post_as(stolen, "another-device", json!({})).await,
        world.post_as(stolen, "admin/act", json!({"action": "show"})).await,
    ] {
        refusal.is("403 login_required");
    }
    assert_eq!(world.rows("browsers").await, 0);

    // The relay can ask, and gets what the person reads and confirms, but nothing beside that.
    let id = world.post_as(stolen, "confirm/account", json!({"action": "show"})).await.text("id");
    assert!(confirm(&world, stolen, &phone, &id).await.contains("account page"));
    show(&world, stolen).await.is("200 account");
    act(&world, stolen, remove(&phone)).await.is("403 login_required");
    act(&world, stolen, END_OTHERS()).await.is("403 login_required");

    // From another network the relay meets the verification URL, which the person opens elsewhere.
    let abroad = world.from([127, 0, 0, 9], false);
    let id = abroad.post_as(stolen, "confirm/account", END_OTHERS()).await.text("id");
    let mut relayed = Confirming::show(&abroad, stolen, &id).await;
    relayed.authenticate(&world, &phone).await.is("200 authenticated");
    relayed.claim().await.is("200 claimed");
    let app = relayed.login.at(&world);
    let address = app.verdict().await["address"].as_str().unwrap().to_owned();
    app.approve(&app.digits).await.is("409 address_first");
    NewTab::new(&world, &address, "").open().await.is("409 contested");
    relayed.login.finalize().await.is("409 contested");
    act(&world, stolen, END_OTHERS()).await.is("403 login_required");

    assert!(relay.is_logged_in(&world).await);
    relay.log_out(&world).await.is("200 logged_out");
    assert_eq!(
        (relay.is_logged_in(&world).await, user(&world, WIKI, &at_wiki).await),
        (false, None)
    );
}
