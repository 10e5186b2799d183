//! A system clock that is set while the server runs.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::{
    harness::{Identity, Node, PASSWORD, free_port, until_holding},
    nodes::woken,
};

#[tokio::test]
async fn a_step_of_the_systems_clock_moves_no_rate_limit_and_no_wait() {
    let folder = TempDir::new().unwrap();
    let metrics = free_port();
    let set = |offset| fs::write(folder.path().join("offset"), offset).unwrap();
    set("+0");
    let variables = "LD_PRELOAD=/usr/$LIB/faketime/libfaketimeMT.so.1 FAKETIME_TIMESTAMP_FILE=offset \
                     FAKETIME_NO_CACHE=1 FAKETIME_DONT_FAKE_MONOTONIC=1";
    let node = Node::with_variables(
        folder.path(),
        variables,
        &format!("--methods password,webidentity --metrics-listen 127.0.0.1:{metrics}"),
    )
    .await;
    let before = Identity::server_time(&node.service).await;
    let guess = || {
        node.service
            .post("signin", json!({"method": "password", "name": "Ann", "password": PASSWORD}))
    };

    guess().await.is("401 authentication_failed");
    let claim = tokio::spawn(node.service.raw_login().claim_with(json!({"wait": 5})));
    until_holding(metrics, 1).await;
    set("-10m");
    assert!(Identity::server_time(&node.service).await < before, "libfaketime has stepped it");
    for _ in 0..4 {
        guess().await.is("401 authentication_failed");
    }
    woken(claim).await.is("200 pending");
    set("+10m");
    guess().await.is("429 slow_down");
}
