//! Requests that arrive together. Each transition is one atomic check and write.

use std::sync::Arc;

use serde_json::json;

use crate::harness::{App, Reply, World, race};

fn count(replies: &[Reply], summary: &str) -> usize {
    replies.iter().filter(|reply| reply.summary() == summary).count()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_denial_that_races_a_finalize_wins_or_loses_whole() {
    for _ in 0..10 {
        let world = World::new().await;
        let login = world.raw_approved().await;
        let (deny, finalize) =
            tokio::join!(login.app_sends(json!({"action": "deny"})), login.finalize());
        let outcome = (deny.status, finalize.status, world.rows("sessions").await);
        assert!(matches!(outcome, (200, 410, 0) | (410, 200, 1)), "{outcome:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn two_accounts_that_race_are_contested() {
    let world = World::new().await;
    let mut login = world.raw_login();
    let ann = login.assertion(&*world.holder("Ann").await).await;
    let bob = login.assertion(&*world.holder("Bob").await).await;
    let replies = race([ann, bob].map(|request| world.post("login", request))).await;
    assert_eq!((count(&replies, "200 authenticated"), count(&replies, "409 contested")), (1, 1));
    login.claim().await.is("409 contested");
}

#[tokio::test(flavor = "multi_thread")]
async fn one_assertion_sent_many_times_at_once_works_once() {
    let world = World::new().await;
    let mut login = world.raw_login();
    let assertion = login.assertion(&*world.holder("Ann").await).await;
    let replies = race((0..5).map(|_| world.post("login", assertion.clone()))).await;
    // A password is meant to work again. Each time, its approve token replaces the last.
    let accepted = if assertion["method"] == "password" { 5 } else { 1 };
    assert_eq!(count(&replies, "200 authenticated"), accepted);
    let statuses = replies.iter().filter(|reply| reply.status == 200).map(|reply| {
        login.approve_token = reply.text("approve_token");
        login.status()
    });
    assert_eq!(count(&race(statuses).await, "200 unclaimed"), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_logins_run_at_once_on_one_sqlite_file() {
    let world = Arc::new(World::new().await);
    // A 503 would make a simulator wait on the stopped clock, and fail this test.
    race((0..50).map(|number| {
        let world = world.clone();
        let name = format!("Person {number}");
        async move {
            let phone = world.phone(&name).await;
            let mut tab = world.tab().await;
            let app = App::open(&phone, &tab.link);
            app.types(&tab.digits().await);
            app.approved().await;
            assert_eq!(world.owner_of(&tab.session().await).await, name);
        }
    }))
    .await;
    assert_eq!(world.rows("sessions").await, 50);
}
