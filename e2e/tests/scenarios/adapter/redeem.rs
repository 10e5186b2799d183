//! From finalization to the service's own session, and that session's record.

use serde_json::{Value, json};

use super::{Finalized, Shop, account};
use crate::harness::race;

#[tokio::test]
async fn the_redeem_view_gets_the_account_the_data_and_the_trust_once() {
    let shop = Shop::new().await;
    let browser = shop.finalized(account("ann")).await;
    let replies = race((0..4).map(|_| shop.redeem(&browser))).await;
    let [reply] = &Vec::from_iter(replies.iter().filter(|reply| reply.status == 200))[..] else {
        panic!("{replies:?}");
    };
    assert_eq!(reply["account"], account("ann"));
    assert_eq!([&reply["data"], &reply["trust"]], ["the service's data", "near"]);
    assert!(shop.is_active(&reply.text("record")).await);

    let details = sqlx::query_scalar("SELECT details FROM sessions").fetch_one(&shop.database);
    let details: String = details.await.unwrap();
    assert!(!details.contains("service's data"), "{details}");
}

#[tokio::test]
async fn the_computers_code_works_for_a_minute() {
    let shop = Shop::new().await;
    let early = shop.finalized(account("ann")).await;
    let late = shop.finalized(account("ann")).await;
    shop.clock.advance(59);
    shop.redeem(&early).await.is("200 redeemed");
    shop.clock.advance(1);
    shop.redeem(&late).await.is("410 expired");
}

#[tokio::test]
async fn a_code_that_is_planted_in_another_browser_does_nothing() {
    let shop = Shop::new().await;
    let attacker = shop.finalized(account("mallory")).await;
    let victim = shop.finalized(account("ann")).await;
    for cookie in [String::new(), victim.cookie.clone(), format!("crosslogin={}", attacker.code)] {
        shop.redeem(&Finalized { cookie, ..attacker.clone() }).await.is("410 expired");
    }
    assert_eq!(shop.redeem(&victim).await["account"]["name"], "ann");
}

#[tokio::test]
async fn a_revocation_ends_the_code_and_the_record() {
    let shop = Shop::new().await;
    let of_ann = shop.logged_in(account("ann")).await;
    let of_bob = shop.logged_in(account("bob")).await;
    let browser = shop.finalized(account("ann")).await;
    assert!(shop.is_active(&of_ann).await);
    shop.private("end-sessions", json!({"account_id": "id-ann"})).await.is("200 sessions_ended");
    shop.redeem(&browser).await.is("410 expired");
    assert!(!shop.is_active(&of_ann).await && shop.is_active(&of_bob).await);

    shop.private("logout", json!({"record": of_bob})).await.is("200 logged_out");
    assert!(!shop.is_active(&of_bob).await);
}

#[tokio::test]
async fn a_lost_finalization_can_be_repeated_until_the_code_is_redeemed() {
    let shop = Shop::new().await;
    let login = shop.approved(account("ann")).await;
    login.finalize().await;
    shop.redeem(&Finalized::by(login.finalize().await)).await.is("200 redeemed");
    login.finalize().await.is("410 expired");
}

#[tokio::test]
async fn only_a_path_on_the_origin_is_returned() {
    let shop = Shop::new().await;
    for (value, path) in [
        ("%2Fnotes%3Fa%3D1%23b", json!("/notes?a=1#b")),
        ("%2F%2Fevil.example", Value::Null),
        ("%2F%5Cevil.example", Value::Null),
        ("https%3A%2F%2Fevil.example", Value::Null),
        ("%2Fa%0D%0AX%3A%20y", Value::Null),
    ] {
        let mut browser = shop.finalized(account("ann")).await;
        browser.cookie += &format!("; crosslogin-return={value}");
        assert_eq!(shop.redeem(&browser).await.is("200 redeemed")["return_path"], path);
    }
}

#[tokio::test]
async fn a_login_that_is_never_redeemed_leaves_no_record() {
    let shop = Shop::new().await;
    let record = shop.logged_in(account("ann")).await;
    shop.finalized(account("ann")).await;
    for (seconds, sessions) in [(59, 2), (30, 1)] {
        shop.clock.advance(seconds);
        shop.holding(0).await;
        assert_eq!(shop.rows("sessions").await, sessions);
    }
    assert!(shop.is_active(&record).await);
}
