//! Attacks that succeed. docs/security.md says so, and these keep it honest.

use browser_sim::Notice;

use crate::harness::{App, World};

#[tokio::test]
async fn a_live_relay_gets_the_attacker_the_session() {
    let world = World::new().await;
    let victims_phone = world.phone("Ann").await;
    // A phishing page shows the code, and then the digits, of the attacker's own browser.
    let mut attackers_browser = world.tab().await;
    let victim = App::scan(&victims_phone, &attackers_browser).await;
    victim.types(&attackers_browser.digits().await);
    assert_eq!(world.owner_of(&attackers_browser.session().await).await, "Ann");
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
