//! What a service that embeds the library uses: the extractors, `admin()`, errors and shutdown.

use std::time::Duration;

use axum::{Json, Router, middleware::from_extractor_with_state, routing::any};
use crosslogin_server::{
    Crosslogin, CurrentSession, Error, ErrorCode, Grant, Listing, RequireLogin, Session,
    SessionIssuer, Signup, async_trait,
};
use e2e::Password;
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::net::TcpListener;

use crate::{
    harness::{Key, Node, PASSWORD, Program, Reply, Service, Visit, World, free_port},
    mail::{Mailbox, redeem},
};

/// Serves a service's own routes beside the world's server, on another port.
async fn site(world: &World) -> Service {
    let page = || any(async |RequireLogin(session)| describe(&session));
    let pages = || Router::<Crosslogin>::new().route("/", page()).route("/notes/{note}", page());
    let layer = from_extractor_with_state::<RequireLogin, _>(world.server.clone());
    let app = pages()
        .route("/api", any(async |session: CurrentSession| describe(&session)))
        .route("/maybe", any(async |session: Option<CurrentSession>| Json(session.is_some())))
        .nest("/shop", pages())
        .nest("/slash/", pages())
        .nest("/v{version}", Router::new().route("/notes", page()))
        .nest("/teams/{team}", Router::new().nest("/boards/{board}", pages()))
        .nest("/layered", Router::new().route("/report", any("Report")).route_layer(layer))
        .nest_service("/mounted/{tenant}", pages().with_state::<()>(world.server.clone()))
        .with_state(world.server.clone());
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let site = Service::new(&world.origin.to_string(), listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, app).into_future());
    site
}

fn describe(session: &CurrentSession) -> Json<Value> {
    Json(json!({
        "name": session.account().name,
        "groups": Vec::from_iter(session.groups()),
        "email": session.email(),
        "method": session.method(),
        "same_device": session.is_same_device(),
    }))
}

fn page_load(site: &Service, method: Method, path: &str) -> RequestBuilder {
    site.request(method, path).header("accept", "text/html,*/*;q=0.8")
}

#[tokio::test]
async fn a_handler_learns_the_groups_the_email_address_and_how_the_person_logged_in() {
    let (world, mailbox) = Mailbox::world(Signup::Open).await;
    let site = site(&world).await;
    let seen = async |cookie: &str| site.with_session(Method::GET, "/api", cookie).await.body;
    let email = "ann@example.org";
    let mut key = Key::new(&world.origin);
    redeem(&world, &mailbox.link_for(&world, email).await, &mut key).await.is("200 registered");
    let ann = world.sign_in(&key).await;
    assert_eq!(
        seen(&ann).await,
        json!({"name": email, "groups": [], "email": email, "method": "passkey", "same_device": true})
    );
    let bo = world.cross_device(&Password::sign_up(&world, "Bo", PASSWORD).await, false).await;
    assert_eq!(
        seen(&bo).await,
        json!({"name": "Bo", "groups": [], "email": null, "method": "password", "same_device": false})
    );

    let admin = world.server.admin();
    admin.change_groups(email, &["finance".into(), "staff".into()], &[]).await.unwrap();
    assert_eq!(seen(&ann).await["groups"], json!(["finance", "staff"]));
    admin.remove_address(email).await.unwrap();
    assert_eq!(seen(&ann).await["email"], Value::Null);

    Reply::to(page_load(&site, Method::GET, "/api")).await.is("401 no_session");
    assert_eq!(site.get("/maybe").await.body, false);
    assert_eq!(site.with_session(Method::GET, "/maybe", &bo).await.body, true);
}

#[tokio::test]
async fn a_page_load_goes_to_the_sign_in_page_and_returns_to_its_path_and_query() {
    let world = World::new().await;
    let site = site(&world).await;
    let cookie = world.sign_in(&world.key("Ann").await).await;
    let sign_in_page = format!("{}/crosslogin/signin", world.origin);
    for path in [
        "/",
        "/notes/7?view=a%26b&page=2",
        "/shop",
        "/shop?page=2",
        "/shop/notes/7?page=2",
        "/slash/",
        "/slash/notes/7",
        "/teams/r%2Fd%20caf%C3%A9/boards/3/notes/a%2Fb?page=2",
        "/layered/report?year=2026",
        "/mounted/acme/notes/7?page=2",
        "/mounted/acme/",
        "/v2/notes",
        "/teams/%FF/boards/3",
    ] {
        let visit = Visit::to(page_load(&site, Method::GET, path)).await;
        assert_eq!(visit.status, 302, "{path}");
        assert_eq!(visit.location.split('?').next().unwrap(), sign_in_page);
        assert_eq!(visit.field("return"), path);
        assert_eq!(site.with_session(Method::GET, path, &cookie).await.status, 200, "{path}");
    }
}

#[tokio::test]
async fn a_request_that_is_not_a_page_load_gets_401_and_no_redirect() {
    let world = World::new().await;
    let site = site(&world).await;
    for request in [
        site.request(Method::GET, "/").header("accept", "application/json"),
        page_load(&site, Method::GET, "/").header("sec-fetch-dest", "empty"),
        page_load(&site, Method::GET, "/").header("x-requested-with", "XMLHttpRequest"),
        page_load(&site, Method::POST, "/"),
    ] {
        assert_eq!(Reply::to(request).await.is("401 no_session").header("location"), None);
    }
}

struct Issuer;

#[async_trait]
impl SessionIssuer for Issuer {
    async fn issue(&self, _: &Grant) -> Result<Session, Error> {
        Ok(Session::new("the-services-own", Duration::from_secs(3600)))
    }
}

