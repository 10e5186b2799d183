//! What is on disk: the server's database and the app's vault.

use std::fs;

use crosslogin_protocol::TokenHash;
use serde_json::Value;

use crate::harness::{App, World, named, race};

#[tokio::test]
async fn the_database_holds_no_token() {
    let world = World::new().await;
    let mut login = world.raw_login();
    let answer = login.assertion(&world.key("Ann").await).await;
    login.approve_token = world.post("login", answer.clone()).await.text("approve_token");
    login.claim().await;
    login.approve(&login.digits).await;
    let state = answer["state"].as_str().unwrap();
    let finalized = login.finalize().await;
    let session = finalized.cookie().split_once('=').unwrap().1;
    for stored in [login.session_id.clone(), TokenHash::of(state).to_string()] {
        assert!(world.stores(&stored).await, "the search can find the login and its challenge");
    }
    for secret in [&login.claim_token, &login.approve_token, &login.finalize_token, state, session]
    {
        assert!(!world.stores(secret).await);
    }
}

#[cfg(unix)]
#[tokio::test]
async fn the_database_and_the_vault_are_their_owners_alone() {
    use std::os::unix::fs::PermissionsExt;
    let world = World::new().await;
    world.phone("Ann").await;
    let _node = crate::harness::Node::start(world.folder.path(), "").await;
    for path in ["crosslogin.db", "crosslogin.db-wal", "Ann", "Ann/vault.json"] {
        let mode = fs::metadata(world.folder.path().join(path)).unwrap().permissions().mode();
        assert_eq!(mode & 0o077, 0, "{path}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn sign_ups_that_share_a_vault_lose_no_key() {
    let world = World::new().await;
    race((0..8).map(|number| {
        let phone = world.new_phone("shared");
        let origin = world.origin.clone();
        async move { phone.register(&origin, named(&format!("Person {number}"))).await.unwrap() }
    }))
    .await;
    let vault = fs::read(world.vault("shared").join("vault.json")).unwrap();
    let vault: Value = serde_json::from_slice(&vault).unwrap();
    assert_eq!((&vault["version"], vault["accounts"].as_array().unwrap().len()), (&1.into(), 8));
}

#[tokio::test]
async fn a_damaged_or_newer_vault_is_explained_and_left_alone() {
    let world = World::new().await;
    let phone = world.phone("Ann").await;
    let link = world.tab().await.link;
    let file = world.vault("Ann").join("vault.json");
    let good = fs::read_to_string(&file).unwrap();
    for (contents, cause) in [
        (&good[..good.len() / 2], "is damaged"),
        ("", "is damaged"),
        ("[]", "no format version"),
        (&good.replace("rp_id", "rp"), "missing field `rp_id`"),
        (&good.replace(r#""version": 1"#, r#""version": 99"#), "format version 99"),
    ] {
        fs::write(&file, contents).unwrap();
        let error = phone.register(&world.origin, named("Bob")).await.unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("vault.json"), "{error}");
        assert_eq!(App::open(&phone, &link).failure().await, "vault");
        assert_eq!(fs::read_to_string(&file).unwrap(), contents);
    }
    assert_eq!(world.rows("accounts").await, 1);
}

#[tokio::test]
async fn an_export_replaces_only_an_earlier_export_and_never_leaves_half_of_one() {
    use std::{fs, os::unix::fs::PermissionsExt};

    let world = World::new().await;
    let run = async |line: &str, status| crate::clients::run(&world, line, status).await;
    let path = |name| world.folder.path().join(name);
    std::os::unix::fs::symlink("nightly", path("latest")).unwrap();
    run("export latest", 0).await;
    let first = fs::read_to_string(path("nightly")).unwrap();
    // The old file is never written to, so a reader that has it open sees it whole.
    fs::hard_link(path("nightly"), path("held")).unwrap();
    world.key("Annabel").await;
    run("export latest", 0).await;
    let second = fs::read_to_string(path("nightly")).unwrap();
    assert!(second.contains("Annabel") && path("latest").is_symlink());
    assert_eq!(fs::read_to_string(path("held")).unwrap(), first);
    assert_eq!(fs::metadata(path("nightly")).unwrap().permissions().mode() & 0o777, 0o600);

    for other in ["master", "."] {
        assert!(run(&format!("export {other}"), 1).await.contains("is no export"));
    }
    world.execute("ALTER TABLE outbox RENAME TO gone").await;
    run("export nightly", 1).await;
    assert_eq!(fs::read_to_string(path("nightly")).unwrap(), second);
    let mut names = world.folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    assert!(!names.any(|name| name.to_string_lossy().starts_with('.')));
}
