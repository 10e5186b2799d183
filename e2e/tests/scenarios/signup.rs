//! Making accounts.

use crosslogin_server::Signup;
use serde_json::json;

use crate::harness::{App, Key, Program, World, named, soon};

#[tokio::test]
async fn sign_up_is_closed_unless_it_is_opened() {
    let world = World::with(|server| server.signup(Signup::Invite)).await;
    let error = world.new_phone("Ann").register(&world.origin, named("Ann")).await.unwrap_err();
    assert_eq!(error.code(), "signup_closed");
}

#[tokio::test]
async fn a_name_is_taken_however_it_is_spelled() {
    let world = World::new().await;
    world.key("Zo\u{eb}").await;
    world
        .post("register", json!({"step": "start", "name": " ZOE\u{308} "}))
        .await
        .is("409 name_taken");
}

#[tokio::test]
async fn of_two_sign_ups_for_one_name_the_first_to_finish_has_it() {
    let world = World::new().await;
    let late = world.registration("ann", &mut Key::new(&world.origin)).await;
    world.key("Ann").await;
    world.post("register", late).await.is("409 name_taken");
    assert_eq!((world.rows("accounts").await, world.rows("credentials").await), (1, 1));
}

#[tokio::test]
async fn nobody_can_register_anothers_credential_id() {
    let world = World::new().await;
    let ann = world.key("Ann").await;
    let mut copy = Key::new(&world.origin);
    copy.id = ann.id.clone();
    world.register("Mallory", &mut copy).await.is("401 authentication_failed");
    assert_eq!(world.rows("accounts").await, 1);
    assert_eq!(world.raw_login().authenticate(&ann).await["account"]["name"], "Ann");
}

#[tokio::test]
async fn markup_and_sql_in_a_name_stay_text() {
    let world = World::new().await;
    let name = "<b>'); DROP TABLE accounts;--";
    let key = world.key(name).await;
    assert_eq!(world.raw_login().authenticate(&key).await["account"]["name"], name);
}

#[tokio::test]
async fn a_sign_up_with_a_session_id_authenticates_that_login() {
    let world = World::new().await;
    let mut tab = world.tab().await;
    let mut finish = world.registration("Ann", &mut Key::new(&world.origin)).await;
    finish["session_id"] = json!(tab.link.session_id);
    let mut app = world.raw_login();
    app.approve_token = world.post("register", finish).await.text("approve_token");
    app.approve(&tab.digits().await).await.is("200 approved");
    assert_eq!(world.owner_of(&tab.session().await).await, "Ann");
}

#[tokio::test]
async fn a_passkey_survives_the_loss_of_the_sign_ups_reply() {
    let world = World::new().await;
    let clock = world.clock.off_by(0);
    let phone = world.new_phone("Ann").with_clock(clock.clone());
    world.wire.lose_reply("register", "registered");
    let (outcome, ()) =
        tokio::join!(soon("the sign-up", phone.register(&world.origin, named("Ann"))), async {
            clock.until_sleeping(1).await;
            clock.advance(1);
        });
    assert_eq!(outcome.unwrap_err().code(), "unconfirmed");

    let mut tab = world.tab().await;
    let app = App::scan(&phone, &tab).await;
    app.types(&tab.digits().await);
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn a_key_survives_a_released_server_that_makes_the_account_and_then_asks_for_pairing() {
    let world = World::new().await;
    world.wire.rewrite(|parts, reply| {
        if reply["status"] == "registered" {
            parts.status = reqwest::StatusCode::FORBIDDEN;
            *reply = json!({"error": "pairing_required", "error_description": "Pair first."});
        }
    });
    for method in [app_sim::Method::Passkey, app_sim::Method::Password] {
        let phone = world.new_phone(method.name()).with_method(method);
        // With no password given, the app generates a password that only the app knows.
        let application = app_sim::Application::named(method.name());
        let refusal = phone.register(&world.origin, application).await.unwrap_err();
        assert_eq!(refusal.code(), "pairing_required");

        let mut tab = world.tab().await;
        App::scan(&phone, &tab).await.types(&tab.digits().await);
        assert_eq!(tab.session().await.account.name, method.name());
    }
}

#[tokio::test]
async fn the_app_can_sign_up_from_a_qr_code_and_log_the_browser_in() {
    let world = World::new().await;
    let mut tab = world.tab().await;
    let mut app = Program::start(
        world.folder.path(),
        &format!("app-sim --vault v scan {} --sign-up Ann --my-computer --yes", tab.link),
    );
    app.types(&tab.digits().await).await;
    app.exits(0).await;
    let overview = world.overview(&tab.session().await).await;
    assert_eq!(
        (&overview["account"]["name"], &overview["may_enrol"]),
        (&json!("Ann"), &json!(true))
    );
}
