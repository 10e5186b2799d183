//! An OpenID provider with one OAuth client and one person, and the client's side of each call.

use std::ops::Deref;

use aws_lc_rs::signature::{RSA_PKCS1_2048_8192_SHA256, RsaPublicKeyComponents};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_server::{Builder, ClientSettings, DeviceGrant};
use reqwest::{Method, RequestBuilder, Url};
use serde_json::{Value, json};

pub(super) use crate::harness::{Visit, visit};
use crate::{
    access::with,
    harness::{Key, Premises, Reply, Service, TestClock, World},
};

pub(super) const CALLBACK: &str = "https://wiki.example/callback";
pub(super) const GOODBYE: &str = "https://wiki.example/goodbye";
/// The PKCE example from RFC 7636, appendix B.
pub(super) const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
pub(super) const PKCE: fn() -> Value = || json!({"code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM", "code_challenge_method": "S256"});

/// The provider. On PostgreSQL it has two nodes: browsers reach the first, and clients the second.
pub(super) struct Provider {
    world: World,
    twin: Option<World>,
    pub(super) wiki: Client,
    pub(super) key: Key,
    /// The cookie of Ann's cross-device session.
    pub(super) cookie: String,
}

#[derive(Clone)]
pub(super) struct Client {
    pub(super) id: String,
    pub(super) secret: Option<String>,
    pub(super) front: Service,
    pub(super) back: Service,
}

impl Deref for Provider {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

impl Provider {
    pub(super) async fn new() -> Self {
        Self::with(|server| server).await
    }

    pub(super) async fn with(configure: impl Fn(Builder) -> Builder) -> Self {
        let premises = Premises { clock: TestClock::at_present(), ..Premises::new().await };
        let configure = |server: Builder| configure(server.oidc(true));
        let world = World::on(premises, |port| format!("http://localhost:{port}"), configure).await;
        let shares_postgres = world.database_url.starts_with("postgres");
        let twin = if shares_postgres { Some(node(&world, configure).await) } else { None };
        let wiki = Client::add(&world, twin.as_ref().unwrap_or(&world), "Wiki", |_| ()).await;
        let key = world.key("Ann").await;
        let cookie = world.cross_device(&key, false).await;
        Self { world, twin, wiki, key, cookie }
    }

    pub(super) async fn client(&self, name: &str, set: impl FnOnce(&mut ClientSettings)) -> Client {
        Client::add(self, self.twin.as_ref().unwrap_or(self), name, set).await
    }

    pub(super) async fn tv(&self, device: DeviceGrant) -> Client {
        self.client("TV", |client| (client.public, client.device) = (true, device)).await
    }

    /// Frees the connections to PostgreSQL, which a test with many providers would use up.
    pub(super) async fn close(&self) {
        for world in [&self.world].into_iter().chain(&self.twin) {
            world.server.close().await.unwrap();
            world.database.close().await;
        }
    }

    /// Returns the wiki's tokens for Ann.
    pub(super) async fn tokens(&self) -> Reply {
        self.wiki.log_in(&self.cookie, json!({})).await
    }

    pub(super) async fn regroup(&self, add: &[&str], remove: &[&str]) {
        let owned = |names: &[&str]| Vec::from_iter(names.iter().map(|name| name.to_string()));
        self.admin().await.change_groups("Ann", &owned(add), &owned(remove)).await.unwrap();
    }

    pub(super) fn seconds(&self) -> i64 {
        crosslogin_protocol::Clock::now(&self.clock).millis() / 1000
    }
}

impl Client {
    async fn add(
        front: &World,
        back: &Service,
        name: &str,
        set: impl FnOnce(&mut ClientSettings),
    ) -> Self {
        let mut settings = ClientSettings::named(name);
        (settings.redirect_uris, settings.logout_uris) =
            (vec![CALLBACK.into()], vec![GOODBYE.into()]);
        set(&mut settings);
        let added = front.admin().await.add_client(settings).await.unwrap();
        let front = Service::clone(front);
        let back = back.clone();
        Self { id: added.client.id, secret: added.secret, front, back }
    }

    /// A null in `more` leaves a parameter out.
    pub(super) fn request(&self, more: Value) -> String {
        let usual = json!({
            "client_id": self.id, "redirect_uri": CALLBACK, "response_type": "code",
            "scope": "openid profile email", "state": "xyz",
        });
        encoded(&with(usual, more))
    }

