//! The `crosslogin` program with an upstream provider: its flags, log, commands and doctor.

use std::{fs, path::Path};

use axum::{Json, http::StatusCode, response::Redirect};
use base64::prelude::*;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{
    Trip, ann, ann_with,
    provider::{CLIENT_ID, DISCOVERY, Provider, SECRET},
    refusal, send_logout, start_request,
};
use crate::harness::{Node, Program, TestClock, free_port, fresh_database};

async fn flags(folder: &Path, issuer: &str) -> String {
    fs::write(folder.join("secret"), format!("{SECRET}\r\n")).unwrap();
    format!(
        "--database {} --methods upstream --upstream-issuer {issuer} --upstream-client-id {CLIENT_ID} \
         --upstream-client-secret-file secret",
        fresh_database(folder).await
    )
}

#[tokio::test]
async fn the_server_starts_while_the_provider_is_down_and_logs_each_cause_without_a_secret() {
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let flags = flags(folder.path(), &format!("http://id.localhost:{port}")).await;
    let node = Node::start(
        folder.path(),
        &format!(
            "{flags} --upstream-name Corp --upstream-groups-claim hd --upstream-allowed-group corp"
        ),
    )
    .await;
    let service = &node.service;
    service.get("readyz").await.is("200 ok");
    let offer = service.post("signin", json!({})).await;
    assert_eq!((&offer["methods"], &offer["upstream"]), (&json!(["upstream"]), &json!("Corp")));
    assert_eq!(
        refusal(&service.post("signin", start_request(json!({}))).await),
        "503 upstream_unavailable"
    );

    let provider = Provider::on_port(port, TestClock::at_present()).await;
    let log_in = async |person: &Value| {
        Trip::to_sign_in(service, json!({})).await.complete(&provider, person).await
    };
    log_in(&ann_with(json!({"exp": 1}))).await.is("401 authentication_failed");
    let basic = BASE64_STANDARD_NO_PAD.encode(format!("{CLIENT_ID}:{SECRET}"));
    let description = format!("No \u{1b}[2J{SECRET} or Basic {basic}");
    let echo = json!({"error": "invalid_client", "error_description": description});
    provider.answer("/token", move |_| (StatusCode::UNAUTHORIZED, Json(echo.clone())));
    log_in(&ann()).await.is("401 authentication_failed");
    provider.behave();
    log_in(&ann_with(json!({"hd": "/corp"}))).await.is("401 authentication_failed");
    let cookie =
        log_in(&ann_with(json!({"hd": "corp"}))).await.is("200 finalized").cookie().to_owned();
    send_logout(service, &provider.logout_token(json!({"sub": "ann-sub", "aud": "other"}))).await;

    let database = flags.split(" --methods").next().unwrap();
    let run = async |command: &str| {
        Program::start(folder.path(), &format!("crosslogin {command} {database}")).exits(0).await
    };
    assert!(run("accounts list").await.contains("\tactive\tann\tann@corp.example"));
    assert!(
        run("accounts list --json").await.contains(&format!(r#""upstream":"{}""#, provider.issuer))
    );
    run("accounts end-sessions ann").await;
    assert_eq!(service.owner(&cookie).await, None);

    let log = node.stop().await;
    for cause in [
        "upstream/callback",
        "Connection refused",
        "compare the two clocks",
        "invalid_client",
        "is for another client",
        r#"is allowed: ["/corp"]"#,
    ] {
        assert!(log.contains(cause), "{cause}: {log}");
    }
    for secret in [SECRET, &basic, "code-", "access-", "eyJ", "\u{1b}[2J"] {
        assert!(!log.contains(secret), "{secret}: {log}");
    }
}

#[tokio::test]
async fn a_wrong_setting_is_named_before_the_server_starts() {
    let folder = TempDir::new().unwrap();
    let client = "--upstream-client-id a --upstream-client-secret b";
    let issuer = "--upstream-issuer https://id.localhost";
    for (flags, cause) in [
        ("--methods upstream".into(), "--upstream-issuer"),
        ("--upstream-allowed-group staff".into(), "--upstream-issuer"),
        (issuer.to_owned(), "--upstream-client-id"),
        (format!("{issuer} --upstream-client-id a"), "exactly one of"),
        (format!("{issuer} --upstream-client-id a --upstream-client-secret-file absent"), "absent"),
        (format!("{client} --upstream-issuer http://id.example"), "https"),
        (format!("{client} --upstream-issuer id.example"), "not a web address"),
        (format!("{client} {issuer}{DISCOVERY}"), "leave out everything from /.well-known"),
        (format!("{client} {issuer} --upstream-admin-group it"), "--upstream-groups-claim"),
        (format!("{client} {issuer} --adapter"), "add the provider there"),
    ] {
        let line =
            format!("crosslogin serve --public-url http://localhost --listen 127.0.0.1:0 {flags}");
        let said = Program::start(folder.path(), &line).exits(2).await;
        assert!(said.contains(cause), "{flags}: {said}");
    }
}

#[tokio::test]
async fn the_doctor_passes_a_good_registration_and_names_each_fault() {
    let folder = TempDir::new().unwrap();
    let provider = Provider::start(TestClock::at_present()).await;
    let flags = flags(folder.path(), &provider.issuer).await;
    let node = Node::start(folder.path(), &flags).await;
    let origin = &node.service.origin;
    let doctor = async |flags: &str, status, words: &str| {
        let line = format!("crosslogin doctor --public-url {origin} {flags}");
        let said = Program::start(folder.path(), &line).exits(status).await;
        assert!(said.contains(words) && !said.contains(SECRET), "{words}: {said}");
        provider.behave();
    };
    let redirect_uri = format!("{origin}/crosslogin/upstream/callback");
    doctor(&flags, 1, &format!("Register {redirect_uri}")).await;
    provider.set().redirect_uri = redirect_uri.clone();
    doctor(&flags, 0, &format!("{origin}/crosslogin/upstream/logout")).await;

    doctor(&flags.replace("-file secret", " wrong"), 1, "FAIL  upstream client: ").await;
    doctor(&flags.replace(" --upstream-client-id", "/ --upstream-client-id"), 1, "any final slash")
        .await;
    provider.answer(DISCOVERY, |_| StatusCode::BAD_GATEWAY);
    doctor(&flags, 1, "See that the provider runs").await;
    provider.change("/keys", json!({"keys": []}));
    doctor(&flags, 1, "signing key").await;
    provider.change(DISCOVERY, json!({"code_challenge_methods_supported": ["plain"]}));
    doctor(&flags, 1, "PKCE").await;
    let back = format!("{redirect_uri}?error=invalid_scope");
    provider.answer("/authorize", move |_| Redirect::to(&back));
    doctor(&flags, 1, "--upstream-scopes").await;
    provider.answer("/authorize", |_| Redirect::to("/login"));
    doctor(&flags, 0, "not checked, because the provider gives 303").await;
    provider.answer("/authorize", |_| StatusCode::INTERNAL_SERVER_ERROR);
    doctor(&flags, 0, "/authorize gives 500").await;
    provider
        .change(DISCOVERY, json!({"scopes_supported": ["profile"], "claims_supported": ["sub"]}));
    let unlisted = "does not list the scope email, or the claim auth_time";
    doctor(&format!("{flags} --recent-login 5m"), 0, unlisted).await;
    doctor(&flags, 0, "everybody whom the provider authenticates gets in").await;
    provider.answer("/authorize", |_| [("date", "Sun, 06 Nov 1994 08:49:37 GMT")]);
    doctor(&flags, 1, "FAIL  upstream clock").await;
    provider.change(DISCOVERY, json!({"backchannel_logout_supported": null}));
    doctor(&flags, 0, "up to 24 h, because the provider sends no logouts").await;
    doctor(&format!("{flags} --session-lifetime 8h"), 0, "up to 8 h, unless").await;
}
