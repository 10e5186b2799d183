//! The adapter for axum-login, through its own test helper.

use std::{
    convert::Infallible,
    sync::{Arc, Mutex},
};

use axum::{Extension, Router, body::to_bytes, middleware::from_fn, routing::get};
use axum_login::{
    AuthManagerLayerBuilder, AuthSession, AuthUser, AuthnBackend,
    tower_sessions::{MemoryStore, Session, SessionManagerLayer},
};
use crosslogin_axum_login::{
    Adapter, Crosslogin, Mark, PasskeyLogin, same_device_required, testing::Browser,
};
use crosslogin_protocol::ClaimToken;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::fresh_database;

const ORIGIN: &str = "http://localhost";

#[derive(Clone, Debug)]
struct User(&'static str);

impl AuthUser for User {
    type Id = u8;

    fn id(&self) -> u8 {
        1
    }

    fn session_auth_hash(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

/// The one user, who is absent while inactive.
#[derive(Clone)]
struct Users(Arc<Mutex<Option<User>>>);

impl AuthnBackend for Users {
    type User = User;
    type Credentials = ();
    type Error = Infallible;

    async fn authenticate(&self, (): ()) -> Result<Option<User>, Infallible> {
        self.get_user(&1).await
    }

    async fn get_user(&self, _: &u8) -> Result<Option<User>, Infallible> {
        Ok(self.0.lock().unwrap().clone())
    }
}

/// Unless `at_redemption` is `None`, the user becomes that value just before the redeem view runs.
async fn service(
    folder: &TempDir,
    at_redemption: Option<Option<User>>,
) -> (Router, Adapter<Users>) {
    let users = Users(Arc::new(Mutex::new(Some(User("password")))));
    let server = Crosslogin::builder(ORIGIN).database(fresh_database(folder.path()).await);
    let adapter = Adapter::<Users>::start(server, "/login", |_| "ann".into()).await.unwrap();
    let notices = folder.path().join("notices");
    let adapter = adapter.on_browser_enrolled(move |_| std::fs::write(&notices, "").unwrap());
    let by_passkey = async |auth, session| (Extension(PasskeyLogin), log_in(auth, session).await);
    let routes = Router::new()
        .route("/password", get("changed"))
        .route_layer(from_fn(same_device_required))
        .route("/login", get(log_in))
        .route("/passkey", get(by_passkey))
        .route("/logout", get(async |auth: AuthSession<Users>| drop(auth.logout().await)))
        .route("/acr", get(async |mark: Extension<Mark>| mark.acr.as_str()))
        .route("/{*page}", get(who))
        .route("/", get(who));
    let sessions = SessionManagerLayer::new(MemoryStore::default());
    let app =
        adapter.attach(routes).layer(AuthManagerLayerBuilder::new(users.clone(), sessions).build());
    let change = move |request: axum::extract::Request| {
        if let Some(user) =
            at_redemption.clone().filter(|_| request.uri().path().ends_with("redeem"))
        {
            *users.0.lock().unwrap() = user;
        }
        std::future::ready(request)
    };
    (app.layer(axum::middleware::map_request(change)), adapter)
}

/// Returns a logged-in phone of a new [`service`].
async fn phone(folder: &TempDir, at_redemption: Option<Option<User>>) -> (Browser, Adapter<Users>) {
    let (app, adapter) = service(folder, at_redemption).await;
    let mut phone = Browser::new(app, ORIGIN);
    phone.get("/login").await;
    (phone, adapter)
}

/// Empties the session first, as a service might against session fixation.
async fn log_in(auth: AuthSession<Users>, Extension(session): Extension<Session>) {
    session.clear().await;
    auth.login(&auth.authenticate(()).await.unwrap().unwrap()).await.unwrap();
}

async fn who(auth: AuthSession<Users>, mark: Option<Extension<Mark>>) -> String {
    format!(
        "{} {}",
        auth.user().await.is_some(),
        mark.map_or("unmarked".into(), |mark| mark.0.trust)
    )
}

async fn state_of(browser: &mut Browser) -> String {
    String::from_utf8(to_bytes(browser.get("/").await.into_body(), 99).await.unwrap().into())
        .unwrap()
}

#[tokio::test]
async fn a_marked_axum_session_stays_marked_until_it_is_ended() {
    let folder = TempDir::new().unwrap();
    let (mut phone, adapter) = phone(&folder, None).await;
    let mut computer = phone.log_in_another().await.unwrap();
    computer.get("/login").await;
    assert_eq!(state_of(&mut computer).await, "true opened");
    assert_eq!(computer.get("/password").await.headers()["location"], "/crosslogin/stopped/marked");
    assert_eq!(phone.get("/password").await.status(), 200);
    assert!(computer.log_in_another().await.err().unwrap().contains("marked"));

    adapter.end_sessions(&User("password")).await.unwrap();
    assert_eq!(state_of(&mut computer).await, "false unmarked");
    assert_eq!(state_of(&mut phone).await, "true unmarked");
}

#[tokio::test]
async fn an_axum_user_who_is_gone_or_has_a_new_password_is_refused_at_the_redeem_view() {
    for user in [None, Some(User("another password"))] {
        let folder = TempDir::new().unwrap();
        let (mut phone, _) = phone(&folder, Some(user)).await;
        assert!(phone.log_in_another().await.err().unwrap().contains("403"));
        assert!(phone.log_in_another().await.err().unwrap().contains("no_account"));
    }
}

#[tokio::test]
async fn only_a_marked_axum_session_needs_the_database() {
    let folder = TempDir::new().unwrap();
    let (mut phone, adapter) = phone(&folder, None).await;
    let mut computer = phone.log_in_another().await.unwrap();
    adapter.server().close().await.unwrap();
    assert_eq!(computer.get("/").await.status(), 503);
    assert_eq!(state_of(&mut phone).await, "true unmarked");
    computer.get("/logout").await;
    assert_eq!(state_of(&mut computer).await, "false unmarked");
}

async fn step(browser: &mut Browser, route: &str, body: Value) -> Value {
    let path = format!("/crosslogin/{}", route.trim_start_matches("/crosslogin/"));
    let response = browser.post(&path, "application/json", body.to_string()).await;
    serde_json::from_slice(&to_bytes(response.into_body(), 9999).await.unwrap()).unwrap()
}

/// Has the service vouch for `phone`, and returns the last reply of the method.
async fn authenticate(phone: &mut Browser, id: &Value, enrol_browser: bool) -> Value {
    step(phone, "login", json!({"session_id": id, "method": "redirect", "step": "start"})).await;
    let shown = step(phone, "vouch", json!({"session_id": id, "action": "show"})).await;
    let press =
        json!({"session_id": id, "action": "confirm", "confirmation": shown["confirmation"]});
    let vouched = step(phone, "vouch", press).await;
    let code = vouched["location"].as_str().unwrap().rsplit("&code=").next();
    let finish = json!({"session_id": id, "method": "redirect", "step": "finish", "code": code, "enrol_browser": enrol_browser});
    step(phone, "login", finish).await
}

#[tokio::test]
async fn an_axum_service_reports_a_passkey_login_and_learns_of_an_enrolment() {
    let folder = TempDir::new().unwrap();
    let (app, _adapter) = service(&folder, None).await;
    let mut phone = Browser::new(app.clone(), ORIGIN);
    phone.get("/login").await;
    let notices = folder.path().join("notices");
    for (route, letter, is_enrolment, acr) in [
        ("/login", "A", false, "remembered"),
        ("/passkey", "E", false, "enrolled"),
        ("/login", "I", true, "enrolled"),
    ] {
        assert!(!notices.exists());
        let mut computer = Browser::new(app.clone(), ORIGIN);
        computer.get(route).await;
        computer.get("/logout").await;
        let token: ClaimToken = serde_json::from_value(letter.repeat(43).into()).unwrap();
        let id = json!(token.session_id());
        let app = authenticate(&mut phone, &id, is_enrolment).await;
        let claim = json!({"session_id": id, "claim_token": token});
        let claimed = step(&mut computer, app["address"].as_str().unwrap_or("claim"), claim).await;
        let approval = json!({"approve_token": app["approve_token"], "action": "approve", "digits": claimed["digits"]});
        step(&mut phone, "approve", approval).await;
        let finalize = json!({"finalize_token": claimed["finalize_token"], "deliver": "cookie"});
        let finalized = step(&mut computer, "finalize", finalize).await;
        computer.get(finalized["redirect"].as_str().unwrap()).await;
        let body = computer.get("/acr").await.into_body();
        assert_eq!(to_bytes(body, 99).await.unwrap(), acr);
    }
    assert!(notices.exists());
}