    pub(super) async fn authorize(&self, cookie: &str, more: Value) -> Visit {
        visit(&self.front, &format!("oidc/authorize?{}", self.request(more)), cookie).await
    }

    pub(super) async fn code(&self, cookie: &str, more: Value) -> String {
        self.authorize(cookie, more).await.field("code")
    }

    pub(super) async fn log_in(&self, cookie: &str, more: Value) -> Reply {
        self.redeem(&self.code(cookie, more).await, json!({})).await.is("200")
    }

    pub(super) fn redeem(&self, code: &str, more: Value) -> impl Future<Output = Reply> + use<> {
        let usual =
            json!({"grant_type": "authorization_code", "code": code, "redirect_uri": CALLBACK});
        self.call("token", with(usual, more))
    }

    pub(super) fn refresh(&self, tokens: &Reply) -> impl Future<Output = Reply> + use<> {
        self.call("token", refreshing(tokens))
    }

    /// Sends the client's credentials in the body, unless `fields` has other credentials.
    pub(super) fn call(&self, route: &str, fields: Value) -> impl Future<Output = Reply> + use<> {
        let fields = with(json!({"client_id": self.id, "client_secret": self.secret}), fields);
        Reply::to(form(&self.back, route, &fields))
    }

    pub(super) async fn userinfo(&self, tokens: &Reply) -> Reply {
        self.back.with_session(Method::GET, "oidc/userinfo", &tokens.text("access_token")).await
    }

    /// Checks that both the access token and the refresh token are revoked.
    pub(super) async fn has_lost(&self, tokens: &Reply) {
        self.userinfo(tokens).await.is("401 invalid_token");
        self.refresh(tokens).await.is("400 invalid_grant");
    }

    /// Returns the ID token's claims, after checking its signature against the published keys.
    pub(super) async fn claims(&self, tokens: &Reply) -> Value {
        verified(&self.front, &tokens.text("id_token")).await.expect("its key is published")
    }
}

/// Starts another server on the same database, behind the same public URL.
pub(super) async fn node(world: &World, configure: impl FnOnce(Builder) -> Builder) -> World {
    let database_url = world.database_url.clone();
    let clock = world.clock.clone();
    let premises = Premises { folder: tempfile::tempdir().unwrap(), database_url, clock };
    World::on(premises, |_| world.origin.to_string(), |server| configure(server.oidc(true))).await
}

pub(super) fn refreshing(tokens: &Reply) -> Value {
    json!({"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"]})
}

pub(super) fn form(service: &Service, route: &str, fields: &Value) -> RequestBuilder {
    raw_form(service, route, encoded(fields))
}

pub(super) fn raw_form(service: &Service, route: &str, body: String) -> RequestBuilder {
    let request = service.request(Method::POST, &format!("oidc/{route}"));
    request.header("content-type", "application/x-www-form-urlencoded; charset=UTF-8").body(body)
}

pub(super) fn encoded(fields: &Value) -> String {
    let pairs = fields
        .as_object()
        .unwrap()
        .iter()
        .filter_map(|(name, value)| Some((name, value.as_str()?)));
    Url::parse_with_params("http://localhost", pairs).unwrap().query().unwrap_or_default().into()
}

pub(super) fn part(token: &str, index: usize) -> Value {
    serde_json::from_slice(&BASE64.decode(token.split('.').nth(index).unwrap()).unwrap()).unwrap()
}

/// Verifies a JWT and returns its claims, or `None` if no published key has the JWT's key id.
pub(super) async fn verified(service: &Service, token: &str) -> Option<Value> {
    let header = part(token, 0);
    let published = service.get("oidc/keys").await;
    let key =
        published["keys"].as_array().unwrap().iter().find(|key| key["kid"] == header["kid"])?;
    let [n, e] = ["n", "e"].map(|field| BASE64.decode(key[field].as_str().unwrap()).unwrap());
    let (message, signature) = token.rsplit_once('.').unwrap();
    let public = RsaPublicKeyComponents { n, e };
    let signature = BASE64.decode(signature).unwrap();
    public.verify(&RSA_PKCS1_2048_8192_SHA256, message.as_bytes(), &signature).unwrap();
    assert_eq!(header["alg"], "RS256");
    Some(part(token, 1))
}
