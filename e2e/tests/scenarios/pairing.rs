//! Paired devices, against the phishing relay and the account swap.

use app_sim::{Application, Phone};
use browser_sim::Profile;
use crosslogin_protocol::pairing::Pairing;
use serde_json::json;

use crate::{
    accounts::{act, show},
    harness::{App, Key, METHODS, PASSWORD, Program, Reply, Tab, World, confirming, method},
};

async fn paired_phone(world: &World, name: &str) -> (Phone, Pairing) {
    let phone = world.phone(name).await;
    let pairing = Pairing::random(&mut crosslogin_sim_kit::rng());
    phone.pair(pairing.clone()).unwrap();
    (phone, pairing)
}

async fn tab(world: &World, pairing: &Pairing) -> Tab {
    world.tab_with(|options| options.pairings = vec![pairing.clone()]).await
}

async fn completes(phone: &Phone, mut tab: Tab) {
    let app = App::scan(phone, &tab).await;
    app.types(&tab.digits().await);
    assert_eq!(tab.session().await.account.name, "Ann");
}

#[tokio::test]
async fn a_paired_app_refuses_a_relayed_link_before_it_sends_anything() {
    let world = World::new().await;
    let (phone, ours) = paired_phone(&world, "Ann").await;
    let (_, theirs) = paired_phone(&world, "Mallory").await;
    let own = tab(&world, &ours).await;
    let mut copied = world.tab().await.link;
    copied.proofs = own.link.proofs.clone();
    let mut redirected = own.link.clone();
    redirected.approve = "/comments".parse().unwrap();

    let requests = world.wire.requests("login").len();
    for link in [world.tab().await.link, tab(&world, &theirs).await.link, copied, redirected] {
        assert_eq!(App::open(&phone, &link).failure().await, "unpaired_browser");
    }
    assert_eq!(world.wire.requests("login").len(), requests);
    completes(&phone, own).await;
}

#[tokio::test]
async fn a_paired_browser_shows_an_onlooker_no_digits_and_cancels() {
    let world = World::new().await;
    let (_, ours) = paired_phone(&world, "Ann").await;
    let mallory = world.holder("Mallory").await;
    for echo in [false, true] {
        let tab = tab(&world, &ours).await;
        let mut onlooker = world.raw_login();
        onlooker.session_id = tab.link.session_id.to_string();
        let mut assertion = onlooker.assertion(&*mallory).await;
        assertion["app_proof"] = json!(echo.then_some(tab.link.proofs[0]));
        onlooker.approve_token = world.post("login", assertion).await.text("approve_token");
        assert_eq!(tab.failure_without_digits().await, "unpaired_app");
        onlooker.status().await.is("410 cancelled");
    }
}

#[tokio::test]
async fn a_sites_own_key_is_no_good_at_another_and_nothing_links_the_two() {
    let shop = World::new().await;
    let bank = World::at("bank.localhost", |server| server).await;
    let (phone, pairing) = paired_phone(&bank, "Ann").await;
    let shops_key = pairing.for_site(&shop.origin).unwrap().to_string();
    assert_ne!(shops_key[..70], pairing.for_site(&bank.origin).unwrap().to_string()[..70]);
    for forged in [
        shops_key
            .replace("shop.", "bank.")
            .replace(&shop.origin.host()[15..], &bank.origin.host()[15..]),
        shops_key[..65].to_owned(),
    ] {
        let link = tab(&bank, &forged.parse().unwrap()).await.link;
        assert_eq!(
            (link.proofs.len(), App::open(&phone, &link).failure().await),
            (1, "unpaired_browser")
        );
    }
}

#[tokio::test]
async fn a_borrowed_computer_takes_a_setting_that_lasts_one_login() {
    let world = World::with(|server| server.require_pairing(true)).await;
    let (phone, _) = paired_phone(&world, "Ann").await;
    phone.enrol_for_pairing(&world.origin, false, &mut confirming()).await.unwrap();
    phone.allow_borrowed_computer().unwrap();
    let borrowed = world.tab().await;
    // A failed first attempt does not use up the permission for a borrowed computer.
    let unused = METHODS.into_iter().find(|other| *other != method()).unwrap();
    let first_try = App::open(&phone.clone().with_method(unused), &borrowed.link);
    assert_eq!(first_try.failure().await, "no_credential");
    completes(&phone, borrowed).await;
    assert_eq!(App::open(&phone, &world.tab().await.link).failure().await, "unpaired_browser");
}

