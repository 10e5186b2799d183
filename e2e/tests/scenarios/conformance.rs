//! The conformance suite against Crosslogin's own server, and against servers that are broken on
//! purpose.

use std::{
    fs,
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
    time::Duration,
};

use app_sim::Method;
use axum::{Json, http::response::Parts};
use crosslogin_server::{Builder, Guard};
use crosslogin_sim_kit::SystemClock;
use e2e::conformance::{REQUIREMENTS, Target, Verdict};
use serde_json::{Value, json};

use crate::harness::{Node, Program, ROOT, Service, World, free_port, method};

/// Starts a server on the real clock, as any server under test would be.
async fn target(configure: fn(Builder) -> Builder) -> (World, Arc<Target>) {
    let world = World::with(|server| configure(server.clock(SystemClock::default()))).await;
    let ann = world.holder("Annabel").await;
    let mallory = world.holder("Mallory").await;
    let target = Target { service: Service::discover(&world.origin).await, ann, mallory };
    (world, Arc::new(target))
}

/// Checks a requirement under the first settings with which it is not skipped.
async fn passes(id: &str) {
    let requirement = REQUIREMENTS.iter().find(|requirement| requirement.id == id).unwrap();
    let settings: [fn(Builder) -> Builder; 5] = [
        |server| server,
        |server| server.count_near(false),
        |server| server.danger_allow_token(true),
        |server| server.login_ttl(Duration::from_secs(1)),
        |server| server.known_browsers_only(true),
    ];
    for configure in settings {
        let (_world, target) = target(configure).await;
        match requirement.check(&target).await {
            Verdict::Skipped(reason) if reason.contains("no challenge") => {
                return holds_without_a_challenge(id, &target).await;
            }
            Verdict::Skipped(_) => {}
            verdict => return assert_eq!(verdict, Verdict::Pass),
        }
    }
    panic!("{id} was skipped under every setting");
}

