//! Real replies against the OpenAPI document, and what the log says of a request that fails.

use std::collections::BTreeSet;

use crosslogin_protocol::ErrorCode;
use crosslogin_server::Mail;
use reqwest::Method;
use serde_json::{Value, json};
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

use crate::{
    adapter::{Shop, account},
    borrowed::borrow,
    confirmations::Confirming,
    harness::{Key, Node, Reply, World},
    mail::code_in,
    upstream::Company,
};

const API_KEY: &str = "a key of at least thirty-two characters";

struct Document {
    json: Value,
    /// The routes of which a successful reply has been checked.
    checked: BTreeSet<String>,
}

impl Document {
    fn new() -> Self {
        let json = serde_json::from_str(&crosslogin_server::openapi()).unwrap();
        Self { json, checked: BTreeSet::new() }
    }

    /// Returns the schema of the route's `200` or `default` response, or null.
    fn reply_schema(&self, route: &str, response: &str) -> &Value {
        let item = &self.json["paths"][format!("/{route}")];
        let operation = item.get("post").unwrap_or(&item["get"]);
        &operation["responses"][response]["content"]["application/json"]["schema"]
    }

    /// Asserts that the reply has this summary and fits the route's schema.
    #[track_caller]
    fn check(&mut self, route: &str, summary: &str, reply: Reply) -> Reply {
        let reply = reply.is(summary);
        let schema = self.reply_schema(route, if reply.status == 200 { "200" } else { "default" });
        assert!(self.fits(&reply.body, schema), "{route} is not documented to send {}", reply.body);
        self.checked.extend((reply.status == 200).then(|| route.to_owned()));
        reply
    }

    /// Stricter than JSON Schema: a field that the schema does not mention does not fit.
    fn fits(&self, value: &Value, schema: &Value) -> bool {
        let count = value.as_object().map_or(0, |fields| fields.len());
        self.described_fields(value, schema).is_some_and(|names| names.len() == count)
    }

    /// Returns the fields of `value` that the schema describes, or `None` if `value` is invalid.
    fn described_fields<'a>(&self, value: &'a Value, schema: &Value) -> Option<BTreeSet<&'a str>> {
        if let Some(reference) = schema["$ref"].as_str() {
            return self.described_fields(value, self.json.pointer(&reference[1..]).unwrap());
        }
        if let Some(choices) = schema["oneOf"].as_array() {
            let mut valid =
                choices.iter().filter_map(|choice| self.described_fields(value, choice));
            return valid.next().filter(|_| valid.next().is_none());
        }
        if let Some(parts) = schema["allOf"].as_array() {
            let names: Option<Vec<_>> =
                parts.iter().map(|part| self.described_fields(value, part)).collect();
            return Some(names?.into_iter().flatten().collect());
        }
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "integer",
            Value::String(_) => "string",
            Value::Array(_) => "array",
            Value::Object(_) => "object",
        };
        let is_valid = (schema["type"] == kind || list(&schema["type"]).contains(&kind.into()))
            && (schema["enum"].is_null() || list(&schema["enum"]).contains(value))
            && list(&schema["required"])
                .iter()
                .all(|name| value.get(name.as_str().unwrap()).is_some())
            && list(value).iter().all(|item| self.fits(item, &schema["items"]));
        let mut names = BTreeSet::new();
        for (name, field) in value.as_object().into_iter().flatten() {
            match schema["properties"].get(name) {
                Some(property) if !self.fits(field, property) => return None,
                None if !schema["additionalProperties"].is_object() => continue,
                _ => names.insert(name.as_str()),
            };
        }
        is_valid.then_some(names)
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

