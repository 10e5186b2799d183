//! `crosslogin doctor` and the server's warnings. `e2e/browser/doctor.spec.js` has the real proxies.

use std::fs;

use reqwest::Method;
use tempfile::TempDir;

use super::{has, output};
use crate::harness::{Node, Reply, Smtp, free_port, fresh_database};

#[tokio::test]
async fn the_doctor_passes_a_healthy_server_and_says_how_to_fix_each_fault_on_either_database() {
    let folder = TempDir::new().unwrap();
    let smtp = Smtp::start().await;
    let path = folder.path();
    let database = fresh_database(folder.path()).await;
    let flags =
        format!("--database {database} --smtp-url {}", smtp.url.replace("//", "//ann:hunter2@"));
    let nowhere = format!("http://shop.localhost:{}", free_port());
    let doctor = async |url: &str, status| {
        let said =
            output(path, &format!("crosslogin doctor --public-url {url} {flags}"), status).await;
        assert!(!said.contains("hunter2"), "{said}");
        said
    };
    let said = doctor(&nowhere, 1).await;
    has(&said, "FAIL  database: there is no database at");
    has(&said, "Start the server and its proxy");
    assert_eq!(path.read_dir().unwrap().count(), 0);

    let node = Node::start(path, &flags).await;
    let url = node.service.origin.to_string();
    let said = doctor(&url, 0).await;
    assert_eq!(said.lines().filter(|line| line.starts_with("ok ")).count(), 7, "{said}");
    assert!(smtp.commands("DATA").is_empty());

    for (command, reply, remedy) in [
        ("AUTH", "535 5.7.8 no", "Check the name and password"),
        ("MAIL", "553 5.7.1 not yours", "--mail-from"),
        ("RCPT", "554 5.7.1 Relay access denied", "--mail-from"),
        ("RCPT", "450 4.1.8 Sender address rejected: Domain not found", "--mail-from"),
    ] {
        smtp.fail_once(command, reply);
        has(&doctor(&url, 1).await, remedy);
    }
    // The sender need have no mailbox.
    smtp.fail_once("RCPT", "550 5.4.1 Recipient address rejected: Access denied");
    doctor(&url, 0).await;
    has(&doctor(&format!("{url} --methods joint --master-secret-file absent"), 2).await, "absent");
    has(
        &output(path, &format!("crosslogin doctor --public-url {url} --mail-dir mail"), 1).await,
        "FAIL  mail",
    );
    assert!(!path.join("mail").exists());
    has(&doctor(&nowhere, 1).await, "passkeys are bound to their host");
    let said = doctor(&format!("{url}/auth"), 1).await;
    has(&said, "it names other paths");
    assert!(!said.contains("private API"), "{said}");

    node.stop().await;
    let database = sqlx::AnyPool::connect(&database).await.unwrap();
    for (change, finding) in [
        ("INSERT INTO outbox VALUES ('a', 'a@b.example', '', 0, 0, 0)", "FAIL  mail queue"),
        ("DELETE FROM _sqlx_migrations WHERE version > 1", "the next start will upgrade it"),
        ("UPDATE _sqlx_migrations SET version = 9999", "a newer Crosslogin"),
    ] {
        sqlx::query(change).execute(&database).await.unwrap();
        has(&doctor(&url, 1).await, finding);
    }
}

#[tokio::test]
async fn the_doctor_finds_a_damaged_file() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), "").await;
    let doctor = format!("crosslogin doctor --public-url {}", node.service.origin);
    node.stop().await;
    let file = folder.path().join("crosslogin.db");
    let mut bytes = fs::read(&file).unwrap();
    // This page holds the accounts table.
    bytes[3 * 4096..4 * 4096].fill(0xff);
    fs::write(file, bytes).unwrap();
    has(&output(folder.path(), &doctor, 1).await, "import your latest export");
}

#[tokio::test]
async fn the_server_warns_once_of_an_untrusted_proxy_and_of_a_foreign_host() {
    let folder = TempDir::new().unwrap();
    for (flags, route, host, warnings) in [
        ("", "signin", "other.example", [1, 1]),
        ("--trusted-proxy 127.0.0.1", "signin", "LOCALHOST:1", [0, 0]),
        ("", "readyz", "10.0.0.7", [0, 0]),
        ("--trusted-proxy 127.0.0.1", "session", "127.0.0.1:8080", [0, 0]),
    ] {
        let node = Node::start(folder.path(), flags).await;
        for _ in 0..3 {
            let request = node.service.request(Method::GET, route);
            Reply::to(request.header("host", host).header("x-forwarded-for", "192.0.2.1")).await;
        }
        let log = node.stop().await;
        let counts = ["add --trusted-proxy 127.0.0.1", "came for the host"]
            .map(|warning| log.matches(warning).count());
        assert_eq!(counts, warnings, "{log}");
    }
}
