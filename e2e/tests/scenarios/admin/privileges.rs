//! Who may use the admin route.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Person, change, invitation, rename};
use crate::{
    access::{END_OTHERS, invite, open, with},
    accounts::{act, add_passkey},
    borrowed::borrow,
    clients::{clients, run},
    confirmations::confirm,
    harness::{Key, World, race},
};

/// Returns one request for each action. Every request would succeed for an administrator.
fn every_action(bob: &Person, client: &Value, invited: &Value) -> Vec<Value> {
    let settings = |name| json!({"name": name, "redirect_uris": ["https://a.example/"]});
    let was = json!({"name": "Wiki", "device": "near"});
    let groups = json!({"change": {"kind": "groups", "add": ["a"], "remove": []}});
    let mut actions = vec![
        json!({"action": "show"}),
        invitation("Di"),
        json!({"action": "withdraw", "id": invited}),
        json!({"action": "recover", "id": bob.id, "expires_in": 60}),
        json!({"action": "add_client", "settings": settings("New")}),
        json!({"action": "change_client", "id": client, "was": was, "settings": settings("Changed")}),
        json!({"action": "renew_secret", "id": client}),
        json!({"action": "remove_client", "id": client}),
        rename(bob, "Robert"),
        with(change(bob, ""), groups),
    ];
    let lists = ["people", "invitations", "clients", "events", "changes", "logouts"];
    actions.extend(lists.map(|list| json!({"action": "list", "list": list})));
    let kinds =
        ["promote", "demote", "end_sessions", "disable", "enable", "remove_address", "delete"];
    actions.extend(kinds.map(|kind| change(bob, kind)));
    actions
}

#[tokio::test]
async fn without_the_phone_only_an_administrators_recent_same_device_login_can_use_any_admin_action()
 {
    let world = World::new().await;
    let stale = Person::admin(&world, "Ann").await;
    world.clock.advance(600);
    let bob = Person::new(&world, "Bob").await;
    let relayed = world.cross_device(&stale.key, true).await;
    let mut provisional_key = Key::new(&world.origin);
    add_passkey(&world, &relayed, &mut provisional_key).await.is("200 registered");
    let provisional = world.sign_in(&provisional_key).await;
    let fresh = world.sign_in(&stale.key).await;
    let invited = world.post_as(&fresh, "admin/act", invitation("Cy")).await.text("link");
    let invited = json!(crosslogin_protocol::TokenHash::of(crate::mail::code_in(&invited)));
    let client = clients(&world, "add Wiki --device").await["client_id"].take();
    let actions = every_action(&bob, &client, &invited);
    let events = world.rows("events").await;

    let document: Value = serde_json::from_str(&crosslogin_server::openapi()).unwrap();
    let routes =
        document["paths"].as_object().unwrap().keys().filter(|path| path.contains("admin"));
    assert_eq!(Vec::from_iter(routes), ["/admin/act", "/confirm/admin/act"]);
    let offered = document["components"]["schemas"]["AdminAction"]["oneOf"].as_array().unwrap();
    assert_eq!(
        BTreeSet::from_iter(actions.iter().map(|action| action["action"].to_string())).len(),
        offered.len()
    );

    for action in &actions {
        for (cookie, outcome, reason) in [
            ("", "401 no_session", None),
            (&bob.cookie, "403 login_required", Some("not_admin")),
            (&relayed, "403 login_required", None),
            (&stale.cookie, "403 login_required", None),
            (&provisional, "403 login_required", Some("probation")),
        ] {
            let reply = world.post_as(cookie, "admin/act", action.clone()).await.is(outcome);
            assert_eq!(reply["reason"].as_str(), reason, "{action}");
        }
        let sibling = json!({"headers": {"origin": "http://wiki.shop.localhost", "sec-fetch-site": "same-site"}});
        world
            .post_as(&fresh, "admin/act", with(action.clone(), sibling))
            .await
            .is("403 cross_site");
    }
    assert_eq!(world.rows("events").await, events);
    for action in actions {
        assert_eq!(
            world.post_as(&fresh, "admin/act", action.clone()).await.status,
            200,
            "{action}"
        );
    }
}

#[tokio::test]
async fn the_last_administrator_can_be_removed_only_by_a_command() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let bob = Person::admin(&world, "Bob").await;
    ann.asks(&world, change(&bob, "disable")).await.is("200 done");
    for kind in ["demote", "disable", "delete"] {
        let refused = ann.asks(&world, change(&ann, kind)).await.is("409 last_credential");
        assert_eq!(refused["reason"], "last_admin");
    }
    run(&world, "accounts demote Ann", 0).await;
    ann.asks(&world, json!({"action": "show"})).await.is("403 login_required");
}

