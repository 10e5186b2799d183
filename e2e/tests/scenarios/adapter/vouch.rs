//! From the scan to the approve token.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Scanned, Shop, account};
use crate::harness::race;

#[tokio::test]
async fn the_approve_token_takes_both_the_scanning_browsers_cookie_and_the_code() {
    let shop = Shop::new().await;
    let sender = shop.scan().await;
    let victim = shop.scan_for(sender.login.clone()).await;
    let code = victim.code_for(account("ann")).await;

    sender.finish(&code).await.is("401 authentication_failed");
    let no_cookie = Scanned { shop: &shop, login: victim.login.clone(), cookie: String::new() };
    assert_eq!(no_cookie.finish(&code).await["reason"], "other_browser");
    victim.finish(&victim.confirmation(account("ann")).await).await.is("401 authentication_failed");
    assert_eq!(shop.rows("logins").await, 0);
    victim.finish(&code).await.is("200 authenticated");
}

#[tokio::test]
async fn the_phones_code_works_once_and_for_a_minute() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let code = phone.code_for(account("ann")).await;
    let replies = race((0..4).map(|_| phone.finish(&code))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);

    let code = phone.code_for(account("ann")).await;
    shop.clock.advance(60);
    phone.finish(&code).await.is("401 authentication_failed");
}

#[tokio::test]
async fn a_well_sealed_code_that_the_server_has_no_row_for_is_refused() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let code = phone.code_for(account("ann")).await;
    shop.execute("DELETE FROM spent").await;
    phone.finish(&code).await.is("401 authentication_failed");
}

#[tokio::test]
async fn no_other_site_and_no_other_browser_gets_a_vouch_or_sees_the_account() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let other_login = shop.scan().await;
    let confirmation = phone.confirmation(account("ann")).await;
    for confirmation in [None, Some(&*confirmation)] {
        for (header, value, refusal) in [
            ("origin", json!("https://evil.example"), "403 cross_site"),
            ("origin", json!("null"), "403 cross_site"),
            ("origin", Value::Null, "403 cross_site"),
            ("sec-fetch-site", json!("same-site"), "403 cross_site"),
            ("cookie", Value::Null, "401 authentication_failed"),
            ("cookie", json!(other_login.cookie), "401 authentication_failed"),
        ] {
            let mut report = phone.report(account("ann"), confirmation);
            report["headers"][header] = value;
            report["headers"].as_object_mut().unwrap().retain(|_, value| !value.is_null());
            shop.private("vouch", report).await.is(refusal);
        }
    }
}

#[tokio::test]
async fn a_press_vouches_only_for_the_account_that_the_page_showed() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let of_ann = phone.confirmation(account("ann")).await;
    for confirmation in [&*of_ann, "made up"] {
        let reply = shop.private("vouch", phone.report(account("bob"), Some(confirmation))).await;
        assert_eq!(reply.is("200 confirm")["account"]["name"], "bob");
    }
}

#[tokio::test]
async fn a_marked_session_or_an_inactive_account_cannot_vouch() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let confirmation = phone.confirmation(account("ann")).await;
    for (field, value, cause) in
        [("marked", json!(true), "marked"), ("account", Value::Null, "no_account")]
    {
        let mut report = phone.report(account("ann"), Some(&confirmation));
        report[field] = value;
        assert_eq!(shop.private("vouch", report).await.is("200 refused")["cause"], cause);
    }
    let mut silent_on_the_mark = phone.report(account("ann"), Some(&confirmation));
    silent_on_the_mark.as_object_mut().unwrap().remove("marked");
    shop.private("vouch", silent_on_the_mark).await.is("400 invalid_request").says("marked");
}

#[tokio::test]
async fn a_service_can_demand_a_recent_login_of_the_same_account() {
    let shop = Shop::with(|server| server.recent_login(Duration::from_secs(300))).await;
    let mut phone = shop.scan().await;
    let scan_cookie = phone.cookie.clone();
    let of_ann = shop.same_device_login("ann").await;
    let of_bob = shop.same_device_login("bob").await;
    for (cookies, seconds, expected) in [
        ("", 0, "refused"),
        (&of_bob, 0, "refused"),
        (&of_ann, 299, "confirm"),
        (&of_ann, 1, "refused"),
    ] {
        shop.clock.advance(seconds);
        phone.cookie = format!("{scan_cookie}; {cookies}");
        let reply = shop.private("vouch", phone.report(account("ann"), None)).await;
        assert_eq!(reply["status"], expected);
    }
}

#[tokio::test]
async fn a_revocation_since_the_page_was_shown_voids_the_vouch() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let code = phone.code_for(account("ann")).await;
    shop.private("end-sessions", json!({"account_id": "id-ann"})).await.is("200 sessions_ended");
    assert_eq!(phone.finish(&code).await["reason"], "account_changed");
    phone.finish(&phone.code_for(account("ann")).await).await.is("200 authenticated");
}

#[tokio::test]
async fn an_odd_name_is_made_printable_and_large_data_is_refused() {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let long = "é".repeat(300);
    for (name, shown) in [(" a\u{202e}b\n", "a\u{fffd}b"), ("", "7"), (&long, &long[..128])] {
        let report = phone.report(json!({"id": "7", "name": name}), None);
        assert_eq!(shop.private("vouch", report).await["account"]["name"], shown);
    }
    let mut report = phone.report(account("ann"), None);
    report["data"] = "x".repeat(16 * 1024 + 1).into();
    shop.private("vouch", report).await.is("400 invalid_request").says("16384 bytes");
}
