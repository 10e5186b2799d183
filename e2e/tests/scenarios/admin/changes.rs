//! What an administrator's changes do, and the audit events that they leave.

use reqwest::Method;
use serde_json::json;

use super::{Person, change, invitation, rename};
use crate::{
    access::{events, invite, open, with},
    accounts::show,
    clients::{clients, run},
    harness::{Key, PASSWORD, World},
    mail::redeem,
};

#[tokio::test]
async fn an_invitation_gives_its_rights_is_listed_until_used_and_can_be_withdrawn() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let rights = json!({"groups": ["family"], "admin": true});
    let link = ann.asks(&world, with(invitation("Bob"), rights.clone())).await.text("link");
    let unwanted = ann.asks(&world, invitation("Cy")).await.text("link");
    assert_eq!(ann.lists(&world, "invitations", "BO").await[0]["rights"], rights);

    let withdraw =
        json!({"action": "withdraw", "id": ann.lists(&world, "invitations", "cy").await[0]["id"]});
    ann.asks(&world, withdraw.clone()).await.is("200 done");
    ann.asks(&world, withdraw).await.is("404 not_found");
    open(&world, &unwanted).await.is("410 code_expired");
    let mut key = Key::new(&world.origin);
    redeem(&world, &link, &mut key).await.is("200 registered");
    assert_eq!(show(&world, &world.sign_in(&key).await).await["admin"], true);
    assert_eq!(ann.lists(&world, "people", "Family").await[0]["name"], "Bob");
    assert!(ann.lists(&world, "invitations", "").await.is_empty());

    // Inviting a name that is taken must not hand out that account.
    ann.asks(&world, invitation("bob")).await.is("409 name_taken");
    for wrong in [json!({"expires_in": 604_801}), json!({"name": " "}), json!({"groups": ["a,b"]})]
    {
        ann.asks(&world, with(invitation("Di"), wrong)).await.is("400 invalid_request");
    }
}

#[tokio::test]
async fn a_renamed_account_keeps_its_id_and_sessions_and_frees_its_name() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let stale = invite(&world, "Bob").await;
    let bob = Person::new(&world, "Bob").await;
    world
        .post_as(&bob.cookie, "register", json!({"method": "password", "password": PASSWORD}))
        .await;
    let under_way = world.approved_by(&bob.key).await;
    for (name, outcome) in [
        ("a\u{200b}nn", "409 name_taken"),
        ("a\nb", "400 invalid_request"),
        ("BOB", "200 done"),
        ("Robert", "200 done"),
    ] {
        ann.asks(&world, rename(&bob, name)).await.is(outcome);
    }
    for cookie in [&bob.cookie, under_way.finalize().await.cookie()] {
        let passed = world.with_session(Method::GET, "auth/nginx", cookie).await;
        assert_eq!(
            ["remote-id", "remote-user"].map(|name| passed.header(name)),
            [Some(&*bob.id), Some("Robert")]
        );
    }
    let by_password = |name| {
        world.post("signin", json!({"method": "password", "name": name, "password": PASSWORD}))
    };
    by_password("robert").await.is("200 finalized");
    by_password("Bob").await.is("401 authentication_failed");
    open(&world, &stale).await.is("410 code_expired");
    world.key("Bob").await;
}

#[tokio::test]
async fn an_administrator_ends_sessions_recovers_disables_and_deletes() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    let under_way = world.approved_by(&bob.key).await;
    ann.asks(&world, change(&bob, "end_sessions")).await.is("200 done");
    assert_eq!(world.owner(&bob.cookie).await, None);
    under_way.finalize().await.is("410 expired");

    let recover = json!({"action": "recover", "id": bob.id, "expires_in": 60});
    let link = ann.asks(&world, recover.clone()).await.text("link");
    assert_eq!(open(&world, &link).await["account"]["id"], bob.id);
    let cookie = world.sign_in(&bob.key).await;
    assert!(events(&world, &cookie).await.contains(&"invited".into()));

    ann.asks(&world, change(&bob, "disable")).await.is("200 done");
    assert_eq!(world.owner(&cookie).await, None);
    assert_eq!(ann.asks(&world, recover.clone()).await["reason"], "enable_first");
    ann.asks(&world, change(&bob, "enable")).await.is("200 done");
    world.sign_in(&bob.key).await;
    ann.asks(&world, change(&bob, "delete")).await.is("200 done");
    for gone in
        [recover, change(&bob, "delete"), with(change(&bob, "disable"), json!({"id": "\0"}))]
    {
        ann.asks(&world, gone).await.is("404 not_found");
    }
}

