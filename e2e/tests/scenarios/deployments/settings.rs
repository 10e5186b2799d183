//! Settings and files as people write them.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use super::{has, output};
use crate::harness::{Node, Program, Reply, Service, free_port, fresh_database};

const KEY: &str = "0123456789abcdef0123456789abcdef";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

async fn takes_the_key(service: &Service) {
    let request = service.posting("private/end-sessions", &json!({"account_id": "1"}));
    Reply::to(request.bearer_auth(KEY)).await.is("200 sessions_ended");
}

#[tokio::test]
async fn an_empty_variable_is_unset_and_an_empty_or_misspelt_security_setting_is_named() {
    let folder = TempDir::new().unwrap();
    let help = output(folder.path(), "crosslogin serve -h", 0).await;
    let names = help.split("[env: ").skip(1).map(|rest| rest.split(['=', ']']).next().unwrap());
    let empty = Vec::from_iter(names.map(|name| format!("{name}=")));
    assert!(empty.len() >= 24);
    let variables = format!("{} CROSSLOGIN_REQUIRE_PARING=true", empty.join(" "));
    let node = Node::with_variables(folder.path(), &variables, "").await;
    node.service
        .post("register", json!({"step": "start", "name": "Ann"}))
        .await
        .is("403 signup_closed");
    output(folder.path(), &format!("{variables} crosslogin accounts list"), 0).await;
    let healthcheck = format!("{variables} crosslogin healthcheck --listen {}", node.address);
    output(folder.path(), &healthcheck, 0).await;
    let log = node.stop().await;
    has(&log, "CROSSLOGIN_REQUIRE_PAIRING is empty, so pairing is not required");
    for name in [
        "DATABASE",
        "SESSION_IDLE",
        "SESSION_LIFETIME",
        "LOGIN_TTL",
        "DIGIT_ATTEMPTS",
        "RATE_LIMIT",
    ] {
        has(&log, &format!("CROSSLOGIN_{name} is empty"));
    }
    has(&log, &format!("the database is {}/crosslogin.db", folder.path().display()));
    has(&log, "CROSSLOGIN_REQUIRE_PARING is no setting");
    has(&output(folder.path(), "CROSSLOGIN_PUBLIC_URL= crosslogin serve", 2).await, "--public-url");
}

#[tokio::test]
async fn variables_of_every_type_may_end_in_a_carriage_return() {
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let settings = format!(
        "PUBLIC_URL=http://localhost LISTEN=127.0.0.1:{port} DATABASE=sqlite://x.db API_KEY={KEY} \
         SIGNUP=open METHODS=passkey,\tpassword, REQUIRE_PAIRING=true LOGIN_TTL=60 RATE_LIMIT=off \
         MAIL_DIR=mail TRUSTED_PROXY=127.0.0.1,::1 NAME=Shop LANDING=/home"
    );
    let variables =
        String::from_iter(settings.split(' ').map(|setting| format!("CROSSLOGIN_{setting}\r ")));
    let server = Program::start(
        folder.path(),
        &format!("{variables} crosslogin serve --mail-from a@b.example --landing /flag"),
    );
    server.logs("listening").await;
    let service = Service::new("http://localhost", ([127, 0, 0, 1], port).into());
    takes_the_key(&service).await;
    let offer = service.post("signin", json!({})).await;
    assert_eq!(
        json!([offer["name"], offer["methods"], offer["landing"]]),
        json!(["Shop", ["passkey", "password"], "/flag"])
    );
    service.raw_login().authenticate(&service.key("Ann").await).await.is("403 pairing_required");
    assert!(["x.db", "mail"].iter().all(|name| folder.path().join(name).exists()));
    has(&output(folder.path(), &format!("{variables} crosslogin accounts list"), 0).await, "Ann");
    has(
        &output(folder.path(), "crosslogin accounts list --database sqlite://x.db\r", 0).await,
        "Ann",
    );
}

#[tokio::test]
async fn secret_files_and_exports_may_be_utf16_on_either_database() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let folder = TempDir::new().unwrap();
        let path = folder.path();
        let save = |name, text: &str| {
            fs::write(path.join(name), utf16(&text.replace('\n', "\r\n"), bytes)).unwrap()
        };
        save("key", &format!("\u{feff}{KEY}\n"));
        let flags =
            "--signup open --api-key-file key --methods passkey,joint --master-secret-file key";
        let node = Node::start(path, flags).await;
        takes_the_key(&node.service).await;
        node.service.key("Zoë 🦊").await;

        output(path, "crosslogin export all.jsonl", 0).await;
        let export = fs::read_to_string(path.join("all.jsonl")).unwrap();
        let database = format!("--database {}", fresh_database(path).await);
        save("unmarked", &export);
        has(
            &output(path, &format!("crosslogin import unmarked {database}"), 1).await,
            "byte-order mark",
        );
        save("marked", &format!("\u{feff}{export}"));
        output(path, &format!("crosslogin import marked {database}"), 0).await;
        has(&output(path, &format!("crosslogin accounts list {database}"), 0).await, "Zoë 🦊");
    }
}

#[tokio::test]
async fn a_setting_that_cannot_work_names_its_cause_and_no_part_of_a_secret() {
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let serve = "crosslogin serve --public-url http://localhost --listen 127.0.0.1:0";
    for (variable, flags, status, cause) in [
        ("", "--smtp-url smtp://ann:hunter/two@localhost", 2, "percent-encoding"),
        ("", "--smtp-url smtp://ann:a@localhost/hunter@localhost", 2, "percent-encoding"),
        ("", "--smtp-url smtp://ann@localhost:12?hunter=2@localhost", 2, "percent-encoding"),
        ("", "--smtp-url smtp://localhost:25#hunter@localhost", 2, "percent-encoding"),
        (
            "",
            "--database postgres://ann:a@hunter.localhost/2@localhost/shop",
            2,
            "percent-encoding",
        ),
        ("", "--database postgres://localhost/shop?sslmode=yes", 2, "ssl_mode"),
        (
            "",
            &format!("--database postgres://127.0.0.1:{port}/shop?sslpassword=hunter"),
            1,
            "sslpassword",
        ),
        ("", &format!("--api-key {KEY}hunteré"), 2, "ASCII"),
        ("CROSSLOGIN_DATABASE=\"sqlite://hunter.db\"", "", 2, "in quotes"),
        ("CROSSLOGIN_SIGNUP='open'", "", 2, "in quotes"),
        ("CROSSLOGIN_MAIL_DIR=mail\r", "--smtp-url smtp://localhost", 2, "exactly one"),
        ("", "--mail-from a@b.example", 2, "--smtp-url"),
        (&format!("CROSSLOGIN_API_KEY={KEY}\r"), "--api-key-file key", 2, "not both"),
    ] {
        let said = output(folder.path(), &format!("{variable} {serve} {flags}"), status).await;
        has(&said, cause);
        assert!(!said.contains("hunter"), "{said}");
    }
}
