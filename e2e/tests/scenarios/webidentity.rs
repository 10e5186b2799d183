//! WebIdentity, as a method and on a service's own route.

use app_sim::{Application, Method, Phone};
use serde_json::json;

use crate::harness::{App, Identity, Program, World};

const DIRECT: &str = "/whoami";

async fn logs_in(world: &World, phone: &Phone) -> browser_sim::Session {
    let mut tab = world.tab().await;
    let app = App::scan(phone, &tab).await;
    app.types(&tab.digits().await);
    tab.session().await
}

async fn phone(world: &World, vault: &str) -> Phone {
    let phone = world.new_phone(vault).with_method(Method::WebIdentity);
    phone.register(&world.origin, Application::named("Ann")).await.unwrap();
    phone
}

#[tokio::test]
async fn both_routes_advertise_and_a_malformed_header_is_a_clear_400() {
    let world = World::new().await;
    let identity = Identity::new();
    let now = Identity::server_time(&world).await;
    for route in ["login", DIRECT] {
        let bare =
            world.post(route, json!({"session_id": "A".repeat(43), "method": "webidentity"})).await;
        assert_eq!(
            bare.is("401 authentication_failed").header("www-authenticate"),
            Some("Identity v1")
        );
        let good = identity.sign_up_header(now);
        for (header, cause) in [
            (good.replace("liv", "lip"), "`liv`"),
            (good.replace("\" ", "\", "), "with spaces between"),
            (good.replace("SignUp", "Dance"), "action"),
        ] {
            world
                .post(route, identity.request(header, now))
                .await
                .is("400 invalid_request")
                .says(cause);
        }
        let mut undated = identity.request(good, now);
        undated["headers"]["date"] = "yesterday".into();
        world.post(route, undated).await.is("400 invalid_request").says("Date");
    }
}

#[tokio::test]
async fn a_date_counts_for_a_minute_and_a_log_in_for_an_hour() {
    let world = World::new().await;
    let identity = Identity::sign_up(&world, DIRECT, "").await;
    let start = identity.lid;
    for (date, status) in
        [(start - 61, 401), (start - 60, 200), (start + 60, 200), (start + 61, 401)]
    {
        assert_eq!(identity.auth(&world, DIRECT, date).await.status, status);
    }
    world.clock.advance(3600);
    identity.auth(&world, DIRECT, start + 3600).await.is("200");
    world.clock.advance(1);
    identity.auth(&world, DIRECT, start + 3601).await.says("over an hour");
}

