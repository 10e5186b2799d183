//! One source network cannot exhaust the capacity that all share.

use serde_json::json;
use tempfile::TempDir;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpSocket, TcpStream},
};

use super::password;
use crate::{
    harness::{
        Key, Node, PASSWORD, Postgres, free_port, fresh_database, soon, until, until_holding,
        until_metric,
    },
    nodes::woken,
};

const GREEDY: [u8; 4] = [127, 0, 0, 2];
const OTHER: [u8; 4] = [127, 0, 0, 3];
const TRUST: &str = "--trusted-proxy 127.0.0.1";

/// Starts a node with capacity for 200 connections: 150 long polls, and 25 other waiting requests.
async fn small_node(folder: &TempDir, metrics: u16) -> Node {
    let flags = format!(
        "--signup open --methods passkey,password {TRUST} --metrics-listen 127.0.0.1:{metrics}"
    );
    Node::with_variables(folder.path(), "/usr/bin/prlimit --nofile=328", &flags).await
}

/// Sends a claim as a long poll. Its `Content-Length` overstates the body by `more` bytes.
async fn claim(node: &Node, through_proxy: bool, more: usize) -> TcpStream {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind((if through_proxy { [127, 0, 0, 1] } else { GREEDY }, 0).into()).unwrap();
    let mut stream = socket.connect(node.address).await.unwrap();
    let mut body = node.service.raw_login().proof();
    body["wait"] = 25.into();
    let request = format!(
        "POST /crosslogin/claim HTTP/1.1\r\nX-Forwarded-For: 127.0.0.2\r\nConnection: close\r\n\
         Content-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
        body.to_string().len() + more
    );
    let _ = stream.write_all(request.as_bytes()).await;
    stream
}

#[tokio::test]
async fn one_ip_address_that_holds_all_it_can_leaves_others_room_to_log_in() {
    for through_proxy in [false, true] {
        let folder = TempDir::new().unwrap();
        let metrics = free_port();
        let node = small_node(&folder, metrics).await;
        let mut streams = Vec::new();
        for number in 1..=210 {
            streams.push(claim(&node, through_proxy, 0).await);
            match number {
                ..=113 => until_holding(metrics, number).await,
                _ => {
                    let mut reply = String::new();
                    soon("a reply", streams[number - 1].read_to_string(&mut reply)).await.unwrap();
                    assert!(reply.contains("pending"), "{reply}");
                }
            }
        }
        // Requests that cannot fall back to polling are still served.
        let greedy = node.service.from(GREEDY, through_proxy);
        greedy.post("register", password("Bob", PASSWORD)).await.is("200 registered");
        for _ in 0..if through_proxy { 0 } else { 210 } {
            let socket = TcpSocket::new_v4().unwrap();
            socket.bind((GREEDY, 0).into()).unwrap();
            streams.push(socket.connect(node.address).await.unwrap());
        }

        let other = node.service.from(OTHER, through_proxy);
        other.get("healthz").await.is("200 ok");
        let key = other.key("Ann").await;
        let mut login = other.raw_login();
        let long_poll = tokio::spawn(login.claim_with(json!({"wait": 25})));
        until_holding(metrics, 114).await;
        login.authenticate(&key).await;
        woken(long_poll).await.is("200 claimed");
    }
}

#[tokio::test]
async fn long_polls_at_the_capacity_limit_leave_the_server_ready() {
    let folder = TempDir::new().unwrap();
    let metrics = free_port();
    let node = small_node(&folder, metrics).await;
    let hold = |number| {
        let client = node.service.from([192, 0, 2, number], true);
        tokio::spawn(client.raw_login().claim_with(json!({"wait": 25})))
    };
    let _claims = Vec::from_iter((1..=155).map(hold));
    until_holding(metrics, 150).await;
    node.service.get("readyz").await.is("200 ok");
    node.service.post("register", password("Ann", PASSWORD)).await.is("200 registered");
}

