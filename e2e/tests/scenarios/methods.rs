//! The same browser under every method, and what is particular to passwords.

use app_sim::{Application, Method};
use crosslogin_server::Signup;
use serde_json::json;

use crate::harness::{App, METHODS, PASSWORD, Program, Reply, VARIABLE, World, race};

/// The scenarios for the cross-device login itself, which must pass with every method.
const SUITE: [&str; 12] = [
    "approval::",
    "attacks::",
    "conformance::required",
    "endings::",
    "expiry::",
    "faults::",
    "happy_path::",
    "long_polls::",
    "lookalike::",
    "pairing::",
    "races::",
    "refusals::",
];

#[test]
fn the_whole_suite_passes_with_every_other_method() {
    for method in &METHODS[1..] {
        let mut suite = std::process::Command::new(std::env::current_exe().unwrap());
        let output = suite.args(SUITE).env(VARIABLE, method.name()).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success() && report.matches("... ok").count() > 80,
            "{}: {report}",
            method.name()
        );
    }
}

#[tokio::test]
async fn every_method_obeys_the_sign_up_setting_and_shows_on_the_account_page() {
    for method in METHODS {
        let application = Application::named("Ann").with_password(Some(PASSWORD));
        let closed = World::with(|server| server.signup(Signup::Invite)).await;
        let refusal =
            closed.new_phone("Ann").with_method(method).register(&closed.origin, application).await;
        assert_eq!(refusal.unwrap_err().code(), "signup_closed", "{method:?}");

        let link = closed
            .admin()
            .await
            .invite("Ann", None, Some(std::time::Duration::MAX))
            .await
            .unwrap()
            .link;
        let phone = closed.new_phone("Ann").with_method(method);
        phone
            .register(
                &closed.origin,
                Application::through(&link).unwrap().with_password(Some(PASSWORD)),
            )
            .await
            .unwrap();
        let mut tab = closed.tab().await;
        let app = App::scan(&phone, &tab).await;
        app.types(&tab.digits().await);
        let overview = closed.overview(&tab.session().await).await;
        assert_eq!(overview["credentials"][0]["method"], method.name());
        assert!(overview["events"].to_string().contains(&format!("by {}", method.name())));
    }
}

#[tokio::test]
async fn the_commands_take_a_method_and_the_default_is_passkeys_alone() {
    let folder = tempfile::TempDir::new().unwrap();
    let run = |line: String| Program::start(folder.path(), &line);
    let plain = crate::harness::Node::start(folder.path(), "--signup open").await;
    let said = run(format!(
        "app-sim --vault v register {} --name Ann --method password",
        plain.service.origin
    ));
    assert!(said.exits(1).await.contains("must be one of: passkey."));

    let node = crate::harness::Node::start(
        folder.path(),
        "--signup open --methods password,webidentity --database sqlite://b",
    )
    .await;
    let origin = &node.service.origin;
    for method in ["password", "webidentity"] {
        run(format!("app-sim --vault v register {origin} --name {method} --method {method}"))
            .exits(0)
            .await;
        // Twice in one second, which WebIdentity's header must survive.
        for _ in 0..2 {
            let mut browser = run(format!("browser-sim login {origin} --json"));
            let mut app = run(format!(
                "app-sim --vault v scan {} --yes --method {method}",
                browser.field("link").await
            ));
            app.types(&browser.field("digits").await).await;
            assert_eq!(browser.event().await["account"]["name"], method);
        }
    }
}

fn guess(
    world: &World,
    from: &str,
    name: &str,
    password: &str,
) -> impl Future<Output = Reply> + use<> {
    let request = json!({"method": "password", "name": name, "password": password, "headers": {"x-forwarded-for": from}});
    world.post("signin", request)
}

async fn world_with_ann() -> World {
    let world = World::with(|server| server.trusted_proxy("127.0.0.1")).await;
    world
        .post("register", json!({"method": "password", "name": "Ann", "password": PASSWORD}))
        .await
        .is("200 registered");
    world
}

#[tokio::test(flavor = "multi_thread")]
async fn an_attacker_gets_five_guesses_however_fast_and_locks_nobody_out() {
    let world = world_with_ann().await;
    for name in ["ann", "nobody"] {
        let replies = race((0..20).map(|_| guess(&world, "192.0.2.1", name, "wrong"))).await;
        let refusals: Vec<_> = replies
            .iter()
            .filter(|reply| reply.status != 429)
            .map(|reply| reply.text("error_description"))
            .collect();
        assert_eq!(refusals, ["The name or the password is wrong."; 5]);
    }
    guess(&world, "192.0.2.1", "Ann", PASSWORD).await.is("429 slow_down");
    for _ in 0..10 {
        guess(&world, "192.0.2.2", "Ann", PASSWORD).await.is("200 finalized");
    }
    world.clock.advance(60);
    guess(&world, "192.0.2.1", "Ann", PASSWORD).await.is("200 finalized");
}

#[tokio::test(flavor = "multi_thread")]
async fn guesses_from_many_networks_or_at_many_accounts_are_slowed_too() {
    let world = world_with_ann().await;
    for number in 0..101 {
        guess(&world, &format!("198.51.100.{number}"), "Ann", "wrong")
            .await
            .is("401 authentication_failed");
    }
    guess(&world, "192.0.2.1", "Ann", "wrong").await.is("401 authentication_failed");
    guess(&world, "192.0.2.1", "Ann", "wrong").await.is("429 slow_down");
    guess(&world, "192.0.2.2", "Ann", PASSWORD).await.is("200 finalized");

    for number in 0..60 {
        guess(&world, "192.0.2.3", &format!("user{number}"), "wrong")
            .await
            .is("401 authentication_failed");
    }
    guess(&world, "192.0.2.3", "another", "wrong").await.is("429 slow_down");
}

#[tokio::test]
async fn a_new_password_needs_a_same_device_login_and_ends_the_old_ones_sessions() {
    let world = world_with_ann().await;
    let change = |cookie, password| {
        world.post_as(cookie, "register", json!({"method": "password", "password": password}))
    };
    let borrowed = world.cross_device(&world.key("Bob").await, true).await;
    change(&borrowed, "long enough").await.is("403 login_required");

    let same_device = guess(&world, "192.0.2.1", "Ann", PASSWORD).await;
    change(same_device.cookie(), "short").await.is("400 invalid_request").says("8 to 256");
    change(same_device.cookie(), "caf\u{e9} au lait").await.is("200 registered");
    assert_eq!(world.owner(same_device.cookie()).await, None);
    guess(&world, "192.0.2.1", "Ann", PASSWORD).await.is("401 authentication_failed");
    guess(&world, "192.0.2.1", "Ann", "cafe\u{301} au lait").await.is("200 finalized");
    assert!(world.stores("$argon2id$").await && !world.stores("au lait").await);
    guess(&world, "192.0.2.1", "a\0b", "wrong").await.is("401 authentication_failed");
    world
        .post("signin", json!({"method": "password", "name": "Ann", "password": 7}))
        .await
        .is("400 invalid_request")
        .says("password");
}

#[tokio::test]
async fn a_password_is_filled_in_only_at_the_origin_it_was_saved_for() {
    let real = world_with_ann().await;
    let other_port = World::new().await;
    let phone = real.new_phone("Ann").with_method(Method::Password);
    phone.save_password(&real.origin, "Ann", PASSWORD).unwrap();
    assert_eq!(App::open(&phone, &other_port.tab().await.link).failure().await, "no_credential");
    App::scan(&phone, &real.tab().await).await;
}
