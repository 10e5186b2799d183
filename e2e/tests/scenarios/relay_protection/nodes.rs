//! Relay protection across nodes that share PostgreSQL.

use serde_json::json;
use tempfile::TempDir;

use super::new_tab;
use crate::{
    harness::{Node, Postgres, free_port, until_holding},
    nodes::woken,
};

#[tokio::test]
async fn a_verification_url_is_opened_at_any_node_and_none_logs_it() {
    let folder = TempDir::new().unwrap();
    let postgres = Postgres::new();
    let metrics = free_port();
    let flags = format!("--signup open --ignore-near --database {}", postgres.url);
    let a =
        Node::start(folder.path(), &format!("{flags} --metrics-listen 127.0.0.1:{metrics}")).await;
    let b = a.twin(&flags).await;
    let relay = a.service.claimed_by(&a.service.key("Ann").await).await;
    let mut tab = new_tab(&relay, &b.service, "").await;
    let finalize = tokio::spawn(relay.finalize_with(json!({"wait": 25})));
    until_holding(metrics, 1).await;
    tab.open().await.is("200 claimed");
    woken(finalize).await.is("409 contested");
    relay.approve(&tab.login.digits).await.is("200 approved");
    tab.login.finalize().await.is("200 finalized");

    let code = tab.address.rsplit('/').next().unwrap().to_owned();
    let log = a.stop().await + &b.stop().await;
    assert!(log.contains("login_relayed") && !log.contains(&code), "{log}");
}
