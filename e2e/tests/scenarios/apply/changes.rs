//! What a set-up file changes, and what it leaves alone.

use serde_json::{Value, json};

use super::{FILE, Operator, SECRET};
use crate::{
    access::{invite, open},
    accounts::show,
    clients::run,
    harness::{ROOT, Reply, World, until},
};

const FIRST_DIFFERENCE: &str = "\
+ application Gitea
    client_id: gitea
    groups: family
    redirect_uris: https://git.example/callback
+ application Wiki
    origins: https://wiki.example
    path_groups: /admin=admins
+ person ann
    display_name: Änn B.
    email: ann@home.example
    groups: admins, family
    admin: true
+ person bob
    email: bob@home.example
    groups: family
";

fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|entry| entry[field].clone()).collect()
}

#[tokio::test]
async fn a_file_sets_up_a_new_database_and_changes_nothing_the_second_time() {
    let operator = Operator::new().await;
    let planned = operator.apply(FILE, "--dry-run", 0).await;
    assert!(planned.starts_with(&format!("{FIRST_DIFFERENCE}This was a dry run.")), "{planned}");
    assert!(operator.run("accounts list", 1).await.contains("no database"));
    assert!(!operator.0.folder.path().join("shop.db").exists());

    let applied = operator.apply(FILE, "", 0).await;
    assert!(applied.starts_with(&format!("{FIRST_DIFFERENCE}Applied.")), "{applied}");
    let rows = operator.rows().await;
    assert_eq!(operator.apply(FILE, "--prune", 0).await, "Nothing to change.\n");
    let changed = operator.apply(FILE.replace("bob@", "b@"), "--dry-run", 0).await;
    assert!(changed.starts_with("~ person bob\n    email: bob@home.example -> b@home.example\n"));
    assert_eq!(operator.rows().await, rows);
    assert_eq!(column(&operator.json("clients").await, "managed"), json!([true, true]));

    let world = World::on(
        operator.0,
        |port| format!("http://localhost:{port}"),
        |server| server.oidc(true),
    )
    .await;
    let joined = open(&world, &invite(&world, "ann").await).await.is("200 registered");
    assert_eq!(joined["account"]["name"], "ann");
    let request =
        world.request(reqwest::Method::POST, "oidc/revoke").basic_auth("gitea", Some(SECRET));
    let request =
        request.header("content-type", "application/x-www-form-urlencoded").body("token=a");
    assert_eq!(Reply::to(request).await.status, 200);
}

#[tokio::test]
async fn a_file_of_applications_alone_makes_a_database_that_the_commands_find() {
    let operator = Operator::new().await;
    operator
        .apply("[[applications]]\nclient_id = 'tv'\npublic = true\ndevice = 'near'", "", 0)
        .await;
    assert_eq!(column(&operator.json("clients").await, "name"), json!(["tv"]));
}

#[tokio::test]
async fn a_late_conflict_leaves_everything_as_it_was() {
    let operator = Operator::new().await;
    operator.apply(FILE, "", 0).await;
    let rows = operator.rows().await;
    let without_bob = FILE.replace("name = \"bob\"", "name = \"cy\"").replace("\"Bob\"", "\"cy\"");
    let file = without_bob.replace("git.example", "code.example").replace("Änn", "Ann");
    for flags in ["", "--dry-run"] {
        let said = operator.apply(&file, flags, 1).await;
        assert!(
            said.contains(
                "nothing was applied: git/file.toml, line 14, email: The account bob has"
            ),
            "{said}"
        );
    }
    assert_eq!(operator.rows().await, rows);
}

#[tokio::test]
async fn only_prune_removes_anything_and_never_a_person_or_what_was_made_by_hand() {
    let operator = Operator::new().await;
    operator.apply(FILE, "", 0).await;
    operator.run("clients add Manual --device", 0).await;
    let file = "[[people]]\nname = 'ann'\ngroups = ['family']";
    let rows = operator.rows().await;
    let kept = operator.apply(file, "", 0).await;
    for note in [
        "Gitea is no longer",
        "Wiki is no longer",
        "ann stays in admins",
        "ann stays an admin",
        "bob is no longer",
    ] {
        assert!(kept.contains(note), "{kept}");
    }
    assert_eq!(operator.rows().await, rows);

    operator.apply(file, "--prune", 0).await;
    assert_eq!(column(&operator.json("clients").await, "name"), json!(["Manual"]));
    let accounts = operator.json("accounts").await;
    let columns = ["name", "groups", "admin", "managed", "display_name"]
        .map(|field| column(&accounts, field));
    let expected = [
        json!(["ann", "bob"]),
        json!([["family"], []]),
        json!([false, false]),
        json!([true, null]),
        json!(["Änn B.", null]),
    ];
    assert_eq!(columns, expected);
    assert_eq!(operator.apply(file, "--prune", 0).await, "Nothing to change.\n");

    // A rollback, or a node with an older file, must not stop the next start.
    assert!(operator.apply(FILE, "--prune", 0).await.contains("~ person bob"));
    let said = operator.apply(FILE.replace("id = \"gitea", "id = \"git"), "", 1).await;
    assert!(said.contains("Gitea is stored with the client id gitea"), "{said}");
}

