//! What an account's sessions may do, and what is revoked when the account changes.

mod email;
mod gate;
mod identities;
mod in_flight;
mod nodes;
mod privileges;
mod random;
mod revocation;

use std::time::Duration;

pub(crate) use e2e::merged as with;
use serde_json::{Value, json};

use crate::{
    accounts::show,
    harness::{Key, Reply, Service, World},
    mail::redeem,
};

pub(crate) const API_KEY: &str = "0123456789abcdef0123456789abcdef";
pub(crate) const END_OTHERS: fn() -> Value = || json!({"action": "end_other_sessions"});

pub(crate) fn private(
    service: &Service,
    route: &str,
    body: Value,
) -> impl Future<Output = Reply> + use<> {
    Reply::to(service.posting(&format!("private/{route}"), &body).bearer_auth(API_KEY))
}

pub(crate) async fn invite(world: &World, name: &str) -> String {
    world.admin().await.invite(name, None, Some(Duration::MAX)).await.unwrap().link
}

/// Registers a new device's passkey through an invitation or enrolment link.
pub(crate) async fn open(world: &World, link: &str) -> Reply {
    redeem(world, link, &mut Key::new(&world.origin)).await
}

fn by_password(name: &str, password: &str) -> Value {
    json!({"method": "password", "name": name, "password": password})
}

fn set_password(
    service: &Service,
    cookie: &str,
    password: &str,
) -> impl Future<Output = Reply> + use<> {
    service.post_as(cookie, "register", json!({"method": "password", "password": password}))
}

/// Returns the last request of a same-device login, without sending it.
async fn by_passkey(service: &Service, key: &Key) -> Value {
    let start = service.post("signin", json!({"method": "passkey", "step": "start"})).await;
    json!({"method": "passkey", "step": "finish", "state": start["state"], "credential": key.sign(&start.body)})
}

pub(crate) async fn enrol_app(service: &Service, key: &Key) -> Reply {
    let request = with(by_passkey(service, key).await, json!({"enrol_app": {"require": true}}));
    service.post("signin", request).await
}

/// Returns the kinds of the audit events on the account page, latest first.
pub(crate) async fn events(service: &Service, cookie: &str) -> Vec<String> {
    let overview = show(service, cookie).await.is("200 account");
    let events = overview["events"].as_array().unwrap().iter();
    events.map(|event| event["kind"].as_str().unwrap().to_owned()).collect()
}
