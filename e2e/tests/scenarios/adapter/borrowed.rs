//! Borrowed sessions, remote logout and confirmations behind an adapter.

use serde_json::json;

use super::{Finalized, Shop, account};

#[tokio::test]
async fn a_borrowed_record_goes_idle_and_the_phone_ends_any_record() {
    let shop = Shop::new().await;
    for borrowed in [true, false] {
        let mut login = shop.authenticated(account("ann")).await;
        login.claim().await;
        let approval = json!({"action": "approve", "digits": login.digits, "borrowed": borrowed});
        let token = login.app_sends(approval).await["remote_logout"]["token"].clone();
        let redeemed = shop.redeem(&Finalized::by(login.finalize().await)).await;
        assert_eq!(redeemed["borrowed"], borrowed);
        let record = redeemed.text("record");

        shop.clock.advance(1800);
        assert_eq!(shop.is_active(&record).await, !borrowed);
        shop.post("remote-logout", json!({"token": token, "action": "log_out"})).await;
        assert!(!shop.is_active(&record).await);
    }
}

#[tokio::test]
async fn a_marked_session_has_the_phone_confirm_through_the_services_own_login() {
    let shop = Shop::new().await;
    let request =
        json!({"record": shop.logged_in(account("ann")).await, "text": "Pay 250 euros to Bo"});
    let id = shop.private("ask-confirmation", request.clone()).await.text("id");
    let confirming = json!({"confirmation": id});
    let mut login = shop.raw_login();
    login.claim_with(confirming.clone()).await.is("200 pending");

    for (name, outcome) in [("bob", "401 authentication_failed"), ("ann", "200 authenticated")] {
        let common =
            json!({"session_id": login.session_id, "method": "redirect", "confirmation": id});
        let step = |fields| e2e::merged(common.clone(), fields);
        let cookie = shop.post("login", step(json!({"step": "start"}))).await.cookie().to_owned();
        let phone = super::Scanned { shop: &shop, login: login.clone(), cookie };
        let finish = step(json!({"step": "finish", "code": phone.code_for(account(name)).await}));
        let reply = shop.post_as(&phone.cookie, "login", finish).await.is(outcome);
        login.approve_token = reply["approve_token"].as_str().unwrap_or_default().into();
    }
    let claim = login.claim_with(confirming).await;
    login.note_claim(&claim);
    login.approve(&login.digits).await.is("200 approved");
    shop.private("take-confirmation", request.clone()).await.is("200 unconfirmed");
    assert_eq!(login.finalize().await.is("200 finalized").cookies(), "");
    shop.private("take-confirmation", request).await.is("200 confirmed");
    assert_eq!(shop.rows("sessions").await, 1);
}
