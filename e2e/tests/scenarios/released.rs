//! What release 099f6bf stored and offered, against today's code. `e2e/released` has the files.

use std::{fs, path::PathBuf};

use app_sim::{Application, Method, Phone};
use browser_sim::Profile;
use crosslogin_server::Admin;
use serde_json::{Value, json};
use sqlx::{AnyPool, AssertSqlSafe};

use crate::harness::{App, METHODS, PASSWORD, Premises, Program, ROOT, Tab, TestClock, World};

fn file(name: &str) -> PathBuf {
    [ROOT, "e2e/released/099f6bf", name].iter().collect()
}

fn text(name: &str) -> String {
    fs::read_to_string(file(name)).unwrap()
}

/// What the devices held when the release stopped.
pub(crate) fn held() -> Value {
    serde_json::from_str(&text("held.json")).unwrap()
}

/// The login that was under way in this kind of database.
fn under_way(database_url: &str) -> Value {
    held()[database_url.split(':').next().unwrap()].take()
}

async fn start(mut premises: Premises) -> World {
    premises.clock = TestClock::at(under_way(&premises.database_url)["at"].as_i64().unwrap());
    World::on(premises, |port| format!("http://localhost:{port}"), |server| server).await
}

/// The release's SQLite file, or its PostgreSQL dump, at the moment that it was stored.
pub(crate) async fn upgraded() -> World {
    let premises = Premises::new().await;
    if let Some(path) = premises.database_url.strip_prefix("sqlite://") {
        fs::copy(file("database.sqlite"), path).unwrap();
    } else {
        let database = AnyPool::connect(&premises.database_url).await.unwrap();
        sqlx::raw_sql(AssertSqlSafe(text("postgres.sql"))).execute(&database).await.unwrap();
    }
    start(premises).await
}

/// A copy of a vault or profile, with the port that this world has.
fn folder(world: &World, name: &str) -> PathBuf {
    let copy = world.vault(name);
    fs::create_dir_all(copy.parent().unwrap()).unwrap();
    let moved = text(name).replace(held()["origin"].as_str().unwrap(), &world.origin.to_string());
    fs::write(&copy, moved).unwrap();
    copy.parent().unwrap().into()
}

pub(crate) fn phone(world: &World, vault: &str) -> Phone {
    Phone::new(folder(world, &format!("{vault}/vault.json"))).with_clock(world.clock.off_by(0))
}

async fn logs_in(world: &World, phone: &Phone, mut tab: Tab) -> String {
    let app = App::scan(phone, &tab).await;
    app.types(&tab.digits().await);
    world.owner_of(&tab.session().await).await
}

async fn everyone_gets_in(world: &World) {
    let (held, methods) = (held(), phone(world, "phone"));
    assert_eq!(world.owner(held["session"].as_str().unwrap()).await.unwrap(), "passkey");
    for method in METHODS {
        let name = logs_in(world, &methods.clone().with_method(method), world.tab().await).await;
        assert_eq!(name.trim_end_matches("@example.org"), method.name());
    }
    for name in held["odd_names"].as_array().unwrap() {
        let request = json!({"method": "password", "name": name, "password": PASSWORD});
        assert_eq!(&world.post("signin", request).await["account"]["name"], name);
    }

    let paired = phone(world, "paired");
    let pairings = Profile::new(folder(world, "laptop/profile.json")).pairings().unwrap();
    let tab = world.tab_with(|it| it.pairings = pairings.clone()).await;
    assert_eq!(logs_in(world, &paired, tab).await, "paired");
    paired.unpair(&pairings[0].id()).unwrap();
    assert_eq!(App::open(&paired, &world.tab().await.link).failure().await, "pairing_required");

    for (invitation, name) in [("new", "Ivy"), ("recovery", "passkey")] {
        let link = format!("#code={}", held["invitations"][invitation].as_str().unwrap());
        let phone = world.new_phone(invitation).with_method(Method::Passkey);
        phone.register(&world.origin, Application::through(&link).unwrap()).await.unwrap();
        assert_eq!(logs_in(world, &phone, world.tab().await).await, name);
    }
}

#[tokio::test]
async fn the_released_database_vaults_and_profile_let_everyone_in() {
    let world = upgraded().await;
    let (held, mut login) = (under_way(&world.database_url), world.raw_login());
    let field = |name: &str| held[name].as_str().unwrap().to_owned();
    (login.approve_token, login.finalize_token) = (field("approve_token"), field("finalize_token"));
    login.approve(&field("digits")).await.is("200 approved");
    assert_eq!(world.owner(login.finalize().await.cookie()).await.unwrap(), "admin");
    everyone_gets_in(&world).await;
}

#[tokio::test]
async fn the_released_export_lets_everyone_in() {
    let premises = Premises::new().await;
    let admin = Admin::open(&premises.database_url).await.unwrap();
    admin.import(text("export.jsonl").as_bytes()).await.unwrap();
    everyone_gets_in(&start(premises).await).await;
}

#[tokio::test]
async fn no_released_route_is_gone() {
    let world = World::new().await;
    for line in text("routes.txt").lines() {
        let (method, route) = line.split_once(' ').unwrap();
        let reply = e2e::Reply::to(world.request(method.parse().unwrap(), route)).await;
        // A route that is switched off says so. One that is gone has no body.
        let gone = reply.status == 405 || (reply.status == 404 && reply.body.is_null());
        assert!(!gone, "{line}");
    }
}

#[tokio::test]
async fn no_released_command_flag_variable_or_value_is_gone() {
    for line in text("flags.txt").lines() {
        let (command, words) = line.split_once(": ").unwrap();
        let help = Program::start(ROOT.as_ref(), &format!("{command} -h")).exits(0).await;
        let offered: Vec<_> = help.split([' ', '\n', ',', '=', ']']).collect();
        for word in words.split(' ') {
            assert!(offered.contains(&word), "{command} has no {word}");
        }
    }
}

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "generated, and there only to be compiled")]
#[path = "../../released/099f6bf/api.rs"]
mod api_0_1_0;

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "generated, and there only to be compiled")]
#[path = "../../released/67a3b02/api.rs"]
mod api_0_2_0;