#[tokio::test]
async fn slow_bodies_through_a_proxy_count_against_their_client() {
    let folder = TempDir::new().unwrap();
    let metrics = free_port();
    let node = small_node(&folder, metrics).await;
    let mut streams = Vec::new();
    for _ in 0..190 {
        streams.push(claim(&node, true, 1).await);
    }
    until_metric(metrics, r#"crosslogin_no_room_total{for="wait"} 171"#).await;
    node.service.from(OTHER, true).key("Ann").await;
}

#[tokio::test]
async fn a_network_at_its_capacity_limit_can_make_no_other_request_wait() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let metrics = free_port();
    let flags = format!(
        "--signup open {TRUST} --database {} --metrics-listen 127.0.0.1:{metrics}",
        postgres.url
    );
    let node = Node::with_variables(folder.path(), "/usr/bin/prlimit --nofile=328", &flags).await;
    let greedy = node.service.from(GREEDY, true);
    let key = greedy.key("Ann").await;
    let used = greedy.approved_by(&key).await;
    let unused = greedy.approved_by(&key).await;
    greedy.owner(used.finalize().await.cookie()).await.unwrap();
    unused.finalize().await.is("200 finalized");
    let mut streams = Vec::new();
    for _ in 0..20 {
        streams.push(claim(&node, true, 1).await);
    }
    until_metric(metrics, r#"crosslogin_no_room_total{for="wait"} 1"#).await;

    used.finalize().await.is("410 expired");
    unused.finalize().await.is("503 unavailable");
    greedy.get("readyz").await.is("503 unavailable");
    greedy.raw_login().claim_with(json!({"action": "cancel"})).await.is("503 unavailable");
    node.service.from(OTHER, true).get("readyz").await.is("200 ok");
}

#[tokio::test]
async fn a_client_that_stops_reading_loses_its_connection() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), "").await;
    let mut stream = TcpStream::connect(node.address).await.unwrap();
    let requests = "GET /crosslogin/client.js HTTP/1.1\r\n\r\n".repeat(100);
    soon("a reset", async { while stream.write_all(requests.as_bytes()).await.is_ok() {} }).await;
    node.service.get("healthz").await.is("200 ok");
}

#[tokio::test(flavor = "multi_thread")]
async fn an_office_of_500_behind_one_ip_address_waits_and_logs_in_on_either_database() {
    rlimit::increase_nofile_limit(4096).unwrap();
    for through_proxy in [false, true] {
        let folder = TempDir::new().unwrap();
        let metrics = free_port();
        let database = fresh_database(folder.path()).await;
        let flags = format!(
            "--signup open {TRUST} --database {database} --metrics-listen 127.0.0.1:{metrics}"
        );
        let node =
            Node::with_variables(folder.path(), "/usr/bin/prlimit --nofile=1024", &flags).await;
        let office = node.service.from(GREEDY, through_proxy);
        let key = office.key("Ann").await;
        let logins = Vec::from_iter((0..500).map(|_| office.raw_login()));
        let claims = Vec::from_iter(
            logins.iter().map(|login| tokio::spawn(login.claim_with(json!({"wait": 25})))),
        );
        until_holding(metrics, 500).await;
        for (mut login, claim) in logins.into_iter().zip(claims) {
            // The sign-in page also asks for a challenge, for autofill.
            login.challenge().await.is("200 challenge");
            login.authenticate(&key).await.is("200 authenticated");
            assert_eq!(claim.await.unwrap().status, 200);
        }
    }
}

#[tokio::test]
async fn a_trusted_proxys_idle_connection_outlasts_a_clients() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), TRUST).await;
    let ask = async |stream: &mut TcpStream| {
        stream.write_all(b"GET /crosslogin/healthz HTTP/1.1\r\n\r\n").await.unwrap();
        stream.read(&mut [0; 1024]).await.unwrap_or(0) > 0
    };
    let mut proxy = TcpStream::connect(node.address).await.unwrap();
    let socket = TcpSocket::new_v4().unwrap();
    assert!(ask(&mut proxy).await);
    socket.bind((OTHER, 0).into()).unwrap();
    let mut client = socket.connect(node.address).await.unwrap();
    assert!(ask(&mut client).await);
    assert_eq!(soon("the client's connection to close", client.read(&mut [0])).await.unwrap(), 0);
    assert!(ask(&mut proxy).await);
}

#[tokio::test(flavor = "multi_thread")]
async fn bursts_of_guesses_keep_nobody_waiting_behind_them_and_leave_no_memory_behind() {
    let folder = TempDir::new().unwrap();
    let node =
        Node::start(folder.path(), "--signup open --methods password --rate-limit off").await;
    let idle = node.program.kilobytes();
    let greedy = node.service.from(GREEDY, false);
    let other = node.service.from(OTHER, false);
    other.post("register", password("Ann", PASSWORD)).await.is("200 registered");
    for _ in 0..5 {
        let guess =
            |number| tokio::spawn(greedy.post("signin", password(&format!("{number}"), "guess")));
        let guesses = Vec::from_iter((0..80).map(guess));
        let done = || guesses.iter().filter(|guess| guess.is_finished()).count();
        until("a first guess", async || done() > 0).await;
        other.post("signin", password("Ann", PASSWORD)).await.is("200 finalized");
        assert!(done() < 60, "it waited behind {} guesses", done());
        for guess in guesses {
            guess.await.unwrap().is("401 authentication_failed");
        }
    }
    let grown = node.program.kilobytes() - idle;
    assert!(grown < 80_000, "{grown} KB");
}

#[tokio::test]
async fn a_passkey_puts_no_long_line_in_the_log() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), "--signup open").await;
    let mut key = Key::new(&node.service.origin);
    key.id = vec![7; 5000];
    node.service.register("Ann", &mut key).await.is("401 authentication_failed");
    assert!(node.stop().await.lines().all(|line| line.len() < 500));
}
