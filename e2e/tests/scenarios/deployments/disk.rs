//! Database files, exports and backups are complete or absent, even on a full disk.

use std::{fs, path::Path};

use serde_json::json;
use sqlx::{AnyConnection, Connection, Executor};
use tempfile::TempDir;

use super::{has, output};
use crate::harness::{Node, Program, ROOT, Service, free_port, fresh_database, until};

/// Copies the database file without its write-ahead log, and returns the copy's export.
async fn export_of_a_copy(file: &Path) -> String {
    let elsewhere = TempDir::new().unwrap();
    fs::copy(file, elsewhere.path().join("crosslogin.db")).unwrap();
    output(elsewhere.path(), "crosslogin export", 0).await
}

#[tokio::test]
async fn after_any_command_the_sqlite_file_alone_holds_everything() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    let file = folder.path().join("crosslogin.db");
    let node = Node::start(path, "--signup open").await;
    let cookie = node.service.sign_in(&node.service.key("Ann").await).await;
    // While a server runs, no command is the last to close the file.
    output(path, "crosslogin invite Bob", 0).await;
    has(&export_of_a_copy(&file).await, r#""name":"Bob""#);

    node.service.key("Cy").await;
    node.service.owner(&cookie).await.unwrap();
    node.stop().await;
    let copy = export_of_a_copy(&file).await;
    has(&copy, r#""name":"Cy""#);
    let session = copy.lines().find(|line| line.contains(r#""table":"sessions""#)).unwrap();
    assert!(!session.contains(r#""used_at":null"#), "{session}");

    for (line, made) in [
        ("accounts disable Cy", "crosslogin.db"),
        ("rotate-website-key", "crosslogin.db"),
        ("export all.jsonl", "crosslogin.db"),
        ("import all.jsonl --database sqlite://new.db", "new.db"),
    ] {
        output(path, &format!("crosslogin {line}"), 0).await;
        assert!(!path.join(format!("{made}-wal")).exists(), "{line}");
        has(&export_of_a_copy(&path.join(made)).await, "account_disabled");
    }
}

#[tokio::test]
async fn only_serve_and_import_make_a_database_on_either_database() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    fs::write(path.join("empty.db"), "").unwrap();
    let fresh = fresh_database(path).await;
    for (database, place) in [
        ("sqlite://crosslogin.db", &*format!("{}/crosslogin.db", path.display())),
        ("sqlite:other.db?mode=rwc", "/other.db"),
        ("sqlite://empty.db", "/empty.db"),
        (&fresh, fresh.rsplit('/').next().unwrap()),
    ] {
        for command in [
            "accounts list",
            "invite Ann --public-url http://localhost",
            "export all.jsonl",
            "rotate-website-key",
        ] {
            let said =
                output(path, &format!("crosslogin {command} --database {database}"), 1).await;
            has(&said, "there is no database at");
            has(&said, place);
        }
    }
    assert_eq!(path.read_dir().unwrap().count(), 1);
    assert_eq!(fs::read(path.join("empty.db")).unwrap(), b"");
}

#[tokio::test]
async fn the_manuals_backup_of_a_running_server_restores_on_either_database() {
    let folder = TempDir::new().unwrap();
    let spare = TempDir::new().unwrap();
    let live = fresh_database(folder.path()).await;
    let restored = fresh_database(spare.path()).await;
    let node = Node::start(folder.path(), &format!("--signup open --database {live}")).await;
    let key = node.service.key("Ann").await;
    let cookie = node.service.sign_in(&key).await;

    let manual = fs::read_to_string(format!("{ROOT}/docs/operations.md")).unwrap();
    let section = manual.split("## Backing up").nth(1).unwrap().split("\n## ").next().unwrap();
    for line in section.lines().filter(|line| line.starts_with("crosslogin ")) {
        let line = line
            .replace("sqlite://crosslogin.db", &live)
            .replace("sqlite://restored.db", &restored);
        output(folder.path(), &line, 0).await;
    }
    let twin = node.twin(&format!("--database {restored}")).await;
    assert_eq!(twin.service.owner(&cookie).await.unwrap(), "Ann");
    twin.service.cross_device(&key, false).await;
}

#[tokio::test]
async fn an_export_that_does_not_fit_leaves_no_file_that_looks_like_a_backup() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), "--signup open").await;
    for number in 0..60 {
        node.service.key(&format!("Person {number}")).await;
    }
    node.stop().await;
    // The limit fits SQLite's shared memory, but not sixty accounts.
    let line =
        "/usr/bin/env --ignore-signal=XFSZ prlimit --fsize=32768 crosslogin export all.jsonl";
    has(&output(folder.path(), line, 1).await, "all.jsonl");
    assert!(!folder.path().join("all.jsonl").exists());
}

#[tokio::test]
async fn a_failed_import_leaves_nothing_that_passes_for_a_database_on_either_database() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    let database = fresh_database(folder.path()).await;
    fs::write(path.join("short.jsonl"), "{\"crosslogin_export\": 1}\n").unwrap();
    has(
        &output(path, &format!("crosslogin import short.jsonl --database {database}"), 1).await,
        "incomplete",
    );
    has(
        &output(path, &format!("crosslogin export --database {database}"), 1).await,
        "there is no database",
    );
}

