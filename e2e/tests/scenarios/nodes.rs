//! Real processes: several nodes, crashes, and floods.

use std::time::Duration;

use serde_json::{Value, json};
use sqlx::AnyPool;
use tempfile::TempDir;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use crate::harness::{
    Node, Postgres, Program, Reply, free_port, fresh_database, race, soon, until, until_holding,
};

/// Awaits a reply for less than a long poll's wait, so that a timeout cannot pass for a wake-up.
pub(crate) async fn woken(request: tokio::task::JoinHandle<Reply>) -> Reply {
    tokio::time::timeout(Duration::from_secs(20), request).await.expect("never woken").unwrap()
}

#[tokio::test]
async fn any_node_serves_any_step_and_wakes_the_others() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let metrics = free_port();
    let flags = format!("--signup open --database {}", postgres.url);
    let a =
        Node::start(folder.path(), &format!("{flags} --metrics-listen 127.0.0.1:{metrics}")).await;
    let b = a.twin(&flags).await;
    let a = &a.service;
    let b = &b.service;
    let key = b.key("Ann").await;
    let mut login = a.raw_login();

    let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    let assertion = login.assertion(&key).await;
    login.approve_token = b.post("login", assertion.clone()).await.text("approve_token");
    woken(claim).await.is("200 claimed");
    a.post("login", assertion).await.is("401 authentication_failed");

    login.claim().await;
    let finalize = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    login.at(b).approve(&login.digits).await.is("200 approved");
    let finalized = woken(finalize).await;
    let repeats = race([a, b, a, b].map(|node| login.at(node).finalize())).await;
    assert!(repeats.iter().all(|repeat| repeat.cookie() == finalized.cookie()));

    assert_eq!(b.owner(finalized.cookie()).await.unwrap(), "Ann");
    login.finalize().await.is("410 expired");
    a.post_as(finalized.cookie(), "logout", json!({})).await;
    until("the logout to spread", async || b.owner(finalized.cookie()).await.is_none()).await;

    let mut cancelled = a.raw_login();
    cancelled.at(b).claim_with(json!({"action": "cancel"})).await;
    until("the cancel to spread", async || cancelled.claim().await.status == 410).await;
}

#[tokio::test]
async fn a_login_outlives_its_node_and_a_crash_of_postgresql() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let metrics = free_port();
    let flags = format!("--signup open --database {}", postgres.url);
    let mut a = Node::start(folder.path(), &flags).await;
    let b = a.twin(&format!("{flags} --metrics-listen 127.0.0.1:{metrics}")).await;
    let key = a.service.key("Ann").await;
    let earlier = a.service.cross_device(&key, false).await;
    let mut login = a.service.raw_login();
    login.authenticate(&key).await;
    login.claim().await;
    let login = login.at(&b.service);
    a.program.kill().await;

    postgres.order("stop");
    assert!(login.status().await.is("503 unavailable").header("retry-after").is_some());
    b.service.get("readyz").await.is("503 unavailable");
    b.service.get("healthz").await.is("200 ok");
    postgres.order("start");
    until("service to resume", async || b.service.get("readyz").await.status == 200).await;

    a.crash_and_restart().await;
    let finalize = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    login.at(&a.service).approve(&login.digits).await.is("200 approved");
    let finalized = woken(finalize).await;
    for cookie in [&earlier, finalized.cookie()] {
        assert_eq!(b.service.owner(cookie).await.unwrap(), "Ann");
    }
}

#[tokio::test]
async fn kill_9_after_each_step_loses_nothing_and_makes_one_session_on_either_database() {
    let folder = TempDir::new().unwrap();
    let url = fresh_database(folder.path()).await;
    let mut node = Node::start(folder.path(), &format!("--signup open --database {url}")).await;
    let service = node.service.without_keep_alive();

    let key = service.key("Ann").await;
    node.crash_and_restart().await;
    let mut login = service.raw_login();
    let assertion = login.assertion(&key).await;
    node.crash_and_restart().await;
    login.approve_token = service.post("login", assertion.clone()).await.text("approve_token");
    node.crash_and_restart().await;
    service.post("login", assertion).await.is("401 authentication_failed");
    login.claim().await.is("200 claimed");
    node.crash_and_restart().await;
    login.approve(&login.digits).await.is("200 approved");
    node.crash_and_restart().await;
    let finalized = login.finalize().await.is("200 finalized");
    node.crash_and_restart().await;
    assert_eq!(login.finalize().await.cookie(), finalized.cookie());
    let overview = crate::accounts::show(&service, finalized.cookie()).await;
    assert_eq!(overview["sessions"].as_array().unwrap().len(), 1);
    let database = AnyPool::connect(&url).await.unwrap();
    let used = async || {
        sqlx::query_scalar("SELECT COUNT(used_at) FROM sessions").fetch_one(&database).await
    };
    until("the use to be written", async || matches!(used().await, Ok(1_i64))).await;
    node.crash_and_restart().await;
    login.finalize().await.is("410 expired");
}

