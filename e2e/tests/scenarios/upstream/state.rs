//! `state` ties a trip to the provider to one browser and one login.

use crosslogin_server::Guard;
use e2e::{race, wrong};
use serde_json::json;

use super::{Company, Trip, ann, refusal};
use crate::harness::visit;

/// With a fragment, so that the browser does not keep the redirect URI's own.
const STOPPED: &str = "/crosslogin/upstream/stopped#-";
const EXPIRED: &str = "401 upstream_expired";

#[tokio::test]
async fn a_forwarded_provider_url_gives_its_sender_nothing_even_with_the_victims_redirect() {
    let company = Company::new().await;
    let mut login = company.raw_login();
    let attacker = Trip::of_phone(&company, &login).await;
    let victims_own = Trip::to_sign_in(&company, json!({})).await.cookie;
    let mut query = String::new();
    for cookie in [String::new(), victims_own] {
        query = company.provider.authorize(&attacker.location, &ann());
        assert_eq!(Trip { cookie, ..attacker.clone() }.come_back(&query).await, STOPPED);
    }
    assert_eq!(visit(&company, STOPPED, "").await.stop(), "400 not_started_here");
    assert_eq!(refusal(&attacker.finish(&attacker.code_from(&query).await).await), EXPIRED);
    login.claim().await.is("200 pending");
    assert_eq!(company.provider.count("/token"), 0);
}

#[tokio::test]
async fn the_code_for_the_page_works_once_in_its_browser_for_its_login_and_in_time() {
    let company = Company::new().await;
    let provider = &company.provider;
    let phone = Trip::of_phone(&company, &company.raw_login()).await;
    let code = phone.code(provider, &ann()).await;
    let other = Trip::of_phone(&company, &company.raw_login()).await;
    for misplaced in [
        Trip { cookie: other.cookie.clone(), ..phone.clone() },
        Trip { cookie: String::new(), ..phone.clone() },
        Trip { common: other.common.clone(), ..phone.clone() },
        Trip { route: "signin", ..phone.clone() },
    ] {
        assert_eq!(refusal(&misplaced.finish(&code).await), EXPIRED);
    }
    let replies = race([(); 4].map(|()| phone.finish(&code))).await;
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);
    assert_eq!(provider.count("/token"), 1);

    let late = Trip::to_sign_in(&company, json!({})).await;
    let code = late.code(provider, &ann()).await;
    let as_phone = Trip { route: "login", common: other.common.clone(), ..late.clone() };
    assert_eq!(refusal(&as_phone.finish(&code).await), EXPIRED);
    company.clock.advance(15 * 60);
    assert_eq!(refusal(&late.finish(&code).await), EXPIRED);
    for query in ["", "code=x&state=made-up", "state=a&state=b", "state=%ff%00"] {
        assert_eq!(late.come_back(query).await, STOPPED, "{query}");
    }
}

#[tokio::test]
async fn two_tabs_of_one_browser_can_be_at_the_provider_at_once() {
    let company = Company::new().await;
    let first = Trip::to_sign_in(&company, json!({})).await;
    let second = Trip::start(&company, "signin", json!({}), &first.cookie).await;
    for tab in [Trip { cookie: second.cookie.clone(), ..first }, second] {
        tab.complete(&company.provider, &ann()).await.is("200 finalized");
    }
}

#[tokio::test]
async fn the_digits_and_relay_protection_follow_the_providers_login() {
    let company =
        Company::with(|upstream| upstream, |server| server.guard(Guard::On).count_near(false))
            .await;
    let login = company.claimed_for(&ann()).await;
    login.finalize().await.is("200 pending");
    assert_eq!(login.verdict().await["trust"], "stranger");
    login
        .app_sends(json!({"action": "approve", "digits": login.digits, "guard": true}))
        .await
        .is("409 address_first");

    let login = company.claimed_for(&ann()).await;
    assert_eq!(login.approve(&wrong(&login.digits)).await["error"], "wrong_digits");
    assert_eq!(company.rows("sessions").await, 0);
}