#[tokio::test]
async fn every_change_names_who_made_it_and_no_deletion_wipes_that_out() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    let settings =
        json!({"name": "Wiki", "origins": ["https://wiki.example"], "redirect_uris": ["app:/a"]});
    let added = ann.asks(&world, json!({"action": "add_client", "settings": settings})).await;
    let client = &added["client"]["id"];
    let secret = added.text("secret");
    let narrower = with(settings.clone(), json!({"groups": ["a"]}));
    let from =
        |was| json!({"action": "change_client", "id": client, "was": was, "settings": narrower});
    let steps = [
        (from(&settings), Some("client_changed Wiki · https://wiki.example · app:/a · groups: a")),
        (from(&narrower), None),
        (json!({"action": "renew_secret", "id": client}), Some("client_secret_renewed Wiki")),
        (json!({"action": "remove_client", "id": client}), Some("client_removed Wiki")),
        (
            with(invitation("Cy"), json!({"admin": true, "groups": ["a"]})),
            Some("admin_invited Cy: a"),
        ),
        (
            json!({"action": "recover", "id": bob.id, "expires_in": 60}),
            Some("invited by an administrator"),
        ),
        (rename(&bob, "Rob"), Some("account_renamed Bob → Rob")),
        (change(&bob, "promote"), Some("admin_added")),
        (change(&bob, "promote"), None),
        (change(&bob, "demote"), Some("admin_removed")),
        (change(&bob, "end_sessions"), Some("sessions_ended")),
        (change(&bob, "disable"), Some("account_disabled")),
        (change(&bob, "enable"), Some("account_enabled")),
        (change(&bob, "delete"), Some("account_deleted Rob")),
    ];
    run(&world, "accounts groups Bob --add a", 0).await;
    let mut expected = vec!["client_added Wiki"];
    for (action, event) in steps {
        world.clock.advance(1);
        assert_eq!(ann.asks(&world, action).await.status, 200);
        expected.extend(event);
    }
    let mut trail = ann.lists(&world, "changes", "").await;
    assert!(trail.iter().any(|event| event["account_id"] == bob.id && event["by"] == "operator"));
    trail.retain(|event| event["by"] == json!({"administrator": {"id": ann.id, "name": "Ann"}}));
    assert_eq!(trail.len(), expected.len());
    for (event, start) in trail.iter().rev().zip(expected) {
        let line = ["kind", "detail"].map(|field| event[field].as_str().unwrap()).join(" ");
        assert!(line.starts_with(start) && !line.contains(&secret), "{line}");
    }
    let printed = run(&world, "events --changes --search ann", 0).await;
    for line in [
        "\tadmin_added\tAnn\tby the operator\toperator\n",
        "\tclient_removed\t\tWiki\tadministrator Ann\n",
    ] {
        assert!(printed.contains(line), "{printed}");
    }
}

#[tokio::test]
async fn an_administrator_can_change_only_so_much_but_can_always_end_access() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let bob = Person::new(&world, "Bob").await;
    run(&world, "accounts groups Bob --add a", 0).await;
    let id = clients(&world, "add Wiki --device --group a --group b").await["client_id"].take();
    for number in 0..60 {
        ann.asks(&world, invitation(&format!("Guest {number}"))).await.is("200 invited");
    }
    let groups = |add: &[&str]| {
        let change = json!({"kind": "groups", "add": add, "remove": ["a"]});
        json!({"action": "change_account", "id": bob.id, "change": change})
    };
    let settings = |changed| {
        let was = json!({"name": "Wiki", "device": "near", "groups": ["a", "b"]});
        json!({"action": "change_client", "id": id, "was": was, "settings": with(was.clone(), changed)})
    };
    for (action, expected) in [
        (groups(&["b"]), "429 slow_down"),
        (groups(&[]), "200 done"),
        (change(&bob, "remove_address"), "200 done"),
        (json!({"action": "renew_secret", "id": id}), "200 client"),
        (settings(json!({"groups": []})), "429 slow_down"),
        (settings(json!({"groups": ["a", "c"]})), "429 slow_down"),
        (settings(json!({"device": "anywhere"})), "429 slow_down"),
        (settings(json!({"origins": ["https://wiki.example"]})), "429 slow_down"),
        (settings(json!({"groups": ["a"]})), "200 client"),
    ] {
        ann.asks(&world, action).await.is(expected);
    }
    // The account page shares the session's rate limit.
    for (action, expected) in [
        (json!({"action": "count_near", "counted": false}), "200 account"),
        (json!({"action": "count_near", "counted": true}), "429 slow_down"),
        (json!({"action": "require_pairing", "required": true}), "200 account"),
        (json!({"action": "require_pairing", "required": false}), "429 slow_down"),
    ] {
        world.post_as(&ann.cookie, "account", action).await.is(expected);
    }
    ann.asks(&world, change(&bob, "promote")).await.is("429 slow_down");
    ann.asks(&world, change(&bob, "disable")).await.is("200 done");
}

#[tokio::test]
async fn a_stale_or_misspelt_form_opens_no_application_and_a_joint_account_keeps_its_name() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    let id = clients(&world, "add Wiki --device --group parents").await["client_id"].take();
    let was = json!({"name": "Wiki", "device": "near"});
    let stale = json!({"action": "change_client", "id": id, "was": was, "settings": was});
    assert_eq!(ann.asks(&world, stale).await["reason"], "client_stale");
    let misspelt = json!({"name": "Vault", "device": "near", "group": ["parents"]});
    ann.asks(&world, json!({"action": "add_client", "settings": misspelt}))
        .await
        .is("400 invalid_request");

    world.execute("UPDATE credentials SET method = 'joint'").await;
    assert_eq!(ann.asks(&world, rename(&ann, "Anne")).await["reason"], "name_fixed");
}
