//! Rate limits, and the limits on what an account can store.

use std::num::NonZeroU32;

use serde_json::json;

use crate::{
    accounts::{act, show},
    deployments::password,
    harness::{PASSWORD, World, race},
};

#[tokio::test(flavor = "multi_thread")]
async fn right_passwords_that_come_together_from_one_office_are_not_taken_for_guesses() {
    let world = World::new().await;
    world.post("register", password("Ann", PASSWORD)).await;
    let replies = race((0..80).map(|_| world.post("signin", password("Ann", PASSWORD)))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 80);
}

#[tokio::test]
async fn a_session_cannot_store_events_without_end_and_can_still_end_others() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let cookie = world.sign_in(&key).await;
    for number in 0..=60 {
        let rename = json!({"action": "rename_credential", "id": key.stored_id(), "label": format!("{number}")});
        assert_eq!(act(&world, &cookie, rename).await.status, if number < 60 { 200 } else { 429 });
    }
    act(&world, &cookie, json!({"action": "end_other_sessions"})).await.is("200 account");
}

#[tokio::test]
async fn an_account_keeps_the_latest_thousand_events_of_each_kind() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    world
        .execute(
            "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 1700)
             INSERT INTO events (account_id, happened_at, kind, detail)
             SELECT id, created_at + n, 'logged_in', 'flood' FROM accounts, numbers",
        )
        .await;
    world.clock.advance(2);
    let cookie = world.sign_in(&key).await;
    world.clock.advance(30);
    world.holding(0).await;
    assert_eq!(
        (world.rows("events").await, world.rows("events WHERE detail = 'flood'").await),
        (1001, 999)
    );
    let events = show(&world, &cookie).await["events"].to_string();
    assert!(events.contains("account_made") && events.contains("by passkey"), "{events}");
}

#[tokio::test]
async fn no_flood_evicts_the_event_of_an_administrators_change() {
    let world = World::new().await;
    world.key("Ann").await;
    world
        .execute(
            "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 1100)
             INSERT INTO events (account_id, happened_at, kind, detail, actor_id, actor_name)
             SELECT id, created_at + n, 'groups_changed', 'flood', 'ada', 'Ada' FROM accounts, numbers",
        )
        .await;
    world.clock.advance(30);
    world.holding(0).await;
    assert_eq!(world.rows("events WHERE detail = 'flood'").await, 1100);
}

#[tokio::test]
async fn a_services_own_clock_that_steps_back_prolongs_no_limit() {
    let world = World::with(|server| server.rate_limit(NonZeroU32::new(2))).await;
    world.clock.advance(3600);
    world.raw_login().challenge().await.is("200 challenge");
    world.clock.step_back(600);
    world.raw_login().challenge().await.is("200 challenge");
    world.raw_login().challenge().await.is("429 slow_down");
    world.clock.advance(30);
    world.raw_login().challenge().await.is("200 challenge");
}
