//! A revocation holds on every node, whatever happens to the node that made it.

use serde_json::json;
use sqlx::AnyPool;
use tempfile::TempDir;

use super::{API_KEY, END_OTHERS, private, set_password};
use crate::{
    accounts::{act, show},
    harness::{Node, PASSWORD, Postgres, Program, fresh_database, until},
    nodes::woken,
};

#[tokio::test]
async fn a_command_ends_a_cached_session_before_it_returns_and_wakes_a_long_poll_on_either_database()
 {
    let folder = TempDir::new().unwrap();
    let database = format!("--database {}", fresh_database(folder.path()).await);
    let node = Node::start(folder.path(), &format!("--signup open {database}")).await;
    let service = &node.service;
    let key = node.service.key("Ann").await;
    let cookie = service.sign_in(&key).await;
    let login = service.claimed_by(&key).await;
    let browser = tokio::spawn(login.finalize_with(json!({"wait": 25})));
    assert!(service.owner(&cookie).await.is_some());

    let disable = format!("crosslogin accounts disable Ann {database}");
    Program::start(folder.path(), &disable).exits(0).await;
    assert_eq!(service.owner(&cookie).await, None);
    woken(browser).await.is("410 expired");
}

struct Cluster {
    a: Node,
    b: Node,
    database: AnyPool,
    _kept: (TempDir, Postgres),
}

impl Cluster {
    async fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let postgres = Postgres::new();
        let flags = format!("--signup open --methods passkey,password --database {}", postgres.url);
        let key = format!("CROSSLOGIN_API_KEY={API_KEY}");
        let a = Node::with_variables(folder.path(), &key, &flags).await;
        sqlx::any::install_default_drivers();
        let b = a.twin(&flags).await;
        let database = AnyPool::connect(&postgres.url).await.unwrap();
        Self { a, b, database, _kept: (folder, postgres) }
    }

    async fn until_count(&self, query: &'static str, count: i64) {
        let ask = async || sqlx::query_scalar::<_, i64>(query).fetch_one(&self.database).await;
        until(query, async || ask().await.unwrap() == count).await;
    }
}

#[tokio::test]
async fn a_node_that_hears_no_notice_refuses_a_session_once_another_has_ended_it() {
    let cluster = Cluster::start().await;
    let a = &cluster.a.service;
    let b = &cluster.b.service;
    let key = a.key("Ann").await;
    let step_up = a.sign_in(&key).await;
    for is_retry in [false, true] {
        let other = a.sign_in(&key).await;
        cluster
            .until_count("SELECT COUNT(*) FROM pg_stat_activity WHERE query LIKE 'LISTEN%'", 2)
            .await;
        let deafen = "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE query LIKE 'LISTEN%'";
        cluster.until_count(deafen, 2).await;
        assert!(b.owner(&other).await.is_some());
        if is_retry {
            let given_up = tokio::spawn(a.post_as(&step_up, "account", END_OTHERS()));
            cluster.until_count("SELECT COUNT(*) FROM sessions", 1).await;
            given_up.abort();
        }
        act(a, &step_up, END_OTHERS()).await.is("200 account");
        assert_eq!(b.owner(&other).await, None);
    }
}

#[tokio::test]
async fn a_node_that_goes_silent_within_a_revocation_does_not_keep_its_locks() {
    let cluster = Cluster::start().await;
    let a = &cluster.a.service;
    let b = &cluster.b.service;
    let ann = a.sign_in(&a.key("Ann").await).await;
    let bob = b.sign_in(&b.key("Bob").await).await;
    let mut others = Vec::new();
    for name in ["Cy", "Di", "Ed"] {
        others.push(a.sign_in(&a.key(name).await).await);
    }

    let mut obstacle = cluster.database.begin().await.unwrap();
    sqlx::query("LOCK TABLE events").execute(&mut *obstacle).await.unwrap();
    let stuck = tokio::spawn(set_password(a, &ann, PASSWORD));
    cluster.until_count("SELECT COUNT(*) FROM pg_locks WHERE NOT granted", 1).await;
    // Each request waits for the lock that numbers the revocations.
    others.iter().for_each(|cookie| drop(tokio::spawn(a.post_as(cookie, "account", END_OTHERS()))));
    cluster.until_count("SELECT COUNT(*) FROM pg_locks WHERE NOT granted", 4).await;
    cluster.a.program.signal("STOP").await;
    // The waiting requests must give up. Otherwise each would get the lock in turn, and hold it as
    // long again.
    let queue_has_emptied = "
        SELECT COUNT(*) FROM pg_stat_activity WHERE wait_event = 'relation' AND query LIKE 'INSERT%'
        AND NOT EXISTS (SELECT 1 FROM pg_locks WHERE NOT granted AND locktype = 'advisory')";
    cluster.until_count(queue_has_emptied, 1).await;
    obstacle.rollback().await.unwrap();

    for change in [&bob, &ann].map(|cookie| tokio::spawn(set_password(b, cookie, PASSWORD))) {
        woken(change).await.is("200 registered");
    }
    cluster.a.program.signal("CONT").await;
    woken(stuck).await.is("503 unavailable");
}

#[tokio::test]
async fn a_node_that_goes_silent_while_it_is_sent_many_rows_does_not_keep_its_lock() {
    let cluster = Cluster::start().await;
    let a = &cluster.a.service;
    let ann = a.sign_in(&a.key("Ann").await).await;
    let request = json!({"account_id": show(a, &ann).await["account"]["id"]});
    // The view returns more sessions than fit in the socket buffers, and none until the obstacle is
    // gone.
    let many = "ALTER TABLE sessions RENAME TO stored;
                CREATE VIEW sessions AS SELECT stored.* FROM stored, generate_series(1, 100000)
                WHERE (SELECT pg_advisory_xact_lock_shared(1) IS NOT NULL)";
    sqlx::raw_sql(many).execute(&cluster.database).await.unwrap();
    let mut obstacle = cluster.database.begin().await.unwrap();
    sqlx::raw_sql("DO 'BEGIN PERFORM pg_advisory_xact_lock(1); END'")
        .execute(&mut *obstacle)
        .await
        .unwrap();

    let _stuck = tokio::spawn(private(a, "end-sessions", request));
    cluster.until_count("SELECT COUNT(*) FROM pg_locks WHERE NOT granted", 1).await;
    cluster.a.program.signal("STOP").await;
    obstacle.rollback().await.unwrap();
    cluster
        .until_count("SELECT COUNT(*) FROM pg_stat_activity WHERE wait_event = 'ClientWrite'", 1)
        .await;
    cluster.until_count("SELECT COUNT(*) FROM pg_locks WHERE locktype = 'advisory'", 0).await;
}