/// Checks the part of a requirement on challenges that applies to a method without challenges.
async fn holds_without_a_challenge(id: &str, target: &Target) {
    const REFUSED: &str = "401 authentication_failed";
    let mut login = target.raw_login();
    let mut other = target.raw_login();
    let mut request = login.assertion(&*target.ann).await;
    match (id, method()) {
        ("S9", Method::Password | Method::WebIdentity) => {
            request["password"] = "not the password".into();
            if let Some(Value::String(header)) = request.pointer_mut("/headers/authorization") {
                header.truncate(header.find("totp=").unwrap());
                *header += &format!(r#"totp="{}""#, other.claim_token);
            }
            target.post("login", request).await.is(REFUSED);
            login.claim().await.is("200 pending");
            login.authenticate(&*target.ann).await.is("200 authenticated");
        }
        ("S7" | "S8", Method::WebIdentity) => {
            target.post("login", request.clone()).await.is("200 authenticated");
            if id == "S8" {
                request["session_id"] = other.session_id.clone().into();
            }
            target.post("login", request).await.is(REFUSED);
            other.claim().await.is("200 pending");
        }
        // The request works again, but only for the login that it names.
        ("S7" | "S8", Method::Password) => {
            for _ in 0..2 {
                target.post("login", request.clone()).await.is("200 authenticated");
            }
            other.claim().await.is("200 pending");
        }
        (_, method) => panic!("{id} was skipped, though {method:?} has a challenge"),
    }
}

mod required {
    macro_rules! tests {
        ($($($id:literal $scenario:ident $text:literal)*);*) => {$($(
            #[tokio::test(flavor = "multi_thread")]
            async fn $scenario() {
                super::passes($id).await;
            }
        )*)*};
    }
    e2e::with_requirements!(tests);
}

#[tokio::test(flavor = "multi_thread")]
async fn each_server_that_is_broken_on_purpose_is_caught() {
    type Breakage = fn(&mut Parts, &mut Value);
    fn succeed(parts: &mut Parts, body: &mut Value, error: &str, reply: Value) {
        if body["error"] == error {
            (parts.status, *body) = (axum::http::StatusCode::OK, reply);
        }
    }
    let breakages: [(&str, Breakage); 20] = [
        ("S2", |parts, _| drop(parts.headers.remove("cache-control"))),
        ("S4", |parts, body| succeed(parts, body, "cross_site", json!({"status": "pending"}))),
        ("S7", |parts, body| {
            succeed(parts, body, "authentication_failed", json!({"status": "authenticated"}))
        }),
        ("S14", |parts, body| {
            succeed(parts, body, "contested", json!({"status": "claimed", "digits": "42"}))
        }),
        ("S17", |_, body| body["attempts_left"] = 9.into()),
        ("S20", |parts, _| {
            drop(parts.headers.insert("set-cookie", "id=readable-by-script".try_into().unwrap()))
        }),
        ("S24", |parts, _| {
            drop(
                parts.headers.insert(
                    "set-cookie",
                    format!("id={:?}", e2e::fresh_bytes()).try_into().unwrap(),
                ),
            )
        }),
        ("G1", |parts, body| succeed(parts, body, "address_first", json!({"status": "approved"}))),
        ("G2", |parts, _| drop(parts.headers.remove("set-cookie"))),
        ("G3", |parts, body| succeed(parts, body, "contested", json!({"status": "finalized"}))),
        ("G4", |parts, body| succeed(parts, body, "expired", json!({"status": "confirmed"}))),
        ("G5", |parts, body| succeed(parts, body, "cross_site", json!({"status": "confirmed"}))),
        ("G6", |_, body| body["other_account"] = false.into()),
        ("G7", |_, body| body["guard"]["join_network"] = true.into()),
        ("G8", |_, body| body["address_first"] = true.into()),
        ("G9", |parts, body| {
            static REFUSALS: AtomicU32 = AtomicU32::new(0);
            // The claim is refused, and the app is then told nothing of that.
            if body["error"].is_string() && REFUSALS.fetch_add(1, Ordering::Relaxed) > 0 {
                succeed(parts, body, "browser_not_enrolled", json!({"status": "claimed"}));
            }
        }),
        ("B1", |parts, _| {
            drop(parts.headers.insert("set-cookie", "id=1; Max-Age=9".try_into().unwrap()))
        }),
        ("B2", |parts, body| {
            succeed(parts, body, "no_session", json!({"account": {"name": "Ann"}}))
        }),
        ("G10", |_, body| body["same_browser"] = false.into()),
        ("G11", |_, body| {
            if body["guard"]["trust"] == "known" {
                body["guard"]["trust"] = "stranger".into();
            }
        }),
    ];
    for (id, breakage) in breakages {
        let configure: fn(Builder) -> Builder = match id {
            "G9" => |server| server.known_browsers_only(true),
            _ => |server| server.count_near(false),
        };
        let (world, target) = target(configure).await;
        world.wire.rewrite(breakage);
        let verdict = REQUIREMENTS
            .iter()
            .find(|requirement| requirement.id == id)
            .unwrap()
            .check(&target)
            .await;
        assert!(
            matches!(&verdict, Verdict::Fail(why) if why.contains("expected") && why.contains("got")),
            "{id}: {verdict:?}"
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_command_prints_each_requirement_and_fails_when_one_does() {
    let world = World::with(|server| server.clock(SystemClock::default())).await;
    let run = |line: String| Program::start(world.folder.path(), &line);
    let node = Node::start(world.folder.path(), "--signup open").await;
    let said = run(format!("conformance {}", node.service.origin)).exits(0).await;
    assert!(
        REQUIREMENTS.iter().all(|requirement| said.contains(requirement.text))
            && said.contains(" 0 failed"),
        "{said}"
    );

    world
        .wire
        .answer("claim", |request| request.get("wait").map(|_| Json(json!({"status": "pending"}))));
    let report: Value =
        serde_json::from_str(&run(format!("conformance {} --json", world.origin)).exits(1).await)
            .unwrap();
    let failures =
        report["results"].as_array().unwrap().iter().filter(|result| result["result"] == "fail");
    assert_eq!(Vec::from_iter(failures.map(|failure| &failure["id"])), ["S19"]);
    assert!(
        run(format!("conformance http://localhost:{}", free_port()))
            .exits(1)
            .await
            .contains("FAIL S1")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_server_that_has_every_browser_open_a_verification_url_fails_nothing() {
    let (_world, target) = target(|server| server.guard(Guard::Required).count_near(false)).await;
    for requirement in REQUIREMENTS {
        let verdict = requirement.check(&target).await;
        assert!(!matches!(verdict, Verdict::Fail(_)), "{}: {verdict:?}", requirement.id);
        let applies = requirement.id.starts_with('G') && requirement.id != "G9";
        assert!(!applies || verdict == Verdict::Pass, "{}", requirement.id);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_server_that_takes_known_browsers_only_fails_nothing() {
    let (_world, target) = target(|server| server.known_browsers_only(true)).await;
    for requirement in REQUIREMENTS {
        let verdict = requirement.check(&target).await;
        assert!(!matches!(verdict, Verdict::Fail(_)), "{}: {verdict:?}", requirement.id);
        assert!(requirement.id != "G9" || verdict == Verdict::Pass, "{verdict:?}");
    }
}

#[test]
fn the_specification_lists_exactly_these_requirements() {
    let page = fs::read_to_string(format!("{ROOT}/docs/protocol.md")).unwrap();
    let rows: String = REQUIREMENTS
        .iter()
        .map(|requirement| format!("| {} | {} |\n", requirement.id, requirement.text))
        .collect();
    assert!(
        page.contains(&format!("|---|---|\n{rows}\n")),
        "docs/protocol.md should have:\n{rows}"
    );
}
