//! What the audit log keeps of a change, and where the change is logged.

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Person, change, rename};
use crate::{
    accounts::show,
    clients::{clients, run},
    harness::{Node, Program, World, fresh_database},
};

async fn latest(world: &World, kind: &str) -> Value {
    let events: Vec<Value> = serde_json::from_str(&run(world, "events --json", 0).await).unwrap();
    events
        .into_iter()
        .filter(|event| event["kind"] == kind)
        .max_by_key(|event| event["at"].as_i64())
        .unwrap()
}

#[tokio::test]
async fn each_commands_event_is_in_one_servers_log_even_if_no_server_was_running() {
    let folder = TempDir::new().unwrap();
    let database = format!("--database {}", fresh_database(folder.path()).await);
    let command = async |line: &str| {
        Program::start(folder.path(), &format!("crosslogin {line} {database}")).exits(0).await
    };
    Node::start(folder.path(), &database).await.stop().await;
    command("clients add Early --device").await;
    let node = Node::start(folder.path(), &format!("--signup open {database}")).await;
    node.program
        .logs(r#"client_added account="" detail="Early · device: near" by="operator" at="#)
        .await;

    let second_node = node.twin(&database).await;
    node.service.key("Ann").await;
    for line in ["accounts promote Ann", "clients add Late --device", "accounts delete Ann --yes"] {
        command(line).await;
    }
    let logs = || node.program.log() + &second_node.program.log();
    crate::harness::until("the deletion's line", async || logs().contains("account_deleted")).await;
    let logs = node.stop().await + &second_node.stop().await;
    for event in ["audit: admin_added", "Early · device", "Late · device", "audit: account_deleted"]
    {
        assert_eq!(logs.matches(event).count(), 1, "{event} in {logs}");
    }
}

#[tokio::test]
async fn events_keep_the_name_at_the_time_and_a_search_finds_a_former_name() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let zoe = Person::new(&world, "Zoë").await;
    let names = async |list, search| {
        let mut events = ann.lists(&world, list, search).await;
        events.retain(|event| event["account_id"] == zoe.id);
        let pair = |event: &Value| json!([event["kind"], event["name_at_the_time"]]);
        Vec::from_iter(events.iter().map(pair))
    };
    for action in [rename(&zoe, "Kim"), change(&zoe, "end_sessions")] {
        world.clock.advance(1);
        ann.asks(&world, action).await.is("200 done");
    }
    let changes = [json!(["sessions_ended", "Kim"]), json!(["account_renamed", "Zoë"])];
    for search in ["ZOË", "kim"] {
        let found = names("events", search).await;
        assert_eq!(found[..2], changes, "{search}");
        assert!(found.contains(&json!(["logged_in", "Zoë"])), "{search}");
    }

    run(&world, "accounts delete Kim --yes", 0).await;
    for list in ["events", "changes"] {
        let found = names(list, "KIM").await;
        assert!(found.contains(&json!(["account_deleted", "Kim"])), "{list}: {found:?}");
        assert!(found.contains(&changes[0]), "{list}: {found:?}");
        // The log has only the id.
        assert_eq!(names(list, &zoe.id).await, names("events", "kim").await, "{list}");
    }
    let printed = run(&world, "events --search kim", 0).await;
    assert!(printed.contains("\taccount_deleted\tKim\tby the operator\toperator\n"), "{printed}");
}

#[tokio::test]
async fn a_change_of_groups_or_of_an_application_has_the_values_before_and_after() {
    let world = World::new().await;
    let ann = Person::new(&world, "Ann").await;
    run(&world, "accounts groups Ann --add staff --add wiki", 0).await;
    run(&world, "accounts groups Ann --remove staff", 0).await;
    let fields = json!({"kind": "groups_changed", "before": ["staff", "wiki"], "after": ["wiki"]});
    assert_eq!(latest(&world, "groups_changed").await["fields"], fields);
    let overview = show(&world, &ann.cookie).await;
    let own = overview["events"].as_array().unwrap().iter().find(|event| event["fields"] == fields);
    assert_eq!(own.unwrap()["by"], "operator");

    let wiki = clients(&world, "add Wiki --origin https://wiki.example --group staff").await;
    clients(&world, "change Wiki --remove-group staff").await;
    let fields = latest(&world, "client_changed").await["fields"].take();
    assert_eq!(
        [&fields["client_id"], &fields["before"]["groups"], &fields["after"]["groups"]],
        [&wiki["client_id"], &json!(["staff"]), &json!([])]
    );
    let printed = run(&world, "events --diff", 0).await;
    for column in ["\t[\"staff\",\"wiki\"] → [\"wiki\"]\n", "\tgroups: [\"staff\"] → []\n"] {
        assert!(printed.contains(column), "{printed}");
    }
}

#[tokio::test]
async fn both_devices_learn_at_once_that_a_command_has_ended_their_login() {
    let world = World::new().await;
    let (tab, app, _) = world.claimed().await;
    // The clock stands still, so only a notice can end these two long polls.
    world.holding(2).await;
    run(&world, "accounts end-sessions Ann", 0).await;
    assert_eq!([tab.failure().await, app.failure().await], ["expired", "expired"]);
}

#[tokio::test]
async fn an_approval_fails_right_after_a_command_has_ended_its_login() {
    let world = World::new().await;
    let login = world.raw_claimed().await;
    world.admin().await.end_sessions("Ann").await.unwrap();
    login.approve(&login.digits).await.is("410 expired");
}

#[tokio::test]
async fn a_login_that_spans_a_rename_is_recorded_under_the_new_name() {
    let world = World::new().await;
    let login = world.raw_approved().await;
    world.server.admin().rename("Ann", "Anne").await.unwrap();
    world.clock.advance(1);
    login.finalize().await.is("200 finalized");
    assert_eq!(latest(&world, "logged_in").await["name_at_the_time"], "Anne");
}
