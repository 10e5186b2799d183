//! Logins that succeed.

use std::convert::Infallible;

use browser_sim::{Advance, Delivery, Notice, Session};
use rand::{Rng, SeedableRng, TryCryptoRng, TryRng, rngs::StdRng};
use secrecy::ExposeSecret;
use serde_json::json;

use crate::harness::{App, METHODS, World};

async fn log_in(deliver: Delivery, advance: Advance) -> Session {
    let world = World::with(|server| server.danger_allow_token(true)).await;
    let phone = world.phone("Ann").await;
    let mut tab =
        world.tab_with(|options| (options.deliver, options.advance) = (deliver, advance)).await;
    let manual = advance == Advance::Manual;

    let mut app = App::scan(&phone, &tab).await;
    if manual {
        tab.press();
    }
    let digits = tab.digits().await;
    app.claimed().await;
    app.types(&digits);
    app.approved().await;
    if manual {
        tab.press();
    }

    let session = tab.session().await;
    assert_eq!(world.owner_of(&session).await, "Ann");
    // The clock never moved, so nothing here waited for a poll.
    assert_eq!(world.wire.requests("claim").len(), 1);
    assert_eq!(world.wire.requests("finalize").len(), 1);
    session
}

#[tokio::test]
async fn refresh_mode_ends_in_a_cookie_and_the_servers_landing_url() {
    for advance in [Advance::Auto, Advance::Manual] {
        let session = log_in(Delivery::Cookie, advance).await;
        assert!(session.credential.expose_secret().starts_with("crosslogin="));
        assert_eq!(session.redirect.unwrap().to_string(), "/home");
    }
}

#[tokio::test]
async fn spa_mode_ends_in_a_token() {
    for advance in [Advance::Auto, Advance::Manual] {
        let session = log_in(Delivery::Token, advance).await;
        assert_eq!(session.credential.expose_secret().len(), 43);
        assert_eq!(session.redirect, None);
    }
}

#[tokio::test]
async fn a_press_before_the_app_is_ready_does_no_harm() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    let mut tab = world.tab_with(|options| options.advance = Advance::Manual).await;
    tab.press();
    assert_eq!(tab.notice().await, Notice::NotYet);

    let app = App::scan(&phone, &tab).await;
    tab.press();
    let digits = tab.digits().await;
    tab.press();
    assert_eq!(tab.notice().await, Notice::NotYet);

    app.types(&digits);
    app.approved().await;
    tab.press();
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn each_device_is_told_about_the_other() {
    let world = World::new().await;
    let phone = world.phone("annabel@example.org").await;
    let mut tab = world.tab().await;
    let mut app = App::scan(&phone, &tab).await;

    let Notice::Digits { account_hint, .. } = tab.notice().await else { panic!() };
    assert_eq!(account_hint, "an•••l@example.org");
    let browser = app.claimed().await;
    assert_eq!(browser.description, "An unknown program (browser-sim)");
    assert!(browser.same_network);
}

#[tokio::test]
async fn every_reply_has_the_fields_of_the_specification() {
    let world = World::new().await;
    assert_eq!(
        world.get("/.well-known/crosslogin").await.body,
        json!({
            "version": 1, "name": "Shop", "login": "/crosslogin/login", "claim": "/crosslogin/claim",
            "approve": "/crosslogin/approve", "finalize": "/crosslogin/finalize", "deliver": ["cookie"],
            "register": "/crosslogin/register", "session": "/crosslogin/session",
        })
    );
    let mut login = world.raw_login();
    let methods = world.post("login", json!({"session_id": login.session_id, "unknown": 1})).await;
    assert_eq!(
        methods.body,
        json!({"status": "methods", "methods": METHODS.map(|method| method.name()), "name": "Shop", "open_signup": true})
    );
    assert_eq!(login.claim().await.body, json!({"status": "pending", "interval": 2}));

    let authenticated = login.authenticate(&*world.holder("Ann").await).await;
    let account = json!({"id": authenticated["account"]["id"], "name": "Ann"});
    assert_eq!(
        authenticated.body,
        json!({
            "status": "authenticated", "approve_token": login.approve_token,
            "expires_in": 120, "account": account,
        })
    );
    assert_eq!(login.status().await.body, json!({"status": "unclaimed"}));

    world.clock.advance(20);
    assert_eq!(
        login.claim().await.body,
        json!({
            "status": "claimed", "digits": login.digits, "finalize_token": login.finalize_token,
            "expires_in": 100, "account_hint": "A•••",
        })
    );
    let browser = json!({"description": "An unknown program", "same_network": true});
    assert_eq!(login.status().await.body, json!({"status": "claimed", "browser": browser}));
    let pending = json!({"status": "pending", "interval": 2, "expires_in": 100});
    assert_eq!(login.finalize().await.body, pending);

    let approval = login.approve(&login.digits).await;
    let token = approval["remote_logout"]["token"].as_str().unwrap();
    let remote_logout = json!({"path": "/crosslogin/remote-logout", "token": token});
    let approved = json!({"status": "approved", "expires_in": 120, "remote_logout": remote_logout});
    assert_eq!(approval.body, approved);
    assert_eq!(login.status().await.body, approved);
    let finalized = json!({"status": "finalized", "account": account, "redirect": "/home"});
    assert_eq!(login.finalize().await.body, finalized);
    assert_eq!(
        login.status().await.body,
        json!({"status": "finalized", "remote_logout": remote_logout})
    );
}

#[tokio::test]
async fn digits_keep_their_leading_zero_and_may_be_typed_in_any_script() {
    for (draw, shown, typed) in [
        (0, "00", "00"),
        (7, "07", "07"),
        (42, "42", "٤٢"),
        (42, "42", "４２"),
        (42, "42", " 4 2 "),
    ] {
        let rng = LoadedDice(draw, StdRng::seed_from_u64(1));
        let world = World::with(|server| server.digit_attempts(1).danger_rng(rng)).await;
        let (tab, app, digits) = world.claimed().await;
        assert_eq!(digits, shown);
        app.types(typed);
        assert_eq!(tab.session().await.account.name, "Ann");
        assert!(world.wire.requests("approve").iter().any(|request| request["digits"] == shown));
    }
}

/// An RNG that always draws the same digits, though tokens still differ.
struct LoadedDice(u32, StdRng);

impl TryRng for LoadedDice {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.into())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.1.fill_bytes(bytes);
        Ok(())
    }
}

impl TryCryptoRng for LoadedDice {}
