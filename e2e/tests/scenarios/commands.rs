//! The three programs, as a script would run them.

use axum::http::StatusCode;
use serde_json::Value;
use tempfile::TempDir;

use crate::harness::{Node, Program, World, named, until};

#[tokio::test]
async fn the_programs_complete_a_login_across_a_restart_and_log_no_secret() {
    let folder = TempDir::new().unwrap();
    let run = |line: &str| Program::start(folder.path(), line);
    let mut node = Node::start(folder.path(), "--signup open").await;
    let port = node.address.port();
    run(&format!("app-sim --vault v register http://localhost:{port} --name Ann")).exits(0).await;

    let mut browser =
        run(&format!("browser-sim login http://localhost:{port} --qr code.png --json"));
    let link = browser.field("link").await;
    let mut app = run("app-sim --vault v scan code.png --yes");
    let digits = browser.field("digits").await;

    let mut log = node.program.log();
    node.crash_and_restart().await;
    app.types("7").await;
    app.types(&digits).await;

    let finalized = browser.event().await;
    assert_eq!(
        (&finalized["event"], &finalized["account"]["name"]),
        (&"finalized".into(), &"Ann".into())
    );
    browser.exits(0).await;
    let said = app.exits(0).await;
    for words in
        [&format!("localhost:{port}"), "Wait for the browser", "browser-sim", "not two digits"]
    {
        assert!(said.contains(words), "{said}");
    }

    node.program.signal("TERM").await;
    log += &node.program.exits(0).await;
    assert!(log.contains("logged_in"), "{log}");
    let cookie = finalized["cookie"].as_str().unwrap().strip_prefix("crosslogin=").unwrap();
    let session_id = link.parse::<crosslogin_protocol::Link>().unwrap().session_id.to_string();
    assert!(!log.contains(cookie) && !log.contains(&session_id), "{log}");
    let longest_word = log
        .split(|character: char| !character.is_alphanumeric() && !"-_".contains(character))
        .map(str::len)
        .max();
    assert!(longest_word < Some(43), "every token has 43 characters: {log}");
}

#[tokio::test]
async fn the_app_signs_nothing_unless_the_person_agrees() {
    let world = World::new().await;
    world.phone("Ann").await;
    let scan = format!("app-sim --vault Ann scan <{}>", world.tab().await.link);
    assert!(Program::start(world.folder.path(), &scan).exits(1).await.contains("--yes"));
    let mut app = Program::start(world.folder.path(), &scan);
    app.types("n").await;
    assert!(app.exits(1).await.contains(world.origin.host()));
    assert!(world.wire.requests("login").is_empty());
}

#[tokio::test]
async fn the_app_denies_when_no_digits_come_and_does_not_guess_between_accounts() {
    let world = World::new().await;
    world.phone("Ann").await.register(&world.origin, named("Bob")).await.unwrap();
    let tab = world.tab().await;
    let scan = format!("app-sim --vault Ann scan {} --yes", tab.link);
    assert!(Program::start(world.folder.path(), &scan).exits(1).await.contains("Ann, Bob"));
    let said = Program::start(world.folder.path(), &format!("{scan} --account Bob")).exits(1).await;
    assert!(said.contains("Authenticated as Bob") && said.contains("No digits"), "{said}");
    assert_eq!(tab.failure().await, "denied");
}

#[tokio::test]
async fn an_outage_does_not_write_over_the_question_for_digits() {
    let world = World::new().await;
    world.phone("Ann").await;
    let watching = |request: &Value| request["seen"] == "claimed";
    world
        .wire
        .answer("approve", move |request| watching(request).then_some(StatusCode::BAD_GATEWAY));
    let mut tab = world.tab().await;
    let scan = format!("app-sim --vault Ann scan {} --yes", tab.link);
    let mut app = Program::start(world.folder.path(), &scan);
    let digits = tab.digits().await;
    let tries = || world.wire.requests("approve").into_iter().filter(watching).count();
    until("a retry", async || tries() > 1).await;
    app.types(&digits).await;
    let said = app.exits(0).await;
    assert!(!said.contains("does not answer"), "{said}");
}

