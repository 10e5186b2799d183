//! A site that imitates the real one. The app signs nothing for it.

use axum::{Json, response::Redirect};
use crosslogin_protocol::{Link, LinkError, PathError};
use serde_json::json;

use crate::harness::{App, Tab, World, method, named};

/// Returns the real site, a look-alike, and a phone whose user was talked into signing up at both.
async fn two_sites() -> (World, World, app_sim::Phone) {
    let real = World::new().await;
    let fake = World::at("sh0p.localhost", |server| server).await;
    let phone = real.phone("Ann").await;
    phone.register(&fake.origin, named("Ann")).await.unwrap();
    (real, fake, phone)
}

fn assert_nothing_signed(worlds: [&World; 2]) {
    let mut requests = worlds.iter().flat_map(|world| world.wire.logins());
    assert!(
        requests.all(|request| request["credential"].is_null() && request["password"].is_null())
    );
}

#[tokio::test]
async fn the_real_sites_credential_is_not_offered_to_a_lookalike() {
    let real = World::new().await;
    let fake = World::at("sh0p.localhost", |server| server).await;
    let app = App::open(&real.phone("Ann").await, &fake.tab().await.link);
    if method() == app_sim::Method::WebIdentity {
        // A browser key has an identity for every host, and the look-alike gets one of its own.
        assert_eq!(app.failure().await, "authentication_failed");
        let [ours, theirs] = [&real, &fake].map(|site| site.wire.authorization_values("auid"));
        assert!(!ours.is_empty() && !theirs.is_empty());
        assert!(theirs.iter().all(|auid| !ours.contains(auid)));
    } else {
        assert_eq!(app.failure().await, "no_credential");
    }
    assert_nothing_signed([&real, &fake]);
}

#[tokio::test]
async fn a_lookalike_that_passes_on_the_real_challenge_gets_no_signature() {
    let real = World::new().await;
    let fake = World::at("sh0p.localhost", |server| server).await;
    let phone = real.new_phone("Ann").with_method(app_sim::Method::Passkey);
    for world in [&real, &fake] {
        phone.register(&world.origin, named("Ann")).await.unwrap();
    }
    let challenge = real.raw_login().challenge().await.is("200 challenge").body;
    fake.wire.answer("login", move |request| {
        (request["step"] == "start").then(|| Json(challenge.clone()))
    });
    let app = App::open(&phone, &fake.tab().await.link);
    assert_eq!(app.failure().await, "foreign_challenge");
    assert_nothing_signed([&real, &fake]);
}

#[tokio::test]
async fn a_redirect_to_the_real_site_is_followed_by_neither_device() {
    let (real, fake, phone) = two_sites().await;
    let to_real = |route| {
        let target = format!("{}/crosslogin/{route}", real.origin);
        move |_: &_| Some(Redirect::temporary(&target))
    };
    fake.wire.answer("login", to_real("login"));
    assert_eq!(App::open(&phone, &fake.tab().await.link).failure().await, "redirected");
    fake.wire.answer("claim", to_real("claim"));
    assert_eq!(fake.tab().await.failure().await, "redirected");
    assert!(real.wire.logins().is_empty() && real.wire.requests("claim").is_empty());
    assert_nothing_signed([&real, &fake]);
}

#[tokio::test]
async fn a_lookalike_cannot_name_the_real_sites_paths() {
    let (real, fake, phone) = two_sites().await;
    let link = fake.tab().await.link;
    for prefix in [real.origin.to_string(), format!("//{}", real.origin.host())] {
        let text = link.to_string().replace("&a=", &format!("&a={prefix}"));
        assert_eq!(text.parse::<Link>(), Err(LinkError::Path("approve", PathError::NotRooted)));
    }

    let mut file = fake.get("/.well-known/crosslogin").await.body;
    file["login"] = json!(format!("{}/crosslogin/login", real.origin));
    fake.wire.answer("/.well-known/crosslogin", move |_| Some(Json(file.clone())));
    assert_eq!(App::open(&phone, &link).failure().await, "invalid_reply");
    assert_eq!(Tab::try_open(fake.browser_options()).await.err(), Some("invalid_reply"));
    assert_nothing_signed([&real, &fake]);
}

#[tokio::test]
async fn neither_device_uses_a_path_that_the_site_does_not_list() {
    let world = World::new().await;
    let mut link = world.tab().await.link;
    link.approve = "/comments".parse().unwrap();
    assert_eq!(App::open(&world.phone("Ann").await, &link).failure().await, "unlisted_path");
    assert!(world.wire.logins().is_empty());

    let mut options = world.browser_options();
    options.finalize = "/comments".parse().ok();
    assert_eq!(Tab::try_open(options).await.err(), Some("unlisted_path"));
}

#[tokio::test]
async fn the_server_refuses_a_signature_that_was_made_for_a_lookalike() {
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.origin = "https://sh0p.example".into();
    world.raw_login().authenticate(&key).await.is("401 authentication_failed").says("origin");
}