#[tokio::test]
async fn every_json_route_replies_as_the_openapi_document_says() {
    let mailbox = TempDir::new().unwrap();
    let mail = Mail::Folder(mailbox.path().into());
    let world = World::with(|server| server.oidc(true).mail(mail).danger_api_key(API_KEY)).await;
    let mut document = Document::new();

    let cookie = login_routes(&world, &mut document).await;
    let client = admin_routes(&world, &mut document, &cookie).await;
    oauth_routes(&world, &mut document, &cookie, &client).await;
    private_routes(&world, &mut document).await;
    borrowed_routes(&world, &mut document).await;
    adapter_routes(&mut document).await;
    upstream_routes(&mut document).await;
    for (route, summary) in
        [("healthz", "200 ok"), ("readyz", "200 ok"), ("arrival", "200 arrived")]
    {
        document.check(route, summary, world.get(route).await);
    }
    document.check("session", "200", world.with_session(Method::GET, "session", &cookie).await);

    let started = world.post_as(&cookie, "another-device", json!({})).await;
    let path = document.check("another-device", "200 authenticated", started).text("address");
    let opened = world.post(&path, json!({"claim_token": "A".repeat(43)})).await;
    document.check("go/{code}", "200 claimed", opened);

    for (route, request, summary) in [
        ("enrol", json!({"email": "ann@example.org"}), "200 sent"),
        ("enrol", json!({"email": "ann"}), "400 invalid_request"),
        ("account", json!({"action": "show"}), "200 account"),
        ("logout", json!({}), "200 logged_out"),
        ("account", json!({"action": "show"}), "401 no_session"),
    ] {
        document.check(route, summary, world.post_as(&cookie, route, request).await);
    }

    let routes = document.json["paths"].as_object().unwrap().keys().map(|path| &path[1..]);
    let with_json = routes.filter(|route| !document.reply_schema(route, "200").is_null());
    assert_eq!(document.checked, with_json.map(str::to_owned).collect());
}

/// Signs Ann up and logs her in, both ways. Returns the cookie of the same-device login.
async fn login_routes(world: &World, document: &mut Document) -> String {
    let mut key = Key::new(&world.origin);
    let start = world.post("register", json!({"step": "start", "name": "Ann"})).await;
    document.check("register", "200 challenge", start);
    document.check("register", "200 registered", world.register("Ann", &mut key).await);
    document.check("signin", "200 methods", world.post("signin", json!({})).await);
    let signed_in = document.check("signin", "200 finalized", world.signed_in(&key, "").await);

    let mut login = world.raw_login();
    let offer = world.post("login", json!({"session_id": login.session_id})).await;
    document.check("login", "200 methods", offer);
    document.check("login", "200 challenge", login.challenge().await);
    document.check("login", "200 authenticated", login.authenticate(&key).await);
    document.check("claim", "200 claimed", login.claim().await);
    document.check("approve", "200 claimed", login.status().await);
    document.check("finalize", "200 pending", login.finalize().await);
    document.check("approve", "200 approved", login.approve(&login.digits).await);
    document.check("finalize", "200 finalized", login.finalize().await);
    signed_in.cookie().into()
}

async fn borrowed_routes(world: &World, document: &mut Document) {
    let key = world.key("Di").await;
    crate::clients::run(world, "accounts promote Di", 0).await;
    let computer = borrow(world, &key).await;
    let cookie = &computer.cookie;
    document.check("session", "200", world.with_session(Method::GET, "session", cookie).await);
    let own = world.cross_device(&key, false).await;
    for (cookie, route, request) in [
        (cookie, "confirm/account", json!({"action": "show"})),
        (cookie, "confirm/admin/act", json!({"action": "show"})),
        (&own, "confirm/register", json!({})),
    ] {
        document.check(route, "200 pending", world.post_as(cookie, route, request).await);
    }
    let payment = json!({"headers": {"cookie": cookie}, "text": "Pay 250 euros to Bo"});
    let private = |route| {
        Reply::to(world.posting(route, &json!({})).bearer_auth(API_KEY).body(payment.to_string()))
    };
    let [ask, take] = ["private/ask-confirmation", "private/take-confirmation"];
    let id = document.check(ask, "200 pending", private(ask).await).text("id");
    let mut confirming = Confirming::show(world, cookie, &id).await;
    let offer = world.post("login", json!({"session_id": confirming.login.session_id})).await;
    document.check("login", "200 methods", offer);
    confirming.complete(&key).await;
    let next = json!({"approve_token": confirming.login.approve_token});
    document.check("confirm/next", "200 pending", world.post("confirm/next", next).await);
    let shown = world.post_as(cookie, "confirm/show", json!({"id": id})).await;
    document.check("confirm/show", "200 confirmed", shown);
    document.check(take, "200 confirmed", private(take).await);
    document.check("remote-logout", "200 logged_out", computer.log_out(world).await);
}

