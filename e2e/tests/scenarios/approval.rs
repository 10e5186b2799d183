//! Approval with no claim, one claim, several claims, or a second account.

use app_sim::Notice;
use browser_sim::Advance;
use serde_json::json;

use crate::harness::{App, Reply, World, wrong};

#[tokio::test]
async fn approving_before_any_claim_gets_a_reminder_and_costs_no_attempt() {
    let world = World::with(|server| server.digit_attempts(1)).await;
    let phone = world.phone("Ann").await;
    let mut tab = world.tab_with(|options| options.advance = Advance::Manual).await;
    let mut app = App::scan(&phone, &tab).await;
    app.types("12");
    assert_eq!(app.notice().await, Notice::TooEarly);

    tab.press();
    app.types(&tab.digits().await);
    app.approved().await;
    tab.press();
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn one_mistake_in_the_digits_is_tolerated() {
    let world = World::new().await;
    let (tab, mut app, digits) = world.claimed().await;
    app.types(&wrong(&digits));
    assert_eq!(app.notice().await, Notice::WrongDigits { attempts_left: 1 });
    app.types(&digits);
    app.approved().await;
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn an_onlooker_who_claims_first_gets_nothing_and_both_devices_are_warned() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    let tab = world.tab_with(|options| options.advance = Advance::Manual).await;
    let app = App::scan(&phone, &tab).await;

    let onlooker = world.onlooker_claims(tab.link.session_id).await.is("409 contested");
    assert!(onlooker["digits"].is_null() && onlooker["finalize_token"].is_null());
    tab.press();
    assert_eq!((tab.failure().await, app.failure().await), ("contested", "contested"));
}

#[tokio::test]
async fn an_onlooker_who_claims_second_gets_nothing_and_both_devices_are_warned() {
    let world = World::new().await;
    let (tab, app, _) = world.claimed().await;
    world.onlooker_claims(tab.link.session_id).await.is("409 contested");
    assert_eq!((tab.failure().await, app.failure().await), ("contested", "contested"));
}

#[tokio::test]
async fn a_second_account_contests_the_login_for_everyone() {
    let world = World::new().await;
    let (tab, app, _) = world.claimed().await;
    let second = App::open(&world.phone("Mallory").await, &tab.link);
    assert_eq!(second.failure().await, "contested");
    assert_eq!((tab.failure().await, app.failure().await), ("contested", "contested"));
}

#[tokio::test]
async fn the_same_account_may_authenticate_again_but_gains_no_time_or_attempt() {
    let world = World::new().await;
    let key = world.holder("Ann").await;
    let mut login = world.raw_login();
    login.authenticate(&*key).await;
    login.claim().await;
    login.approve(&wrong(&login.digits)).await.is("403 wrong_digits");

    let earlier = login.clone();
    world.clock.advance(30);
    assert_eq!(login.authenticate(&*key).await["expires_in"], 90);
    earlier.approve(&login.digits).await.is("410 expired");
    login.approve(&wrong(&login.digits)).await.is("410 locked");
}

#[tokio::test]
async fn enrolment_is_fixed_by_the_first_approval_and_needs_the_same_network() {
    for (first, proxied, allowed) in
        [(true, false, true), (false, false, false), (true, true, false)]
    {
        let world = World::new().await;
        let mut login = world.raw_login();
        login.authenticate(&*world.holder("Ann").await).await;
        if proxied {
            let claim = world.posting("claim", &login.proof());
            Reply::to(claim.header("x-forwarded-for", "127.0.0.1")).await.is("200 claimed");
        }
        login.claim().await;
        assert_eq!(login.status().await["browser"]["same_network"], !proxied);
        for allow in [first, !first] {
            let approval =
                json!({"action": "approve", "digits": login.digits, "allow_enrolment": allow});
            login.app_sends(approval).await.is("200 approved");
        }
        let session = login.finalize().await;
        assert_eq!(crate::accounts::show(&world, session.cookie()).await["may_enrol"], allowed);
    }
}
