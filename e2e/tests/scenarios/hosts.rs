//! Further hosts behind forward auth: cross-domain sign-on, host sessions and proxy mistakes.

use std::time::Duration;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::TokenHash;
use futures_util::future::join_all;
use reqwest::{Method, RequestBuilder, Url};
use serde_json::json;

use crate::{
    access::END_OTHERS,
    accounts::{act, show},
    clients::{clients, run},
    harness::{Key, Node, Program, Reply, Service, Visit, World, until, visit},
};

pub(crate) const WIKI: &str = "https://wiki.example";
pub(crate) const VAULT: &str = "https://vault.example:8443";

/// Lists two hosts, and returns Ann's passkey and the cookie of a cross-device login.
pub(crate) async fn two_hosts(world: World) -> (World, Key, String) {
    clients(&world, &format!("add Wiki --origin {WIKI}")).await;
    clients(&world, &format!("add Vault --origin {VAULT} --group admins")).await;
    let key = world.key("Ann").await;
    run(&world, "accounts groups Ann --add admins", 0).await;
    let cookie = world.cross_device(&key, false).await;
    (world, key, cookie)
}

/// Builds the forward-auth request that Caddy sends about a request for `url`.
pub(crate) fn caddy_request(world: &World, url: &str, cookies: &str) -> RequestBuilder {
    let (authority, path) =
        url.split_once("://").unwrap().1.split_once('/').unwrap_or_else(|| panic!("{url}"));
    let request = world.request(Method::GET, "auth/forward").header("cookie", cookies);
    request.header("x-forwarded-host", authority).header("x-forwarded-uri", format!("/{path}"))
}

pub(crate) async fn load(world: &World, url: &str, cookies: &str) -> Visit {
    Visit::to(caddy_request(world, url, cookies).header("accept", "text/html")).await
}

/// Returns the `Remote-User` that the host's service would get. Both routes must agree.
pub(crate) async fn user(world: &World, origin: &str, cookies: &str) -> Option<String> {
    let nginx =
        world.request(Method::GET, "auth/nginx").header("x-original-url", format!("{origin}/"));
    let replies =
        [caddy_request(world, &format!("{origin}/"), cookies), nginx.header("cookie", cookies)];
    let [from_caddy, from_nginx] = replies
        .map(async |request| Reply::to(request).await.header("remote-user").map(String::from));
    let user = from_caddy.await;
    assert_eq!(user, from_nginx.await);
    user
}

/// Follows a redirect to the public origin.
pub(crate) async fn follow(world: &World, from: &Visit, cookie: &str) -> Visit {
    visit(world, from.location.strip_prefix(&world.origin.to_string()).unwrap(), cookie).await
}

pub(crate) fn cookie_of(visit: &Visit) -> String {
    visit.cookie.as_ref().unwrap().split(';').next().unwrap().into()
}

/// Runs the first two steps of a sign-on. Returns the state cookie, and the URL with the sign-on code.
pub(crate) async fn offered(world: &World, url: &str, session: &str) -> (String, String) {
    let first = load(world, url, "").await;
    (cookie_of(&first), follow(world, &first, session).await.location)
}

/// Runs a whole sign-on, and returns the host session's cookie.
pub(crate) async fn enter(world: &World, origin: &str, session: &str) -> String {
    let (state, arrival) = offered(world, &format!("{origin}/"), session).await;
    cookie_of(&load(world, &arrival, &state).await)
}

