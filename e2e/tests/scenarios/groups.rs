//! The groups that the operator puts accounts in.

use reqwest::Method;
use tempfile::TempDir;

use crate::{
    access::events,
    harness::{Key, Node, Program, Service, fresh_database},
    mail::redeem,
};

async fn groups_of(service: &Service, cookie: &str) -> String {
    let reply = service.with_session(Method::GET, "auth/nginx", cookie).await;
    reply.header("remote-groups").unwrap().into()
}

#[tokio::test]
async fn groups_come_by_invitation_and_change_without_a_new_login() {
    let folder = TempDir::new().unwrap();
    let database = format!("--database {}", fresh_database(folder.path()).await);
    let node = Node::start(folder.path(), &database).await;
    let run = async |line: &str, status| {
        Program::start(folder.path(), &format!("crosslogin {line} {database}")).exits(status).await
    };
    let service = &node.service;
    let mut key = Key::new(&node.service.origin);
    let link = run("invite Ann --group staff --group Café --group staff", 0).await;
    redeem(service, &link, &mut key).await.is("200 registered");
    let cookie = service.cross_device(&key, false).await;
    assert_eq!(groups_of(service, &cookie).await, "Caf%C3%A9,staff");

    let printed = run("accounts groups ann --add admins --remove Cafe\u{301}", 0).await;
    assert_eq!(printed, "admins\nstaff\n");
    assert_eq!(groups_of(service, &cookie).await, "admins,staff");
    // Whoever has taken the name may not be the person who was invited.
    assert!(run("invite Ann --group guests", 1).await.contains("accounts groups"));
    assert_eq!(groups_of(service, &cookie).await, "admins,staff");
    let said = run("accounts groups Ann --add guests --remove Admins", 0).await;
    assert!(said.contains("warning: Ann was not in Admins"), "{said}");
    assert_eq!(groups_of(service, &cookie).await, "admins,guests,staff");

    let many = String::from_iter((0..40).map(|number| format!(" --add {number:060}")));
    for (flags, cause) in [
        ("Ann --add a,b", "cannot hold a comma"),
        ("Ann --add ok --add a\u{1b}[2J", "no name for a group. A name cannot hold control"),
        ("Ann --add=", "1 to 64 characters"),
        ("Ann --add a --remove a", "both added and removed"),
        (&format!("Ann {many}"), "2048 bytes"),
        ("Bob --add a", "No account is called Bob"),
    ] {
        let said = run(&format!("accounts groups {flags}"), 1).await;
        assert!(said.contains(cause), "{flags}: {said}");
    }
    assert_eq!(run("accounts groups Ann", 0).await, "admins\nguests\nstaff\n");
    let changes =
        events(service, &cookie).await.into_iter().filter(|kind| kind == "groups_changed");
    assert_eq!(changes.count(), 2);

    let said = run("accounts groups Ann --remove admins --remove guests --remove staff", 0).await;
    assert_eq!(said, "Ann is in no group.\n");
    assert_eq!(groups_of(service, &cookie).await, "");
}
