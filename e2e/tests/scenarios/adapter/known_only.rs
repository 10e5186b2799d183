//! "Known browsers only" for a service that has its own login.

use serde_json::json;

use super::{Finalized, Shop, account};
use crate::harness::{NewTab, Reply};

async fn claim(shop: &Shop, cookies: &str) -> Reply {
    shop.authenticated(account("ann")).await.claim_as(cookies).await
}

#[tokio::test]
async fn behind_an_adapter_a_reported_passkey_login_or_an_enrolment_makes_a_browser_count() {
    let shop = Shop::with(|server| server.trusted_proxy("none").known_browsers_only(true)).await;
    claim(&shop, &shop.same_device_login("ann").await).await.is("410 browser_not_enrolled");
    let report = json!({"headers": {}, "account": account("ann"), "passkey": true});
    let cookie = shop.private("logged-in", report).await.body["cookies"][0].take();
    claim(&shop, cookie.as_str().unwrap().split(';').next().unwrap()).await.is("200 claimed");

    let mut phone = shop.scan().await;
    let code = phone.code_for(account("ann")).await;
    let id = &phone.login.session_id;
    let finish = json!({"session_id": id, "method": "redirect", "step": "finish", "code": code, "enrol_browser": true});
    let started =
        Reply::to(shop.posting("login", &finish).header("cookie", phone.cookie.as_bytes())).await;
    // Even if that session id came from a QR code, the browser behind it gets nothing.
    phone.login.claim().await.is("200 pending");
    phone.login.approve_token = started.text("approve_token");
    let mut tv = NewTab::new(&shop, &started.text("address"), "");
    phone.login.approve(&tv.open().await.text("digits")).await.is("200 approved");
    let finalized = tv.login.finalize().await;
    // The service learns of the enrolment only at the redemption, so nothing counts before that.
    let cookies = finalized.cookies();
    claim(&shop, &cookies).await.is("410 browser_not_enrolled");
    let redeemed = shop.redeem(&Finalized::by(finalized)).await;
    claim(&shop, &cookies).await.is("200 claimed");
    assert_eq!(
        (&redeemed["acr"], &redeemed["enrolled_browser"]),
        (&json!("enrolled"), &json!(true))
    );
}
