//! Logins through an upstream provider (docs/upstream.md), against a mock. `e2e/browser/upstream.spec.js`
//! has real providers.

mod accounts;
mod checks;
mod faults;
mod logout;
mod program;
mod provider;
mod state;

use std::ops::Deref;

use crosslogin_server::{AccountRecord, Builder, Upstream};
use e2e::{RawLogin, merged};
use reqwest::Method;
use serde_json::{Value, json};

use self::provider::{CLIENT_ID, Provider, SECRET};
use crate::harness::{Premises, Reply, Service, World, visit};

/// A server and its provider. The server also offers the harness's usual methods.
pub(crate) struct Company {
    world: World,
    provider: Provider,
}

/// A browser that has been sent to the provider.
#[derive(Clone)]
struct Trip<'a> {
    service: &'a Service,
    route: &'static str,
    /// The fields of both steps.
    common: Value,
    cookie: String,
    location: String,
}

fn ann() -> Value {
    json!({
        "sub": "ann-sub", "preferred_username": "ann", "name": "Ann Lee",
        "email": "ann@corp.example", "email_verified": true,
    })
}

fn ann_with(changes: Value) -> Value {
    merged(ann(), changes)
}

/// Returns the HTTP status and the `reason` of a refusal, which must not start a session.
#[track_caller]
fn refusal(reply: &Reply) -> String {
    assert!(!reply.cookies().contains("crosslogin="), "{reply:?}");
    format!("{} {}", reply.status, reply.text("reason"))
}

impl Deref for Company {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

impl Company {
    pub(crate) async fn new() -> Self {
        Self::with(|upstream| upstream, |server| server).await
    }

    async fn with(
        upstream: impl FnOnce(Upstream) -> Upstream,
        server: impl FnOnce(Builder) -> Builder,
    ) -> Self {
        let premises = Premises::new().await;
        let provider = Provider::start(premises.clock.clone()).await;
        let upstream = upstream(Upstream::new(&provider.issuer, CLIENT_ID, SECRET));
        let public_url = |port| format!("http://shop.localhost:{port}");
        let world =
            World::on(premises, public_url, |builder| server(builder.upstream(upstream))).await;
        Self { world, provider }
    }

    /// Runs a same-device login, and returns the reply to its last step.
    async fn try_sign_in(&self, person: &Value) -> Reply {
        Trip::to_sign_in(self, json!({})).await.complete(&self.provider, person).await
    }

    /// Returns the session cookie of a same-device login.
    pub(crate) async fn session_of(&self, person: &Value) -> String {
        self.try_sign_in(person).await.is("200 finalized").cookie().into()
    }

    /// Returns a cross-device login that is authenticated and claimed.
    async fn claimed_for(&self, person: &Value) -> RawLogin<'_> {
        let mut login = self.raw_login();
        let reply = Trip::of_phone(self, &login).await.complete(&self.provider, person).await;
        login.approve_token = reply.is("200 authenticated").text("approve_token");
        login.claim().await.is("200 claimed");
        login
    }

    /// Returns the session cookie of a cross-device login, approved as "This is my computer".
    async fn kiosk_of(&self, person: &Value) -> String {
        let login = self.claimed_for(person).await;
        login.approve_as_mine(&login.digits).await.is("200 approved");
        login.finalize().await.is("200 finalized").cookie().into()
    }

    /// Returns the user name, full name, email address and groups that forward auth passes on.
    async fn passed_on(&self, cookie: &str) -> String {
        let reply = self.with_session(Method::GET, "auth/nginx", cookie).await;
        let header = |name| reply.header(&format!("remote-{name}")).unwrap_or("none");
        ["user", "name", "email", "groups"].map(header).join("|")
    }

    async fn account(&self, name: &str) -> AccountRecord {
        self.server.admin().account(name).await.unwrap()
    }

    pub(crate) async fn log_out(&self, claims: Value) -> Reply {
        send_logout(self, &self.provider.logout_token(claims)).await
    }
}

fn send_logout(service: &Service, token: &str) -> impl Future<Output = Reply> + use<> {
    let request = service.request(Method::POST, "upstream/logout");
    let request = request.header("content-type", "application/x-www-form-urlencoded");
    Reply::to(request.body(format!("logout_token={token}")))
}

fn start_request(fields: Value) -> Value {
    merged(json!({"method": "upstream", "step": "start"}), fields)
}

impl<'a> Trip<'a> {
    async fn to_sign_in(service: &'a Service, fields: Value) -> Self {
        Self::start(service, "signin", fields, "").await
    }

    async fn of_phone(service: &'a Service, login: &RawLogin<'_>) -> Self {
        Self::start(service, "login", json!({"session_id": login.session_id}), "").await
    }

    async fn start(service: &'a Service, route: &'static str, common: Value, cookie: &str) -> Self {
        let reply =
            service.post_as(cookie, route, start_request(common.clone())).await.is("200 redirect");
        Self {
            service,
            route,
            common,
            cookie: reply.cookie().into(),
            location: reply.text("location"),
        }
    }

    fn parameter(&self, name: &str) -> Option<String> {
        provider::fields(self.location.split_once('?').unwrap().1).remove(name)
    }

    /// Visits the redirect URI, and returns where it leads.
    async fn come_back(&self, query: &str) -> String {
        visit(self.service, &format!("upstream/callback?{query}"), &self.cookie).await.location
    }

    /// Returns the one-time code that the redirect URI hands to the page.
    async fn code_from(&self, query: &str) -> String {
        let location = self.come_back(query).await;
        location.split_once("code=").unwrap_or_else(|| panic!("{location}")).1.into()
    }

    async fn code(&self, provider: &Provider, person: &Value) -> String {
        self.code_from(&provider.authorize(&self.location, person)).await
    }

    fn finish(&self, code: &str) -> impl Future<Output = Reply> + use<> {
        let request = json!({"method": "upstream", "step": "finish", "code": code});
        self.service.post_as(&self.cookie, self.route, merged(request, self.common.clone()))
    }

    async fn complete(&self, provider: &Provider, person: &Value) -> Reply {
        self.finish(&self.code(provider, person).await).await
    }
}
