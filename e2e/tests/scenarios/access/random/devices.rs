//! Getting each kind of access from the real server, and asking it whether the access is still valid.

use crosslogin_server::{Error, Method, NewCredential, Progress, Registration, Step, async_trait};
use serde_json::{Value, json};

use super::model::{Access, Kind, Secret};
use crate::{
    access::{by_passkey, by_password, private, with},
    harness::{Reply, World, visit},
};

pub(super) const ANN: &str = "ann@example.org";
pub(super) const CALLBACK: &str = "https://sync.example/callback";

/// A method whose credential can be reset, as WebIdentity's can, but with no clock to keep.
pub(super) struct Token;

#[async_trait]
impl Method for Token {
    fn name(&self) -> &str {
        "token"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let request: Value = step.fields()?;
        let stored = step.credential::<()>(request["id"].as_str().unwrap()).await?;
        let stored = stored.ok_or_else(|| Error::refused("There is no such token."))?;
        let Some(id) = request["reset_to"].as_str() else {
            return Ok(Progress::Authenticated(stored.identity));
        };
        let mut new = NewCredential::new(id, ());
        new.replaces = true;
        step.update(stored, new).await.map(Progress::Authenticated)
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let new = NewCredential::new(step.fields::<Value>()?["id"].as_str().unwrap(), ());
        step.enrol(step.applicant().await?, new).await.map(Progress::Authenticated)
    }
}

/// Someone with one of the account's credentials, and an enrolled app's token.
pub(super) struct Device<'a> {
    pub(super) world: &'a World,
    pub(super) credential: usize,
    pub(super) secret: Secret,
    pub(super) app: String,
    pub(super) now: u64,
}

impl Device<'_> {
    /// Returns `None` if the server refuses.
    pub(super) async fn get(&self, kind: Kind) -> Option<Access> {
        let credential = Some(self.credential);
        let at = self.now;
        let access = |token, app| Access { credential, app, ..Access::new(kind, token, at) };
        match kind {
            Kind::SameDevice => {
                let reply = self.world.post("signin", self.same_device_request().await).await;
                (reply.status == 200).then(|| access(reply.cookie().into(), None))
            }
            Kind::App => {
                let request = with(self.same_device_request().await, json!({"enrol_app": {}}));
                let reply = self.world.post("signin", request).await;
                reply["pairing_token"]
                    .as_str()
                    .map(|token| access(token.into(), Some(token.into())))
            }
            _ => {
                let (token, finalize_token, remote_logout_token) = self.approve(kind).await?;
                let login = access(token, Some(self.app.clone()));
                let login = Access { finalize_token, remote_logout_token, ..login };
                if kind == Kind::Login {
                    Some(login)
                } else {
                    finalize(self.world, &login, at).await
                }
            }
        }
    }

    pub(super) async fn same_device_request(&self) -> Value {
        match &self.secret {
            Secret::Passkey(key) => by_passkey(self.world, key).await,
            Secret::Password(password) => by_password(ANN, password),
            Secret::Token(id) => json!({"method": "token", "id": id}),
        }
    }

    /// Approves a login as borrowed, or else with "This is my computer". Returns its approve, finalize
    /// and remote logout tokens.
    async fn approve(&self, kind: Kind) -> Option<(String, String, String)> {
        let mut login = self.world.raw_login();
        let request = match &self.secret {
            Secret::Passkey(key) => login.assertion(&**key).await,
            Secret::Password(password) => by_password(ANN, password),
            Secret::Token(id) => json!({"method": "token", "id": id}),
        };
        let more = json!({"session_id": login.session_id, "pairing_token": self.app});
        let reply = self.world.post("login", with(request, more)).await;
        login.approve_token = reply["approve_token"].as_str()?.into();
        login.claim().await;
        let choice = if kind == Kind::Borrowed { "borrowed" } else { "allow_enrolment" };
        let approved = login
            .app_sends(json!({"action": "approve", "digits": login.digits, choice: true}))
            .await;
        let remote_logout_token = approved["remote_logout"]["token"].as_str()?.into();
        Some((login.approve_token, login.finalize_token, remote_logout_token))
    }
}

pub(super) async fn finalize(world: &World, login: &Access, at: u64) -> Option<Access> {
    let request = json!({"finalize_token": login.finalize_token, "deliver": "cookie"});
    let reply = world.post("finalize", request).await;
    let kind = if reply["borrowed"].is_null() { Kind::CrossDevice } else { Kind::Borrowed };
    let session = || Access { kind, token: reply.cookie().into(), at, ..login.clone() };
    (reply.status == 200).then(session)
}

/// Has the session give the client `offline_access`, and returns the client's access token.
pub(super) async fn offline_access(
    world: &World,
    client: &Registration,
    session: &Access,
) -> String {
    let common = format!("client_id={}&redirect_uri={CALLBACK}", client.client.id);
    let request = format!("oidc/authorize?{common}&response_type=code&scope=openid+offline_access");
    let code = visit(world, &request, &session.token).await.field("code");
    let secret = client.secret.as_ref().unwrap();
    let form = format!("{common}&client_secret={secret}&grant_type=authorization_code&code={code}");
    let request = world.request(reqwest::Method::POST, "oidc/token").body(form);
    let request = request.header("content-type", "application/x-www-form-urlencoded");
    Reply::to(request).await.text("access_token")
}

pub(super) async fn is_valid(
    world: &World,
    account: &Value,
    Access { kind, token, session, .. }: &Access,
) -> bool {
    let reply = match kind {
        Kind::SameDevice | Kind::CrossDevice | Kind::Borrowed => {
            return world.owner(token).await.is_some();
        }
        Kind::LastingGrant => {
            world.with_session(reqwest::Method::GET, "oidc/userinfo", token).await
        }
        Kind::Confirmation => {
            let cookie = &session.as_ref().unwrap().token;
            world.post_as(cookie, "confirm/show", json!({"id": token})).await
        }
        Kind::Login => {
            world.post("approve", json!({"approve_token": token, "action": "status"})).await
        }
        Kind::Link => world.post("register", json!({"step": "start", "code": token})).await,
        Kind::App => {
            let id = world.raw_login().session_id;
            let vouch = json!({"session_id": id, "account": account, "pairing_token": token});
            private(world, "authenticated", vouch).await
        }
    };
    assert!(reply.status < 500, "{reply:?}");
    reply.status == 200
}
