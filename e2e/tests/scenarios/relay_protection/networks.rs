//! Trusted networks, and a phone that turns out to be on the browser's network after the claim.

use crosslogin_server::{Builder, Crosslogin};
use e2e::RawLogin;
use reqwest::Method;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{
    access::with,
    accounts::{act, show},
    harness::{Key, NewTab, Premises, Reply, World},
};

const HOME: &str = "203.0.113.7";
const MOBILE: &str = "198.51.100.9";
const HOME_IPV6: &str = "2001:db8:1::20";
const MOBILE_IPV6: &str = "2001:db8:2::20";

/// A public server behind a proxy, to which each request can name its device's IP address.
async fn behind_proxy(configure: impl FnOnce(Builder) -> Builder) -> (World, Key) {
    let configure = |server: Builder| configure(server.trusted_proxy("127.0.0.1"));
    let world =
        World::on(Premises::new().await, |_| "https://shop.example".into(), configure).await;
    let ann = world.key("Ann").await;
    (world, ann)
}

fn at(ip_address: &str) -> Value {
    json!({"headers": {"x-forwarded-for": ip_address}})
}

/// Returns the login, and the browser's binding cookie.
async fn claimed<'a>(
    world: &'a World,
    key: &Key,
    phone: &str,
    browser: &str,
) -> (RawLogin<'a>, String) {
    let mut login = world.raw_login();
    let assertion = with(login.assertion(key).await, at(phone));
    login.approve_token = world.post("login", assertion).await.text("approve_token");
    let claim = login.claim_with(at(browser)).await.is("200 claimed");
    login.note_claim(&claim);
    (login, claim.cookies())
}

/// Returns the verdict for a phone at this IP address, which can offer to join a network.
async fn verdict_at(login: &RawLogin<'_>, phone: &str) -> Value {
    let status = json!({"action": "status", "guard": true, "join_network": true});
    login.app_sends(with(status, at(phone))).await.is("200 claimed").body["guard"].take()
}

async fn send_ipv4_token(world: &World, token: &Value, from: &str, origin: &str) -> Reply {
    let request = world.request(Method::POST, "ipv4").body(token.as_str().unwrap().to_owned());
    Reply::to(request.header("x-forwarded-for", from).header("origin", origin)).await
}

#[tokio::test]
async fn in_a_trusted_network_two_devices_count_and_no_ip_address_that_may_stand_for_others() {
    let (world, ann) = behind_proxy(|server| {
        let ranges = ["192.168.1.77/24", "10.1.0.0/24", "10.0.0.0/8", "100.64.0.0/10", "fd00::/48"];
        let server = ranges.into_iter().fold(server, Builder::trusted_network);
        server.gateway("192.168.1.138").trusted_proxy("192.168.1.2")
    })
    .await;
    for (phone, browser, trust) in [
        ("192.168.1.20", "192.168.1.10", "near"),
        ("::ffff:192.168.1.20", "192.168.1.10", "near"),
        ("100.101.1.1", "100.90.3.254", "near"),
        ("fd00:0:0:1::20", "fd00:0:0:2::10", "near"),
        ("10.1.0.5", "10.2.0.5", "near"),
        (HOME, HOME, "near"),
        ("192.168.1.20", "192.168.1.20", "stranger"),
        ("192.168.1.20", "::ffff:192.168.1.20", "stranger"),
        ("192.168.1.20", "192.168.1.1", "stranger"),
        ("192.168.1.1", "192.168.1.10", "stranger"),
        ("10.1.0.5", "10.7.3.254", "stranger"),
        ("fd00::20", "fd00::1", "stranger"),
        ("192.168.1.20", "192.168.1.138", "stranger"),
        ("192.168.1.20", "192.168.1.2", "stranger"),
        ("192.168.1.20", "10.1.0.5", "stranger"),
        ("192.168.2.20", "192.168.2.10", "stranger"),
        ("192.168.1.20", HOME, "stranger"),
        // The first entry comes from the client, and the second from a proxy that is not trusted.
        ("192.168.1.20", "203.0.113.9, 192.168.1.10", "stranger"),
    ] {
        let (login, _) = claimed(&world, &ann, phone, browser).await;
        assert_eq!(login.verdict().await["trust"], trust, "{phone} and {browser}");
    }
}