#[cfg(target_os = "linux")]
#[tokio::test(flavor = "multi_thread")]
async fn a_flood_leaves_memory_and_the_database_flat_while_a_login_completes() {
    let folder = TempDir::new().unwrap();
    let metrics = free_port();
    // The rate limit is off, so that every request gets as far as it can.
    let flags = format!("--signup open --rate-limit off --metrics-listen 127.0.0.1:{metrics}");
    let node = Node::start(folder.path(), &flags).await;
    let service = &node.service;
    let key = service.key("Ann").await;
    let flood = async || {
        let worker = || {
            let service = service.clone();
            async move {
                for _ in 0..100 {
                    let mut login = service.raw_login();
                    login.claim().await.is("200 pending");
                    service.onlooker_claims(&login.session_id).await;
                    login.claim_with(json!({"action": "cancel"})).await;
                    login.challenge().await.is("200 challenge");
                    service
                        .post("register", json!({"step": "start", "name": login.session_id}))
                        .await;
                    login.finalize().await.is("410 expired");
                }
            }
        };
        race([worker(), worker(), worker(), worker(), worker(), worker()]).await;
        for _ in 0..10 {
            let hold = |_| tokio::spawn(service.raw_login().claim_with(json!({"wait": 25})));
            let long_polls = Vec::from_iter((0..200).map(hold));
            until_holding(metrics, 200).await;
            long_polls.iter().for_each(|task| task.abort());
            until_holding(metrics, 0).await;
        }
    };
    let kilobytes = || node.program.kilobytes();
    let stored = || {
        ["crosslogin.db", "crosslogin.db-wal"]
            .map(|file| folder.path().join(file).metadata().unwrap().len())
    };

    let before = stored();
    flood().await;
    assert_eq!(stored(), before);
    let warm = kilobytes();
    let (_, cookie) = tokio::join!(flood(), service.cross_device(&key, false));
    assert_eq!(service.owner(&cookie).await.unwrap(), "Ann");
    assert!(kilobytes() < warm + 2048, "{warm} KB, then {}", kilobytes());
}

#[tokio::test]
async fn slow_or_huge_headers_and_a_slow_body_are_cut_off() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), "").await;
    let send = async |text: String| {
        let mut stream = TcpStream::connect(node.address).await.unwrap();
        stream.write_all(text.as_bytes()).await.unwrap();
        let mut reply = [0; 12];
        let _ = soon("a reply or the end", stream.read(&mut reply)).await;
        String::from_utf8_lossy(&reply).replace('\0', "")
    };
    let head = "POST /crosslogin/claim HTTP/1.1\r\nContent-Type: application/json\r\n";
    let replies = tokio::join!(
        send(head.into()),
        send(format!("{head}Content-Length: 9\r\n\r\n{{")),
        send(format!("{head}Padding: {}", "x".repeat(33 * 1024))),
    );
    assert_eq!(<[String; 3]>::from(replies), ["", "HTTP/1.1 408", "HTTP/1.1 431"]);
}

#[tokio::test]
async fn a_node_reports_its_health_logs_json_and_releases_long_polls_when_told_to_stop() {
    let folder = TempDir::new().unwrap();
    let metrics = free_port();
    let variables =
        format!("CROSSLOGIN_LOG_FORMAT=json CROSSLOGIN_METRICS_LISTEN=127.0.0.1:{metrics}");
    let node = Node::with_variables(folder.path(), &variables, "--signup open").await;
    let healthcheck = format!("crosslogin healthcheck --listen {}", node.address);
    Program::start(folder.path(), &healthcheck).exits(0).await;
    assert_eq!(node.service.get("/metrics").await.status, 404);
    node.service.cross_device(&node.service.key("Ann").await, false).await;

    let claim = tokio::spawn(node.service.raw_login().claim_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    node.program.signal("TERM").await;
    woken(claim).await.is("200 pending");
    let log = node.program.exits(0).await;
    let lines = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let audit: Vec<_> = lines
        .filter(|line| line["target"] == "audit")
        .map(|line| line["message"].clone())
        .collect();
    assert_eq!(audit, ["account_made", "logged_in"]);
    Program::start(folder.path(), &healthcheck).exits(1).await;
}

#[tokio::test]
async fn two_servers_on_one_sqlite_file_notice_each_other() {
    let folder = TempDir::new().unwrap();
    let first = Node::start(folder.path(), "--signup open").await;
    let mut second = first.twin("--signup open").await;
    let key = first.service.key("Ann").await;
    for is_restarted in [false, true] {
        if is_restarted {
            second.crash_and_restart().await;
        }
        for (app, browser) in [(&second, &first), (&first, &second)] {
            let mut login = app.service.raw_login();
            login.authenticate(&key).await.is("200 authenticated");
            let mut login = login.at(&browser.service);
            until("the claim", async || login.claim().await["status"] == "claimed").await;
        }
    }
}
