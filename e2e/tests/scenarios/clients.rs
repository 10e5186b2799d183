//! The `crosslogin clients` command, which manages applications.

use serde_json::{Value, json};

use crate::harness::{Program, World};

pub(crate) async fn run(world: &World, line: &str, status: i32) -> String {
    let line = format!("CROSSLOGIN_DATABASE={} crosslogin {line}", world.database_url);
    Program::start(world.folder.path(), &line).exits(status).await
}

pub(crate) async fn clients(world: &World, line: &str) -> Value {
    serde_json::from_str(&run(world, &format!("clients {line} --json"), 0).await).unwrap()
}

#[tokio::test]
async fn a_client_is_added_listed_changed_and_removed_and_its_secret_is_shown_once() {
    let world = World::new().await;
    assert!(run(&world, "clients list", 0).await.contains("no clients yet"));
    let mut wiki =
        clients(&world, "add Wiki --redirect-uri https://a.example/cb --group staff").await;
    let secret = wiki.as_object_mut().unwrap().remove("client_secret").unwrap();
    let id = wiki["client_id"].as_str().unwrap();
    let secret = secret.as_str().unwrap();
    assert!(secret.len() == 64 && secret.bytes().all(|byte| byte.is_ascii_hexdigit()));
    assert!(world.stores(id).await && !world.stores(secret).await);
    let tv = clients(&world, "add --device TV --public").await;
    assert_eq!((&tv["device"], tv.get("client_secret")), (&json!("near"), None));
    assert_eq!(clients(&world, "list").await, json!([tv, wiki]));

    let line = "change wiki --rename Docs --add-redirect-uri app.docs:///cb --remove-group staff \
        --remove-redirect-uri https://a.example/cb --add-logout-uri https://a.example/ --device=anywhere";
    let expected = json!({
        "name": "Docs", "client_id": id, "public": false, "device": "anywhere", "groups": [], "origins": [],
        "redirect_uris": ["app.docs:///cb"], "logout_uris": ["https://a.example/"],
    });
    assert_eq!(clients(&world, line).await, expected);
    let renewed = run(&world, &format!("clients renew-secret {id}"), 0).await;
    for part in [&format!("client_id:     {id}\n"), "client_secret: ", "admits every account"] {
        assert!(renewed.contains(part) && !renewed.contains(secret), "{renewed}");
    }
    assert_eq!(run(&world, "clients remove tv", 0).await, "Removed tv.\n");
    assert_eq!(clients(&world, "list").await, json!([expected]));
}

#[tokio::test]
async fn a_client_that_cannot_be_used_is_explained_and_nothing_changes() {
    let world = World::new().await;
    let before = json!([clients(&world, "add TV --public --device").await]);
    for (line, cause) in [
        ("add Wiki", "needs a redirect URI"),
        ("add t\u{200b}v --device", "called TV already"),
        ("add a\u{1b}[2J --device", "control characters"),
        ("add Wiki --redirect-uri /callback", "no whole address"),
        ("add Wiki --redirect-uri localhost:8000/cb", "needs a scheme"),
        ("add Wiki --redirect-uri https:a.example", "needs a scheme"),
        ("add Wiki --redirect-uri https://a.example/,https://b.example/", "a list"),
        ("add Wiki --redirect-uri https://a.example/\u{1b}[2J", "ASCII"),
        ("add Wiki --redirect-uri https://a.example/#cb", "fragment"),
        ("add Wiki --redirect-uri https://*.a.example/", "wildcards"),
        ("add Wiki --redirect-uri https://a.example@b.example/", "user name"),
        ("add Wiki --redirect-uri https://bücher.example/", "ASCII"),
        ("add Wiki --redirect-uri JavaScript://%0aalert(1)", "no application"),
        ("add Wiki --redirect-uri http://a.example/ --public", "needs https"),
        ("add Wiki --device --logout-uri data:/,hello", "no application"),
        ("add Wiki --origin wiki.example", "not a web address"),
        ("add Wiki --origin http://wiki.example", "must use https"),
        ("add Wiki --origin https://*.example", "wildcards"),
        ("add Wiki --origin https://wiki.example/app", "write https://wiki.example"),
        ("add Wiki --origin https://wiki.example https://wiki.example:8443", "share its cookies"),
        ("add Wiki --origin https://shop.localhost:1", "the server's own"),
        ("add Wiki --device --group a,b", "comma"),
        ("change TV --device=off", "needs a redirect URI"),
        ("change TV --add-group a --remove-group b", "no b to remove"),
        ("renew-secret TV", "has no secret"),
        ("remove Wiki", "No client is called Wiki"),
    ] {
        let said = run(&world, &format!("clients {line}"), 1).await;
        assert!(said.contains(cause) && !said.contains('\u{1b}'), "{line}: {said}");
    }
    assert_eq!(clients(&world, "list").await, before);
}
