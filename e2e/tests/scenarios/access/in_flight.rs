//! A check that has begun when a revocation comes. These tests stop it at the worst moment.

use std::{sync::Arc, time::Duration};

use crosslogin_server::{
    Account, Error, Grant, Method, NewCredential, Progress, Session, SessionIssuer, Step,
    async_trait,
};
use serde_json::{Value, json};
use tokio::sync::Notify;

use super::{API_KEY, private, with};
use crate::{
    accounts::{act, show},
    harness::{Reply, World, soon},
};

/// Holds up a method once it has checked, or an issuer once it has made its session.
#[derive(Clone, Default)]
struct Gate(Arc<[Notify; 2]>);

impl Gate {
    async fn pass(&self) {
        self.0[0].notify_one();
        self.0[1].notified().await;
    }

    /// Runs `revocation` while `request` is held up.
    async fn overtake(
        &self,
        request: impl Future<Output = Reply> + Send + 'static,
        revocation: impl Future<Output = ()>,
    ) -> Reply {
        let request = tokio::spawn(request);
        soon("the check", self.0[0].notified()).await;
        revocation.await;
        self.0[1].notify_one();
        request.await.unwrap()
    }
}

/// Lets in whoever names a stored credential, or else the service's own account.
#[async_trait]
impl Method for Gate {
    fn name(&self) -> &str {
        "gate"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let request: Value = step.fields()?;
        let own = Account { id: "17".into(), name: "ann".into() };
        if request["step"] == "start" {
            return Ok(Progress::Continue(json!({"state": step.remember(&own)?})));
        } else if let Some(state) = request["state"].as_str() {
            return Ok(Progress::Authenticated(step.recall::<Account>(state).await?.into()));
        }
        let known = step.credential::<()>(request["id"].as_str().unwrap_or_default()).await?;
        self.pass().await;
        Ok(Progress::Authenticated(known.map_or(own.into(), |it| it.identity)))
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let mut credential = NewCredential::new("ann", ());
        credential.replaces = true;
        Ok(Progress::Authenticated(step.enrol(step.applicant().await?, credential).await?))
    }
}

#[async_trait]
impl SessionIssuer for Gate {
    async fn issue(&self, _: &Grant) -> Result<Session, Error> {
        self.pass().await;
        Ok(Session::new("issued", Duration::from_secs(60)))
    }
}

/// Every request that ends in access.
fn routes(world: &World) -> [(&'static str, Value); 3] {
    [
        ("signin", json!({"method": "gate"})),
        ("signin", json!({"method": "gate", "enrol_app": {}})),
        ("login", json!({"method": "gate", "session_id": world.raw_login().session_id})),
    ]
}

async fn end_sessions(world: &World, id: &Value) {
    private(world, "end-sessions", json!({"account_id": id})).await.is("200 sessions_ended");
}

#[tokio::test]
async fn a_check_that_a_revocation_overtakes_gives_nothing_on_any_route() {
    let run = async |event: &str, route: usize| {
        let gate = Gate::default();
        let world = World::with(|server| server.method(gate.clone())).await;
        let owner = world.sign_in(&world.key("Ann").await).await;
        let add =
            async || world.post_as(&owner, "register", json!({"method": "gate"})).await.status;
        let remove = json!({"action": "remove_credential", "id": "gate:ann"});
        assert_eq!(add().await, 200);
        let revocation = async {
            let admin = world.admin().await;
            match event {
                "nothing" => assert_eq!(show(&world, &owner).await.status, 200),
                "replace" => assert_eq!(add().await, 200),
                "remove" => assert_eq!(act(&world, &owner, remove).await.status, 200),
                "remove and add again" => {
                    assert_eq!((act(&world, &owner, remove).await.status, add().await), (200, 200));
                }
                "delete" => admin.delete("Ann").await.unwrap(),
                _ => {
                    admin.disable("Ann").await.unwrap();
                    admin.enable("Ann").await.unwrap();
                }
            }
        };
        let (route, request) = routes(&world)[route].clone();
        let request = world.post(route, with(request, json!({"id": "ann"})));
        let status = gate.overtake(request, revocation).await.status;
        assert_eq!(status, if event == "nothing" { 200 } else { 401 }, "{event}, {route}");
    };
    for event in ["nothing", "replace", "remove", "remove and add again", "delete", "disable"] {
        tokio::join!(run(event, 0), run(event, 1), run(event, 2));
    }
}

#[tokio::test]
async fn a_services_own_method_is_overtaken_too_also_between_its_steps() {
    let gate = Gate::default();
    let world = World::with(|server| server.method(gate.clone()).danger_api_key(API_KEY)).await;
    for (route, request) in routes(&world) {
        let start = world.post(route, with(request.clone(), json!({"step": "start"}))).await;
        for (ended, status) in [("17", 401), ("18", 200)] {
            let (request, ended) = (world.post(route, request.clone()), json!(ended));
            assert_eq!(gate.overtake(request, end_sessions(&world, &ended)).await.status, status);
        }
        world.post(route, with(request, start.body)).await.is("401 authentication_failed");
    }
}

#[tokio::test]
async fn a_session_that_an_issuer_makes_too_late_is_not_handed_out_and_none_is_handed_out_again() {
    let gate = Gate::default();
    let world =
        World::with(|server| server.session_issuer(gate.clone()).danger_api_key(API_KEY)).await;
    let key = world.key("Ann").await;
    let id = &world.raw_login().authenticate(&key).await["account"]["id"].clone();

    let direct = world.post("signin", super::by_passkey(&world, &key).await);
    gate.overtake(direct, end_sessions(&world, id)).await.is("401 authentication_failed");
    let login = world.approved_by(&key).await;
    gate.overtake(login.finalize(), end_sessions(&world, id)).await.is("410 expired");

    let login = world.approved_by(&key).await;
    gate.overtake(login.finalize(), async {}).await.is("200 finalized");
    end_sessions(&world, id).await;
    login.finalize().await.is("410 expired");
}
