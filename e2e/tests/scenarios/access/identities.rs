//! One identity is never taken for another.

use crosslogin_server::Signup;
use serde_json::json;

use super::{API_KEY, by_password, invite, open, private};
use crate::{
    harness::{Identity, Key, PASSWORD, Reply, World, race},
    mail::{Mailbox, code_in},
};

const SERVICE: &str = "/whoami";

async fn sign_up_again(world: &World, route: &str, identity: &Identity) -> Reply {
    let request = identity.request(identity.sign_up_header(identity.lid + 9), identity.lid + 9);
    world.post(route, request).await
}

#[tokio::test]
async fn a_retired_webidentity_key_is_never_anyones_again() {
    for (event, rotated) in [("reset", false), ("reset", true), ("delete", true)] {
        let world = World::new().await;
        let old = Identity::sign_up(&world, SERVICE, "").await;
        let admin = world.admin().await;
        let reset = |from: &Identity, to| world.post(SERVICE, from.re_sign_up(to, old.lid + 1));
        let new = Identity::new();
        let other = Identity::sign_up(&world, "login", "Bob").await;
        old.auth(&world, SERVICE, old.lid).await.is("200");
        if event == "reset" {
            reset(&old, &new).await.is("200");
        } else {
            admin.delete(&admin.accounts(2).await.unwrap()[1].name).await.unwrap();
            world.clock.advance(1);
        }
        if rotated {
            admin.rotate_website_key().await.unwrap();
        }
        old.auth(&world, SERVICE, old.lid).await.is("401 authentication_failed");
        for route in [SERVICE, "login"] {
            sign_up_again(&world, route, &old)
                .await
                .is("401 authentication_failed")
                .says("retired");
        }
        reset(&other, &old).await.is("401 authentication_failed").says("retired");
    }
}

#[tokio::test]
async fn a_disabled_webidentity_key_gets_in_nowhere_also_after_a_new_website_key() {
    let world = World::new().await;
    let identity = Identity::sign_up(&world, SERVICE, "").await;
    let admin = world.admin().await;
    let name = &admin.accounts(1).await.unwrap()[0].name;
    identity.auth(&world, SERVICE, identity.lid).await.is("200");
    admin.disable(name).await.unwrap();
    admin.rotate_website_key().await.unwrap();
    world.clock.advance(1);
    for route in [SERVICE, "login"] {
        sign_up_again(&world, route, &identity).await.is("401 authentication_failed");
    }
    assert_eq!(world.rows("accounts").await, 1);
    identity.auth(&world, SERVICE, identity.lid).await.is("401 authentication_failed");

    admin.enable(name).await.unwrap();
    world.clock.advance(1);
    let log_in = identity.log_in_header(identity.lid, identity.lid + 2);
    world.post(SERVICE, identity.request(log_in, identity.lid + 2)).await.is("200");
}

#[tokio::test]
async fn remote_id_tells_apart_accounts_that_share_a_name_or_follow_each_other() {
    let world = World::with(|server| server.danger_api_key(API_KEY)).await;
    let ask = async |cookie: &str| {
        let reply = world.with_session(reqwest::Method::GET, "auth/forward", cookie).await;
        assert_eq!(reply.header("remote-user"), Some("ann"));
        ["remote-id", "remote-groups"].map(|name| reply.header(name).unwrap().to_owned())
    };
    let mut login = world.raw_login();
    let vouch = json!({"session_id": login.session_id, "account": {"id": "17", "name": "ann"}, "groups": [" a b "]});
    login.approve_token = private(&world, "authenticated", vouch).await.text("approve_token");
    login.claim().await;
    login.approve(&login.digits).await;
    assert_eq!(ask(login.finalize().await.cookie()).await, ["17", "%20a b%20"]);

    let [first, _] = ask(&world.sign_in(&world.key("ann").await).await).await;
    assert_eq!(first, world.admin().await.accounts(1).await.unwrap()[0].id);
    world.admin().await.delete("ann").await.unwrap();
    let [second, _] = ask(&world.sign_in(&world.key("ann").await).await).await;
    assert_ne!(first, second);
}

#[tokio::test]
async fn a_name_that_differs_only_invisibly_is_taken_and_an_invisible_one_is_refused() {
    let world = World::new().await;
    world.key("the admin").await;
    let start = |name: &str| world.post("register", json!({"step": "start", "name": name}));
    for name in [
        "the admin\u{200b}",
        "the ad\u{ad}min",
        "the\u{a0}admin",
        "the  admin",
        "the admin\u{fff9}",
        "the \u{ff41}dmin",
    ] {
        start(name).await.is("409 name_taken");
        let refusal = world.admin().await.invite(name, None, None).await.unwrap_err();
        assert!(refusal.to_string().contains("looks like"), "{refusal}");
    }
    for name in ["\u{200b}", "\u{3164}", "\u{2800}", "\u{fffb}", "\u{13442}", "\u{200d} \u{fe0f}"] {
        start(name).await.is("400 invalid_request").says("visible");
        assert!(world.admin().await.invite(name, None, None).await.is_err());
    }
    for blank in ['\u{ffa0}', '\u{200a}', '\u{16fe4}', '\u{13441}', '\u{2800}', '\u{fffc}'] {
        for name in [format!("the{blank}admin"), format!("the ad{blank}min")] {
            start(&name).await.is("400 invalid_request").says(&format!("U+{:04X}", blank as u32));
            assert!(world.admin().await.invite(&name, None, None).await.is_err());
        }
    }
    start("theadmin").await.is("200 challenge");
    // Zero-width joiners are legitimate in some names.
    let name = "\u{639}\u{644}\u{6cc}\u{200c}\u{631}\u{636}\u{627}";
    assert_eq!(world.register(name, &mut Key::new(&world.origin)).await["account"]["name"], name);
}

