//! PostgreSQL behind a pooler, over TLS, and as the target of an import.

use std::{fs, os::unix::fs::MetadataExt, path::Path};

use serde_json::json;
use tempfile::TempDir;
use tokio::net::TcpStream;

use super::{has, output};
use crate::{
    harness::{Node, Postgres, Program, free_port, until, until_holding},
    nodes::woken,
};

/// Starts PgBouncer with its default settings and `more`. Returns the process and its URL.
async fn pgbouncer(folder: &Path, postgres: &Postgres, more: &str) -> (Program, String) {
    let port = free_port();
    let is_root = folder.metadata().unwrap().uid() == 0;
    let settings = format!(
        "[databases]\npostgres = host=127.0.0.1 port={} user=test\n[pgbouncer]\nlisten_addr = 127.0.0.1\n\
         listen_port = {port}\nunix_socket_dir =\nauth_type = any\n{more}\n",
        postgres.port()
    );
    fs::write(folder.join("pgbouncer.ini"), settings).unwrap();
    let user = if is_root { "-u nobody" } else { "" };
    let program = Program::start(folder, &format!("/usr/bin/env pgbouncer {user} pgbouncer.ini"));
    until("PgBouncer", async || TcpStream::connect(("127.0.0.1", port)).await.is_ok()).await;
    (program, format!("postgres://test@127.0.0.1:{port}/postgres"))
}

#[tokio::test]
async fn pgbouncer_works_with_the_setting_that_the_refusal_names() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let metrics = free_port();
    let path = folder.path();
    let setting = "ignore_startup_parameters = extra_float_digits";
    let serve = "crosslogin serve --public-url http://localhost --listen 127.0.0.1:0";
    let (_stock, url) = pgbouncer(path, &postgres, "").await;
    // Later versions ignore that parameter by themselves.
    let refusal = output(path, &format!("crosslogin accounts list --database {url}"), 1).await;
    if !refusal.contains("there is no database") {
        has(&output(path, &format!("{serve} --database {url}"), 1).await, setting);
    }

    let (_session, url) = pgbouncer(path, &postgres, setting).await;
    let flags = format!("--signup open --database {url}");
    let a = Node::start(path, &format!("{flags} --metrics-listen 127.0.0.1:{metrics}")).await;
    let b = a.twin(&flags).await;
    let key = a.service.key("Ann").await;
    let login = a.service.raw_login();
    let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    login.at(&b.service).authenticate(&key).await;
    woken(claim).await.is("200 claimed");
    let cookie = b.service.cross_device(&key, false).await;
    output(path, &format!("crosslogin accounts disable Ann --database {url}"), 0).await;
    assert_eq!(a.service.owner(&cookie).await, None);

    let doctor =
        |url| format!("crosslogin doctor --public-url {} --database {url}", a.service.origin);
    output(path, &doctor(url), 0).await;
    let (_shared, url) =
        pgbouncer(path, &postgres, &format!("{setting}\npool_mode = transaction")).await;
    has(&output(path, &doctor(url), 1).await, "pool_mode");
}

