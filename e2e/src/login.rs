//! One cross-device login, driven by hand-written requests.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Holder, Reply, Service, fresh_bytes};

/// Both devices of one login. It remembers the tokens that replies bring.
#[derive(Clone)]
pub struct RawLogin<'a> {
    pub(crate) service: &'a Service,
    pub session_id: String,
    pub claim_token: String,
    pub approve_token: String,
    pub finalize_token: String,
    pub digits: String,
}

impl<'a> RawLogin<'a> {
    pub(crate) fn new(service: &'a Service) -> Self {
        let secret = fresh_bytes();
        let session_id = BASE64.encode(Sha256::digest(secret));
        let claim_token = BASE64.encode(secret);
        Self {
            service,
            session_id,
            claim_token,
            approve_token: String::new(),
            finalize_token: String::new(),
            digits: String::new(),
        }
    }

    /// Returns the same login, with its requests sent to another node.
    pub fn at<'b>(&self, service: &'b Service) -> RawLogin<'b> {
        let Self { session_id, claim_token, approve_token, finalize_token, digits, .. } =
            self.clone();
        RawLogin { service, session_id, claim_token, approve_token, finalize_token, digits }
    }

    pub async fn challenge(&self) -> Reply {
        let start = json!({"session_id": self.session_id, "method": "passkey", "step": "start"});
        self.service.post("login", start).await
    }

    /// The last request of an authentication, not yet sent.
    pub async fn assertion(&self, holder: &dyn Holder) -> Value {
        holder.assertion(self.service, &self.session_id).await
    }

    pub async fn authenticate(&mut self, key: &dyn Holder) -> Reply {
        let reply = self.service.post("login", self.assertion(key).await).await;
        if reply.status == 200 {
            self.approve_token = reply.text("approve_token");
        }
        reply
    }

    pub fn proof(&self) -> Value {
        json!({"session_id": self.session_id, "claim_token": self.claim_token})
    }

    pub async fn claim(&mut self) -> Reply {
        let reply = self.service.post("claim", self.proof()).await;
        self.note_claim(&reply);
        reply
    }

    /// Claims from a browser that has `cookies`.
    pub async fn claim_as(&mut self, cookies: &str) -> Reply {
        let reply = self.service.post_as(cookies, "claim", self.proof()).await;
        self.note_claim(&reply);
        reply
    }

    pub fn note_claim(&mut self, reply: &Reply) {
        if reply["status"] == "claimed" {
            self.digits = reply.text("digits");
            self.finalize_token = reply.text("finalize_token");
        }
    }

    pub fn claim_with(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        self.service.post("claim", merged(self.proof(), more))
    }

    pub fn app_sends(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        self.service.post("approve", merged(json!({"approve_token": self.approve_token}), more))
    }

    pub fn status(&self) -> impl Future<Output = Reply> + use<> {
        self.app_sends(json!({"action": "status"}))
    }

    /// Returns the `guard` field that an app with relay protection gets.
    pub async fn verdict(&self) -> Value {
        let status = self.app_sends(json!({"action": "status", "guard": true})).await;
        status.is("200 claimed").body["guard"].take()
    }

    /// Approves with the "This is my computer" option.
    pub fn approve_as_mine(&self, digits: &str) -> impl Future<Output = Reply> + use<> {
        self.app_sends(json!({"action": "approve", "digits": digits, "allow_enrolment": true}))
    }

    pub fn approve(&self, digits: &str) -> impl Future<Output = Reply> + use<> {
        self.app_sends(json!({"action": "approve", "digits": digits}))
    }

    pub fn finalize(&self) -> impl Future<Output = Reply> + use<> {
        self.finalize_with(json!({}))
    }

    pub fn finalize_with(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        let request = json!({"finalize_token": self.finalize_token, "deliver": "cookie"});
        self.service.post("finalize", merged(request, more))
    }
}

pub fn merged(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}
