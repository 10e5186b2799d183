//! The simulators as a person runs them: a borrowed login, a confirmation, and a remote logout.

use serde_json::json;
use tempfile::TempDir;

use crate::{
    confirmations::Confirming,
    harness::{Node, Program},
};

#[tokio::test]
async fn app_sim_lends_a_session_confirms_an_action_and_logs_the_browser_out() {
    let folder = TempDir::new().unwrap();
    let run = |line: &str| Program::start(folder.path(), line);
    let node = Node::start(folder.path(), "--signup open").await;
    let service = &node.service;
    let origin = &service.origin;
    run(&format!("app-sim --vault v register {origin} --name Ann")).exits(0).await;

    let mut browser = run(&format!("browser-sim login {origin} --json"));
    let link = browser.field("link").await;
    let mut app = run(&format!("app-sim --vault v scan {link} --yes --borrowed"));
    app.types(&browser.field("digits").await).await;
    let finalized = browser.event().await;
    assert_eq!(finalized["borrowed"]["idle"], 1800);
    assert!(app.exits(0).await.contains("The session is borrowed"));
    let cookie = finalized["cookie"].as_str().unwrap();

    let show = json!({"action": "show"});
    let id = service.post_as(cookie, "confirm/account", show.clone()).await.text("id");
    let mut confirming = Confirming::show(service, cookie, &id).await;
    let mut declined = run(&format!("app-sim --vault v scan {}", confirming.link()));
    declined.types("y\nn").await;
    assert!(declined.exits(1).await.contains("account page"));
    confirming.claim().await.is("200 pending");
    let mut app = run(&format!("app-sim --vault v scan {} --yes", confirming.link()));
    app.line_with("Authenticated").await;
    app.types(&confirming.claim().await.text("digits")).await;
    assert!(app.exits(0).await.contains("Confirmed"));
    confirming.login.finalize().await.is("200 finalized");
    service.post_as(cookie, "account", show).await.is("200 account");

    let log_out = format!("app-sim --vault v log-out {origin}");
    let said = run(&log_out).exits(0).await;
    assert!(said.contains("Logged out: ") && said.contains("browser-sim"), "{said}");
    assert_eq!(service.owner(cookie).await, None);
    assert!(run(&log_out).exits(0).await.contains("No browser"));
}
