//! A session asks the phone to confirm one action.

mod account;
pub(crate) mod applications;
mod logins;

use e2e::{RawLogin, merged};
use serde_json::{Value, json};

use crate::harness::{Key, Reply, Service};

/// A browser that shows the QR code of a confirmation, and the phone that scans that code.
pub(crate) struct Confirming<'a> {
    service: &'a Service,
    cookie: String,
    id: String,
    pub(crate) login: RawLogin<'a>,
}

impl<'a> Confirming<'a> {
    fn new(service: &'a Service, cookie: &str, id: &str) -> Self {
        Self { service, cookie: cookie.into(), id: id.into(), login: service.raw_login() }
    }

    pub(crate) async fn show(service: &'a Service, cookie: &str, id: &str) -> Self {
        let mut confirming = Self::new(service, cookie, id);
        confirming.claim().await.is("200 pending");
        confirming
    }

    pub(crate) fn link(&self) -> String {
        let Self { service, login, .. } = self;
        format!(
            "{}/crosslogin/login#v=1&s={}&a=%2Fcrosslogin%2Fapprove",
            service.origin, login.session_id
        )
    }

    pub(crate) async fn claim(&mut self) -> Reply {
        let request =
            merged(self.login.proof(), json!({"confirmation": self.id, "link": self.link()}));
        let reply = self.service.post_as(&self.cookie, "claim", request).await;
        self.login.note_claim(&reply);
        reply
    }

    /// Returns what the phone shows before it authenticates.
    async fn shown(&self) -> Value {
        let question = json!({"session_id": self.login.session_id});
        self.service.post("login", question).await.is("200 methods")["confirmation"].clone()
    }

    /// Returns the last request of the phone's authentication, without sending it.
    async fn assertion(&self, key: &Key) -> Value {
        let common = json!({"session_id": self.login.session_id, "method": "passkey", "confirmation": self.id});
        let start =
            self.service.post("login", merged(common.clone(), json!({"step": "start"}))).await;
        merged(
            common,
            json!({"step": "finish", "state": start["state"], "credential": key.sign(&start.body)}),
        )
    }

    pub(crate) async fn authenticate(&mut self, phone: &Service, key: &Key) -> Reply {
        let reply = phone.post("login", self.assertion(key).await).await;
        self.login.approve_token = reply["approve_token"].as_str().unwrap_or_default().into();
        reply
    }

    pub(crate) async fn complete(&mut self, key: &Key) -> Reply {
        self.authenticate(self.service, key).await.is("200 authenticated");
        self.claim().await.is("200 claimed");
        self.login.approve(&self.login.digits).await.is("200 approved");
        self.login.finalize().await.is("200 finalized")
    }
}

/// Has the phone give the confirmation with this id. Returns the text that the phone has shown.
pub(crate) async fn confirm(service: &Service, cookie: &str, key: &Key, id: &str) -> String {
    let mut confirming = Confirming::show(service, cookie, id).await;
    let shown = confirming.shown().await;
    confirming.complete(key).await;
    Vec::from_iter(shown["text"].as_array().unwrap().iter().filter_map(Value::as_str)).join("\n")
}

/// Asks for the confirmation of a request to the account page, and returns its id.
async fn ask(service: &Service, cookie: &str, action: &Value) -> String {
    service.post_as(cookie, "confirm/account", action.clone()).await.is("200 pending").text("id")
}

fn rename(key: &Key, label: &str) -> Value {
    json!({"action": "rename_credential", "id": key.stored_id(), "label": label})
}