#[tokio::test]
async fn entries_can_swap_names_hosts_and_email_addresses_and_a_secret_can_change() {
    let operator = Operator::new().await;
    operator.apply(FILE, "", 0).await;
    let swapped = [("ann@", "bob@"), ("\"Gitea\"", "\"Wiki\"")]
        .iter()
        .fold(FILE.to_owned(), |file, (one, other)| {
            file.replace(one, "\0").replace(other, one).replace('\0', other)
        });
    // A name may not be another client's id.
    let file = swapped
        .replace("\"Gitea\"", "\"Pages\"")
        .replace("file = \"secret\"", "env = \"FROM_ENV\"");
    assert!(operator.apply(&file, "", 0).await.contains("client secret: changed"));
    assert_eq!(
        column(&operator.json("accounts").await, "email"),
        json!(["bob@home.example", "ann@home.example"])
    );

    let moved = file.replace("https://wiki.example", "https://pages.example");
    let moved =
        moved.replace("redirect_uris", "origins = [\"https://wiki.example\"]\nredirect_uris");
    operator.apply(&moved, "", 0).await;
    let origins = json!([["https://pages.example"], ["https://wiki.example"]]);
    assert_eq!(column(&operator.json("clients").await, "origins"), origins);
    assert_eq!(operator.apply(&moved, "--prune", 0).await, "Nothing to change.\n");
    let events = operator.run("events", 0).await;
    assert!(
        ["person_added", "client_changed", "client_secret_renewed"]
            .iter()
            .all(|kind| events.contains(kind)),
        "{events}"
    );
}

#[tokio::test]
async fn the_files_rights_go_to_no_account_that_merely_has_the_name() {
    let world = World::new().await;
    let apply = async |file: &str, flags: &str, status| {
        std::fs::write(world.folder.path().join("file.toml"), file).unwrap();
        run(&world, &format!("apply file.toml {flags}"), status).await
    };
    let file = "[[people]]\nname = 'ann'\nadmin = true\nemail = 'ann@home.example'";
    let cookie = world.sign_in(&world.key("Ann").await).await;
    world.key("root").await;
    let with_root = format!("{file}\n[[people]]\nname = 'root'");
    assert!(apply(&with_root, "", 1).await.contains("made them: ann, root. If each"));
    apply(file, "--adopt", 0).await;
    assert_eq!(show(&world, &cookie).await["admin"], true);

    run(&world, "accounts rename ann anna", 0).await;
    assert!(apply(file, "", 0).await.contains("name: anna -> ann"));
    run(&world, "accounts rename ann anna", 0).await;
    let with_newcomer = format!("{file}\n[[people]]\nname = 'anna'");
    assert!(apply(&with_newcomer, "", 1).await.contains("now both names are listed"));
    let squatter = world.sign_in(&world.key("ann").await).await;
    apply(file, "", 1).await;
    assert_eq!(show(&world, &squatter).await["admin"], false);

    world.execute("UPDATE accounts SET email_unconfirmed = NULL").await;
    let file = file.replace("ann", "anna") + "\ndisabled = true";
    assert!(apply(&file, "", 0).await.contains("has confirmed ann@home.example, and keeps"));
    until("the notice", async || world.owner(&cookie).await.is_none()).await;
    assert!(apply("[[people]]\nname = 'anna'", "", 0).await.contains("anna is disabled"));
}

#[tokio::test]
async fn a_dry_run_does_not_upgrade_an_earlier_releases_database() {
    let operator = Operator::new().await;
    let released = std::fs::read(format!("{ROOT}/e2e/released/67a3b02/database.sqlite")).unwrap();
    operator.write("old.db", &released);
    let said = operator.apply(FILE, "--dry-run --database sqlite://git/old.db", 1).await;
    assert!(said.contains("earlier release"), "{said}");
    assert!(std::fs::read(operator.0.folder.path().join("git/old.db")).unwrap() == released);
}