#[tokio::test]
async fn with_a_session_issuer_the_extractors_find_no_session_and_do_not_redirect_in_a_loop() {
    let world = World::with(|server| server.session_issuer(Issuer)).await;
    let site = site(&world).await;
    let cookie = world.sign_in(&world.key("Ann").await).await;
    let request = page_load(&site, Method::GET, "/").header("cookie", &cookie);
    Reply::to(request).await.is("503 unavailable");
    site.with_session(Method::GET, "/api", &cookie).await.is("401 no_session");
    for route in ["account", "admin", "logout", "another-device", "session", "auth/forward"] {
        assert_eq!(world.get(route).await.status, 404, "{route}");
    }
}

#[tokio::test]
async fn the_services_admin_uses_its_clock_and_its_changes_apply_to_the_next_request() {
    let world = World::new().await;
    let admin = world.server.admin();
    let cookie = world.sign_in(&world.key("Ann").await).await;
    // This puts the session in the cache, where it stays while the test clock stands still.
    assert_eq!(world.owner(&cookie).await.unwrap(), "Ann");
    admin.disable("Ann").await.unwrap();
    assert_eq!(world.owner(&cookie).await, None);

    admin.invite("Bo", None, Some(Duration::from_secs(60))).await.unwrap();
    world.clock.advance(59);
    assert_eq!(admin.invitations(&Listing::first(9)).await.unwrap().len(), 1);
    world.clock.advance(1);
    assert_eq!(admin.invitations(&Listing::first(9)).await.unwrap().len(), 0);
}

#[tokio::test]
async fn the_question_mark_operator_converts_an_error_and_keeps_its_message() {
    async fn under_anyhow(crosslogin: &Crosslogin) -> anyhow::Result<()> {
        Ok(crosslogin.admin().disable("Nobody").await?)
    }
    async fn under_a_box(crosslogin: &Crosslogin) -> Result<(), Box<dyn std::error::Error>> {
        Ok(crosslogin.admin().disable("Nobody").await?)
    }
    let world = World::new().await;
    let message = "No account is called Nobody.";

    let error = under_anyhow(&world.server).await.unwrap_err();
    assert!(error.to_string().contains(message), "{error}");
    assert_eq!(error.downcast_ref::<Error>().unwrap().code(), ErrorCode::NotFound);
    let boxed = under_a_box(&world.server).await.unwrap_err();
    assert_eq!(boxed.to_string(), error.to_string());
    // A `main` that fails prints this form.
    assert!(format!("{boxed:?}").starts_with(&error.to_string()), "{boxed:?}");
}

#[tokio::test]
async fn the_shutdown_signal_answers_open_long_polls() {
    let world = World::new().await;
    let (signal, signalled) = tokio::sync::oneshot::channel();
    let shutdown = tokio::spawn(world.server.shutdown_signal(signalled));
    let claim = tokio::spawn(world.raw_login().claim_with(json!({"wait": 25})));
    world.holding(1).await;
    assert!(!shutdown.is_finished());
    signal.send(()).unwrap();
    claim.await.unwrap().is("200 pending");
    shutdown.await.unwrap();
}

#[tokio::test]
async fn the_tutorials_service_logs_a_visitor_in_and_closes_its_database_on_ctrl_c() {
    let folder = TempDir::new().unwrap();
    let port = free_port();
    let mut program = Program::start(folder.path(), &format!("PORT={port} built-in-sessions"));
    program.line_with("Open").await;
    let service = Service::new(&format!("http://localhost:{port}"), ([127, 0, 0, 1], port).into());
    let visit = Visit::to(page_load(&service, Method::GET, "/?from=mail")).await;
    assert_eq!(visit.field("return"), "/?from=mail");

    let cookie = service.cross_device(&service.key("Bo").await, false).await;
    let home = service.request(Method::GET, "/").header("cookie", cookie).send().await.unwrap();
    assert_eq!(home.text().await.unwrap(), "Hello, Bo");

    program.signal("INT").await;
    program.exits(0).await;
    // A copy of the database file has the account, without the write-ahead log beside it.
    std::fs::copy(folder.path().join("crosslogin.db"), folder.path().join("copy.db")).unwrap();
    let list = "crosslogin accounts list --database sqlite://copy.db";
    assert!(Program::start(folder.path(), list).exits(0).await.contains("\tBo\t"));
}

#[tokio::test]
async fn a_duration_flag_or_variable_takes_units_and_a_wrong_one_is_explained() {
    let folder = TempDir::new().unwrap();
    let flags = "--signup open --login-ttl 1m30s --session-idle 12h";
    let node = Node::with_variables(folder.path(), "CROSSLOGIN_SESSION_LIFETIME=2d\r", flags).await;
    let key = node.service.key("Ann").await;
    let signed_in = node.service.signed_in(&key, "").await;
    assert!(signed_in.header("set-cookie").unwrap().contains("Max-Age=172800"));
    assert_eq!(node.service.raw_login().authenticate(&key).await["expires_in"], 90);

    for (line, status, expected) in [
        ("crosslogin invite Ed --expires-in 14d", 0, "within 14 days"),
        ("crosslogin invite Fay --expires-in 24h", 0, "within 1 day:"),
        ("crosslogin invite Bo", 0, "within 15 min"),
        ("crosslogin invite Cy --expires-in 2h", 0, "within 120 min"),
        ("CROSSLOGIN_EXPIRES_IN=600 crosslogin invite Di", 0, "within 10 min"),
        ("crosslogin invite Ed --expires-in soon", 2, "such as 90s, 15m"),
        ("crosslogin invite Ed --expires-in 15M", 2, "m for minutes"),
    ] {
        let output = Program::start(folder.path(), line).exits(status).await;
        assert!(output.contains(expected), "{line}: {output}");
    }
}
