//! Requests written out by hand, as the specification has them, with no code of the product's.

use std::{net::SocketAddr, ops::Index};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use browser_sim::Session;
use crosslogin_protocol::Origin;
use reqwest::{Method, RequestBuilder, header::HeaderMap};
use secrecy::ExposeSecret;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Key, key::fresh_bytes, soon};

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Value,
}

impl Reply {
    pub(crate) async fn to(request: RequestBuilder) -> Self {
        let response = soon("a reply", request.send()).await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let body = serde_json::from_slice(&response.bytes().await.unwrap()).unwrap_or_default();
        Self { status, headers, body }
    }

    /// Such as `200 claimed` or `410 expired`.
    pub(crate) fn summary(&self) -> String {
        let word = self["status"].as_str().or(self["error"].as_str());
        format!("{} {}", self.status, word.unwrap_or_default()).trim().into()
    }

    #[track_caller]
    pub(crate) fn is(self, summary: &str) -> Self {
        assert_eq!(self.summary(), summary, "{}", self.body);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, words: &str) -> Self {
        assert!(self.text("error_description").contains(words), "{}", self.body);
        self
    }

    #[track_caller]
    pub(crate) fn text(&self, field: &str) -> String {
        self[field].as_str().unwrap_or_else(|| panic!("no {field} in {}", self.body)).into()
    }

    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    /// As `name=value`.
    pub(crate) fn cookie(&self) -> &str {
        self.header("set-cookie").unwrap().split(';').next().unwrap()
    }
}

impl Index<&str> for Reply {
    type Output = Value;

    fn index(&self, field: &str) -> &Value {
        &self.body[field]
    }
}

/// A server, from the outside.
#[derive(Clone)]
pub(crate) struct Service {
    pub(crate) origin: Origin,
    pub(crate) address: SocketAddr,
    base: String,
    http: reqwest::Client,
}

fn client() -> reqwest::ClientBuilder {
    reqwest::Client::builder()
        .no_proxy()
        .tls_certs_only([])
        .redirect(reqwest::redirect::Policy::none())
}

impl Service {
    pub(crate) fn new(public_url: &str, address: SocketAddr) -> Self {
        let base = if public_url.contains("/auth") { "/auth/" } else { "/crosslogin/" }.into();
        Self { origin: public_url.parse().unwrap(), address, base, http: client().build().unwrap() }
    }

    /// For a server that is killed between requests.
    pub(crate) fn without_keep_alive(&self) -> Self {
        Self { http: client().pool_max_idle_per_host(0).build().unwrap(), ..self.clone() }
    }

    pub(crate) fn post_as(
        &self,
        cookie: &str,
        route: &str,
        body: Value,
    ) -> impl Future<Output = Reply> + use<> {
        Reply::to(self.posting(route, &body).header("cookie", cookie))
    }

    /// A direct login. Gives its cookie.
    pub(crate) async fn sign_in(&self, key: &Key) -> String {
        let start = self.post("signin", json!({"method": "passkey", "step": "start"})).await;
        let credential = key.sign(&start.body);
        let finish = json!({"method": "passkey", "step": "finish", "state": start["state"], "credential": credential});
        self.post("signin", finish).await.is("200 finalized").cookie().into()
    }

    /// A whole login with another device. Gives its cookie.
    pub(crate) async fn cross_device(&self, key: &Key, allow_enrolment: bool) -> String {
        let mut login = self.raw_login();
        login.authenticate(key).await.is("200 authenticated");
        login.claim().await;
        login.app_sends(json!({"action": "approve", "digits": login.digits, "allow_enrolment": allow_enrolment})).await;
        login.finalize().await.is("200 finalized").cookie().into()
    }

    /// `route` is under the server's base, unless it starts with a slash.
    pub(crate) fn request(&self, method: Method, route: &str) -> RequestBuilder {
        let base = if route.starts_with('/') { "" } else { &self.base };
        self.http.request(method, format!("http://{}{base}{route}", self.address))
    }

    pub(crate) fn posting(&self, route: &str, body: &Value) -> RequestBuilder {
        let request = self.request(Method::POST, route);
        request.header("content-type", "application/json").body(body.to_string())
    }

    /// The future borrows nothing, so it can be raced.
    pub(crate) fn post(&self, route: &str, body: Value) -> impl Future<Output = Reply> + use<> {
        Reply::to(self.posting(route, &body))
    }

    pub(crate) async fn get(&self, route: &str) -> Reply {
        Reply::to(self.request(Method::GET, route)).await
    }

    /// `credential` is a cookie as `name=value`, or a bearer token.
    pub(crate) async fn with_session(
        &self,
        method: Method,
        route: &str,
        credential: &str,
    ) -> Reply {
        let request = self.request(method, route);
        Reply::to(match credential.contains('=') {
            true => request.header("cookie", credential),
            false => request.bearer_auth(credential),
        })
        .await
    }