#[tokio::test]
async fn a_certificate_is_checked_where_psql_checks_it() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let path = folder.path();
    let data = postgres.folder.path().join("data");
    let make = "/usr/bin/env openssl req -x509 -newkey rsa:2048 -nodes";
    for name in ["ours", "other"] {
        output(path, &format!("{make} -subj /CN={name} -keyout {name}.key -out {name}.pem"), 0)
            .await;
    }
    let signed = "-CA ours.pem -CAkey ours.key -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE";
    let files = format!("-keyout {0}/server.key -out {0}/server.crt", data.display());
    output(path, &format!("{make} -subj /CN=localhost {signed} {files}"), 0).await;
    std::os::unix::fs::chown(data.join("server.key"), Some(data.metadata().unwrap().uid()), None)
        .unwrap();
    fs::write(data.join("postgresql.auto.conf"), "ssl = on\n").unwrap();
    Node::start(path, &format!("--database {}", postgres.url)).await.stop().await;
    postgres.order("stop");
    postgres.order("start");

    for (variable, host, parameters, refusal) in [
        ("", "localhost", "verify-full&sslrootcert=ours.pem", None),
        ("", "127.0.0.1", "verify-full&sslrootcert=ours.pem", Some("subjectAltName")),
        ("", "127.0.0.1", "verify-ca&sslrootcert=ours.pem", None),
        ("", "127.0.0.1", "require&sslrootcert=ours.pem", None),
        ("", "localhost", "require", None),
        ("", "localhost", "verify-full", Some("sslrootcert=FILE")),
        ("", "localhost", "verify-full&sslrootcert=absent.pem", Some("absent.pem")),
        ("", "localhost", "require&sslrootcert=other.pem", Some("sslrootcert=FILE")),
        ("PGSSLROOTCERT=other.pem", "localhost", "require", Some("sslrootcert=FILE")),
        ("", "localhost", "prefer&ssl=true&sslrootcert=other.pem", Some("sslrootcert=FILE")),
        ("SSL_CERT_FILE=ours.pem", "localhost", "verify-full", None),
        ("SSL_CERT_FILE=other.pem", "localhost", "verify-full&ssl=true", Some("sslrootcert=FILE")),
        (
            "SSL_CERT_FILE= PGSSLROOTCERT=system",
            "localhost",
            "verify-full",
            Some("sslrootcert=FILE"),
        ),
        ("SSL_CERT_FILE= PGSSLROOTCERT=", "localhost", "verify-full", Some("sslrootcert=FILE")),
        ("SSL_CERT_FILE=ours.pem", "localhost", "verify-full&sslrootcert=system", None),
        ("SSL_CERT_FILE=other.pem", "localhost", "verify-full", Some("sslrootcert=FILE")),
    ] {
        let url =
            format!("postgres://test@{host}:{}/postgres?sslmode={parameters}", postgres.port());
        let status = match refusal {
            Some("absent.pem") => 2,
            refusal => i32::from(refusal.is_some()),
        };
        let said =
            output(path, &format!("{variable} crosslogin accounts list --database {url}"), status)
                .await;
        has(&said, refusal.unwrap_or_default());
        // Before version 16, psql does not read the system's certificate store.
        if !variable.starts_with("SSL_CERT_FILE") {
            let psql = format!("HOME=. {variable} /usr/bin/env psql {url} -c ;");
            output(path, &psql, if refusal.is_some() { 2 } else { 0 }).await;
        }
    }
}

#[tokio::test]
async fn export_and_import_move_a_service_from_sqlite_to_postgresql_whole_or_not_at_all() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let run = |line: &str| Program::start(folder.path(), line);
    let old = Node::start(folder.path(), "--signup open").await;
    let key = old.service.key("Zoë").await;
    let cookie = old.service.cross_device(&key, false).await;
    run("crosslogin export all.jsonl").exits(0).await;

    fs::write(folder.path().join("url"), format!("\u{feff}{}\r\n", postgres.url)).unwrap();
    let import =
        |file: &str| run(&format!("CROSSLOGIN_DATABASE_FILE=url crosslogin import {file}"));
    let whole = fs::read_to_string(folder.path().join("all.jsonl")).unwrap();
    for (damaged, cause) in [
        (whole.rsplit_once("{\"rows\"").unwrap().0, "incomplete"),
        (&whole[..whole.len() - 40], "not whole JSON"),
        (&whole.replace("export\":3", "export\":9"), "line 1"),
        (&whole.replace("\"sessions\"", "\"pg_authid\""), "unknown table"),
    ] {
        fs::write(folder.path().join("damaged"), damaged).unwrap();
        let said = import("damaged").exits(1).await;
        assert!(said.contains(cause), "{said}");
    }
    fs::write(folder.path().join("edited"), format!("\u{feff}{}\r\n", whole.replace('\n', "\r\n")))
        .unwrap();
    import("edited").exits(0).await;
    assert!(import("all.jsonl").exits(1).await.contains("in use already"));

    run("crosslogin export again.jsonl --database-file url").exits(0).await;
    assert_eq!(fs::read_to_string(folder.path().join("again.jsonl")).unwrap(), whole);
    let new = old.twin("--database-file url").await;
    assert_eq!(new.service.owner(&cookie).await.unwrap(), "Zoë");
    new.service.cross_device(&key, false).await;
}