/// Returns the reply that registered a client.
async fn admin_routes(world: &World, document: &mut Document, cookie: &str) -> Reply {
    crate::clients::run(world, "accounts promote Ann", 0).await;
    let mut act = async |action: Value, summary: &str| {
        document.check("admin/act", summary, world.post_as(cookie, "admin/act", action).await)
    };
    act(json!({"action": "show"}), "200 admin").await;
    let settings = json!({"name": "TV", "device": "anywhere"});
    let client = act(json!({"action": "add_client", "settings": settings}), "200 client").await;
    let invite = json!({"action": "invite", "name": "Bob", "expires_in": 900});
    let link = act(invite, "200 invited").await.text("link");
    for name in ["people", "invitations", "clients", "events", "changes"] {
        let page = act(json!({"action": "list", "list": name}), "200 list").await;
        assert!(!list(&page["items"]).is_empty(), "{name}");
    }
    document.check("link", "200 link", world.post("link", json!({"code": code_in(&link)})).await);
    let link = world.tab().await.link.to_string();
    document.check("qr", "200 encoded", world.post("qr", json!({"link": link})).await);
    client
}

async fn oauth_routes(world: &World, document: &mut Document, cookie: &str, client: &Reply) {
    let id = client["client"]["id"].as_str().unwrap();
    let call = |route: &str, form: String| {
        let request = world.request(Method::POST, route).basic_auth(id, client["secret"].as_str());
        Reply::to(request.header("content-type", "application/x-www-form-urlencoded").body(form))
    };
    let device = document.check("oidc/device", "200", call("oidc/device", String::new()).await);
    let grant_type = "urn:ietf:params:oauth:grant-type:device_code";
    let poll = format!("grant_type={grant_type}&device_code={}", device.text("device_code"));
    document.check(
        "oidc/token",
        "400 authorization_pending",
        call("oidc/token", poll.clone()).await,
    );
    for (action, summary) in
        [("show", "200 device"), ("approve", "200 approved"), ("show", "200 approved")]
    {
        let answer = json!({"action": action, "user_code": device["user_code"]});
        document.check("device", summary, world.post_as(cookie, "device", answer).await);
    }
    let token =
        document.check("oidc/token", "200", call("oidc/token", poll).await).text("access_token");
    document.check(
        "oidc/userinfo",
        "200",
        world.with_session(Method::GET, "oidc/userinfo", &token).await,
    );
    document.check("oidc/revoke", "200", call("oidc/revoke", format!("token={token}")).await);
    document.check("oidc/keys", "200", world.get("oidc/keys").await);
    let discovery = "/.well-known/openid-configuration";
    document.check(&discovery[1..], "200", world.get(discovery).await);
}

async fn adapter_routes(document: &mut Document) {
    let shop = Shop::new().await;
    let phone = shop.scan().await;
    let shown = shop.private("vouch", phone.report(account("ann"), None)).await;
    let confirmation = document.check("private/vouch", "200 confirm", shown).text("confirmation");
    let redeemed = shop.redeem(&shop.finalized(account("ann")).await).await;
    let record = document.check("private/redeem", "200 redeemed", redeemed).text("record");
    for (route, request, summary) in [
        ("vouch", phone.report(account("ann"), Some(&confirmation)), "200 vouched"),
        ("vouch", phone.report(Value::Null, None), "200 refused"),
        ("check", json!({"record": record}), "200 active"),
        ("logout", json!({"record": record}), "200 logged_out"),
        ("logged-in", json!({"headers": {}, "account": account("ann")}), "200 remembered"),
    ] {
        document.check(&format!("private/{route}"), summary, shop.private(route, request).await);
    }
}

