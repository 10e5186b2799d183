//! The admin page's route, and the commands that do the same.

mod audit;
mod by_id;
mod changes;
mod commands;
mod lists;
mod privileges;

use serde_json::{Value, json};

use crate::{
    accounts::show,
    clients::run,
    harness::{Key, Reply, Service, World},
};

/// An account with a recently authenticated session.
struct Person {
    id: String,
    key: Key,
    cookie: String,
}

impl Person {
    async fn new(world: &World, name: &str) -> Self {
        let key = world.key(name).await;
        let cookie = world.sign_in(&key).await;
        Self {
            id: show(world, &cookie).await["account"]["id"].as_str().unwrap().into(),
            key,
            cookie,
        }
    }

    async fn admin(world: &World, name: &str) -> Self {
        let person = Self::new(world, name).await;
        run(world, &format!("accounts promote {name}"), 0).await;
        person
    }

    fn asks(&self, service: &Service, action: Value) -> impl Future<Output = Reply> + use<> {
        service.post_as(&self.cookie, "admin/act", action)
    }

    async fn lists(&self, service: &Service, list: &str, search: &str) -> Vec<Value> {
        let reply =
            self.asks(service, json!({"action": "list", "list": list, "search": search})).await;
        reply.is("200 list")["items"].as_array().unwrap().clone()
    }
}

fn change(whom: &Person, kind: &str) -> Value {
    json!({"action": "change_account", "id": whom.id, "change": {"kind": kind}})
}

fn rename(whom: &Person, name: &str) -> Value {
    json!({"action": "change_account", "id": whom.id, "change": {"kind": "rename", "name": name}})
}

fn invitation(name: &str) -> Value {
    json!({"action": "invite", "name": name, "expires_in": 900})
}
