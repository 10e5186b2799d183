//! Checks today's code against what each release stored and offered. `e2e/released` has the files.

use std::{collections::HashSet, fs, path::PathBuf};

use app_sim::{Application, Method, Phone};
use aws_lc_rs::signature::{RSA_PKCS1_2048_8192_SHA256, RsaPublicKeyComponents};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use browser_sim::Profile;
use crosslogin_server::{Admin, Listing};
use reqwest::Url;
use serde_json::{Value, json};
use sqlx::{AnyPool, AssertSqlSafe};

use crate::harness::{
    App, METHODS, PASSWORD, Premises, Program, ROOT, Reply, Tab, TestClock, World, visit,
};

/// A folder of `e2e/released`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Release(&'static str);

const FIRST: Release = Release("099f6bf");
const RELEASES: [Release; 2] = [FIRST, Release("67a3b02")];

/// Returns what the devices held when release 0.1.0 stopped.
pub(crate) fn held() -> Value {
    FIRST.held()
}

/// Starts a server on the database of release 0.1.0.
pub(crate) async fn upgraded() -> World {
    FIRST.upgraded().await
}

impl Release {
    fn file(self, name: &str) -> PathBuf {
        [ROOT, "e2e/released", self.0, name].iter().collect()
    }

    fn text(self, name: &str) -> String {
        fs::read_to_string(self.file(name)).unwrap()
    }

    fn held(self) -> Value {
        serde_json::from_str(&self.text("held.json")).unwrap()
    }

    /// Returns the login that was under way in this kind of database.
    fn login_under_way(self, database_url: &str) -> Value {
        self.held()[database_url.split(':').next().unwrap()].take()
    }

    /// Starts a server whose clock shows the moment at which the release stopped.
    async fn start(self, mut premises: Premises) -> World {
        let stopped_at = self.login_under_way(&premises.database_url)["at"].as_i64().unwrap();
        premises.clock = TestClock::at(stopped_at);
        let public_url = |port| format!("http://localhost:{port}");
        World::on(premises, public_url, |server| server.oidc(self != FIRST)).await
    }

    /// Starts a server on the release's SQLite file, or on its PostgreSQL dump.
    async fn upgraded(self) -> World {
        let premises = Premises::new().await;
        if let Some(path) = premises.database_url.strip_prefix("sqlite://") {
            fs::copy(self.file("database.sqlite"), path).unwrap();
        } else {
            let database = AnyPool::connect(&premises.database_url).await.unwrap();
            let dump = AssertSqlSafe(self.text("postgres.sql"));
            sqlx::raw_sql(dump).execute(&database).await.unwrap();
        }
        self.start(premises).await
    }

    /// Starts a server on an import of the release's export.
    async fn imported(self) -> World {
        let premises = Premises::new().await;
        let admin = Admin::open(&premises.database_url).await.unwrap();
        admin.import(self.text("export.jsonl").as_bytes()).await.unwrap();
        self.start(premises).await
    }

    /// Copies a vault or profile, with this world's port in it, and returns the copy's folder.
    fn copy(self, world: &World, name: &str) -> PathBuf {
        let copy = world.vault(name);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        let old_origin = string(&self.held()["origin"]).to_owned();
        fs::write(&copy, self.text(name).replace(&old_origin, &world.origin.to_string())).unwrap();
        copy.parent().unwrap().into()
    }

    fn phone(self, world: &World, vault: &str) -> Phone {
        let folder = self.copy(world, &format!("{vault}/vault.json"));
        Phone::new(folder).with_clock(world.clock.off_by(0))
    }
}

#[test]
fn every_pinned_release_is_checked() {
    let entries = fs::read_dir(format!("{ROOT}/e2e/released")).unwrap().map(Result::unwrap);
    let pinned = entries.filter(|entry| entry.path().join("held.json").exists());
    let pinned = HashSet::<_>::from_iter(pinned.map(|entry| entry.file_name()));
    assert_eq!(pinned, HashSet::from(RELEASES.map(|release| release.0.into())));
}

#[tokio::test]
async fn the_released_database_vaults_and_profile_let_everyone_in() {
    for release in RELEASES {
        let world = release.upgraded().await;
        let held = release.login_under_way(&world.database_url);
        let mut login = world.raw_login();
        login.approve_token = string(&held["approve_token"]).into();
        login.finalize_token = string(&held["finalize_token"]).into();
        login.approve(string(&held["digits"])).await.is("200 approved");
        assert_eq!(world.owner(login.finalize().await.cookie()).await.unwrap(), "admin");
        everyone_gets_in(release, &world).await;
    }
}

#[tokio::test]
async fn the_released_export_lets_everyone_in() {
    for release in RELEASES {
        everyone_gets_in(release, &release.imported().await).await;
    }
}