#[tokio::test]
async fn one_login_returns_to_the_exact_url_and_each_host_gets_a_cookie_of_its_own() {
    let (world, key, _) = two_hosts(World::new().await).await;
    let url = format!("{VAULT}/a%2Fb?x=1&y=%26+z");
    let first = load(&world, &url, "").await;
    let asked = follow(&world, &first, "").await;
    assert_eq!((asked.field("application"), world.rows("grants").await), ("Vault".into(), 0));

    let session = world.cross_device(&key, false).await;
    let arrival = visit(&world, &asked.after_login(), &session).await.location;
    let last = load(&world, &arrival, &cookie_of(&first)).await;
    assert_eq!(load(&world, &last.location, &cookie_of(&last)).await.location, url);
    // This browser has kept its state cookie, but not the host session's cookie.
    let forgetful = load(&world, &last.location, &cookie_of(&first)).await;
    assert_eq!(follow(&world, &forgetful, &session).await.stop(), "400 not_handed_over");
    for line in [first.cookie.as_ref().unwrap(), last.cookie.as_ref().unwrap()] {
        let parts = ["__Host-crosslogin-host", "HttpOnly", "Secure", "SameSite=Lax", "Path=/"];
        assert!(parts.iter().all(|part| line.contains(part)) && !line.contains("Domain"), "{line}");
    }
    let passed = Reply::to(caddy_request(&world, &url, &cookie_of(&last))).await.is("200");
    assert_eq!(
        ["remote-user", "remote-groups"].map(|name| passed.header(name)),
        [Some("Ann"), Some("admins")]
    );
    assert_eq!(user(&world, "https://VAULT.example", &cookie_of(&last)).await.unwrap(), "Ann");
    let listed = &show(&world, &session).await["grants"][0];
    assert_eq!(
        (&listed["application"], &listed["host"]),
        (&json!("Vault"), &json!("vault.example"))
    );
    for secret in [
        cookie_of(&last),
        cookie_of(&first).replace('=', "."),
        arrival.split('&').next().unwrap().into(),
    ] {
        assert!(!world.stores(secret.rsplit('.').next().unwrap()).await);
    }
}

#[tokio::test]
async fn a_hosts_cookie_is_good_nowhere_else_and_no_other_is_good_there() {
    let (world, _, session) = two_hosts(World::with(|server| server.oidc(true)).await).await;
    let wiki = enter(&world, WIKI, &session).await;
    let value = wiki.split_once('=').unwrap().1;
    assert_eq!(user(&world, WIKI, &wiki).await.unwrap(), "Ann");
    let own = world.origin.to_string();
    for (origin, cookies) in [
        (VAULT, wiki.clone()),
        (&own, wiki.clone()),
        (&own, format!("crosslogin={value}")),
        (WIKI, session.clone()),
        (WIKI, session.replace("crosslogin", "__Host-crosslogin-host")),
        // A sibling host could plant a cookie without the prefix.
        (WIKI, wiki.replace("__Host-", "")),
        (WIKI, format!("{wiki}x")),
    ] {
        assert_eq!(user(&world, origin, &cookies).await, None, "{origin} {cookies}");
    }
    for token in [value, &format!("true {value:?} wiki.example")] {
        assert_eq!(world.owner(token).await, None);
    }
    show(&world, &format!("crosslogin={value}; {wiki}")).await.is("401 no_session");
    world.with_session(Method::GET, "oidc/userinfo", value).await.is("401 invalid_token");

    // Neither a path that is not text nor a host that a client has added hides the real host.
    let odd = world
        .request(Method::GET, "auth/nginx")
        .header("x-original-url", b"https://wiki.example/\xff".as_slice());
    let listed =
        caddy_request(&world, &format!("https://{}, wiki.example/", world.origin.host()), "");
    let smuggled = caddy_request(&world, "https://wiki.example:1,shop.localhost/", "");
    let twice =
        caddy_request(&world, &format!("{WIKI}/"), "").header("x-forwarded-host", "shop.localhost");
    for request in [odd, listed, smuggled, twice] {
        Reply::to(request.bearer_auth(session.split_once('=').unwrap().1))
            .await
            .is("401 no_session");
    }
}

