//! A service's own login method and session issuer, through the public API alone.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex},
    time::Duration,
};

use crosslogin_server::{
    Account, Error, Grant, Method, Progress, Session, SessionIssuer, Step, async_trait,
};
use serde_json::{Value, json};

use crate::harness::{Reply, TTL, World, race};

/// A method that sends a word as its challenge, and accepts whoever sends the word back.
struct Echo;

#[async_trait]
impl Method for Echo {
    fn name(&self) -> &str {
        "echo"
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let request: Value = step.fields()?;
        let Some(state) = request["state"].as_str() else {
            let state = step.remember(&"sesame")?;
            return Ok(Progress::Continue(json!({"status": "challenge", "state": state})));
        };
        if request["word"] != step.recall::<String>(state).await? {
            return Err(Error::refused("Wrong word."));
        }
        Ok(Progress::Authenticated(Account { id: "echo-1".into(), name: "Ali".into() }.into()))
    }
}

#[tokio::test]
async fn the_browser_logs_in_through_a_method_that_it_has_never_heard_of() {
    let world = World::with(|server| server.method(Echo)).await;
    let mut tab = world.tab().await;
    let id = tab.link.session_id;
    assert_eq!(world.post("login", json!({"session_id": id})).await["methods"][4], "echo");
    let say = async |word| {
        let state =
            &world.post("login", json!({"session_id": id, "method": "echo"})).await["state"];
        let answer = json!({"session_id": id, "method": "echo", "state": state, "word": word});
        world.post("login", answer).await
    };
    say("barley").await.is("401 authentication_failed").says("Wrong word.");

    let mut app = world.raw_login();
    app.approve_token = say("sesame").await.text("approve_token");
    app.approve(&tab.digits().await).await.is("200 approved");
    assert_eq!(world.owner_of(&tab.session().await).await, "Ali");
}

/// An issuer that returns the listed sessions in turn, and fails at a `None`.
#[derive(Clone)]
struct Issuer(Arc<Mutex<Vec<Option<&'static str>>>>);

impl Issuer {
    fn giving(tokens: &[Option<&'static str>]) -> Self {
        Self(Arc::new(Mutex::new(tokens.to_vec())))
    }
}

#[async_trait]
impl SessionIssuer for Issuer {
    async fn issue(&self, login: &Grant) -> Result<Session, Error> {
        tokio::task::yield_now().await;
        let token = self.0.lock().unwrap().remove(0).ok_or("the session store is down")?;
        let name = &login.account().name;
        let how = if login.is_direct() { "-direct" } else { "" };
        Ok(Session::new(format!("{token}-{name}{how}"), Duration::from_secs(3600)))
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_services_issuer_is_called_once_and_its_session_is_stored_encrypted() {
    let issuer = Issuer::giving(&[Some("first"), Some("second")]);
    let world = World::with(|server| server.session_issuer(issuer.clone()).cookie_name("id")).await;
    let login = world.raw_approved().await;

    let replies = race((0..10).map(|_| login.finalize_with(json!({"wait": 25})))).await;
    let cookies: HashSet<_> = replies.iter().map(Reply::cookie).collect();
    assert_eq!(cookies, HashSet::from(["id=first-Ann"]));
    assert_eq!(issuer.0.lock().unwrap().len(), 1);
    assert!(!world.stores("first-Ann").await);

    world.clock.advance(TTL);
    login.finalize().await.is("410 expired");
    assert_eq!(world.get("session").await.status, 404);
    assert!(world.get("/.well-known/crosslogin").await["session"].is_null());
}

#[tokio::test]
async fn an_issuer_can_tell_a_same_device_login_from_one_that_may_have_been_relayed() {
    let issuer = Issuer::giving(&[Some("first"), Some("second")]);
    let world = World::with(|server| server.session_issuer(issuer)).await;
    let key = world.key("Bo").await;
    assert_eq!(world.sign_in(&key).await, "crosslogin=first-Bo-direct");
    assert_eq!(world.cross_device(&key, true).await, "crosslogin=second-Bo");
}

#[tokio::test]
async fn an_issuer_that_fails_or_makes_a_bad_token_is_asked_again() {
    let issuer = Issuer::giving(&[None, Some("a; Domain=example"), Some("good")]);
    let world = World::with(|server| server.session_issuer(issuer)).await;
    let login = world.raw_approved().await;
    for _ in 0..2 {
        login.finalize().await.is("503 unavailable");
        login.status().await.is("200 approved");
    }
    assert_eq!(login.finalize().await.cookie(), "crosslogin=good-Ann");
}
