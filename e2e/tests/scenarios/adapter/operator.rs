//! The operator's commands, for the people whom a service has vouched for.

use serde_json::{Value, json};

use super::{KEY, Shop, account};
use crate::harness::{Program, Reply, World};

async fn command(world: &World, words: &str, status: i32) -> String {
    let line = format!("crosslogin {words} --database {}", world.database_url);
    Program::start(world.folder.path(), &line).exits(status).await
}

#[tokio::test]
async fn the_operator_lists_and_logs_out_people_whom_the_released_api_vouched_for() {
    let world = World::with(|server| server.danger_api_key(KEY)).await;
    let of_ann = world.sign_in(&world.key("Ann").await).await;
    let mut login = world.raw_login();
    let vouch = json!({"session_id": login.session_id, "account": {"id": "17", "name": "carol"}});
    let reply = Reply::to(world.posting("private/authenticated", &vouch).bearer_auth(KEY)).await;
    login.approve_token = reply.text("approve_token");
    login.claim().await;
    login.approve(&login.digits).await;
    let of_carol = login.finalize().await.cookie().to_owned();

    let list = command(&world, "accounts list", 0).await;
    assert!(list.contains("\tactive\tAnn\t") && list.contains("17\tvouched\tcarol\t"), "{list}");
    let found = command(&world, "accounts list --json --search CAR", 0).await;
    let found: Vec<Value> = serde_json::from_str(&found).unwrap();
    assert_eq!((found.len(), &found[0]["vouched"]), (1, &json!(true)));

    command(&world, "accounts end-sessions Carol", 0).await;
    assert_eq!(world.owner(&of_carol).await, None);
    assert_eq!(world.owner(&of_ann).await.unwrap(), "Ann");
}

#[tokio::test]
async fn a_name_that_two_accounts_share_ends_nothing_until_an_id_is_given() {
    let shop = Shop::new().await;
    let first = shop.logged_in(json!({"id": "1", "name": "carol"})).await;
    let second = shop.logged_in(json!({"id": "2", "name": "carol"})).await;
    let said = command(&shop, "accounts end-sessions carol", 1).await;
    assert!(said.contains("1 (carol), 2 (carol)"), "{said}");
    shop.server.admin().end_sessions("2").await.unwrap();
    assert!(shop.is_active(&first).await && !shop.is_active(&second).await);
}

#[tokio::test]
async fn a_text_that_is_one_accounts_id_and_anothers_name_ends_nothing() {
    let shop = Shop::new().await;
    let of_ann = shop.logged_in(json!({"id": "1", "name": "ann"})).await;
    let of_other = shop.logged_in(json!({"id": "2", "name": "1"})).await;
    let said = command(&shop, "accounts end-sessions 1", 1).await;
    assert!(said.contains("1 is the id of ann, and the name of the account with id 2"), "{said}");
    assert!(shop.is_active(&of_ann).await && shop.is_active(&of_other).await);
    shop.server.admin().end_sessions("ann").await.unwrap();
    assert!(!shop.is_active(&of_ann).await && shop.is_active(&of_other).await);
}

#[tokio::test]
async fn commands_that_cannot_work_say_that_the_service_has_the_accounts() {
    let shop = Shop::new().await;
    shop.logged_in(account("carol")).await;
    for (words, cause) in [
        ("invite bob --admin", "Add people in the service"),
        ("accounts disable carol", "change carol there"),
        ("accounts end-sessions bob", "Nobody called bob has a session"),
    ] {
        let said = command(&shop, words, 1).await;
        assert!(said.contains(cause), "{words}: {said}");
    }
}

#[tokio::test]
async fn the_operator_ends_a_login_in_progress_and_forgets_a_browser_without_a_session() {
    let shop = Shop::new().await;
    let login = shop.approved(account("ann")).await;
    shop.server.admin().end_sessions("ann").await.unwrap();
    login.finalize().await.is("410 expired");

    shop.same_device_login("bob").await;
    shop.server.admin().end_sessions("id-bob").await.unwrap();
    assert_eq!(shop.rows("browsers").await, 0);
}
