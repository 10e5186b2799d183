//! A browser at one of the guard's addresses, by hand.

use serde_json::{Value, json};

use crate::{RawLogin, Reply, Service, login::merged};

#[derive(Clone)]
pub struct NewTab<'a> {
    pub address: String,
    /// As a `Cookie` header has them.
    pub cookies: String,
    /// With this tab's own tokens and digits.
    pub login: RawLogin<'a>,
}

impl<'a> NewTab<'a> {
    pub fn new(service: &'a Service, address: &str, cookies: &str) -> Self {
        Self { address: address.into(), cookies: cookies.into(), login: service.raw_login() }
    }

    pub async fn open(&mut self) -> Reply {
        let reply = self.sends(json!({})).await;
        self.login.note_claim(&reply);
        reply
    }

    pub fn sends(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        // Checked, so that no server can send this to another host.
        let path: crosslogin_protocol::SameOriginPath = self.address.parse().unwrap();
        let request = merged(json!({"claim_token": self.login.claim_token}), more);
        self.login.service.post_as(&self.cookies, path.as_str(), request)
    }
}