    /// Whose session the server says this is.
    pub(crate) async fn owner(&self, credential: &str) -> Option<String> {
        let reply = self.with_session(Method::GET, "session", credential).await;
        reply["account"]["name"].as_str().map(str::to_owned)
    }

    pub(crate) async fn owner_of(&self, session: &Session) -> String {
        self.owner(session.credential.expose_secret()).await.unwrap()
    }

    pub(crate) async fn key(&self, name: &str) -> Key {
        let mut key = Key::new(&self.origin);
        self.register(name, &mut key).await.is("200 registered");
        key
    }

    pub(crate) async fn register(&self, name: &str, key: &mut Key) -> Reply {
        self.post("register", self.registration(name, key).await).await
    }

    /// The second request of a sign-up, not yet sent.
    pub(crate) async fn registration(&self, name: &str, key: &mut Key) -> Value {
        let start = self.post("register", json!({"step": "start", "name": name})).await;
        let start = start.is("200 challenge");
        json!({"step": "finish", "state": start["state"], "credential": key.create(&start.body)})
    }

    /// A claim by someone who has seen the code, and so lacks the claim token.
    pub(crate) async fn onlooker_claims(&self, session_id: impl ToString) -> Reply {
        let (id, token) = (session_id.to_string(), BASE64.encode(fresh_bytes()));
        self.post("claim", json!({"session_id": id, "claim_token": token})).await
    }

    pub(crate) fn raw_login(&self) -> RawLogin<'_> {
        let secret = fresh_bytes();
        RawLogin {
            service: self,
            session_id: BASE64.encode(Sha256::digest(secret)),
            claim_token: BASE64.encode(secret),
            approve_token: String::new(),
            finalize_token: String::new(),
            digits: String::new(),
        }
    }

    /// A login of Ann's, claimed.
    pub(crate) async fn raw_claimed(&self) -> RawLogin<'_> {
        let mut login = self.raw_login();
        login.authenticate(&self.key("Ann").await).await.is("200 authenticated");
        login.claim().await.is("200 claimed");
        login
    }

    pub(crate) async fn raw_approved(&self) -> RawLogin<'_> {
        let login = self.raw_claimed().await;
        login.approve(&login.digits).await.is("200 approved");
        login
    }
}

/// Both devices of one login. It remembers the tokens that replies bring.
#[derive(Clone)]
pub(crate) struct RawLogin<'a> {
    service: &'a Service,
    pub(crate) session_id: String,
    pub(crate) claim_token: String,
    pub(crate) approve_token: String,
    pub(crate) finalize_token: String,
    pub(crate) digits: String,
}

impl RawLogin<'_> {
    /// The same login, as it goes on at another node.
    pub(crate) fn at<'b>(&self, service: &'b Service) -> RawLogin<'b> {
        let Self { session_id, claim_token, approve_token, finalize_token, digits, .. } =
            self.clone();
        RawLogin { service, session_id, claim_token, approve_token, finalize_token, digits }
    }

    pub(crate) async fn challenge(&self) -> Reply {
        let start = json!({"session_id": self.session_id, "method": "passkey", "step": "start"});
        self.service.post("login", start).await
    }

    /// The second request of an authentication, not yet sent.
    pub(crate) async fn assertion(&self, key: &Key) -> Value {
        let challenge = self.challenge().await.is("200 challenge");
        json!({
            "session_id": self.session_id, "method": "passkey", "step": "finish",
            "state": challenge["state"], "credential": key.sign(&challenge.body),
        })
    }

    pub(crate) async fn authenticate(&mut self, key: &Key) -> Reply {
        let reply = self.service.post("login", self.assertion(key).await).await;
        if reply.status == 200 {
            self.approve_token = reply.text("approve_token");
        }
        reply
    }

    pub(crate) fn proof(&self) -> Value {
        json!({"session_id": self.session_id, "claim_token": self.claim_token})
    }

    pub(crate) async fn claim(&mut self) -> Reply {
        let reply = self.service.post("claim", self.proof()).await;
        if reply["status"] == "claimed" {
            (self.digits, self.finalize_token) =
                (reply.text("digits"), reply.text("finalize_token"));
        }
        reply
    }

    pub(crate) fn claim_with(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        self.service.post("claim", merged(self.proof(), more))
    }

    pub(crate) fn app_sends(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        self.service.post("approve", merged(json!({"approve_token": self.approve_token}), more))
    }

    pub(crate) fn status(&self) -> impl Future<Output = Reply> + use<> {
        self.app_sends(json!({"action": "status"}))
    }

    pub(crate) fn approve(&self, digits: &str) -> impl Future<Output = Reply> + use<> {
        self.app_sends(json!({"action": "approve", "digits": digits}))
    }

    pub(crate) fn finalize(&self) -> impl Future<Output = Reply> + use<> {
        self.finalize_with(json!({}))
    }

    pub(crate) fn finalize_with(&self, more: Value) -> impl Future<Output = Reply> + use<> {
        let request = json!({"finalize_token": self.finalize_token, "deliver": "cookie"});
        self.service.post("finalize", merged(request, more))
    }
}

fn merged(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}
