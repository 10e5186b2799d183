//! The server's side of docs/adapter-contract.md, with hand-written requests in an adapter's place.

mod axum_login;
mod borrowed;
mod known_only;
mod operator;
mod redeem;
mod settings;
mod vouch;

use std::ops::Deref;

use crosslogin_server::{Builder, Crosslogin};
use e2e::RawLogin;
use serde_json::{Value, json};

use crate::harness::{Premises, Reply, World};

pub(crate) const KEY: &str = "0123456789abcdef0123456789abcdef";

pub(crate) struct Shop(World);

/// A phone that has scanned a QR code.
pub(crate) struct Scanned<'a> {
    shop: &'a Shop,
    login: RawLogin<'a>,
    cookie: String,
}

/// A browser that has finalized its login.
#[derive(Clone)]
pub(crate) struct Finalized {
    cookie: String,
    code: String,
}

impl Deref for Shop {
    type Target = World;

    fn deref(&self) -> &World {
        &self.0
    }
}

pub(crate) fn account(name: &str) -> Value {
    json!({"id": format!("id-{name}"), "name": name})
}

impl Shop {
    pub(crate) async fn new() -> Self {
        Self::with(|server| server.trusted_proxy("none")).await
    }

    async fn with(configure: impl FnOnce(Builder) -> Builder) -> Self {
        let premises = Premises::new().await;
        let database = premises.database_url.clone();
        let clock = premises.clock.clone();
        let public_url = std::cell::OnceCell::new();
        // The world's usual server has accounts of its own, which an adapter rules out.
        let world = World::on(
            premises,
            |port| public_url.get_or_init(|| format!("http://shop.localhost:{port}")).clone(),
            |_| {
                let server = Crosslogin::builder(public_url.get().unwrap()).name("Shop");
                configure(server.database(database).clock(clock).adapter(true).danger_api_key(KEY))
            },
        );
        Self(world.await)
    }

    /// The harness would take a `headers` field for HTTP headers, so the body is set afterwards.
    pub(crate) fn private(&self, route: &str, body: Value) -> impl Future<Output = Reply> + use<> {
        let request = self.posting(&format!("private/{route}"), &json!({}));
        Reply::to(request.bearer_auth(KEY).body(body.to_string()))
    }

    pub(crate) async fn scan(&self) -> Scanned<'_> {
        self.scan_for(self.raw_login()).await
    }

    async fn scan_for<'a>(&'a self, login: RawLogin<'a>) -> Scanned<'a> {
        let start = json!({"session_id": login.session_id, "method": "redirect", "step": "start"});
        let reply = self.post("login", start).await.is("200 redirect");
        Scanned { shop: self, login, cookie: format!("{}; other=José", reply.cookie()) }
    }

    async fn authenticated(&self, account: Value) -> RawLogin<'_> {
        let mut phone = self.scan().await;
        let code = phone.code_for(account).await;
        let reply = phone.finish(&code).await.is("200 authenticated");
        phone.login.approve_token = reply.text("approve_token");
        phone.login
    }

    async fn approved(&self, account: Value) -> RawLogin<'_> {
        let mut login = self.authenticated(account).await;
        login.claim().await.is("200 claimed");
        login.approve(&login.digits).await.is("200 approved");
        login
    }

    pub(crate) async fn finalized(&self, account: Value) -> Finalized {
        Finalized::by(self.approved(account).await.finalize().await)
    }

    pub(crate) fn redeem(&self, browser: &Finalized) -> impl Future<Output = Reply> + use<> {
        self.private("redeem", json!({"headers": {"cookie": browser.cookie}, "code": browser.code}))
    }

    /// Returns the id of a marked session's record.
    async fn logged_in(&self, account: Value) -> String {
        self.redeem(&self.finalized(account).await).await.is("200 redeemed").text("record")
    }

    async fn is_active(&self, record: &str) -> bool {
        self.private("check", json!({"record": record})).await.summary() == "200 active"
    }

    /// Reports a same-device login, and returns the browser's cookies.
    async fn same_device_login(&self, name: &str) -> String {
        let reply =
            self.private("logged-in", json!({"headers": {}, "account": account(name)})).await;
        let lines = reply["cookies"].as_array().unwrap().iter();
        Vec::from_iter(lines.filter_map(|line| line.as_str()?.split(';').next())).join("; ")
    }
}

impl Scanned<'_> {
    /// What an honest adapter reports about this phone's request to the vouch view.
    pub(crate) fn report(&self, account: Value, confirmation: Option<&str>) -> Value {
        let action = if confirmation.is_some() { "confirm" } else { "show" };
        json!({
            "headers": {"cookie": self.cookie, "origin": self.shop.origin.to_string()},
            "body": {"session_id": self.login.session_id, "action": action, "confirmation": confirmation},
            "account": account, "marked": false, "data": "the service's data",
        })
    }

    async fn confirmation(&self, account: Value) -> String {
        let reply = self.shop.private("vouch", self.report(account, None)).await;
        reply.is("200 confirm").text("confirmation")
    }

    async fn code_for(&self, account: Value) -> String {
        let confirmation = self.confirmation(account.clone()).await;
        let reply = self.shop.private("vouch", self.report(account, Some(&confirmation))).await;
        reply.is("200 vouched").text("location").split_once("&code=").unwrap().1.into()
    }

    fn finish(&self, code: &str) -> impl Future<Output = Reply> + use<> {
        let id = &self.login.session_id;
        let request =
            json!({"session_id": id, "method": "redirect", "step": "finish", "code": code});
        Reply::to(self.shop.posting("login", &request).header("cookie", self.cookie.as_bytes()))
    }
}

impl Finalized {
    fn by(reply: Reply) -> Self {
        let reply = reply.is("200 finalized");
        let code = reply.text("redirect").strip_prefix("/crosslogin/redeem?code=").unwrap().into();
        Self { cookie: reply.cookie().into(), code }
    }
}