#[tokio::test]
async fn released_grants_keys_host_sessions_and_remembered_browsers_still_work() {
    // Release 0.1.0 had none of these.
    for release in &RELEASES[1..] {
        let held = release.held()["applications"].take();
        for world in [release.upgraded().await, release.imported().await] {
            the_account_keeps_its_rights(&world, &held).await;
            the_oauth_grants_work(&world, &held).await;
            the_host_session_passes(&world, &held).await;
            the_browser_is_remembered(&world, &held).await;

            // The stored grants still end with the session that made them.
            world.post_as(string(&held["session"]), "logout", json!({})).await;
            assert_eq!(
                ask_for_host(&world, &held, string(&held["host"]["cookie"])).await.status,
                401
            );
            for grant in held["oauth_grants"].as_array().unwrap() {
                userinfo(&world, &grant["tokens"]).await.is("401 invalid_token");
            }
        }
    }
}

#[tokio::test]
async fn every_released_audit_event_is_still_listed() {
    for release in RELEASES {
        let export = release.text("export.jsonl");
        let lines = export.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let stored = Vec::from_iter(lines.filter(|line| line["table"] == "events"));
        assert!(stored.len() > 10, "{release:?}");
        for world in [release.upgraded().await, release.imported().await] {
            let listed = world.admin().await.events(&Listing::first(1000)).await.unwrap();
            let listed = Vec::from_iter(listed.iter().map(|event| {
                json!([event.at, event.kind, event.detail, event.account_id, event.by])
            }));
            for row in stored.iter().map(|line| &line["row"]) {
                let by = match (&row["actor_id"], &row["actor_name"]) {
                    (Value::Null, _) => Value::Null,
                    (_, Value::Null) => json!("operator"),
                    (id, name) => json!({"administrator": {"id": id, "name": name}}),
                };
                let event =
                    json!([row["happened_at"], row["kind"], row["detail"], row["account_id"], by]);
                assert!(listed.contains(&event), "{release:?} has lost {event}");
            }
        }
    }
}

#[tokio::test]
async fn no_released_route_is_gone() {
    let world = World::with(|server| server.oidc(true)).await;
    for release in RELEASES {
        for line in release.text("routes.txt").lines() {
            let (method, route) = line.split_once(' ').unwrap();
            let reply = Reply::to(world.request(method.parse().unwrap(), route)).await;
            // A route that is switched off says so in its body. A route that is gone has no body.
            let gone = reply.status == 405 || (reply.status == 404 && reply.body.is_null());
            assert!(!gone, "{line}");
        }
    }
}

#[tokio::test]
async fn no_released_command_flag_variable_or_value_is_gone() {
    for release in RELEASES {
        for line in release.text("flags.txt").lines() {
            let (command, words) = line.split_once(": ").unwrap();
            let help = Program::start(ROOT.as_ref(), &format!("{command} -h")).exits(0).await;
            let offered: Vec<_> = help.split([' ', '\n', ',', '=', '[', ']']).collect();
            for word in words.split(' ') {
                assert!(offered.contains(&word), "{command} has no {word}");
            }
        }
    }
}

async fn everyone_gets_in(release: Release, world: &World) {
    let held = release.held();
    assert_eq!(world.owner(string(&held["session"])).await.unwrap(), "passkey");
    let phone = release.phone(world, "phone");
    for method in METHODS {
        let name = logs_in(world, &phone.clone().with_method(method), world.tab().await).await;
        assert_eq!(name.trim_end_matches("@example.org"), method.name());
    }
    for name in held["odd_names"].as_array().unwrap() {
        let request = json!({"method": "password", "name": name, "password": PASSWORD});
        assert_eq!(&world.post("signin", request).await["account"]["name"], name);
    }

    let paired = release.phone(world, "paired");
    let pairings = Profile::new(release.copy(world, "laptop/profile.json")).pairings().unwrap();
    let tab = world.tab_with(|options| options.pairings = pairings.clone()).await;
    assert_eq!(logs_in(world, &paired, tab).await, "paired");
    paired.unpair(&pairings[0].id()).unwrap();
    assert_eq!(App::open(&paired, &world.tab().await.link).failure().await, "pairing_required");

    for (invitation, name) in [("new", "Ivy"), ("recovery", "passkey")] {
        let link = format!("#code={}", string(&held["invitations"][invitation]));
        let phone = world.new_phone(invitation).with_method(Method::Passkey);
        phone.register(&world.origin, Application::through(&link).unwrap()).await.unwrap();
        assert_eq!(logs_in(world, &phone, world.tab().await).await, name);
    }
}

/// Makes a cross-device login, and returns the name of the account that the tab gets.
async fn logs_in(world: &World, phone: &Phone, mut tab: Tab) -> String {
    let app = App::scan(phone, &tab).await;
    app.types(&tab.digits().await);
    world.owner_of(&tab.session().await).await
}

async fn the_account_keeps_its_rights(world: &World, held: &Value) {
    let session = string(&held["session"]);
    let overview = world.post_as(session, "account", json!({"action": "show"})).await;
    assert_eq!(overview["email"], held["account"]["email"]);
    assert_eq!(overview["grants"].as_array().unwrap().len(), 3);
    world.post_as(session, "admin/act", json!({"action": "show"})).await.is("200 admin");
    let disabled = json!({"method": "password", "name": "Daniel", "password": PASSWORD});
    world.post("signin", disabled.clone()).await.is("401 authentication_failed");
    world.admin().await.enable("Daniel").await.unwrap();
    world.post("signin", disabled).await.is("200 finalized");
}

