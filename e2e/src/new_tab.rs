//! A browser at a verification URL, driven by hand-written requests.

use serde_json::{Value, json};

use crate::{RawLogin, Reply, Service, login::merged};

#[derive(Clone)]
pub struct NewTab<'a> {
    /// The path of the verification URL.
    pub address: String,
    /// The value of the `Cookie` header.
    pub cookies: String,
    /// The login, with this tab's own tokens and digits.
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
        // The path is parsed, so that a hostile server cannot direct this request to another host.
        let path: crosslogin_protocol::SameOriginPath = self.address.parse().unwrap();
        let request = merged(json!({"claim_token": self.login.claim_token}), more);
        self.login.service.post_as(&self.cookies, path.as_str(), request)
    }
}
