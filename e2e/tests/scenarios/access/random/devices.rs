//! Getting each kind of access from the real server, and asking it whether one still counts.

use crosslogin_server::{Error, Method, NewCredential, Progress, Step, async_trait};
use serde_json::{Value, json};

use super::model::{Grant, Kind, Secret};
use crate::{
    access::{by_passkey, by_password, private, with},
    harness::World,
};

pub(super) const ANN: &str = "ann@example.org";

/// A method whose credential can be reset, as WebIdentity's can, but with no clock to keep.
pub(super) struct Token;

#[async_trait]
impl Method for Token {
    fn name(&self) -> &str {
        "token"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let request: Value = step.fields()?;
        let known = step.credential::<()>(request["id"].as_str().unwrap()).await?;
        let known = known.ok_or_else(|| Error::refused("There is no such token."))?;
        let Some(id) = request["reset_to"].as_str() else {
            return Ok(Progress::Authenticated(known.identity));
        };
        let mut new = NewCredential::new(id, ());
        new.replaces = true;
        step.update(known, new).await.map(Progress::Authenticated)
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
    /// `None` if the server refuses.
    pub(super) async fn get(&self, kind: Kind) -> Option<Grant> {
        let (credential, at) = (Some(self.credential), self.now);
        let grant =
            |token, app| Grant { kind, token, finalize_token: String::new(), credential, app, at };
        match kind {
            Kind::Direct => {
                let reply = self.world.post("signin", self.direct().await).await;
                (reply.status == 200).then(|| grant(reply.cookie().into(), None))
            }
            Kind::App => {
                let request = with(self.direct().await, json!({"enrol_app": {}}));
                let reply = self.world.post("signin", request).await;
                reply["pairing_token"].as_str().map(|it| grant(it.into(), Some(it.into())))
            }
            _ => {
                let (token, finalize_token) = self.approve().await?;
                let login = Grant { finalize_token, ..grant(token, Some(self.app.clone())) };
                if kind == Kind::Login {
                    Some(login)
                } else {
                    finalize(self.world, &login, at).await
                }
            }
        }
    }

    pub(super) async fn direct(&self) -> Value {
        match &self.secret {
            Secret::Passkey(key) => by_passkey(self.world, key).await,
            Secret::Password(password) => by_password(ANN, password),
            Secret::Token(id) => json!({"method": "token", "id": id}),
        }
    }

    /// With "This is my computer". Gives the approve token and the finalize token.
    async fn approve(&self) -> Option<(String, String)> {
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
        let approval =
            json!({"action": "approve", "digits": login.digits, "allow_enrolment": true});
        (login.app_sends(approval).await.status == 200)
            .then_some((login.approve_token, login.finalize_token))
    }
}

pub(super) async fn finalize(world: &World, login: &Grant, at: u64) -> Option<Grant> {
    let request = json!({"finalize_token": login.finalize_token, "deliver": "cookie"});
    let reply = world.post("finalize", request).await;
    let session =
        || Grant { kind: Kind::Relayed, token: reply.cookie().into(), at, ..login.clone() };
    (reply.status == 200).then(session)
}

pub(super) async fn counts(
    world: &World,
    account: &Value,
    Grant { kind, token, .. }: &Grant,
) -> bool {
    let reply = match kind {
        Kind::Direct | Kind::Relayed => return world.owner(token).await.is_some(),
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
