//! What our figures are set beside: the limit, and a peer.

use std::{fs, path::Path, time::Instant};

use axum::{Json, Router, routing::post};
use crosslogin_protocol::message::{ClaimReply, ClaimRequest};
use e2e::Key;
use serde_json::{Value, json};
use webauthn_rs::prelude::{Url, Uuid, WebauthnBuilder};

use crate::{
    process::{Server, built, free_port, on_servers_core, rate},
    table::{Figure, LIMIT, PEER, Table},
};

const FORM: &str = "application/x-www-form-urlencoded";

pub(crate) async fn serve_bare(port: u16) {
    let claim = async |Json(_): Json<ClaimRequest>| Json(ClaimReply::Pending { interval: 2 });
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await.unwrap();
    axum::serve(listener, Router::new().route("/claim", post(claim)).into_make_service())
        .await
        .unwrap();
}

pub(crate) struct References<'a> {
    bare: [Server; 1],
    peer: [Server; 1],
    folder: &'a Path,
}

impl<'a> References<'a> {
    pub(crate) async fn start(folder: &'a Path, table: &mut Table) -> Self {
        let port = free_port();
        let bare = [Server::start(built("bench"), &format!("bare {port}"), port, folder)];
        table.note(Figure::Idle, LIMIT, bare[0].kilobytes() / 1000.0);
        let port = free_port();
        let peer = [Server::start("node", &format!("e2e/bench/peer.js {port}"), port, folder)];
        table.note(Figure::Idle, PEER, peer[0].kilobytes() / 1000.0);
        fs::write(folder.join("polls"), polls(port).await).unwrap();
        let references = Self { bare, peer, folder };
        // For the peer's JIT to warm up.
        for _ in 0..3 {
            references.peer_rate();
        }
        references
    }

    pub(crate) fn measure_rates(&self, table: &mut Table) {
        table.note(Figure::Pending, PEER, self.peer_rate());
        let claims = self.folder.join("claims");
        let bare = rate(&self.bare, "/claim", &claims, Some("application/json"), false);
        table.note(Figure::Pending, LIMIT, bare);
    }

    fn peer_rate(&self) -> f64 {
        rate(&self.peer, "/token", &self.folder.join("polls"), Some(FORM), true)
    }
}

pub(crate) fn measure_verification(table: &mut Table) {
    let output = on_servers_core(built("bench")).arg("verify").output();
    let millis = String::from_utf8(output.unwrap().stdout).unwrap().trim().parse().unwrap();
    table.note(Figure::Cpu, LIMIT, millis);
}

/// As many as the peer's store of 1,000 entries keeps.
async fn polls(port: u16) -> String {
    let client = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
    let post = async |path: &str, body: String| {
        let request =
            client.post(format!("http://127.0.0.1:{port}{path}")).header("content-type", FORM);
        serde_json::from_slice::<Value>(
            &request.body(body).send().await.unwrap().bytes().await.unwrap(),
        )
        .unwrap()
    };
    let mut polls = Vec::new();
    for _ in 0..300 {
        let started = post("/device/auth", "client_id=tv".into()).await;
        let grant = "client_id=tv&grant_type=urn:ietf:params:oauth:grant-type:device_code";
        polls.push(format!("{grant}&device_code={}", started["device_code"].as_str().unwrap()));
    }
    assert_eq!(post("/token", polls[0].clone()).await["error"], "authorization_pending");
    polls.join("\n")
}

pub(crate) fn verification_millis() -> f64 {
    const TIMES: u32 = 2000;
    let origin = Url::parse("http://localhost").unwrap();
    let webauthn = WebauthnBuilder::new("localhost", &origin).unwrap().build().unwrap();
    let mut key = Key::new(&"http://localhost".parse().unwrap());
    let (options, pending) =
        webauthn.start_passkey_registration(Uuid::nil(), "a", "a", None).unwrap();
    let credential = serde_json::from_value(key.create(&json!({"options": options}))).unwrap();
    let passkey = webauthn.finish_passkey_registration(&credential, &pending).unwrap();
    let (options, pending) = webauthn.start_discoverable_authentication().unwrap();
    let assertion = serde_json::from_value(key.sign(&json!({"options": options}))).unwrap();

    let start = Instant::now();
    for _ in 0..TIMES {
        webauthn
            .finish_discoverable_authentication_v2(&assertion, pending.clone(), &passkey)
            .unwrap();
    }
    start.elapsed().as_secs_f64() * 1000.0 / f64::from(TIMES)
}