#[tokio::test]
async fn a_sign_on_code_works_once_briefly_for_its_host_and_its_browser() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let offer = async || offered(&world, &format!("{WIKI}/page"), &session).await;
    let fails = async |arrival: &str, cookies: &str| {
        let refused = load(&world, &format!("{arrival}&attempt=2"), cookies).await;
        assert_eq!(refused.cookie, None);
        let page = follow(&world, &refused, &session).await;
        assert_eq!(page.stop(), "400 not_handed_over");
        page.page
    };
    let (state, arrival) = offer().await;
    let (late_state, late) = offer().await;
    fails(&arrival.replace(WIKI, VAULT), &state).await;
    let code = Url::parse(&arrival).unwrap().query_pairs().next().unwrap().1.into_owned();
    assert_eq!(user(&world, WIKI, &format!("__Host-crosslogin-host={code}")).await, None);
    world.clock.advance(59);
    let cookie = cookie_of(&load(&world, &arrival, &state).await);
    fails(&arrival, &state).await;
    // The Back button repeats the used sign-on code, in a browser that has its host session.
    assert_eq!(load(&world, &arrival, &cookie).await.location, format!("{WIKI}/page"));
    world.clock.advance(1);
    fails(&late, &late_state).await;

    // A sign-on code that arrives without its state cookie is void, even for the right browser.
    for cookies in ["", &late_state] {
        let (state, arrival) = offer().await;
        assert!(fails(&arrival, cookies).await.contains(&format!("href=\"{WIKI}/page\"")));
        fails(&arrival, &state).await;
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn tabs_that_arrive_at_once_all_get_in_and_a_sign_on_code_that_races_gives_one_cookie() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let urls = Vec::from_iter((0..8).map(|tab| format!("{WIKI}/{tab}")));
    let tabs = join_all(urls.iter().map(|url| offered(&world, url, &session))).await;
    let jar = std::collections::HashMap::<_, _>::from_iter(
        tabs.iter().map(|(state, _)| state.split_once('=').unwrap()),
    );
    let jar = Vec::from_iter(jar.iter().map(|(name, value)| format!("{name}={value}"))).join("; ");
    assert_eq!(load(&world, &urls[0], &jar).await.cookie, None, "no state cookie is added");

    let racers = join_all((0..4).map(|_| load(&world, &tabs[0].1, &jar))).await;
    let is_session = |visit: &&Visit| cookie_of(visit).starts_with("__Host-crosslogin-host=");
    let [winner] = Vec::from_iter(racers.iter().filter(is_session))[..] else {
        panic!("exactly one request must get a host session")
    };
    let later = format!("{jar}; {}", cookie_of(winner));
    let mut landed = join_all(tabs.iter().map(|(_, arrival)| load(&world, arrival, &later))).await;
    assert_eq!(world.rows("grants").await, 1);

    // A tab that left before the cookie was stored has a used state cookie, and starts again.
    let late = follow(&world, &load(&world, &urls[1], &jar).await, &session).await;
    let again = load(&world, &late.location, &jar).await;
    let arrival = follow(&world, &again, &session).await.location;
    let entered = load(&world, &arrival, &cookie_of(&again)).await;
    landed[1] = load(&world, &entered.location, &cookie_of(&entered)).await;
    assert_eq!(Vec::from_iter(landed.into_iter().map(|visit| visit.location)), urls);
}

#[tokio::test]
async fn a_host_that_is_not_listed_gets_a_page_and_is_never_redirected_to() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let wiki = enter(&world, WIKI, &session).await;
    for name in ["Wiki", "Vault"] {
        run(&world, &format!("clients remove {name}"), 0).await;
    }
    world.clock.advance(1);
    for host in [
        "wiki.example",
        "evil.example",
        "shop.localhost@evil.example",
        "shop.localhost.",
        "<b>",
        "",
    ] {
        let cookies = format!("{session}; {wiki}");
        let refused = load(&world, &format!("https://{host}/"), &cookies).await;
        let page = follow(&world, &refused, &session).await;
        assert!(
            page.stop() == "403 unlisted" && page.page.contains(&host.replace('<', "&lt;")),
            "{host}"
        );
        assert_eq!(user(&world, &format!("https://{host}"), &cookies).await, None);
    }
    let state = TokenHash::of("");
    for host in ["evil.example", "%00"] {
        let route = format!("host/login?host={host}&ticket={state}");
        assert_eq!(visit(&world, &route, &session).await.stop(), "403 unlisted");
    }
    assert_eq!(user(&world, &world.origin.to_string(), &session).await.unwrap(), "Ann");

    // Adding the same name again makes a new application, which accepts no old cookie.
    clients(&world, &format!("add Wiki --origin {WIKI}")).await;
    assert_eq!(user(&world, WIKI, &wiki).await, None);
}

