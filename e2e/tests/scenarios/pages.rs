//! How the server serves its pages. The browser tests cover what the pages do.

use axum::{Router, routing::get};
use crosslogin_server::{Error, Grant, Session, SessionIssuer, async_trait};
use reqwest::{Method, Response};
use tempfile::TempDir;
use tokio::net::TcpListener;

use crate::harness::{Program, Reply, Service, World};

async fn fetch(world: &World, route: &str, headers: &[(&str, &str)]) -> Response {
    let request = world.request(Method::GET, route);
    headers
        .iter()
        .fold(request, |request, (name, value)| request.header(*name, *value))
        .send()
        .await
        .unwrap()
}

#[tokio::test]
async fn a_cache_cannot_give_one_languages_messages_to_a_reader_of_another() {
    let world = World::new().await;
    for (route, dutch) in [("signin", "Inloggen"), ("assets/words/login.js", "Inloggen bij")] {
        let english = fetch(&world, route, &[("accept-language", "fr")]).await;
        assert!(english.headers().get_all("vary").iter().any(|value| value == "accept-language"));
        let conditional = ("if-none-match", english.headers()["etag"].to_str().unwrap());
        assert_eq!(fetch(&world, route, &[conditional]).await.status(), 304);

        let other = fetch(&world, route, &[conditional, ("accept-language", "fr, nl;q=0.5")]).await;
        assert!(other.text().await.unwrap().contains(dutch), "{route}");
        assert!(!english.text().await.unwrap().contains(dutch), "{route}");
    }
}

#[tokio::test]
async fn the_base_path_leads_to_the_account_page_or_to_sign_in() {
    let world = World::new().await;
    let cookie = world.sign_in(&world.key("Ann").await).await;
    for route in ["/crosslogin", "/crosslogin/"] {
        let anonymous = world.get(route).await;
        let logged_in = world.with_session(Method::GET, route, &cookie).await;
        assert_eq!(
            anonymous.header("location"),
            Some("/crosslogin/signin?return=/crosslogin/account")
        );
        assert_eq!(logged_in.header("location"), Some("/crosslogin/account"));
        assert_eq!(logged_in.header("cache-control"), Some("no-store"));
    }
}

pub(crate) struct OwnSessions;

#[async_trait]
impl SessionIssuer for OwnSessions {
    async fn issue(&self, _: &Grant) -> Result<Session, Error> {
        Err(Error::refused("Nobody logs in here."))
    }
}

#[tokio::test]
async fn a_service_with_its_own_sessions_has_no_page_that_needs_ours() {
    let world = World::with(|server| server.session_issuer(OwnSessions)).await;
    assert_eq!(world.get("/crosslogin").await.header("location"), Some("/crosslogin/signin"));
    for route in ["account", "address", "admin", "logout"] {
        assert_eq!(Reply::to(world.request(Method::GET, route)).await.status, 404, "{route}");
    }
}

#[tokio::test]
async fn a_logo_or_colour_that_cannot_be_used_is_named() {
    let folder = TempDir::new().unwrap();
    let huge = [b"\x89PNG".as_slice(), &[0; 256 * 1024]].concat();
    for (name, content) in
        [("empty", b"".as_slice()), ("page", b"<html><svg/>"), ("bare", b"<svg/>"), ("huge", &huge)]
    {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    for (flag, cause) in [
        ("--logo missing", "the logo cannot be used: missing: "),
        ("--logo empty", "it is no PNG, JPEG, WebP or UTF-8 SVG file"),
        ("--logo page", "it is no PNG, JPEG, WebP or UTF-8 SVG file"),
        ("--logo bare", "without xmlns"),
        ("--logo huge", "over 256 KiB"),
        ("--accent-color teal", "three or six hexadecimal digits"),
        ("--accent-color #fff;}body{", "three or six hexadecimal digits"),
    ] {
        let line =
            format!("crosslogin serve --public-url http://localhost --listen 127.0.0.1:0 {flag}");
        let said = Program::start(folder.path(), &line).exits(2).await;
        assert!(said.contains(cause), "{flag}: {said}");
    }
}

#[tokio::test]
async fn a_service_that_had_a_page_at_one_of_the_newer_paths_keeps_it() {
    let world = World::with(|server| server.logo(b"\x89PNG".as_slice())).await;
    let paths = ["", "/", "/logout", "/address", "/admin", "/logo"]
        .map(|path| format!("/crosslogin{path}"));
    let own =
        paths.iter().fold(Router::new(), |router, path| router.route(path, get("the service's")));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let service = Service::new("http://shop.localhost", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, own.merge(world.server.router())).into_future());
    for path in paths {
        let reply = service.request(Method::GET, &path).send().await.unwrap();
        assert_eq!(reply.text().await.unwrap(), "the service's");
        Reply::to(world.request(Method::PUT, &path)).await.is("405 invalid_request");
    }
}
