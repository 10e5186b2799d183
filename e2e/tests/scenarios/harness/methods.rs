//! The table of methods, and each one's requests written out by hand.

use std::{
    sync::atomic::{AtomicU64, Ordering},
    time::{Duration, SystemTime},
};

use app_sim::Method;
use async_trait::async_trait;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::joint::JointKey;
use e2e::{Holder, Password, Reply, Service, fresh_bytes};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;

pub(crate) const METHODS: [Method; 4] =
    [Method::Passkey, Method::Password, Method::WebIdentity, Method::Joint];
pub(crate) const VARIABLE: &str = "CROSSLOGIN_TEST_METHOD";
pub(crate) const PASSWORD: &str = "correct horse battery staple";

/// Returns the login method that this run of the scenarios uses.
pub(crate) fn method() -> Method {
    let name = std::env::var(VARIABLE).unwrap_or("passkey".into());
    METHODS.into_iter().find(|method| method.name() == name).unwrap()
}

/// Signs up by the method of this run.
pub(super) async fn holder(service: &Service, name: &str) -> Box<dyn Holder> {
    match method() {
        Method::Password => Box::new(Password::sign_up(service, name, PASSWORD).await),
        Method::WebIdentity => Box::new(Identity::sign_up(service, "login", name).await),
        Method::Joint => {
            let joint = Joint {
                name: name.into(),
                key: JointKey::grow(&fresh_bytes()),
                password: PASSWORD,
            };
            let finish = joint.answer(service, "register", json!({"name": name})).await;
            service.post("register", finish).await.is("200 registered");
            Box::new(joint)
        }
        _ => Box::new(service.key(name).await),
    }
}

pub(crate) struct Joint {
    pub(crate) name: String,
    pub(crate) key: JointKey,
    pub(crate) password: &'static str,
}

impl Joint {
    pub(crate) async fn answer(&self, service: &Service, route: &str, mut request: Value) -> Value {
        request["method"] = "joint".into();
        request["step"] = "start".into();
        let state = service.post(route, request.clone()).await.is("200 challenge").text("state");
        request["credential"] = json!(self.key.prove(self.password, &service.origin, &state));
        request["step"] = "finish".into();
        request["state"] = state.into();
        request["name"] = self.name.clone().into();
        request
    }
}

#[async_trait]
impl Holder for Joint {
    async fn assertion(&self, service: &Service, session_id: &str) -> Value {
        self.answer(service, "login", json!({"session_id": session_id})).await
    }
}

/// A WebIdentity browser, made from the published description and none of the product's code.
pub(crate) struct Identity {
    uwk: Vec<u8>,
    pub(crate) lid: u64,
    /// The `Key` header that the last log-in got.
    pub(crate) key: String,
    last_date: AtomicU64,
}

fn mac(key: &[u8], message: impl AsRef<[u8]>) -> Vec<u8> {
    Hmac::<Sha256>::new_from_slice(key)
        .unwrap()
        .chain_update(message)
        .finalize()
        .into_bytes()
        .to_vec()
}

pub(crate) fn date(seconds: u64) -> String {
    httpdate::fmt_http_date(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
}

impl Identity {
    pub(crate) fn new() -> Self {
        Self { uwk: fresh_bytes().into(), lid: 0, key: String::new(), last_date: 0.into() }
    }

    pub(crate) async fn sign_up(service: &Service, route: &str, name: &str) -> Self {
        let mut identity = Self::new();
        identity.lid = Self::server_time(service).await;
        let mut request = identity.request(identity.sign_up_header(identity.lid), identity.lid);
        request["name"] = name.into();
        identity.key =
            service.post(route, request).await.header("www-authenticate").unwrap().into();
        assert!(identity.key.starts_with("Identity v1 Key "), "{}", identity.key);
        identity
    }

    pub(crate) async fn server_time(service: &Service) -> u64 {
        let reply = service
            .post("login", json!({"session_id": "A".repeat(43), "method": "webidentity"}))
            .await;
        let time = httpdate::parse_http_date(reply.header("date").unwrap()).unwrap();
        time.duration_since(SystemTime::UNIX_EPOCH).unwrap().as_secs()
    }

    pub(crate) fn sign_up_header(&self, lid: u64) -> String {
        format!("SignUp {}", self.auid_and_liv(lid))
    }

    pub(crate) fn log_in_header(&self, old_lid: u64, lid: u64) -> String {
        format!(
            r#"LogIn olip="{}" {}"#,
            BASE64.encode(mac(&self.uwk, date(old_lid))),
            self.auid_and_liv(lid)
        )
    }

    pub(crate) fn re_sign_up(&self, new: &Self, lid: u64) -> Value {
        let [oauid, olip] =
            ["AUID", &date(self.lid)].map(|message| BASE64.encode(mac(&self.uwk, message)));
        let header =
            format!(r#"ReSignUp v1 oauid="{oauid}" olip="{olip}" {}"#, new.auid_and_liv(lid));
        self.request(header, lid)
    }

    pub(crate) fn auth_header(&self, now: u64) -> String {
        let value = |name: &str| {
            self.key.split(&format!(r#"{name}=""#)).nth(1).unwrap().split('"').next().unwrap()
        };
        let totp = BASE64.encode(mac(&BASE64.decode(value("lisk")).unwrap(), date(now)));
        format!(
            r#"Auth kid="{}" auid="{}" lid="{}" totp="{totp}""#,
            value("kid"),
            value("auid"),
            date(self.lid)
        )
    }

    /// Returns a request body with a new session id.
    pub(crate) fn request(&self, header: String, now: u64) -> Value {
        let headers = json!({"authorization": format!("Identity v1 {header}"), "date": date(now)});
        json!({"session_id": BASE64.encode(fresh_bytes()), "method": "webidentity", "headers": headers})
    }

    pub(crate) async fn auth(&self, service: &Service, route: &str, now: u64) -> Reply {
        service.post(route, self.request(self.auth_header(now), now)).await
    }

    fn auid_and_liv(&self, lid: u64) -> String {
        let auid = mac(&self.uwk, "AUID");
        let liv = mac(&mac(&self.uwk, date(lid)), &auid);
        format!(r#"auid="{}" liv="{}""#, BASE64.encode(auid), BASE64.encode(liv))
    }
}

#[async_trait]
impl Holder for Identity {
    async fn assertion(&self, service: &Service, session_id: &str) -> Value {
        self.last_date.fetch_max(Self::server_time(service).await, Ordering::Relaxed);
        let now = self.last_date.fetch_add(1, Ordering::Relaxed);
        let mut request = self.request(self.auth_header(now), now);
        request["session_id"] = session_id.into();
        request
    }
}