#[tokio::test]
async fn a_log_in_reveals_the_last_proof_and_works_once() {
    let world = World::new().await;
    let identity = Identity::sign_up(&world, "login", "Ann").await;
    let old = identity.lid;
    let new = identity.lid + 5;
    let send = |header, date| world.post("login", identity.request(header, date));
    let again = send(identity.sign_up_header(new), new).await.is("401 authentication_failed");
    assert_eq!(
        again.header("www-authenticate").unwrap(),
        format!(r#"Identity v1 LogIn lid="{}""#, crate::harness::date(old))
    );
    send(identity.log_in_header(old - 1, new), new).await.is("401 authentication_failed");
    send(identity.log_in_header(old, old), old).await.is("401 authentication_failed");
    send(identity.log_in_header(old, new), new).await.is("200 key");
    send(identity.log_in_header(old, new + 1), new + 1).await.is("401 authentication_failed");
}

#[tokio::test]
async fn an_auth_header_starts_one_login_and_none_if_it_was_for_the_service() {
    let world = World::new().await;
    let identity = Identity::sign_up(&world, "login", "Ann").await;
    identity.auth(&world, DIRECT, identity.lid).await.is("401 authentication_failed");
    identity.auth(&world, "login", identity.lid).await.is("200 authenticated");
    for route in ["login", "signin"] {
        identity.auth(&world, route, identity.lid).await.is("401 authentication_failed");
    }
    let identity = Identity::sign_up(&world, DIRECT, "").await;
    identity.auth(&world, "login", identity.lid).await.is("401 authentication_failed");
}

#[tokio::test]
async fn the_extractor_checks_a_request_without_the_database() {
    let world = World::new().await;
    let identity = Identity::sign_up(&world, DIRECT, "").await;
    world.execute("ALTER TABLE credentials RENAME TO away").await;
    world.execute("ALTER TABLE settings RENAME TO gone").await;
    identity.auth(&world, DIRECT, identity.lid).await.is("200").text("uid");
}

#[tokio::test]
async fn after_a_rekey_old_keys_work_and_the_account_moves() {
    let world = World::new().await;
    let mut ann = Identity::sign_up(&world, "login", "Ann").await;
    let dormant = Identity::sign_up(&world, "login", "Bob").await;
    let direct = Identity::sign_up(&world, DIRECT, "").await;
    let uid = direct.auth(&world, DIRECT, direct.lid).await["uid"].clone();
    assert_eq!(world.admin().await.rotate_website_key().await.unwrap(), 2);

    let reply = ann.auth(&world, "login", ann.lid).await.is("200 authenticated");
    ann.key = reply.header("www-authenticate").unwrap().into();
    assert!(ann.key.contains(r#"kid="2""#));
    assert_eq!(ann.auth(&world, "login", ann.lid + 1).await["account"], reply["account"]);
    let request =
        dormant.request(dormant.log_in_header(dormant.lid, dormant.lid + 1), dormant.lid + 1);
    assert_eq!(world.post("login", request).await["account"]["name"], "Bob");
    assert_eq!(direct.auth(&world, DIRECT, direct.lid).await["former_uids"], json!([uid]));
    assert_eq!(world.rows("accounts").await, 3);
}

#[tokio::test]
async fn the_app_renews_hourly_and_after_logging_out_by_the_servers_clock() {
    let world = World::new().await;
    let phone = phone(&world, "Ann").await;
    let path = DIRECT.parse().unwrap();
    let page = phone.fetch(&world.origin, &path).await.unwrap();
    world.clock.advance(3601);
    assert_eq!(logs_in(&world, &phone).await.account.name, "Ann");
    assert_eq!(phone.fetch(&world.origin, &path).await.unwrap(), page);

    phone.log_out(&world.origin).unwrap();
    assert!(
        !std::fs::read_to_string(world.vault("Ann").join("vault.json")).unwrap().contains("lisk")
    );
    assert_eq!(logs_in(&world, &phone).await.account.name, "Ann");
    assert_eq!(world.rows("accounts").await, 1);
}

#[tokio::test]
async fn an_exported_key_logs_in_elsewhere_until_it_is_reset() {
    let world = World::new().await;
    let first = phone(&world, "first").await;
    let run = async |line: &str, input: &str, status| {
        let mut program = Program::start(world.folder.path(), &format!("app-sim --vault {line}"));
        program.types(input).await;
        program.exits(status).await
    };
    run("first webidentity export key.json", "a long passphrase", 0).await;
    assert!(
        run("thief webidentity import key.json", "another passphrase", 1)
            .await
            .contains("passphrase is wrong")
    );
    // PowerShell saves files as UTF-16 with a byte order mark.
    let file = world.folder.path().join("key.json");
    let text = format!("\u{feff}{}", std::fs::read_to_string(&file).unwrap());
    std::fs::write(file, Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))).unwrap();
    run("thief webidentity import key.json", "a long passphrase", 0).await;
    let thief = world.new_phone("thief").with_method(Method::WebIdentity);
    let stolen = logs_in(&world, &thief).await;
    assert_eq!(world.owner_of(&stolen).await, "Ann");

    assert!(run("first webidentity reset", "y", 0).await.contains("moved"));
    assert_eq!(logs_in(&world, &first).await.account, stolen.account);
    assert_eq!(world.overview(&stolen).await.status, 401);
    // The app tries twice: first with its existing log-in, then with a new log-in.
    for _ in 0..2 {
        assert_eq!(
            App::open(&thief, &world.tab().await.link).failure().await,
            "authentication_failed"
        );
    }
    assert_eq!(world.rows("accounts").await, 1);
}

#[tokio::test]
async fn after_a_deletion_the_app_signs_up_again_with_a_new_browser_key() {
    let world = World::new().await;
    let phone = phone(&world, "Ann").await;
    world.admin().await.delete("Ann").await.unwrap();
    let again = async || phone.register(&world.origin, Application::named("Ann")).await;
    assert!(again().await.unwrap_err().to_string().contains("retired"));
    phone.reset_browser_key().await.unwrap();
    again().await.unwrap();
    assert_eq!(logs_in(&world, &phone).await.account.name, "Ann");
}