#[tokio::test]
async fn a_network_setting_that_could_not_work_is_refused_with_its_cause() {
    let folder = TempDir::new().unwrap();
    type Configure = fn(Builder) -> Builder;
    let cases: [(Configure, &str); 10] = [
        (|server| server.trusted_network("home"), "home is not an IP address"),
        (|server| server.trusted_network("192.168.1.10"), "is one IP address"),
        (|server| server.trusted_network("0.0.0.0/0"), "wider than any LAN"),
        (
            |server| server.trusted_network("10.1.0.0/16").trusted_proxy("10.0.0.0/8"),
            "only trusted proxies",
        ),
        (|server| server.trusted_network("10.0.0.0/8").count_near(false), "no network would count"),
        (|server| server.gateway("10.0.0.0/8"), "is not an IP address"),
        (|server| server.ipv4_url("https://shop.example:8443"), "another host name"),
        (|server| server.ipv4_url("http://ipv4.localhost"), "give an https URL"),
        (|server| server.ipv4_url("https://a;b.example"), "give a host name"),
        (
            |server| server.known_browsers_only(true).guard(crosslogin_server::Guard::Off),
            "leave out --guard off",
        ),
    ];
    for (configure, cause) in cases {
        let database = format!("sqlite://{}/db", folder.path().display());
        let server = configure(Crosslogin::builder("https://shop.example").database(database));
        let error = server.build().await.err().unwrap().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[tokio::test]
async fn a_phone_that_joins_the_browsers_network_goes_on_and_the_browser_cannot_come_to_the_phones()
{
    let (world, ann) = behind_proxy(|server| server).await;
    let (login, _) = claimed(&world, &ann, MOBILE, HOME).await;
    let offered = verdict_at(&login, MOBILE).await;
    assert_eq!((&offered["trust"], &offered["join_network"]), (&json!("stranger"), &json!(true)));

    login.claim_with(at(MOBILE)).await.is("200 claimed");
    login.finalize_with(at(MOBILE)).await.is("200 pending");
    let forged =
        json!({"approve_token": "guess", "action": "status", "guard": true, "join_network": true});
    world.post("approve", with(forged, at(HOME))).await.is("410 expired");
    // An app that cannot warn against a network which a page names is not moved.
    login.app_sends(with(json!({"action": "status", "guard": true}), at(HOME))).await;
    assert_eq!(verdict_at(&login, MOBILE).await["trust"], "stranger");

    world.clock.advance(299);
    assert_eq!(verdict_at(&login, HOME).await, json!({"trust": "near", "expires_in": 120}));
    login.approve(&login.digits).await.is("200 approved");
    let session = login.finalize().await.is("200 finalized");
    assert_eq!(world.owner(session.cookie()).await.unwrap(), "Ann");
}

#[tokio::test]
async fn joining_is_neither_offered_nor_counted_where_the_network_does_not_count() {
    let stays_unrecognised = async |login: &RawLogin<'_>, browser: &str| {
        for phone in [MOBILE, browser] {
            let verdict = verdict_at(login, phone).await;
            assert!(
                verdict["trust"] == "stranger" && verdict["join_network"].is_null(),
                "{verdict}"
            );
        }
    };
    let (world, ann) = behind_proxy(|server| server.count_near(false)).await;
    stays_unrecognised(&claimed(&world, &ann, MOBILE, HOME).await.0, HOME).await;
    drop(world);

    let (world, ann) = behind_proxy(|server| server).await;
    let unnamed_lan = "192.168.1.10";
    stays_unrecognised(&claimed(&world, &ann, MOBILE, unnamed_lan).await.0, unnamed_lan).await;

    let mut declining = world.raw_login();
    declining.authenticate(&ann).await;
    declining.claim_with(with(json!({"ignore_near": true}), at(HOME))).await.is("200 claimed");
    stays_unrecognised(&declining, HOME).await;

    let ignore = json!({"action": "count_near", "counted": false});
    act(&world, &world.sign_in(&ann).await, ignore).await.is("200 account");
    stays_unrecognised(&claimed(&world, &ann, MOBILE, HOME).await.0, HOME).await;

    // A remembered browser that asks not to count as remembered gets no more than any other browser.
    let mut mine = world.raw_login();
    let as_paired = with(mine.assertion(&ann).await, json!({"app_proof": "A".repeat(43)}));
    mine.approve_token = world.post("login", as_paired).await.text("approve_token");
    mine.claim().await.is("200 claimed");
    mine.approve_as_mine(&mine.digits).await.is("200 approved");
    let headers = json!({"x-forwarded-for": HOME, "cookie": mine.finalize().await.cookies()});
    let claim_remembered = async |ignore_known: bool| {
        let mut login = world.raw_login();
        login.authenticate(&ann).await.is("200 authenticated");
        login.claim_with(json!({"ignore_known": ignore_known, "headers": headers})).await;
        login
    };
    assert_eq!(claim_remembered(false).await.verdict().await["trust"], "known");
    stays_unrecognised(&claim_remembered(true).await, HOME).await;
}

#[tokio::test]
async fn after_joining_the_verification_url_works_until_the_approval_and_no_longer() {
    let (world, ann) = behind_proxy(|server| server).await;
    let joined = async || {
        let (login, mark) = claimed(&world, &ann, MOBILE, HOME).await;
        let address = verdict_at(&login, MOBILE).await["address"].take();
        assert_eq!(verdict_at(&login, HOME).await["trust"], "near");
        (login, address.as_str().unwrap().to_owned(), mark)
    };
    let (_, address, mark) = joined().await;
    NewTab::new(&world, &address, &mark).open().await.is("200 confirmed");

    let (login, address, _) = joined().await;
    login.approve(&login.digits).await.is("200 approved");
    NewTab::new(&world, &address, "").open().await.is("410 expired");
    let session = login.finalize().await.is("200 finalized");
    show(&world, session.cookie()).await.is("200 account");
}

#[tokio::test]
async fn a_phone_on_ipv6_shows_its_ipv4_address_once_for_each_network_and_only_from_our_origin() {
    let (world, ann) = behind_proxy(|server| server.ipv4_url("https://ipv4.shop.example")).await;
    let ours = "https://shop.example";
    let (login, _) = claimed(&world, &ann, MOBILE_IPV6, HOME).await;
    let check = verdict_at(&login, MOBILE_IPV6).await["ipv4"].take();
    assert_eq!(check["url"], "https://ipv4.shop.example/crosslogin/ipv4");
    let (session_id, secret) = check["token"].as_str().unwrap().split_once('.').unwrap();
    assert!(!world.stores(secret).await);

    send_ipv4_token(&world, &check["token"], HOME, "https://fake.example")
        .await
        .is("403 cross_site");
    let guess = json!(format!("{session_id}.{}", login.claim_token));
    send_ipv4_token(&world, &guess, HOME, ours).await.is("410 expired");
    let reply = send_ipv4_token(&world, &check["token"], MOBILE, ours).await;
    assert_eq!((reply.status, reply.header("access-control-allow-origin")), (204, Some(ours)));
    send_ipv4_token(&world, &check["token"], HOME, ours).await.is("410 expired");
    let verdict = verdict_at(&login, MOBILE_IPV6).await;
    assert!(verdict["trust"] == "stranger" && verdict["ipv4"].is_null(), "{verdict}");

    let token = verdict_at(&login, HOME_IPV6).await["ipv4"]["token"].take();
    assert_eq!(send_ipv4_token(&world, &token, HOME, ours).await.status, 204);
    assert_eq!(verdict_at(&login, HOME_IPV6).await["trust"], "near");

    let (mut login, _) = claimed(&world, &ann, HOME_IPV6, HOME).await;
    let of_former_approve_token = verdict_at(&login, HOME_IPV6).await["ipv4"]["token"].take();
    login.authenticate(&ann).await.is("200 authenticated");
    send_ipv4_token(&world, &of_former_approve_token, HOME, ours).await.is("410 expired");

    for (phone, browser) in [(MOBILE, HOME), (MOBILE_IPV6, HOME_IPV6)] {
        let (login, _) = claimed(&world, &ann, phone, browser).await;
        assert_eq!(verdict_at(&login, phone).await["ipv4"], Value::Null, "it could not help");
    }
    let policy =
        async |page| world.get(page).await.header("content-security-policy").unwrap().to_owned();
    assert!(policy("login").await.contains("connect-src 'self' https://ipv4.shop.example;"));
    assert!(policy("signin").await.contains("connect-src 'self';"));
}