#[tokio::test]
async fn until_a_host_is_listed_any_name_is_the_one_hosts_and_the_sign_in_page_says_so() {
    let world = World::new().await;
    let session = world.sign_in(&world.key("Ann").await).await;
    assert_eq!(user(&world, "http://internal:8000", &session).await.unwrap(), "Ann");
    let sign_in = format!("{}/crosslogin/signin?return=%2Fp", world.origin);
    assert_eq!(load(&world, "http://internal/p", "").await.location, format!("{sign_in}&unlisted"));
    assert_eq!(load(&world, "http://Shop.localhost/p", "").await.location, sign_in);
}

#[tokio::test]
async fn no_return_url_leads_off_its_host() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let cookie = enter(&world, WIKI, &session).await;
    for url in ["//evil.example", "/\\evil.example", ".evil.example", "@evil.example", "/\r\nx: y"]
    {
        let arrival =
            format!("{WIKI}/.well-known/crosslogin-arrival?return={}", BASE64.encode(url));
        assert_eq!(load(&world, &arrival, &cookie).await.location, format!("{WIKI}/"));
    }
}

#[tokio::test]
async fn a_group_keeps_a_person_out_from_the_moment_that_it_changes() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let wiki = enter(&world, WIKI, &session).await;
    let vault = enter(&world, VAULT, &session).await;
    for (line, origin, cookie) in [
        ("accounts groups Ann --remove admins", VAULT, &vault),
        ("clients change Wiki --add-group staff", WIKI, &wiki),
    ] {
        assert!(user(&world, origin, cookie).await.is_some());
        run(&world, line, 0).await;
        // The clock stands still, so only a cache notice can empty the cache.
        until("the notice", async || {
            Reply::to(caddy_request(&world, &format!("{origin}/"), cookie)).await.status == 401
        })
        .await;
        let again = load(&world, &format!("{origin}/"), cookie).await;
        assert_eq!(follow(&world, &again, &session).await.stop(), "403 not_admitted");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_logout_or_any_revocation_ends_every_hosts_cookie_and_wins_the_race() {
    let (world, key, _) = two_hosts(World::new().await).await;
    for event in ["logout", "end_session", "own others", "end_grant"] {
        let session = world.cross_device(&key, false).await;
        let step_up = world.sign_in(&key).await;
        let mut cookies = vec![(WIKI, enter(&world, WIKI, &session).await)];
        let grant = show(&world, &session).await["grants"][0]["id"].clone();
        if event != "end_grant" {
            cookies.push((VAULT, enter(&world, VAULT, &session).await));
        }
        for (origin, cookie) in &cookies {
            assert!(user(&world, origin, cookie).await.is_some());
        }
        let (state, arrival) = offered(&world, &format!("{WIKI}/"), &session).await;
        let id = TokenHash::of(session.split_once('=').unwrap().1);
        let ending = async {
            match event {
                "logout" => world.post_as(&session, "logout", json!({})).await,
                "end_session" => act(&world, &step_up, json!({"action": event, "id": id})).await,
                "end_grant" => act(&world, &step_up, json!({"action": event, "id": grant})).await,
                _ => act(&world, &session, END_OTHERS()).await,
            }
        };
        let (ended, racer) = tokio::join!(ending, load(&world, &arrival, &state));
        assert_eq!(ended.status, 200);
        if racer.cookie.is_some() && event != "end_grant" {
            cookies.push((WIKI, cookie_of(&racer)));
        }
        for (origin, cookie) in &cookies {
            assert_eq!(user(&world, origin, cookie).await, None, "{event}");
        }
    }
}

#[tokio::test]
async fn using_a_host_keeps_its_session_from_going_idle_but_not_past_its_lifetime() {
    let idle = Duration::from_secs(100);
    let lifetime = Duration::from_secs(300);
    let (world, key, session) =
        two_hosts(World::with(|server| server.session_lifetimes(idle, lifetime)).await).await;
    let other = world.cross_device(&key, false).await;
    let used = enter(&world, WIKI, &session).await;
    let unused = enter(&world, WIKI, &other).await;
    for _ in 0..3 {
        world.clock.advance(99);
        assert!(user(&world, WIKI, &used).await.is_some());
    }
    // A new login in the same browser does not revive a host session that has gone idle.
    world.signed_in(&key, &other).await;
    assert_eq!(user(&world, WIKI, &unused).await, None);
    assert_eq!(show(&world, &session).await["grants"].as_array().unwrap().len(), 1);
    // A new login in the same browser takes over the host session, without extending its lifetime.
    world.signed_in(&key, &session).await;
    assert!(user(&world, WIKI, &used).await.is_some());
    world.clock.advance(3);
    assert_eq!(user(&world, WIKI, &used).await, None);
}

#[tokio::test]
async fn a_login_whose_reply_is_lost_leaves_no_host_beyond_a_logout() {
    let (world, key, _) = two_hosts(World::new().await).await;
    for next in ["repeat", "another login", "nothing", "a thief"] {
        let former = world.cross_device(&key, false).await;
        let wiki = enter(&world, WIKI, &former).await;
        let login = world.approved_by(&key).await;
        let finalize = json!({"finalize_token": login.finalize_token, "deliver": "cookie"});
        let lost = world.post_as(&former, "finalize", finalize.clone()).await;
        assert!(user(&world, WIKI, &wiki).await.is_some());
        let cookie = match next {
            "repeat" => world
                .post_as(&former, "finalize", finalize)
                .await
                .is("200 finalized")
                .cookie()
                .into(),
            "another login" => {
                world.signed_in(&key, &former).await;
                world.signed_in(&key, &former).await.cookie().into()
            }
            _ => former,
        };
        // Once the browser has sent the new cookie, the old cookie can do nothing.
        if next == "a thief" {
            world.owner(lost.cookie()).await.unwrap();
        }
        world.post_as(&cookie, "logout", json!({})).await;
        assert_eq!(user(&world, WIKI, &wiki).await.is_some(), next == "a thief", "{next}");
    }
}

#[tokio::test]
async fn a_server_does_not_start_on_a_listed_host_and_a_host_is_shown_no_secret() {
    let world = World::new().await;
    let said = run(&world, &format!("clients add Wiki --origin {WIKI} --group admins"), 0).await;
    assert!(said.contains("proxy") && !said.contains("secret"), "{said}");
    let moved = crosslogin_server::Crosslogin::builder(WIKI).database(&world.database_url);
    let error = moved.build().await.err().unwrap().to_string();
    assert!(error.contains("listed for Wiki"), "{error}");
}

// The headers below were recorded from Traefik 3.7.1, Caddy 2.6.2 and nginx 1.22.1. `x-` stands for
// `X-Forwarded-`, and `PUBLIC` for the public URL's host. "Trusting" means `trustForwardHeader`.
const TRAEFIK: &str = "x-for=192.0.2.1 x-port=443 x-proto=https";
const TRUSTING: &str = "x-server=proxy real-ip=192.0.2.1";
const CHECK: &str = "x-method=GET x-uri=/page";
const REPLACED: &str = "not at its public URL";
const MISSING: &str = "names no host";
const WRONG_ROUTE: &str = "name different hosts";

/// Sends a page load's forward-auth request with recorded headers, written as `name=value`.
async fn replay(service: &Service, route: &str, headers: &str, cookies: &str) -> Reply {
    let mut request = service.request(Method::GET, route);
    for header in headers.replace("PUBLIC", service.origin.host()).split(' ') {
        let (name, value) = header.split_once('=').unwrap();
        let name = match name {
            "real-ip" | "original-url" => format!("x-{name}"),
            _ => name.replace("x-", "x-forwarded-"),
        };
        request = request.header(name, value);
    }
    Reply::to(request.header("accept", "text/html").header("cookie", cookies)).await
}

/// Requests for `vault.example` that seem to be for the public origin: route, headers and cause.
fn requests_that_lost_their_host() -> Vec<(&'static str, String, &'static str)> {
    let replaced = "host=PUBLIC x-host=PUBLIC";
    let vault = format!("host=crosslogin:8080 x-host=vault.example {TRAEFIK} {CHECK}");
    let nginx = "host=vault.example x-for=192.0.2.1";
    vec![
        // Traefik asks at the public URL, which Traefik serves. Trusting changes no header here.
        ("auth/forward", format!("{replaced} {TRAEFIK} {TRUSTING}"), REPLACED),
        // The same with `passHostHeader: false`.
        ("auth/forward", format!("host=crosslogin x-host=PUBLIC {TRAEFIK} {TRUSTING}"), REPLACED),
        // Traefik asks at the public URL, which Caddy serves with a released file.
        ("auth/forward", format!("{replaced} {TRAEFIK} {CHECK}"), REPLACED),
        ("auth/forward", format!("{replaced} {TRAEFIK} {CHECK} {TRUSTING}"), REPLACED),
        // Caddy asks at the public URL, which Caddy serves with today's file.
        ("auth/forward", format!("{replaced} {CHECK} crosslogin-public-route=1"), REPLACED),
        // nginx sends `$request_uri` alone, or nothing.
        ("auth/nginx", format!("{nginx} original-url=/page"), MISSING),
        ("auth/nginx", nginx.into(), MISSING),
        // Each proxy asks the other's route, and then a client supplies the missing header.
        ("auth/nginx", vault.clone(), MISSING),
        ("auth/forward", format!("{nginx} original-url=https://vault.example/"), MISSING),
        ("auth/nginx", format!("{vault} original-url=https://PUBLIC/"), WRONG_ROUTE),
        (
            "auth/forward",
            format!("{nginx} original-url=https://vault.example/ x-host=PUBLIC {CHECK}"),
            WRONG_ROUTE,
        ),
    ]
}

#[tokio::test]
async fn a_request_that_lost_its_host_is_refused_once_a_host_is_listed() {
    let world = World::with(|server| server.danger_allow_preflight(true)).await;
    let session = world.sign_in(&world.key("Bob").await).await;
    for (route, headers, _) in requests_that_lost_their_host() {
        assert_eq!(replay(&world, route, &headers, &session).await.status, 200, "{headers}");
    }

    clients(&world, &format!("add Vault --origin {VAULT} --group admins")).await;
    for (route, headers, cause) in requests_that_lost_their_host() {
        let reply = replay(&world, route, &headers, &session).await;
        assert_eq!((reply.status, reply.header("remote-user")), (403, None), "{headers}");
        reply.says(cause);
        // A visitor who is not logged in is not sent to a login that cannot lead back.
        if cause != WRONG_ROUTE {
            replay(&world, route, &headers, "").await.is("403 invalid_request");
        }
    }
}

#[tokio::test]
async fn on_the_wrong_route_one_hosts_session_does_not_open_another_host() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let wiki = enter(&world, WIKI, &session).await;
    let headers = format!("x-host=vault.example {TRAEFIK} {CHECK} original-url={WIKI}/");
    replay(&world, "auth/nginx", &headers, &wiki).await.is("403 invalid_request").says(WRONG_ROUTE);
}