async fn the_oauth_grants_work(world: &World, held: &Value) {
    let account = &held["account"];
    let [web, device] = &held["oauth_grants"].as_array().unwrap()[..] else { panic!("{held}") };
    for grant in [web, device] {
        let tokens = &grant["tokens"];
        let old_claims = verified_claims(world, string(&tokens["id_token"])).await;
        assert_eq!(userinfo(world, tokens).await.is("200")["sub"], old_claims["sub"]);

        let refresh =
            json!({"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"]});
        let refreshed = token(world, &grant["client"], refresh).await;
        let claims = verified_claims(world, &refreshed.text("id_token")).await;
        for claim in ["sub", "aud", "auth_time", "amr"] {
            assert_eq!(claims[claim], old_claims[claim], "{claim}");
        }
        for claim in ["name", "email", "groups"] {
            assert_eq!(claims[claim], account[claim], "{claim}");
        }
    }

    // The stored client can also start a new grant.
    let redirect_uri = &held["redirect_uri"];
    let client_id = &web["client"]["client_id"];
    let request =
        json!({"client_id": client_id, "redirect_uri": redirect_uri, "response_type": "code"});
    let route = format!("oidc/authorize?{}", form_encoded(&request));
    let code = visit(world, &route, string(&held["session"])).await.field("code");
    let redeem =
        json!({"grant_type": "authorization_code", "code": code, "redirect_uri": redirect_uri});
    token(world, &web["client"], redeem).await;
}

async fn the_host_session_passes(world: &World, held: &Value) {
    let passed = ask_for_host(world, held, string(&held["host"]["cookie"])).await.is("200");
    assert_eq!(passed.header("remote-user"), held["account"]["name"].as_str());
    assert_eq!(passed.header("remote-email"), held["account"]["email"].as_str());
    assert_eq!(passed.header("remote-groups"), Some("family,staff"));
    // The host is still listed, so the public origin's session does not pass there.
    ask_for_host(world, held, string(&held["session"])).await.is("401 no_session");
}

async fn the_browser_is_remembered(world: &World, held: &Value) {
    let other_network = world.from([127, 0, 0, 2], false);
    for (cookie, trust) in [(string(&held["remembered_browser"]), "known"), ("", "stranger")] {
        let mut login = other_network.raw_login();
        let request = json!({
            "session_id": login.session_id,
            "method": "password", "name": held["account"]["name"], "password": PASSWORD,
        });
        login.approve_token = world.post("login", request).await.text("approve_token");
        login.claim_as(cookie).await.is("200 claimed");
        assert_eq!(login.verdict().await["trust"], trust);
    }
}

async fn ask_for_host(world: &World, held: &Value, cookie: &str) -> Reply {
    let request = world.request(reqwest::Method::GET, "auth/forward").header("cookie", cookie);
    let request = request.header("x-forwarded-host", string(&held["host"]["name"]));
    Reply::to(request.header("x-forwarded-uri", "/")).await
}

async fn userinfo(world: &World, tokens: &Value) -> Reply {
    world.with_session(reqwest::Method::GET, "oidc/userinfo", string(&tokens["access_token"])).await
}

/// Sends a token request that must succeed.
async fn token(world: &World, client: &Value, fields: Value) -> Reply {
    let request = world.request(reqwest::Method::POST, "oidc/token");
    let request = request.header("content-type", "application/x-www-form-urlencoded");
    Reply::to(request.body(form_encoded(&e2e::merged(client.clone(), fields)))).await.is("200")
}

/// Checks a JWT's signature against the published keys, and returns its claims.
async fn verified_claims(world: &World, jwt: &str) -> Value {
    let decode = |text: &str| BASE64.decode(text).unwrap();
    let parse = |text: &str| serde_json::from_slice::<Value>(&decode(text)).unwrap();
    let (signed, signature) = jwt.rsplit_once('.').unwrap();
    let (header, claims) = signed.split_once('.').unwrap();
    let published = world.get("oidc/keys").await;
    let mut keys = published["keys"].as_array().unwrap().iter();
    let key = keys.find(|key| key["kid"] == parse(header)["kid"]).expect("the key is published");
    let key = RsaPublicKeyComponents { n: decode(string(&key["n"])), e: decode(string(&key["e"])) };
    key.verify(&RSA_PKCS1_2048_8192_SHA256, signed.as_bytes(), &decode(signature)).unwrap();
    parse(claims)
}

fn form_encoded(fields: &Value) -> String {
    let pairs = fields.as_object().unwrap().iter().map(|(name, value)| (name, string(value)));
    Url::parse_with_params("http://localhost", pairs).unwrap().query().unwrap().into()
}

#[track_caller]
fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string"))
}

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "generated, and there only to be compiled")]
#[path = "../../released/099f6bf/api.rs"]
mod api_0_1_0;

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "generated, and there only to be compiled")]
#[path = "../../released/67a3b02/api.rs"]
mod api_0_2_0;
