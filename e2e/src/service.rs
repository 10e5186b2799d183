//! Requests written out by hand, as the specification has them, with no code of the product's.

use std::net::{IpAddr, SocketAddr};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::Origin;
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use crate::{Holder, Key, RawLogin, Reply, fresh_bytes};

/// An HTTP client for one server under test.
#[derive(Clone)]
pub struct Service {
    pub origin: Origin,
    /// Where requests go, which for a node behind a proxy is not the origin.
    root: String,
    base: String,
    /// The well-known file, if the paths come from there.
    pub file: Value,
    http: reqwest::Client,
}

fn client() -> reqwest::ClientBuilder {
    reqwest::Client::builder().redirect(reqwest::redirect::Policy::none())
}

fn local_client() -> reqwest::ClientBuilder {
    client().no_proxy().tls_certs_only([])
}

impl Service {
    /// A client for a Crosslogin server that listens at this socket address.
    pub fn new(public_url: &str, address: SocketAddr) -> Self {
        let base = if public_url.contains("/auth") { "/auth/" } else { "/crosslogin/" }.into();
        let origin = public_url.parse().unwrap();
        let root = format!("http://{address}");
        Self { origin, root, base, file: Value::Null, http: local_client().build().unwrap() }
    }

    /// A client for any server, with the paths from its well-known file.
    pub async fn discover(origin: &Origin) -> Self {
        let client = match origin.domain().filter(|_| origin.is_localhost()) {
            Some(host) => {
                let client = if origin.is_https() { client().no_proxy() } else { local_client() };
                client.resolve_to_addrs(
                    host,
                    &["127.0.0.1:0", "[::1]:0"].map(|loopback| loopback.parse().unwrap()),
                )
            }
            None => client(),
        };
        let root = origin.to_string();
        let http = client.build().unwrap();
        let mut service = Self {
            origin: origin.clone(),
            root,
            base: "/crosslogin/".into(),
            file: Value::Null,
            http,
        };
        let reply = service.get("/.well-known/crosslogin").await;
        assert!(
            reply.status == 200 && reply.body.is_object(),
            "expected a JSON object at /.well-known/crosslogin, got status {}",
            reply.status
        );
        service.file = reply.body;
        service
    }

    /// Returns a client that reuses no connection, for a server that is killed between requests.
    pub fn without_keep_alive(&self) -> Self {
        Self { http: local_client().pool_max_idle_per_host(0).build().unwrap(), ..self.clone() }
    }

    /// Returns a client with this IP address, either as its source address or in `X-Forwarded-For`.
    pub fn from(&self, address: [u8; 4], through_proxy: bool) -> Self {
        let address = IpAddr::from(address);
        let client = if through_proxy {
            let header = ("x-forwarded-for".parse().unwrap(), address.to_string().parse().unwrap());
            local_client().default_headers([header].into_iter().collect())
        } else {
            local_client().local_address(address)
        };
        Self { http: client.build().unwrap(), ..self.clone() }
    }

    pub fn post_as(
        &self,
        cookie: &str,
        route: &str,
        body: Value,
    ) -> impl Future<Output = Reply> + use<> {
        Reply::to(self.posting(route, &body).header("cookie", cookie))
    }

    /// Performs a same-device login, and returns the session cookie.
    pub async fn sign_in(&self, key: &Key) -> String {
        self.signed_in(key, "").await.cookie().into()
    }

    /// Performs a same-device login from a browser that has `cookies`.
    pub async fn signed_in(&self, key: &Key, cookies: &str) -> Reply {
        let start = self.post("signin", json!({"method": "passkey", "step": "start"})).await;
        let credential = key.sign(&start.body);
        let finish = json!({"method": "passkey", "step": "finish", "state": start["state"], "credential": credential});
        self.post_as(cookies, "signin", finish).await.is("200 finalized")
    }

