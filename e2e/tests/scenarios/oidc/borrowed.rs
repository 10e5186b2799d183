//! Borrowed sessions and confirmations at OAuth clients.

use crosslogin_server::DeviceGrant;
use serde_json::json;

use super::{
    device::{approve, ask, poll},
    harness::Provider,
};
use crate::{
    access::API_KEY,
    borrowed::{Computer, borrow_for},
    confirmations::{applications::call, confirm},
};

#[tokio::test]
async fn another_application_asks_the_phone_again() {
    let provider = Provider::new().await;
    let mail = provider.client("Mail", |_| ()).await;
    let tv = provider.tv(DeviceGrant::Near).await;
    let cookie = &borrow_for(&provider, &provider.key, "Wiki").await.cookie;
    provider.wiki.log_in(cookie, json!({})).await;
    assert_eq!(
        mail.authorize(cookie, json!({"prompt": "none"})).await.field("error"),
        "login_required"
    );
    let return_path = mail.authorize(cookie, json!({})).await.after_login();
    let device = ask(&tv).await;
    assert_eq!(approve(&provider, cookie, &device).await["reason"], "device_other_application");
    poll(&tv, &device).await.is("400 authorization_pending");

    let for_mail = borrow_for(&provider, &provider.key, "Mail").await.cookie;
    super::harness::visit(&provider, &return_path, &for_mail).await.field("code");
}

#[tokio::test]
async fn an_applications_refreshes_do_not_keep_a_borrowed_session_from_going_idle() {
    let provider = Provider::with(|server| server.danger_api_key(API_KEY)).await;
    let wiki = &provider.wiki;
    let computer = borrow_for(&provider, &provider.key, "Wiki").await;
    let mut tokens = wiki.log_in(&computer.cookie, json!({})).await;
    for expires_in in [900, 600] {
        provider.clock.advance(600);
        tokens = wiki.refresh(&tokens).await.is("200");
        assert_eq!(tokens["expires_in"], expires_in);
        let request = json!({"access_token": tokens["access_token"], "text": "Anything"});
        call(&provider, "take", &request).await.is("200 unconfirmed");
    }
    provider.clock.advance(600);
    wiki.has_lost(&tokens).await;
    assert!(!computer.is_logged_in(&provider).await);
}

#[tokio::test]
async fn no_later_login_in_the_browser_frees_a_grant_of_the_borrowed_limits() {
    let [idle, lifetime] = [1000, 1000].map(std::time::Duration::from_secs);
    let provider = Provider::with(|server| server.borrowed_lifetimes(idle, lifetime)).await;
    let wiki = &provider.wiki;
    for borrowed in [false, true] {
        let first = borrow_for(&provider, &provider.key, "Wiki").await;
        let tokens = wiki.log_in(&first.cookie, json!({})).await;
        provider.clock.advance(600);
        let login = provider.claimed_by(&provider.key).await;
        let second =
            Computer::let_in(&provider, &login, json!({"borrowed": borrowed}), &first.cookie).await;
        assert_eq!(wiki.userinfo(&tokens).await.status == 200, borrowed);
        provider.clock.advance(400);
        wiki.has_lost(&tokens).await;
        assert!(second.is_logged_in(&provider).await);
        provider.clock.advance(30);
        crate::harness::until("the purge", async || provider.rows("grants").await == 0).await;
    }
}

#[tokio::test]
async fn a_client_names_the_session_of_a_confirmation_by_its_access_token() {
    let provider = Provider::with(|server| server.danger_api_key(API_KEY)).await;
    let tokens = provider.tokens().await;
    let request = json!({"access_token": tokens["access_token"], "text": "Delete the page"});
    let id = call(&provider, "ask", &request).await.text("id");
    assert_eq!(confirm(&provider, &provider.cookie, &provider.key, &id).await, "Delete the page");
    call(&provider, "take", &request).await.is("200 confirmed");
    provider.post_as(&provider.cookie, "logout", json!({})).await;
    call(&provider, "ask", &request).await.is("401 no_session");
}
