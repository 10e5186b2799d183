//! PostgreSQL behind a network that goes silent.

use std::{path::Path, time::Duration};

use serde_json::json;
use sqlx::{AnyPool, Executor, migrate::Migrator};
use tempfile::TempDir;
use tokio::time::timeout;

use super::output;
use crate::{
    accounts::act,
    harness::{
        Node, PASSWORD, Postgres, Program, ROOT, Relay, free_port, race, until, until_holding,
    },
    nodes::woken,
};

/// Returns a proxy to PostgreSQL, and the `--database` flag that goes through the proxy.
async fn relay_to(postgres: &Postgres) -> (Relay, String) {
    let relay = Relay::to(postgres.port()).await;
    let flag = format!("--database postgres://test@127.0.0.1:{}/postgres", relay.port);
    (relay, flag)
}

#[tokio::test(flavor = "multi_thread")]
async fn connections_that_go_silent_are_given_up_and_replaced() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let metrics = free_port();
    let (relay, relayed) = relay_to(&postgres).await;
    let flags = format!("--signup open {relayed} --metrics-listen 127.0.0.1:{metrics}");
    let node = Node::start(folder.path(), &flags).await;
    let other = node.twin(&format!("--database {}", postgres.url)).await;
    let service = &node.service;
    let key = node.service.key("Ann").await;
    let cookie = service.sign_in(&key).await;

    // There are more readers and writers than connections, so some are caught at every stage.
    let stop = tokio::sync::watch::Sender::new(false);
    let replies = tokio::sync::watch::Sender::new(0);
    let clients = race((0..16).map(|number| {
        let service = service.clone();
        let cookie = cookie.clone();
        let stop = stop.clone();
        let replies = replies.clone();
        async move {
            while !*stop.borrow() {
                let action = if number < 14 {
                    json!({"action": "show"})
                } else {
                    json!({"action": "remove_credential", "id": ""})
                };
                let reply = timeout(Duration::from_secs(20), act(&service, &cookie, action)).await;
                assert!([200, 404, 503].contains(&reply.expect("it hangs").status));
                replies.send_modify(|count| *count += 1);
            }
        }
    }));
    tokio::join!(clients, async {
        until("load", async || *replies.borrow() > 100).await;
        relay.silence();
        stop.send_replace(true);
    });
    until("service to resume", async || service.get("readyz").await.status == 200).await;
    service.cross_device(&key, false).await;

    let login = service.raw_login();
    let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    // This lets the long poll finish its first read of the database.
    service.sign_in(&key).await;
    relay.silence();
    login.at(&other.service).authenticate(&key).await.is("200 authenticated");
    woken(claim).await.is("200 claimed");
}

#[tokio::test]
async fn a_node_that_goes_silent_in_its_readiness_check_leaves_all_ready() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let (relay, relayed) = relay_to(&postgres).await;
    let node = Node::start(folder.path(), &relayed).await;
    let other = node.twin(&format!("--database {}", postgres.url)).await;
    relay.silence_at("DELETE FROM settings");
    node.service.get("readyz").await.is("503 unavailable");
    other.service.get("readyz").await.is("200 ok");
    until("the silenced node to be ready", async || node.service.get("readyz").await.status == 200)
        .await;
}

#[tokio::test]
async fn a_program_that_goes_silent_while_it_opens_the_database_holds_up_no_other() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let (relay, relayed) = relay_to(&postgres).await;
    let path = folder.path();
    let direct = format!("--database {}", postgres.url);
    // The first round has migrations to run, and the second has none.
    for _ in 0..2 {
        relay.silence_at("CREATE TABLE IF NOT EXISTS _sqlx_migrations");
        let _silent = Program::start(path, &format!("crosslogin import {relayed}"));
        relay.until_silenced().await;
        Node::start(path, &direct).await.stop().await;
        output(path, &format!("crosslogin accounts list {direct}"), 0).await;
    }
}

#[tokio::test]
async fn a_command_outwaits_a_process_that_goes_silent_in_the_middle_of_an_upgrade() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let (relay, relayed) = relay_to(&postgres).await;
    let path = folder.path();
    sqlx::any::install_default_drivers();
    let database = AnyPool::connect(&postgres.url).await.unwrap();
    let mut first = Migrator::new(Path::new(ROOT).join("server/migrations")).await.unwrap();
    first.migrations.to_mut().truncate(1);
    first.run(&database).await.unwrap();

    relay.silence_at("INSERT INTO _sqlx_migrations");
    let _silent = Program::start(path, &format!("crosslogin import {relayed}"));
    relay.until_silenced().await;
    output(path, &format!("crosslogin accounts list --database {}", postgres.url), 0).await;
}

#[tokio::test]
async fn a_silent_lookup_keeps_no_other_clients_password_from_being_hashed() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let (relay, relayed) = relay_to(&postgres).await;
    let flags = format!("--signup open --methods password {relayed}");
    let node = Node::start(folder.path(), &flags).await;
    let password = |name| json!({"method": "password", "name": name, "password": PASSWORD});
    let unlucky = [(); 2].map(|()| {
        relay.silence_at("unlucky");
        tokio::spawn(node.service.from([127, 0, 0, 2], false).post("signin", password("unlucky")))
    });
    relay.until_silenced().await;
    node.service.post("register", password("Ann")).await.is("200 registered");
    assert!(!unlucky.iter().any(|request| request.is_finished()));
}

#[tokio::test]
async fn a_locked_session_keeps_no_others_use_from_the_other_nodes() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let flags = format!("--signup open --database {}", postgres.url);
    let node = Node::start(folder.path(), &flags).await;
    let service = &node.service;
    let other = node.twin(&flags).await;
    let locked = service.sign_in(&service.key("Ann").await).await;
    sqlx::any::install_default_drivers();
    let database = AnyPool::connect(&postgres.url).await.unwrap();
    let mut obstacle = database.acquire().await.unwrap();
    obstacle.execute("BEGIN; SELECT 1 FROM sessions FOR UPDATE").await.unwrap();

    let login = service.approved_by(&service.key("Bob").await).await;
    for cookie in [&locked, login.finalize().await.cookie()] {
        service.owner(cookie).await.unwrap();
    }
    login.at(&other.service).finalize().await.is("410 expired");

    // While the server retries the locked session, it does not write Bob's session again.
    let version = async || -> String {
        let bobs = "SELECT CAST(xmin AS TEXT) FROM sessions WHERE details LIKE '%\"Bob\"%'";
        sqlx::query_scalar(bobs).fetch_one(&database).await.unwrap()
    };
    let before = version().await;
    let login = service.approved_by(&service.key("Cy").await).await;
    service.owner(login.finalize().await.cookie()).await.unwrap();
    login.at(&other.service).finalize().await.is("410 expired");
    assert_eq!(version().await, before);
}