#[tokio::test(flavor = "multi_thread")]
async fn administrators_who_race_to_remove_each_other_or_themselves_leave_one() {
    let world = World::new().await;
    let ann = Person::new(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    let admin = world.admin().await;
    for round in 0..10 {
        for name in ["Ann", "Bob"] {
            admin.set_admin(name, true).await.unwrap();
        }
        let targets = if round % 2 == 0 { [&ann, &bob] } else { [&bob, &ann] };
        let racers = [&ann, &bob].into_iter().zip(targets);
        let replies =
            race(racers.map(|(who, whom)| who.asks(&world, change(whom, "demote")))).await;
        assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);
        assert_eq!(world.rows("accounts WHERE admin = 1").await, 1);
    }
}

#[tokio::test]
async fn an_administrators_invitations_end_with_their_rights_or_sessions() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    ann.asks(&world, invitation("Cy")).await.is("200 invited");
    for kind in ["demote", "end_sessions", "disable", "delete"] {
        let intruder = Person::admin(&world, kind).await;
        intruder
            .asks(&world, with(invitation("Eve"), json!({"admin": true})))
            .await
            .is("200 invited");
        intruder.asks(&world, json!({"action": "recover", "id": ann.id, "expires_in": 60})).await;
        assert_eq!(world.rows("codes").await, 3);
        ann.asks(&world, change(&intruder, kind)).await.is("200 done");
        assert_eq!(world.rows("codes").await, 1, "{kind}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn throwing_an_intruder_out_of_ones_own_account_ends_its_invitations_and_wins_the_race() {
    let world = World::new().await;
    let mut intruder = Person::admin(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    let recover = json!({"action": "recover", "id": bob.id, "expires_in": 60});
    for round in 0..10 {
        let step_up = world.sign_in(&intruder.key).await;
        let link = intruder.asks(&world, recover.clone()).await.text("link");
        intruder.asks(&world, recover.clone()).await.is("200 invited");
        let (ended, invited, used) = tokio::join!(
            act(&world, &step_up, END_OTHERS()),
            race((0..3).map(|number| {
                intruder.asks(&world, invitation(&format!("Eve {round} {number}")))
            })),
            open(&world, &link),
        );
        assert!(
            ended.status == 200 && invited.iter().chain([&used]).all(|reply| reply.status < 500)
        );
        assert_eq!(world.rows("codes").await, 0);
        intruder.cookie = step_up;
    }
    intruder.asks(&world, invitation("Eve")).await.is("200 invited");
    open(&world, &invite(&world, "Ann").await).await.is("200 registered");
    assert_eq!(world.rows("codes").await, 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn no_name_passes_for_one_of_the_servers_own_locks() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    let actions = [invitation("the numbers of revocations"), change(&bob, "remove_address")];
    for _ in 0..10 {
        let replies = race(actions.iter().map(|action| ann.asks(&world, action.clone()))).await;
        assert!(replies.iter().all(|reply| reply.status == 200));
    }
}

#[tokio::test]
async fn an_administrator_with_only_a_phone_does_every_admin_action_with_a_confirmation_of_its_own()
{
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    let invited = ann.asks(&world, invitation("Cy")).await.text("link");
    let invited = json!(crosslogin_protocol::TokenHash::of(crate::mail::code_in(&invited)));
    let client = clients(&world, "add Wiki --device").await["client_id"].take();
    let desk = borrow(&world, &ann.key).await.cookie;
    let ask = |cookie, action: &Value| world.post_as(cookie, "confirm/admin/act", action.clone());
    assert_eq!(ask(&bob.cookie, &json!({"action": "show"})).await["reason"], "not_admin");
    assert_eq!(ask(&desk, &change(&bob, "delete")).await["reason"], "page_closed");

    let mut texts = Vec::new();
    for action in every_action(&bob, &client, &invited) {
        let act = || world.post_as(&desk, "admin/act", action.clone());
        if action["action"] == "list" {
            act().await.is("200 list");
            continue;
        }
        act().await.is("403 login_required");
        let id = ask(&desk, &action).await.is("200 pending").text("id");
        texts.push(confirm(&world, &desk, &ann.key, &id).await);
        assert_eq!(act().await.status, 200, "{action}");
        assert_eq!(act().await.status == 200, action["action"] == "show", "{action} again");
    }
    assert_eq!(BTreeSet::from_iter(&texts).len(), texts.len(), "{texts:#?}");
    assert!(texts.last().unwrap().contains("Robert"), "{texts:#?}");
    world.clock.advance(600);
    world.post_as(&desk, "admin/act", json!({"action": "show"})).await.is("403 login_required");
}
