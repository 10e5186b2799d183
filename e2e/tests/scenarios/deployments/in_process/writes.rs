//! Reading never waits for writing.

use serde_json::json;
use sqlx::Executor;

use crate::harness::{World, until};

#[tokio::test]
async fn a_session_passes_while_writers_wait_and_its_use_is_written_afterwards() {
    let world = World::new().await;
    let cookie = world.sign_in(&world.key("Ann").await).await;
    let mut keys = Vec::new();
    for number in 0..12 {
        keys.push(world.key(&format!("Person {number}")).await);
    }
    let mut obstacle = world.database.acquire().await.unwrap();
    let lock = match world.database_url.starts_with("sqlite") {
        true => "BEGIN IMMEDIATE",
        false => "BEGIN; LOCK TABLE sessions, settings IN EXCLUSIVE MODE",
    };
    obstacle.execute(lock).await.unwrap();
    let mut writers = Vec::new();
    for key in &keys {
        let start = world.post("signin", json!({"method": "passkey", "step": "start"})).await;
        let finish = json!({"method": "passkey", "step": "finish", "state": start["state"], "credential": key.sign(&start.body)});
        writers.push(tokio::spawn(world.post("signin", finish)));
    }
    world.get("readyz").await.is("503 unavailable").says("takes no writes");
    assert_eq!(world.owner(&cookie).await.unwrap(), "Ann");

    obstacle.execute("ROLLBACK").await.unwrap();
    until("the use", async || world.rows("sessions WHERE used_at IS NOT NULL").await == 1).await;
    world.get("readyz").await.is("200 ok");
}

#[tokio::test]
async fn a_session_stays_alive_by_uses_that_cannot_be_written() {
    let minutes = |count: u64| std::time::Duration::from_secs(60 * count);
    let world = World::with(|server| server.session_lifetimes(minutes(10), minutes(100))).await;
    let cookie = world.sign_in(&world.key("Ann").await).await;
    world
        .execute(match world.database_url.starts_with("sqlite") {
            true => {
                "CREATE TRIGGER no BEFORE UPDATE ON sessions BEGIN SELECT RAISE(ABORT, 'full'); END"
            }
            false => "ALTER TABLE sessions ADD CHECK (used_at IS NULL)",
        })
        .await;
    for (idle, is_alive) in [(9, true), (9, true), (10, false)] {
        world.clock.advance(60 * idle);
        assert_eq!(world.owner(&cookie).await.is_some(), is_alive);
    }
    world.get("readyz").await.is("503 unavailable");
}

#[tokio::test]
async fn a_large_purge_goes_in_steps_between_which_others_write() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    world
        .execute(
            "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 20000)
             INSERT INTO events (account_id, happened_at, kind, detail)
             SELECT 'gone', n, 'logged_in', '' FROM numbers",
        )
        .await;
    let left = async || world.rows("events WHERE account_id = 'gone'").await;
    world.clock.advance(30);
    until("the first step", async || left().await < 20_000).await;
    world.execute("INSERT INTO spent (hash, expires_at) VALUES ('meanwhile', 0)").await;
    assert_eq!(world.owner(&world.sign_in(&key).await).await.unwrap(), "Ann");
    assert!(left().await > 0);
    world.holding(0).await;
    // The clock has stood still, so the other tables have had turns within this purge.
    assert_eq!([left().await, world.rows("spent WHERE hash = 'meanwhile'").await], [0, 0]);
}