async fn upstream_routes(document: &mut Document) {
    let company = Company::new().await;
    let cookie = company.session_of(&json!({"sub": "ann"})).await;
    for (route, request, summary) in [
        ("signin", json!({}), "200 methods"),
        ("login", json!({"session_id": company.raw_login().session_id}), "200 methods"),
        ("signin", json!({"method": "upstream", "step": "start"}), "200 redirect"),
        ("account", json!({"action": "show"}), "200 account"),
    ] {
        document.check(route, summary, company.post_as(&cookie, route, request).await);
    }
    document.check("upstream/logout", "200", company.log_out(json!({"sub": "ann"})).await);
    document.check("upstream/logout", "400 invalid_request", company.log_out(json!({})).await);
}

async fn private_routes(world: &World, document: &mut Document) {
    let request = json!({
        "headers": {"authorization": format!("Bearer {API_KEY}")},
        "session_id": world.raw_login().session_id,
        "account": {"id": "cy", "name": "Cy"},
        "account_id": "cy",
    });
    for (route, summary) in [
        ("private/authenticated", "200 authenticated"),
        ("private/enrol-app", "200 enrolled"),
        ("private/end-sessions", "200 sessions_ended"),
    ] {
        document.check(route, summary, world.post(route, request.clone()).await);
    }
}

#[test]
fn the_document_spells_error_codes_as_replies_do() {
    let document = Document::new();
    let codes = list(&document.json["components"]["schemas"]["ErrorCode"]["enum"]);
    assert!(codes.contains(&json!("invalid_request")));
    for code in codes {
        assert_eq!(code, serde_json::from_value::<ErrorCode>(code.clone()).unwrap().as_str());
    }
}

#[test]
fn a_missing_mistyped_or_undocumented_field_does_not_fit() {
    let document = Document::new();
    for (reply, fits) in [
        (json!({"status": "link", "name": "Ann", "account_id": null}), true),
        (json!({"status": "link", "name": "Ann"}), false),
        (json!({"status": "link", "name": null, "account_id": null}), false),
        (json!({"status": "sent", "name": "Ann", "account_id": null}), false),
        (json!({"status": "link", "name": "Ann", "account_id": null, "more": 1}), false),
    ] {
        assert_eq!(document.fits(&reply, document.reply_schema("link", "200")), fits, "{reply}");
    }
}

/// Returns the real program's log of a sign-up, a refused passkey, and a request that fails.
async fn log_of_a_failure(format: &str) -> String {
    let folder = TempDir::new().unwrap();
    let database = format!("sqlite:{}/log.db", folder.path().display());
    let flags = format!("--signup open --log-format {format} --database {database}");
    let node = Node::start(folder.path(), &flags).await;
    node.service.key("Ann").await;
    let unknown_key = Key::new(&node.service.origin);
    node.service.raw_login().authenticate(&unknown_key).await.is("401 authentication_failed");

    let mut connection = SqliteConnection::connect(&database).await.unwrap();
    sqlx::query("DROP TABLE logins").execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
    let request = json!({"claim_token": "A".repeat(43)});
    node.service.post("go/BCDF-GHJK?hidden", request).await.is("503 unavailable");
    let log = node.stop().await;
    assert!(!log.contains("BCDF") && !log.contains("hidden"), "{log}");
    log
}

#[tokio::test]
async fn an_error_in_the_text_log_names_its_route_and_an_audit_line_does_not() {
    let log = log_of_a_failure("text").await;
    for start in [
        r#"ERROR request{method="POST" route="/crosslogin/go/{*code}"}: crosslogin_server::error: a request failed"#,
        "INFO audit: account_made",
        "INFO audit: authentication_failed",
    ] {
        assert!(log.contains(start), "{start} is not in {log}");
    }
}

#[tokio::test]
async fn an_error_in_the_json_log_names_its_route_and_an_audit_line_does_not() {
    let log = log_of_a_failure("json").await;
    let lines = Vec::from_iter(log.lines().map(|line| line.parse::<Value>().unwrap()));
    let line = |message: &str| lines.iter().find(|line| line["message"] == message).expect(message);
    let span = json!({"name": "request", "method": "POST", "route": "/crosslogin/go/{*code}"});
    assert_eq!(line("a request failed")["span"], span);
    for audit in ["account_made", "authentication_failed"].map(line) {
        assert!(audit.get("span").is_none() && audit.get("spans").is_none(), "{audit}");
    }
}
