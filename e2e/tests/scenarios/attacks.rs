//! Attacks that succeed. docs/security.md admits them, and these tests keep that page accurate.

use browser_sim::Notice;
use e2e::NewTab;

use crate::harness::{App, World};

#[tokio::test]
async fn a_live_relay_from_the_phones_own_network_gets_the_session() {
    let world = World::new().await;
    let victims_phone = world.phone("Ann").await.with_guard(true);
    // A phishing page shows the QR code, and then the digits, of the attacker's own browser.
    let mut attackers_browser = world.tab().await;
    let victim = App::scan(&victims_phone, &attackers_browser).await;
    victim.types(&attackers_browser.digits().await);
    assert_eq!(world.owner_of(&attackers_browser.session().await).await, "Ann");
}

#[tokio::test]
async fn a_live_relay_gets_the_session_of_someone_who_types_the_verification_url_into_its_page() {
    let world = World::with(|server| server.count_near(false)).await;
    let mut login = world.raw_login();
    login.authenticate(&*world.holder("Ann").await).await;
    let mark = login.claim().await.cookies();
    let given_away = login.verdict().await;
    NewTab::new(&world, given_away["address"].as_str().unwrap(), &mark).open().await;
    login.approve(&login.digits).await;
    assert_eq!(world.owner(login.finalize().await.cookie()).await.unwrap(), "Ann");
}

#[tokio::test]
async fn an_onlooker_who_scans_first_puts_the_person_in_the_onlookers_account() {
    let world = World::new().await;
    let mut victims_browser = world.tab().await;
    let onlooker = App::scan(&world.phone("Mallory").await, &victims_browser).await;
    let Notice::Digits { digits, account_hint } = victims_browser.notice().await else { panic!() };
    assert_eq!(account_hint, "Ma•••y", "the only sign that the person gets");
    onlooker.types(&digits.to_string());
    assert_eq!(world.owner_of(&victims_browser.session().await).await, "Mallory");
}
