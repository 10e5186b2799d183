//! The commands that do what the admin page does.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::Person;
use crate::{
    clients::{clients, run},
    harness::{Key, Node, Premises, Program, World},
    mail::redeem,
};

fn in_a_terminal(world: &World, line: &str) -> Program {
    fs::write(world.folder.path().join("line"), line).unwrap();
    Program::start(world.folder.path(), "/usr/bin/script -qec sh\tline /dev/null")
}

#[tokio::test]
async fn a_first_start_says_how_to_make_an_administrator() {
    let folder = TempDir::new().unwrap();
    let node = Node::start(folder.path(), "--signup open").await;
    let service = &node.service;
    let mut key = Key::new(&node.service.origin);
    node.program.logs("crosslogin invite NAME --admin").await;
    node.program.logs(&format!("{}/crosslogin/admin.", service.origin)).await;
    let invite = || Program::start(folder.path(), "crosslogin invite Ann --admin");
    let said = invite().exits(0).await;
    assert!(said.contains("makes the account Ann, an administrator"), "{said}");
    redeem(service, &said, &mut key).await.is("200 registered");
    service
        .post_as(&service.sign_in(&key).await, "admin/act", json!({"action": "show"}))
        .await
        .is("200 admin");
    assert!(invite().exits(1).await.contains("accounts promote"));
}

#[tokio::test]
async fn the_commands_rename_search_end_sessions_and_withdraw() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let _ = world.key("Bob").await;
    assert_eq!(run(&world, "accounts rename ann Anne", 0).await, "Renamed ann to Anne.\n");
    assert_eq!(
        run(&world, "accounts list --search NNE", 0).await,
        format!("{}\tactive\tAnne\t\n", ann.id)
    );
    let all: Value = serde_json::from_str(&run(&world, "accounts list --json", 0).await).unwrap();
    assert_eq!([&all[0]["admin"], &all[1]["admin"]], [true, false]);
    run(&world, "accounts end-sessions Anne", 0).await;
    assert_eq!(world.rows("sessions").await, 0);

    for line in ["invite Zoë --admin --group a", "invite Bob --expires-in 4000000000"] {
        run(&world, line, 0).await;
    }
    let open = run(&world, "invitations list", 0).await;
    assert!(open.contains("\tZoë\tnew admin\t") && open.contains("\tBob\trecovery\t"), "{open}");
    for name in [open.split('\t').next().unwrap(), "zoe\u{308}"] {
        run(&world, &format!("invitations withdraw {name}"), 0).await;
    }
    assert_eq!(run(&world, "invitations list", 0).await, "");
    assert!(run(&world, "invitations withdraw Cy", 1).await.contains("No open invitation"));
    assert_eq!(run(&world, "events --limit 2", 0).await.lines().count(), 2);
}

#[tokio::test]
async fn delete_asks_first_in_a_terminal() {
    let world = World::new().await;
    for (name, flag, answer, is_deleted) in
        [("Ann", "", "", false), ("Bob", "", "y", true), ("Cy", "--yes", "n", true)]
    {
        world.key(name).await;
        let line = format!(
            "exec crosslogin accounts delete {name} {flag} --database {}",
            world.database_url
        );
        let mut terminal = in_a_terminal(&world, &line);
        terminal.types(answer).await;
        let said = terminal.exits(i32::from(!is_deleted)).await;
        assert_eq!(said.contains(&format!("Delete {name} for good")), flag.is_empty(), "{said}");
        assert_eq!(world.rows(&format!("accounts WHERE name = '{name}'")).await == 0, is_deleted);
    }
}

#[tokio::test]
async fn delete_takes_no_other_account_than_the_one_that_it_asked_about() {
    let world = World::new().await;
    let _ = world.key("Kim").await;
    let _ = world.key("Other").await;
    let admin = world.admin().await;
    let line = format!("exec crosslogin accounts delete Kim --database {}", world.database_url);
    let mut terminal = in_a_terminal(&world, &line);
    terminal.line_with("for good").await;
    admin.rename("Kim", "Kim 2").await.unwrap();
    admin.rename("Other", "Kim").await.unwrap();
    terminal.types("y").await;
    terminal.exits(1).await;
    assert_eq!(world.rows("accounts").await, 2);
}

#[tokio::test]
async fn an_export_carries_administrators_hosts_and_who_did_what() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    clients(&world, "add Wiki --origin https://wiki.example").await;
    ann.asks(&world, crate::access::with(super::invitation("Bob"), json!({"admin": true}))).await;
    let mut export = Vec::new();
    let premises = Premises::new().await;
    world.admin().await.export(&mut export).await.unwrap();
    crosslogin_server::Admin::open(&premises.database_url)
        .await
        .unwrap()
        .import(export.as_slice())
        .await
        .unwrap();
    let restored = World::on(premises, |_| world.origin.to_string(), |server| server).await;
    for list in ["people", "invitations", "clients", "changes"] {
        let before = ann.lists(&world, list, "").await;
        assert!(!before.is_empty() && ann.lists(&restored, list, "").await == before, "{list}");
    }
    assert_eq!(
        [restored.rows("hosts").await, restored.rows("codes WHERE invited_by IS NOT NULL").await],
        [1, 1]
    );
}
