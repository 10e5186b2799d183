//! Expiry of a login in each of its states.

use browser_sim::Advance;

use crate::harness::{App, TTL, World, wrong};

#[tokio::test]
async fn a_qr_code_that_nobody_scans_is_given_up_after_five_minutes() {
    for advance in [Advance::Auto, Advance::Manual] {
        let world = World::new().await;
        let tab = world.tab_with(|options| options.advance = advance).await;
        world.holding(usize::from(advance == Advance::Auto)).await;
        world.clock.advance(300);
        assert_eq!(tab.failure().await, "expired");
    }
}

#[tokio::test]
async fn a_qr_code_can_be_scanned_just_before_it_is_given_up() {
    let world = World::new().await;
    let mut tab = world.tab().await;
    world.holding(1).await;
    world.clock.advance(299);
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    app.types(&tab.digits().await);
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn an_authenticated_login_expires_on_both_devices() {
    let world = World::new().await;
    let tab = world.tab_with(|options| options.advance = Advance::Manual).await;
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    world.clock.advance(TTL);
    tab.press();
    assert_eq!((tab.failure().await, app.failure().await), ("expired", "expired"));
}

#[tokio::test]
async fn digits_typed_after_the_deadline_are_expired_and_not_wrong() {
    let world = World::new().await;
    let (tab, app, digits) = world.claimed().await;
    world.clock.advance(TTL);
    app.types(&wrong(&digits));
    assert_eq!((tab.failure().await, app.failure().await), ("expired", "expired"));

    let world = World::new().await;
    let login = world.raw_claimed().await;
    world.clock.advance(TTL);
    login.approve(&wrong(&login.digits)).await.is("410 expired");
    login.approve(&login.digits).await.is("410 expired");
}

#[tokio::test]
async fn an_approved_login_expires_and_a_manual_browser_notices_unasked() {
    let world = World::new().await;
    let mut tab = world.tab_with(|options| options.advance = Advance::Manual).await;
    let app = App::scan(&world.phone("Ann").await, &tab).await;
    tab.press();
    app.types(&tab.digits().await);
    app.approved().await;
    world.clock.advance(TTL);
    assert_eq!(tab.failure().await, "expired");
    assert!(world.wire.requests("finalize").is_empty());
}

#[tokio::test]
async fn only_the_first_approval_restarts_the_deadline() {
    let world = World::new().await;
    let login = world.raw_claimed().await;
    world.clock.advance(TTL - 1);
    assert_eq!(login.approve(&login.digits).await["expires_in"], TTL);
    world.clock.advance(TTL - 1);
    assert_eq!(login.approve(&login.digits).await["expires_in"], 1);
    world.clock.advance(1);
    login.status().await.is("410 expired");
    login.finalize().await.is("410 expired");
}

#[tokio::test]
async fn a_finalized_login_expires_but_its_session_lives() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    let finalized = login.finalize().await;
    world.clock.advance(TTL);
    login.finalize().await.is("410 expired");
    login.status().await.is("200 finalized");
    assert_eq!(world.owner(finalized.cookie()).await.unwrap(), "Ann");
}

#[tokio::test]
async fn a_challenge_lasts_five_minutes() {
    let world = World::new().await;
    let assertion = world.raw_login().assertion(&world.key("Ann").await).await;
    world.clock.advance(300);
    world.post("login", assertion).await.is("401 authentication_failed").says("too old");
}

#[tokio::test]
async fn a_record_is_purged_five_minutes_past_its_deadline() {
    let world = World::new().await;
    let login = world.raw_claimed().await;
    for (seconds, logins) in [(299 + TTL, 1), (30, 0)] {
        world.clock.advance(seconds);
        world.holding(0).await;
        assert_eq!(world.rows("logins").await, logins);
    }
    login.status().await.is("410 expired");
}