#[tokio::test]
async fn a_command_that_ends_beside_a_long_export_keeps_no_writer_out() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    Node::start(path, "").await.stop().await;
    sqlx::any::install_default_drivers();
    let url = format!("sqlite://{}/crosslogin.db", path.display());
    let mut export = AnyConnection::connect(&url).await.unwrap();
    let mut writer = AnyConnection::connect(&url).await.unwrap();
    export.execute("BEGIN; SELECT * FROM settings").await.unwrap();
    writer.execute("PRAGMA busy_timeout = 0; INSERT INTO spent VALUES ('a', 0)").await.unwrap();

    let writing = async {
        loop {
            writer.execute("BEGIN IMMEDIATE; ROLLBACK").await.unwrap();
        }
    };
    tokio::select! {
        said = output(path, "crosslogin accounts list", 0) => has(&said, "still in its -wal file"),
        () = writing => {}
    }
}

#[tokio::test]
async fn a_failure_that_cannot_be_printed_still_exits_with_1() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("list"), "exec crosslogin accounts list 2>/dev/full").unwrap();
    output(folder.path(), "/bin/sh list", 1).await;
}

#[tokio::test]
async fn a_session_passes_while_the_disk_is_full_and_readyz_tells() {
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let path = folder.path();
    // The server's log is on the full disk too.
    let serve = format!(
        "crosslogin serve --public-url http://localhost --listen 127.0.0.1:{port} --signup open"
    );
    std::fs::write(path.join("serve"), format!("trap '' XFSZ; exec {serve} 2>log")).unwrap();
    let server = Program::start(path, "/bin/sh serve");
    let log = || std::fs::read_to_string(path.join("log")).unwrap_or_default();
    until("the server", async || log().contains("listening")).await;
    let service = Service::new("http://localhost", ([127, 0, 0, 1], port).into());
    let key = service.key("Ann").await;
    let login = service.approved_by(&key).await;
    let cookie = login.finalize().await.cookie().to_owned();
    let limit_file_size = async |bytes| {
        output(path, &format!("/usr/bin/prlimit --pid {} --fsize={bytes}:", server.id()), 0).await
    };

    limit_file_size("0").await;
    service.with_session(reqwest::Method::GET, "auth/forward", &cookie).await.is("200");
    service.get("readyz").await.is("503 unavailable").says("takes no writes");
    has(
        &output(path, &format!("crosslogin healthcheck --listen 127.0.0.1:{port}"), 1).await,
        "takes no writes",
    );
    service.raw_login().authenticate(&key).await.is("503 unavailable");
    service.post_as(&cookie, "logout", json!({})).await.is("503 unavailable");
    login.finalize().await.is("410 expired");
    assert_eq!(service.owner(&cookie).await.unwrap(), "Ann");

    limit_file_size("unlimited").await;
    service.get("readyz").await.is("200 ok");
    service.cross_device(&key, false).await;
}
