//! What the `crosslogin` program tells the operator about networks and logins, and the URLs that it
//! takes for a verification URL.

use reqwest::Method;
use serde_json::json;
use tempfile::TempDir;

use super::{ELSEWHERE, new_tab};
use crate::harness::{
    Node, Program, Reply, Service, free_port, fresh_database, until_metric, wrong,
};

#[tokio::test]
async fn the_log_and_the_doctor_suggest_a_trusted_network_only_after_several_private_ip_addresses()
{
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let database = fresh_database(folder.path()).await;
    // The doctor may call only loopback, and the server must not take this for a local trial.
    let flags = format!("--database {database} --trusted-proxy 127.0.0.1");
    let serve = format!(
        "crosslogin serve --public-url https://shop.example --listen 127.0.0.1:{port} --signup open {flags}"
    );
    let server = Program::start(folder.path(), &serve);
    server.logs("listening").await;
    let service = Service::new("https://shop.example", ([127, 0, 0, 1], port).into());
    let ann = service.key("Ann").await;
    let log_in = async |phone, browser| {
        let (phone, browser) = (service.from(phone, true), service.from(browser, true));
        let mut login = phone.raw_login();
        login.authenticate(&ann).await.is("200 authenticated");
        login.at(&browser).claim().await.is("200 claimed");
    };
    let doctor = async |more: &str| {
        let line = format!("crosslogin doctor --public-url http://localhost:{port} {flags} {more}");
        Program::start(folder.path(), &line).exits(1).await
    };
    log_in([172, 17, 0, 5], [172, 17, 0, 5]).await;
    log_in([192, 168, 1, 20], [192, 168, 1, 1]).await;
    assert!(!doctor("").await.contains("--trusted-network"));

    let suggestion = "add --trusted-network 192.168.1.0/24";
    log_in([192, 168, 1, 20], [192, 168, 1, 10]).await;
    log_in([192, 168, 1, 30], [192, 168, 1, 40]).await;
    server.logs(suggestion).await;
    assert!(doctor("").await.contains(suggestion));
    assert!(!doctor("--trusted-network 192.168.0.0/16").await.contains(suggestion));
    assert_eq!(server.log().matches("--trusted-network").count(), 1);
}

#[tokio::test]
async fn the_metrics_count_each_step_of_a_login_and_why_logins_end() {
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let flags = format!("--signup open --metrics-listen 127.0.0.1:{port}");
    let mut node = Node::start(folder.path(), &flags).await;
    let service = node.service.clone();
    let ann = service.key("Ann").await;
    let far = service.from(ELSEWHERE, false);
    let at_verification = async || {
        let mut login = service.raw_login();
        let assertion = e2e::merged(login.assertion(&ann).await, json!({"guard": true}));
        login.approve_token = service.post("login", assertion).await.text("approve_token");
        let mut login = login.at(&far);
        let mark = login.claim().await.cookies();
        login.verdict().await;
        (login, mark)
    };
    service.cross_device(&ann, false).await;
    at_verification().await.0.app_sends(json!({"action": "deny"})).await.is("200 denied");
    let (login, mark) = at_verification().await;
    new_tab(&login, &service, &mark).await.open().await.is("200 confirmed");
    for _ in 0..2 {
        login.approve(&wrong(&login.digits)).await;
    }
    at_verification().await;
    for line in [
        r#"crosslogin_login_steps_total{step="authenticated"} 4"#,
        r#"crosslogin_login_steps_total{step="verification"} 3"#,
        r#"crosslogin_login_steps_total{step="digits"} 2"#,
        r#"crosslogin_login_steps_total{step="approved"} 1"#,
        r#"crosslogin_login_steps_total{step="finalized"} 1"#,
        r#"crosslogin_logins_ended_total{step="verification",reason="denied"} 1"#,
        r#"crosslogin_logins_ended_total{step="digits",reason="locked"} 1"#,
    ] {
        until_metric(port, line).await;
    }

    // Only the login that was left at the verification URL has expired.
    let database = format!("sqlite://{}/crosslogin.db", folder.path().display());
    sqlx::any::install_default_drivers();
    let pool = sqlx::AnyPool::connect(&database).await.unwrap();
    sqlx::query("UPDATE logins SET deadline = 0").execute(&pool).await.unwrap();
    node.crash_and_restart().await;
    until_metric(port, r#"crosslogin_logins_ended_total{step="verification",reason="expired"} 1"#)
        .await;
    let metrics = reqwest::get(format!("http://127.0.0.1:{port}/metrics")).await.unwrap();
    assert_eq!(metrics.text().await.unwrap().matches("reason=").count(), 1);
}

#[tokio::test]
async fn the_verification_url_is_short_only_where_go_reaches_the_server_and_slips_lead_to_its_page()
{
    for (flags, headers, start) in [
        ("", json!({}), "/crosslogin/go/"),
        ("", json!({"crosslogin-short-url": "1"}), "/go/"),
        ("--short-url", json!({}), "/go/"),
    ] {
        let folder = TempDir::new().unwrap();
        let node =
            Node::start(folder.path(), &format!("--signup open --ignore-near {flags}")).await;
        let service = &node.service;
        let login = service.claimed_by(&service.key("Ann").await).await;
        let status =
            login.app_sends(json!({"action": "status", "guard": true, "headers": headers})).await;
        let code = status["guard"]["address"].as_str().unwrap().strip_prefix(start).unwrap();

        let load = |path: &str| service.request(Method::GET, path).header("accept", "text/html");
        for (path, rest) in [
            (format!("/go/{code}"), code),
            (format!("/Crosslogin/go/{code}"), code),
            (format!("/crossLogin/GO/{code}"), code),
            (format!("/crosslogin/{}", code.to_lowercase()), code),
            (format!("/{code}"), code),
            ("/crosslogin/go".into(), ""),
            ("/go".into(), ""),
        ] {
            let visit = Reply::to(load(&path)).await;
            let is_led_there = visit.header("location") == Some(&format!("/crosslogin/go/{rest}"));
            assert!(visit.status == 200 || is_led_there, "{flags} {path}: {}", visit.status);
        }
        Reply::to(load("/crosslogin/nothing-here")).await.is("404");
        let opening = e2e::NewTab::new(service, &format!("/go/{code}"), "").open().await;
        assert_eq!(opening.status, if flags.is_empty() { 404 } else { 200 });
    }
}