#[tokio::test]
async fn both_commands_warn_of_a_contested_login() {
    let world = World::new().await;
    world.phone("Ann").await;
    let run = |line: &str| Program::start(world.folder.path(), line);
    let mut browser = run(&format!("browser-sim login {} --json --advance manual", world.origin));
    let link: crosslogin_protocol::Link = browser.field("link").await.parse().unwrap();
    let app = run(&format!("app-sim --vault Ann scan {link} --yes"));
    world.holding(1).await;
    world.onlooker_claims(link.session_id).await;

    assert!(app.exits(1).await.contains("WARNING: this login is contested"));
    browser.types("").await;
    assert_eq!(browser.field("error").await, "contested");
    assert!(browser.exits(1).await.contains("Someone else used this login code"));
}

#[tokio::test]
async fn ctrl_c_in_the_browser_tells_the_app() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    let line = format!("browser-sim login {} --json", world.origin);
    let mut browser = Program::start(world.folder.path(), &line);
    let app = crate::harness::App::open(&phone, &browser.field("link").await.parse().unwrap());
    browser.field("digits").await;
    world.holding(2).await;
    browser.signal("INT").await;
    assert_eq!(app.failure().await, "cancelled");
    browser.exits(1).await;
}

#[tokio::test]
async fn a_hostile_name_cannot_steer_a_terminal() {
    let world = World::with(|server| server.name("\u{1b}[2Jbank\u{202e}\u{9b}\nok")).await;
    world.phone("Ann").await;
    let lines = [
        format!("browser-sim login {} --advance manual", world.origin),
        format!("app-sim --vault Ann scan {}", world.tab().await.link),
    ];
    for line in lines {
        let said = Program::start(world.folder.path(), &line).exits(1).await;
        assert!(said.contains("\u{fffd}[2Jbank\u{fffd}\u{fffd}\u{fffd}ok"), "{said}");
    }
}

#[tokio::test]
async fn a_wrong_call_exits_with_2_and_bad_input_with_1_and_each_names_the_cause() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("notes.txt"), "not a database, nor a picture").unwrap();
    let serve = "crosslogin serve --public-url http://localhost";
    for (line, status, cause) in [
        ("crosslogin serve", 2, "--public-url"),
        ("crosslogin serve --public-url https://192.0.2.1", 2, "IP address"),
        (&format!("{serve} --digit-attempts 0"), 2, "at least 1"),
        (&format!("{serve} --signup email"), 2, "--mail-dir"),
        (&format!("{serve} --smtp-url http://user:hunter2@localhost"), 2, "smtps://"),
        (&format!("{serve} --api-key hunter2"), 2, "32 random characters"),
        (&format!("{serve} --api-key-file missing"), 2, "missing"),
        (&format!("{serve} --trusted-proxy proxy"), 2, "10.0.0.0/8"),
        (&format!("CROSSLOGIN_SESSION_IDLE=0 {serve}"), 2, "at least 1 second"),
        (
            &format!(
                "{serve} --database postgres://a:hunter2@127.0.0.1:{}/b",
                crate::harness::free_port()
            ),
            1,
            "refused",
        ),
        (&format!("{serve} --login-ttl 0"), 2, "at least 1 second"),
        (&format!("{serve} --rate-limit some"), 2, "\"off\""),
        (&format!("{serve} --landing //evil.example"), 2, "single /"),
        (&format!("{serve} --database mysql://root:hunter2@localhost"), 2, "sqlite://FILE"),
        (&format!("{serve} --database sqlite://notes.txt"), 1, "not a database"),
        (&format!("{serve} --database sqlite://no/such.db"), 1, "no/such.db"),
        ("browser-sim login http://shop.example", 2, "https"),
        ("browser-sim login http://localhost --claim-path //evil.example", 2, "single /"),
        ("app-sim --vault v scan missing.png", 1, "no such file"),
        ("app-sim --vault v scan notes.txt", 1, "PNG or JPEG"),
        ("app-sim --vault v scan https://shop.example/", 1, "not a login code"),
        ("app-sim --vault v scan x --method telepathy", 2, "passkey"),
    ] {
        let said = Program::start(folder.path(), line).exits(status).await;
        assert!(said.contains(cause) && !said.contains("hunter2"), "{line}: {said}");
    }
    let notes = std::fs::read_to_string(folder.path().join("notes.txt")).unwrap();
    assert_eq!(notes, "not a database, nor a picture");
}