#[tokio::test]
async fn each_cause_of_a_lost_host_is_logged_once() {
    let folder = tempfile::TempDir::new().unwrap();
    let node = Node::start(folder.path(), "--signup open").await;
    let session = node.service.sign_in(&node.service.key("Bob").await).await;
    let list = format!("crosslogin clients add Vault --origin {VAULT} --group admins");
    Program::start(folder.path(), &list).exits(0).await;
    for (route, headers, _) in requests_that_lost_their_host() {
        replay(&node.service, route, &headers, &session).await;
    }
    let log = node.stop().await;
    let counts = [REPLACED, MISSING, WRONG_ROUTE].map(|cause| log.matches(cause).count());
    assert_eq!(counts, [1, 1, 1], "{log}");
}

#[tokio::test]
async fn correct_proxies_and_released_files_pass_the_right_session_only() {
    let (world, _, session) = two_hosts(World::new().await).await;
    let vault = enter(&world, VAULT, &session).await;
    let caddy = format!("host=HOST x-host=HOST x-for=192.0.2.1 x-proto=https {CHECK}");
    let traefik = format!("host=crosslogin:8080 x-host=HOST {TRAEFIK} {CHECK}");
    let nginx = "original-url=https://HOST/page";
    for (route, headers) in [
        // Release 0.1.0's files.
        ("auth/forward", caddy.clone()),
        ("auth/nginx", format!("host=127.0.0.1:8080 {nginx}")),
        // Release 0.2.0's files, alone and behind a load balancer.
        ("auth/forward", format!("{caddy} real-ip=192.0.2.1")),
        ("auth/forward", format!("{caddy} real-ip=192.0.2.1 x-port=443")),
        ("auth/nginx", format!("host=HOST x-for=192.0.2.1 {nginx}")),
        ("auth/nginx", format!("host=HOST {TRAEFIK} {TRUSTING} x-host=cdn.example {nginx}")),
        // Traefik asks at the server's listening address.
        ("auth/forward", traefik.clone()),
        ("auth/forward", format!("{traefik} {TRUSTING}")),
    ] {
        for (host, cookie, passes) in [
            ("PUBLIC", &session, true),
            ("vault.example", &vault, true),
            ("vault.example", &session, false),
        ] {
            let headers = headers.replace("HOST", host);
            let reply = replay(&world, route, &headers, cookie).await;
            assert_eq!(reply.header("remote-user"), passes.then_some("Ann"), "{headers}");
            assert_eq!(reply.header("location").is_some(), !passes, "{headers}");
        }
    }
    // A service may ask about a session itself, with no proxy between.
    world.with_session(Method::GET, "auth/forward", &session).await.is("200");
}

#[tokio::test]
async fn a_host_that_accepts_only_some_logins_sends_another_session_to_log_in_again() {
    let (world, key, weak) = two_hosts(World::new().await).await;
    let before = enter(&world, WIKI, &weak).await;
    let changed = clients(&world, "change Wiki --acr enrolled,same_device").await;
    assert!(changed.to_string().contains("enrolled"), "{changed:?}");
    until("the host session to end", async || user(&world, WIKI, &before).await.is_none()).await;
    let sent = follow(&world, &load(&world, &format!("{WIKI}/"), "").await, &weak).await;
    assert_eq!(
        (sent.field("acr"), sent.field("unmet")),
        ("same_device enrolled".into(), "1".into())
    );
    let strong = enter(&world, WIKI, &world.sign_in(&key).await).await;
    let passed = Reply::to(caddy_request(&world, &format!("{WIKI}/"), &strong)).await;
    assert_eq!(passed.header("remote-acr"), Some("same_device"));

    assert!(
        run(&world, "clients change Wiki --acr strong", 2)
            .await
            .contains("give one of: same_device")
    );
    clients(&world, "change Wiki --any-acr").await;
    until("the host session to work", async || user(&world, WIKI, &before).await.is_some()).await;
}
