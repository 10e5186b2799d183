//! The operator's commands.

use std::fs;

use tempfile::TempDir;

use crate::{
    harness::{Node, Program, ROOT, World, until},
    mail::code_in,
};

#[tokio::test]
async fn a_first_start_says_how_to_invite_and_an_invitation_makes_or_recovers_an_account() {
    let folder = TempDir::new().unwrap();
    let run = |line: &str| Program::start(folder.path(), line);
    assert!(run("crosslogin invite Ann").exits(1).await.contains("crosslogin serve"));
    let node = Node::start(folder.path(), "").await;
    node.program.logs("crosslogin invite NAME").await;

    for (name, aim) in [("Ann", "makes the account"), ("ANN", "adds a passkey")] {
        let said = run(&format!("crosslogin invite {name}")).exits(0).await;
        assert!(said.contains(aim) && said.contains('█'), "{said}");
        let link = format!("{}/crosslogin/enrol#code={}", node.service.origin, code_in(&said));
        assert!(said.contains(&link), "{said}");
        let register = format!("app-sim --vault {name} register {link}");
        assert!(run(&register).exits(0).await.contains("Registered Ann"));
        assert!(run(&register).exits(1).await.contains("was used already"));
    }
    assert_eq!(run("crosslogin accounts list").exits(0).await.lines().count(), 1);
}

#[tokio::test]
async fn a_running_server_obeys_disable_enable_and_delete() {
    let folder = TempDir::new().unwrap();
    let run = |line: &str| Program::start(folder.path(), &format!("crosslogin accounts {line}"));
    assert!(run("list").exits(1).await.contains("there is no database"));
    let node = Node::start(folder.path(), "--signup open").await;
    let service = &node.service;
    let key = node.service.key("Ann").await;
    let cookie = service.cross_device(&key, false).await;
    assert!(service.owner(&cookie).await.is_some());

    let approved = service.approved_by(&key).await;
    run("disable ann").exits(0).await;
    // The server still has this login in memory, but the database decides.
    approved.finalize().await.is("410 expired");
    approved.status().await.is("410 expired");
    until("the session to end", async || service.owner(&cookie).await.is_none()).await;
    service.raw_login().authenticate(&key).await.is("401 authentication_failed").says("disabled");
    assert!(run("list").exits(0).await.contains("\tdisabled\tAnn\t"));

    run("enable Ann").exits(0).await;
    assert_eq!(service.owner(&cookie).await, None);
    let cookie = service.sign_in(&key).await;
    run("delete Ann").exits(0).await;
    until("the session to end", async || service.owner(&cookie).await.is_none()).await;
    assert!(run("delete Ann").exits(1).await.contains("No account is called Ann"));
    service.key("Ann").await;
}

#[tokio::test]
async fn the_committed_openapi_document_is_the_generated_one() {
    let generated = Program::start(ROOT.as_ref(), "crosslogin openapi").exits(0).await;
    let committed = fs::read_to_string(format!("{ROOT}/docs/openapi.json")).unwrap();
    assert!(generated == committed, "run `./just generate`");
    let document: serde_json::Value = serde_json::from_str(&generated).unwrap();
    for reference in generated.split("\"#").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(document.pointer(reference).is_some(), "{reference}");
    }
}

#[tokio::test]
async fn an_export_goes_back_into_a_database_whose_accounts_were_deleted() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let admin = world.admin().await;
    let mut export = Vec::new();
    admin.invite("Bob", None, None).await.unwrap();
    admin.export(&mut export).await.unwrap();
    admin.delete("Ann").await.unwrap();
    admin.import(&export[..]).await.unwrap();
    world.sign_in(&key).await;
}