#[tokio::test(flavor = "multi_thread")]
async fn of_racing_sign_ups_under_look_alike_names_one_wins() {
    let world = World::new().await;
    let mut finishes = Vec::new();
    for count in 0..8 {
        let name = format!("admin{}", "\u{200b}".repeat(count));
        finishes.push(
            world.post("register", world.registration(&name, &mut Key::new(&world.origin)).await),
        );
    }
    race(finishes).await;
    assert_eq!(world.rows("accounts").await, 1);
}

#[tokio::test]
async fn look_alike_names_that_the_release_stored_stay_apart_and_stay_taken() {
    let world = crate::released::upgraded().await;
    for name in ["admin\u{200b}", "\u{200b}"] {
        assert_eq!(open(&world, &invite(&world, name).await).await["account"]["name"], name);
    }
    world.admin().await.delete("admin").await.unwrap();
    world.post("signin", by_password("admin\u{200b}", PASSWORD)).await.is("200 finalized");
    world.post("register", by_password("admin", PASSWORD)).await.is("409 name_taken");
    let other = open(&world, &invite(&world, "ann@strasse.example").await).await;
    assert_eq!(other["account"]["name"], "ann@strasse.example");
}

#[tokio::test]
async fn email_addresses_that_only_case_folding_joins_are_two_accounts() {
    for by_mail in [true, false] {
        let (world, mailbox) = Mailbox::world(Signup::Email).await;
        open(&world, &mailbox.link_for(&world, "ann@straße.example").await).await;
        let link = match by_mail {
            true => mailbox.link_for(&world, "ann@strasse.example").await,
            false => invite(&world, "ann@strasse.example").await,
        };
        assert_eq!(open(&world, &link).await["account"]["name"], "ann@strasse.example");
        assert_eq!(world.rows("accounts").await, 2);
    }
}

#[tokio::test]
async fn nobody_can_squat_on_an_email_address_with_a_look_alike_of_its_at_sign() {
    let (world, _mailbox) = Mailbox::world(Signup::Open).await;
    let start = json!({"step": "start", "name": "ann\u{ff20}example.org"});
    world.post("register", start).await.is("400 invalid_request").says("@");
}

#[tokio::test]
async fn ipv4_clients_behind_a_translator_each_count_by_their_own_ip_address() {
    let world = World::with(|server| server.trusted_proxy("127.0.0.1")).await;
    let key = world.key("Ann").await;
    for (app, browser, same) in [
        ("64:ff9b::192.0.2.1", "64:ff9b::198.51.100.1", false),
        ("64:ff9b::192.0.2.1", "192.0.2.1", true),
        ("64:ff9b:1::192.0.2.1", "64:ff9b:1::198.51.100.1", false),
        ("::ffff:0:192.0.2.1", "::ffff:0:198.51.100.1", false),
        ("2001:0:c000:201::3fff:fdd2", "2001:0:c000:201::39cc:9bfe", false),
        ("2001:db8::1", "2001:db8::2", true),
    ] {
        let mut login = world.raw_login();
        let from = |ip_address| json!({"headers": {"x-forwarded-for": ip_address}});
        let assertion = super::with(login.assertion(&key).await, from(app));
        login.approve_token = world.post("login", assertion).await.text("approve_token");
        login.claim_with(from(browser)).await.is("200 claimed");
        assert_eq!(login.status().await["browser"]["same_network"], same, "{app}");
    }
}

#[tokio::test]
async fn an_invitation_names_its_account_without_being_used_up() {
    let world = World::new().await;
    let ask = |link: &str| world.post("link", json!({"code": code_in(link)}));
    let first = invite(&world, "Ann").await;
    assert_eq!(
        ask(&first).await.body,
        json!({"status": "link", "name": "Ann", "account_id": null})
    );
    let id = open(&world, &first).await["account"]["id"].clone();
    ask(&first).await.is("410 code_expired");
    let second = ask(&invite(&world, "ANN").await).await;
    assert_eq!(second.body, json!({"status": "link", "name": "Ann", "account_id": id}));
}

#[tokio::test]
async fn email_addresses_that_the_release_told_apart_stay_apart() {
    let world = World::new().await;
    // Simple case folding would make these equal, though full case folding does not.
    world
        .execute(
            "INSERT INTO accounts (id, name, name_key, created_at) VALUES
             ('1', '\u{1fb7}@x', '\u{1fb6}\u{3b9}@x', 0), ('2', '\u{1fbc}\u{342}@x', '\u{3b1}\u{1fd6}@x', 0)",
        )
        .await;
    let upgraded = world.admin().await;
    upgraded.delete("\u{1fb7}@x").await.unwrap();
    assert_eq!(upgraded.accounts(9).await.unwrap()[0].id, "2");
}