#[tokio::test]
async fn an_account_that_requires_pairing_refuses_its_own_credential_in_an_unpaired_app() {
    let world = World::new().await;
    let (phone, pairing) = paired_phone(&world, "Ann").await;
    phone.enrol_for_pairing(&world.origin, true, &mut confirming()).await.unwrap();
    completes(&phone, tab(&world, &pairing).await).await;

    assert!(phone.unpair(&pairing.id()).unwrap());
    assert_eq!(App::open(&phone, &world.tab().await.link).failure().await, "pairing_required");
    assert_eq!(
        phone.enrol_for_pairing(&world.origin, false, &mut confirming()).await.unwrap_err().code(),
        "not_paired"
    );
}

#[tokio::test]
async fn no_method_or_route_gets_round_the_requirement() {
    let api_key = "0123456789abcdef0123456789abcdef";
    let world = World::with(|server| server.danger_api_key(api_key)).await;
    let key = world.key("Ann").await;
    let mallory = world.key("Mallory").await;
    let enrol = async |key: &Key| {
        let start = world.post("signin", json!({"method": "passkey", "step": "start"})).await;
        let finish = json!({"method": "passkey", "step": "finish", "state": start["state"], "credential": key.sign(&start.body), "enrol_app": {"require": true}});
        world.post("signin", finish).await.text("pairing_token")
    };
    let borrowed = world.cross_device(&key, true).await;
    let mut under_way = world.raw_login();
    under_way.authenticate(&key).await;
    let token = enrol(&key).await;
    let others_token = enrol(&mallory).await;
    let same_device = world.sign_in(&key).await;
    under_way.status().await.is("410 expired");
    world
        .post_as(&same_device, "register", json!({"method": "password", "password": PASSWORD}))
        .await
        .is("200 registered");

    let id = world.raw_login().session_id;
    let mut by_passkey = world.raw_login().assertion(&key).await;
    (by_passkey["pairing_token"], by_passkey["enrol_app"]) = (others_token.into(), json!({}));
    world.post("login", by_passkey).await.is("403 pairing_required");
    let mut by_password =
        json!({"session_id": id, "method": "password", "name": "Ann", "password": PASSWORD});
    world.post("login", by_password.clone()).await.is("403 pairing_required");
    let link =
        world.admin().await.invite("Ann", None, Some(std::time::Duration::MAX)).await.unwrap().link;
    let recovery = Application::through(&link).unwrap().with_password(Some(PASSWORD));
    let phone = world.new_phone("new").with_method(app_sim::Method::Passkey);
    let by_recovery = phone.sign_up(&world.tab().await.link, recovery, &mut confirming()).await;
    assert_eq!(by_recovery.unwrap_err().code(), "pairing_required");
    let vouch = json!({"session_id": id, "account": show(&world, &same_device).await["account"]});
    Reply::to(world.posting("private/authenticated", &vouch).bearer_auth(api_key))
        .await
        .is("403 pairing_required");
    act(&world, &borrowed, json!({"action": "require_pairing", "required": false}))
        .await
        .is("403 login_required");

    by_password["pairing_token"] = token.into();
    world.post("login", by_password.clone()).await.is("200 authenticated");
    let app = show(&world, &same_device).await["apps"][0]["id"].clone();
    act(&world, &same_device, json!({"action": "remove_app", "id": app})).await.is("200 account");
    world.post("login", by_password).await.is("403 pairing_required");
}

#[tokio::test]
async fn the_commands_pair_list_and_unpair_and_a_scan_cannot_pair() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    let run = |line: &str| Program::start(world.folder.path(), line);
    let code = run("browser-sim --profile p pair --json --qr pair.png").field("link").await;
    run(&format!("app-sim --vault Ann scan {code} --yes")).exits(1).await;
    run("app-sim --vault Ann pair pair.png").exits(1).await;
    assert_eq!(phone.pairings().unwrap(), []);

    run("app-sim --vault Ann pair pair.png --yes").exits(0).await;
    let listed = run("browser-sim --profile p pairings").exits(0).await;
    assert_eq!(run("app-sim --vault Ann pairings").exits(0).await, listed);
    let mut browser = run(&format!("browser-sim --profile p login {} --json", world.origin));
    let app = App::open(&phone, &browser.field("link").await.parse().unwrap());
    app.types(&browser.field("digits").await);
    browser.exits(0).await;

    run(&format!("browser-sim --profile p unpair {}", &listed[..8])).exits(0).await;
    assert_eq!(Profile::new(world.vault("p")).pairings().unwrap(), []);
    run("browser-sim pair").exits(2).await;
}
