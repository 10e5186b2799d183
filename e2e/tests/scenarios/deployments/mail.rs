//! The real program's mail: its log, its metrics, and TLS to a real mail server.

use std::process::Command;

use serde_json::json;
use tempfile::TempDir;

use super::has;
use crate::{
    harness::{Key, Node, Program, Smtp, free_port, until, until_metric},
    mail::{code_in, redeem, take_files},
};

#[tokio::test]
async fn the_log_and_the_metrics_tell_of_failed_mail_without_a_secret() {
    let folder = TempDir::new().unwrap();
    let smtp = Smtp::start().await;
    let metrics = free_port();
    let url = smtp.url.replace("//", "//ann:pa%2Fss@");
    let flags = format!("--signup email --smtp-url {url} --metrics-listen 127.0.0.1:{metrics}");
    let node = Node::start(folder.path(), &flags).await;
    until_metric(metrics, "crosslogin_mail_queued 0").await;
    smtp.fail_once("AUTH", "500 what is AGFubgBwYS9zcw==");
    smtp.fail_once(Smtp::CONTENT, "554 5.7.1 \u{1b}[2JSpam: LINK");
    node.service.post("enrol", json!({"email": "ann@example.org"})).await;
    until_metric(metrics, "crosslogin_mail_given_up_total 1").await;
    node.program.logs("is given up").await;
    assert_eq!(smtp.commands("AUTH")[0], "AUTH PLAIN AGFubgBwYS9zcw==");
    let log = node.program.log();
    has(&log, "#code=…");
    assert!(!log.contains("AGFubg") && !log.contains('\u{1b}'), "{log}");

    (0..100).for_each(|_| smtp.fail_once(Smtp::GREETING, "421 busy"));
    node.service.post("enrol", json!({"email": "ann@example.org"})).await;
    until_metric(metrics, "crosslogin_mail_queued 1").await;
}

#[tokio::test]
async fn mail_outlasts_a_crash_and_a_mail_server_that_is_down_and_then_goes_over_tls() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    let port = free_port();
    let certificate = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost \
        -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE";
    assert!(
        Command::new("openssl")
            .args(certificate.split(' '))
            .current_dir(path)
            .output()
            .unwrap()
            .status
            .success()
    );
    let flags = format!("--signup email --smtp-url smtp://localhost:{port}?tls=required");
    let mut node = Node::with_variables(path, "SSL_CERT_FILE=cert.pem", &flags).await;

    node.service.post("enrol", json!({"email": "ann@example.org"})).await.is("200 sent");
    node.program.logs("a mail was not sent").await;
    node.crash_and_restart().await;

    // With a certificate, aiosmtpd takes no mail before STARTTLS.
    let smtp = format!(
        "/usr/bin/python3 -m aiosmtpd -n -l 127.0.0.1:{port} --tlscert cert.pem --tlskey key.pem -c aiosmtpd.handlers.Mailbox inbox"
    );
    let _smtp = Program::start(path, &smtp);
    let mut mails = Vec::new();
    until("the mail", async || {
        mails = take_files(&path.join("inbox/new"));
        !mails.is_empty()
    })
    .await;
    redeem(&node.service, &mails[0], &mut Key::new(&node.service.origin))
        .await
        .is("200 registered");
    assert!(!node.program.log().contains(code_in(&mails[0])));
}
