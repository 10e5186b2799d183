//! Revocations that arrive during a credential check. These tests pause the check at the worst
//! moment.

use serde_json::{Value, json};

use super::{API_KEY, gate::Gate, private, with};
use crate::{
    accounts::{act, show},
    harness::World,
};

/// Returns every request that results in access.
fn routes(world: &World) -> [(&'static str, Value); 3] {
    [
        ("signin", json!({"method": "gate"})),
        ("signin", json!({"method": "gate", "enrol_app": {}})),
        ("login", json!({"method": "gate", "session_id": world.raw_login().session_id})),
    ]
}

async fn end_sessions(world: &World, id: &Value) {
    private(world, "end-sessions", json!({"account_id": id})).await.is("200 sessions_ended");
}

#[tokio::test]
async fn a_check_that_a_revocation_overtakes_gives_nothing_on_any_route() {
    let run = async |event: &str, route: usize| {
        let gate = Gate::default();
        let world = World::with(|server| server.method(gate.clone())).await;
        let step_up = world.sign_in(&world.key("Ann").await).await;
        let add =
            async || world.post_as(&step_up, "register", json!({"method": "gate"})).await.status;
        let remove = json!({"action": "remove_credential", "id": "gate:ann"});
        assert_eq!(add().await, 200);
        let revocation = async {
            let admin = world.admin().await;
            match event {
                "nothing" => assert_eq!(show(&world, &step_up).await.status, 200),
                "replace" => assert_eq!(add().await, 200),
                "remove" => assert_eq!(act(&world, &step_up, remove).await.status, 200),
                "remove and add again" => {
                    assert_eq!(
                        (act(&world, &step_up, remove).await.status, add().await),
                        (200, 200)
                    );
                }
                "delete" => admin.delete("Ann").await.unwrap(),
                _ => {
                    admin.disable("Ann").await.unwrap();
                    admin.enable("Ann").await.unwrap();
                }
            }
        };
        let (route, request) = routes(&world)[route].clone();
        let request = world.post(route, with(request, json!({"id": "ann"})));
        let status = gate.overtake(request, revocation).await.status;
        assert_eq!(status, if event == "nothing" { 200 } else { 401 }, "{event}, {route}");
    };
    for event in ["nothing", "replace", "remove", "remove and add again", "delete", "disable"] {
        tokio::join!(run(event, 0), run(event, 1), run(event, 2));
    }
}

#[tokio::test]
async fn a_services_own_method_is_overtaken_too_also_between_its_steps() {
    let gate = Gate::default();
    let world = World::with(|server| server.method(gate.clone()).danger_api_key(API_KEY)).await;
    for (route, request) in routes(&world) {
        let start = world.post(route, with(request.clone(), json!({"step": "start"}))).await;
        for (ended, status) in [("17", 401), ("18", 200)] {
            let request = world.post(route, request.clone());
            let ended = json!(ended);
            assert_eq!(gate.overtake(request, end_sessions(&world, &ended)).await.status, status);
        }
        world.post(route, with(request, start.body)).await.is("401 authentication_failed");
    }
}

#[tokio::test]
async fn a_credential_that_a_later_step_reads_or_resets_does_not_renew_an_overtaken_check() {
    let world = World::with(|server| server.method(Gate::default()).danger_api_key(API_KEY)).await;
    let step_up = world.sign_in(&world.key("Ann").await).await;
    let added = world.post_as(&step_up, "register", json!({"method": "gate"})).await;
    for (overtaken, status) in [(true, 401), (false, 200)] {
        for finish in [json!({"id": "ann"}), json!({"id": "ann", "reset_to": "new"})] {
            let start = world.post("signin", json!({"method": "gate", "step": "start"})).await;
            if overtaken {
                end_sessions(&world, &added["account"]["id"]).await;
            }
            let finish = with(finish, json!({"method": "gate", "state": start["state"]}));
            assert_eq!(world.post("signin", finish.clone()).await.status, status, "{finish}");
        }
    }
}

#[tokio::test]
async fn a_session_that_an_issuer_makes_too_late_is_not_handed_out_and_none_is_handed_out_again() {
    let gate = Gate::default();
    let world =
        World::with(|server| server.session_issuer(gate.clone()).danger_api_key(API_KEY)).await;
    let key = world.key("Ann").await;
    let id = &world.raw_login().authenticate(&key).await["account"]["id"].clone();

    let same_device = world.post("signin", super::by_passkey(&world, &key).await);
    gate.overtake(same_device, end_sessions(&world, id)).await.is("401 authentication_failed");
    let login = world.approved_by(&key).await;
    gate.overtake(login.finalize(), end_sessions(&world, id)).await.is("410 expired");

    let login = world.approved_by(&key).await;
    gate.overtake(login.finalize(), async {}).await.is("200 finalized");
    end_sessions(&world, id).await;
    login.finalize().await.is("410 expired");
}