    /// Performs a whole cross-device login, and returns the session cookie.
    pub async fn cross_device(&self, holder: &dyn Holder, allow_enrolment: bool) -> String {
        let login = self.claimed_by(holder).await;
        login.app_sends(json!({"action": "approve", "digits": login.digits, "allow_enrolment": allow_enrolment})).await;
        login.finalize().await.is("200 finalized").cookie().into()
    }

    /// Builds a request. `route` is under the server's base path, unless it starts with a slash.
    pub fn request(&self, method: Method, route: &str) -> RequestBuilder {
        let path = match self.file[route].as_str() {
            // The path is parsed, so that a hostile well-known file cannot direct this request to
            // another host.
            Some(listed) => {
                listed.parse::<crosslogin_protocol::SameOriginPath>().unwrap().to_string()
            }
            None if route.starts_with('/') => route.to_owned(),
            None => format!("{}{route}", self.base),
        };
        self.http.request(method, format!("{}{path}", self.root))
    }

    /// Builds a JSON `POST`. The `headers` field of `body` is sent as HTTP headers instead.
    pub fn posting(&self, route: &str, body: &Value) -> RequestBuilder {
        let mut body = body.clone();
        let headers =
            body.as_object_mut().and_then(|fields| fields.remove("headers")).unwrap_or_default();
        let request = self.request(Method::POST, route).header("content-type", "application/json");
        let headers = headers.as_object().into_iter().flatten();
        headers
            .fold(request, |request, (name, value)| request.header(name, value.as_str().unwrap()))
            .body(body.to_string())
    }

    /// Sends a JSON `POST`. The future borrows nothing, so it can be passed to
    /// [`race`](crate::race).
    pub fn post(&self, route: &str, body: Value) -> impl Future<Output = Reply> + use<> {
        Reply::to(self.posting(route, &body))
    }

    pub async fn get(&self, route: &str) -> Reply {
        Reply::to(self.request(Method::GET, route)).await
    }

    /// Sends a request with a session. `credential` is a cookie as `name=value`, or a bearer token.
    pub async fn with_session(&self, method: Method, route: &str, credential: &str) -> Reply {
        let request = self.request(method, route);
        Reply::to(match credential.trim_end_matches('=').contains('=') {
            true => request.header("cookie", credential),
            false => request.bearer_auth(credential),
        })
        .await
    }

    /// Returns the name of the session's account, according to the server.
    pub async fn owner(&self, credential: &str) -> Option<String> {
        let reply = self.with_session(Method::GET, "session", credential).await;
        reply["account"]["name"].as_str().map(str::to_owned)
    }

    pub async fn key(&self, name: &str) -> Key {
        let mut key = Key::new(&self.origin);
        self.register(name, &mut key).await.is("200 registered");
        key
    }

    pub async fn register(&self, name: &str, key: &mut Key) -> Reply {
        self.post("register", self.registration(name, key).await).await
    }

    /// The second request of a sign-up, not yet sent.
    pub async fn registration(&self, name: &str, key: &mut Key) -> Value {
        let start = self.post("register", json!({"step": "start", "name": name})).await;
        let start = start.is("200 challenge");
        json!({"step": "finish", "state": start["state"], "credential": key.create(&start.body)})
    }

    /// Claims as an onlooker, who has seen the QR code but lacks the claim token.
    pub async fn onlooker_claims(&self, session_id: impl ToString) -> Reply {
        let id = session_id.to_string();
        let token = BASE64.encode(fresh_bytes());
        self.post("claim", json!({"session_id": id, "claim_token": token})).await
    }

    pub fn raw_login(&self) -> RawLogin<'_> {
        RawLogin::new(self)
    }

    /// Returns a login that is authenticated and claimed.
    pub async fn claimed_by(&self, holder: &dyn Holder) -> RawLogin<'_> {
        let mut login = self.raw_login();
        login.authenticate(holder).await.is("200 authenticated");
        login.claim().await.is("200 claimed");
        login
    }

    pub async fn approved_by(&self, holder: &dyn Holder) -> RawLogin<'_> {
        let login = self.claimed_by(holder).await;
        login.approve(&login.digits).await.is("200 approved");
        login
    }
}
