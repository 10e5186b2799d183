//! The variations among real WebAuthn authenticators.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use ciborium::{Value as Cbor, cbor};
use serde_json::{Value, json};

use crate::harness::{Key, World};

#[tokio::test]
async fn a_counter_that_stays_zero_is_fine() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    for _ in 0..2 {
        world.raw_login().authenticate(&key).await.is("200 authenticated");
    }
}

#[tokio::test]
async fn a_counter_that_does_not_go_up_is_refused_with_its_own_message() {
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.counter = 50;
    world.raw_login().authenticate(&key).await.is("200 authenticated");
    for counter in [0, 50] {
        key.counter = counter;
        let reply = world.raw_login().authenticate(&key).await;
        reply.is("401 authentication_failed").says("may have been copied");
    }
    key.counter = 51;
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn a_passkey_that_becomes_backed_up_still_logs_in() {
    let world = World::new().await;
    let mut key = world.key("Ann").await;
    key.flags |= Key::BACKED_UP;
    for _ in 0..2 {
        world.raw_login().authenticate(&key).await.is("200 authenticated");
    }
}

#[tokio::test]
async fn a_forged_backup_flag_is_not_remembered() {
    let world = World::new().await;
    let key = world.key("Ann").await;
    let mut forger = Key::new(&world.origin);
    (forger.id, forger.user_handle) = (key.id.clone(), key.user_handle.clone());
    forger.flags |= Key::BACKED_UP;
    world.raw_login().authenticate(&forger).await.is("401 authentication_failed");
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn the_longest_credential_id_and_unknown_transports_are_accepted() {
    let world = World::new().await;
    let mut key = Key::new(&world.origin);
    key.id = vec![7; 1023];
    let mut finish = world.registration("Ann", &mut key).await;
    finish["credential"]["response"]["transports"] = json!(["smart-card", "carrier-pigeon"]);
    finish["credential"]["clientExtensionResults"] = json!({"credProps": {}, "novel": true});
    world.post("register", finish).await.is("200 registered");
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn the_options_ask_for_a_discoverable_verified_passkey_and_a_prompt() {
    let world = World::new().await;
    let start = world.post("register", json!({"step": "start", "name": "Ann"})).await;
    let selection = &start["options"]["publicKey"]["authenticatorSelection"];
    assert_eq!(selection["residentKey"], "required");
    assert_eq!(selection["userVerification"], "required");

    let options = &world.raw_login().challenge().await["options"];
    assert_eq!(options["publicKey"]["allowCredentials"], json!([]));
    assert_eq!(options["mediation"], json!(null));
}

#[tokio::test]
async fn an_unverified_unknown_or_borrowed_passkey_fails_and_the_login_goes_on() {
    let world = World::new().await;
    let mut login = world.raw_login();
    let ann = world.key("Ann").await;
    let mut unverified = world.key("Bob").await;
    unverified.flags = Key::PRESENT;
    let mut borrowed = world.key("Mallory").await;
    borrowed.user_handle = ann.user_handle.clone();
    for key in [unverified, borrowed, Key::new(&world.origin)] {
        login.authenticate(&key).await.is("401 authentication_failed");
    }
    login.authenticate(&ann).await.is("200 authenticated");
}

#[tokio::test]
async fn a_passkey_need_not_name_its_user_if_it_was_asked_for() {
    let world = World::new().await;
    let mut ann = world.key("Ann").await;
    let bob = world.key("Bob").await;
    let [own, other] = [&ann, &bob].map(|key| json!(BASE64.encode(&key.id)));
    for (asked_for, handle, outcome) in [
        (&own, json!(null), "200 finalized"),
        (&own, json!(""), "200 finalized"),
        (&own, bob.user_handle.clone(), "401 authentication_failed"),
        (&other, json!(null), "401 authentication_failed"),
        (&json!(null), json!(null), "401 authentication_failed"),
    ] {
        ann.user_handle = handle;
        let start = world
            .post(
                "signin",
                json!({"method": "passkey", "step": "start", "credential_id": asked_for}),
            )
            .await;
        let finish = json!({"method": "passkey", "step": "finish", "state": start["state"], "credential": ann.sign(&start.body)});
        world.post("signin", finish).await.is(outcome);
    }
}

#[tokio::test]
async fn a_passkey_that_stops_being_backed_up_still_logs_in() {
    let world = World::new().await;
    let mut key = Key::new(&world.origin);
    key.flags |= Key::BACKED_UP;
    world.register("Ann", &mut key).await.is("200 registered");
    key.flags &= !Key::BACKED_UP;
    world.raw_login().authenticate(&key).await.is("200 authenticated");
}

#[tokio::test]
async fn an_attestation_or_extension_that_nobody_asked_for_fails_no_sign_up() {
    let world = World::new().await;
    for format in ["android-safetynet", "compound", "packed"] {
        let mut key = Key::new(&world.origin);
        key.attestation_format = format.into();
        let mut finish = world.registration(format, &mut key).await;
        finish["credential"]["clientExtensionResults"] = json!({"credProtect": 9, "credProps": []});
        world.post("register", finish).await.is("200 registered");
        world.raw_login().authenticate(&key).await.is("200 authenticated");
    }
}

/// Returns an RSA public key of the given size, for which no private key exists.
fn rsa(bytes: usize) -> Cbor {
    cbor!({1 => 3, 3 => -257, -1 => Cbor::Bytes(vec![0xc1; bytes]), -2 => Cbor::Bytes(vec![1, 0, 1])}).unwrap()
}

#[tokio::test]
async fn a_passkey_that_cannot_be_used_gets_advice_and_makes_no_account() {
    let world = World::new().await;
    let ed25519 = cbor!({1 => 1, 3 => -8, -1 => 6, -2 => Cbor::Bytes(vec![9; 32])}).unwrap();
    type Change<'a> = &'a dyn Fn(&mut Key);
    let cases: [(Change, _); 6] = [
        (&|key| key.id.clear(), "than WebAuthn allows. Use another"),
        (&|key| key.id = vec![7; 1024], "than WebAuthn allows. Use another"),
        (
            &|key| key.public_key = Some(ed25519.clone()),
            "kind of key that this service cannot use. Use another",
        ),
        (
            &|key| key.public_key = Some(rsa(384)),
            "kind of key that this service cannot use. Use another",
        ),
        (
            &|key| drop(key.client_extras.insert("tokenBinding".into(), "unused".into())),
            "use another browser",
        ),
        (&|key| key.flags = Key::PRESENT, "Set a PIN"),
    ];
    for (change, advice) in cases {
        let mut key = Key::new(&world.origin);
        change(&mut key);
        world.register("Ann", &mut key).await.is("401 authentication_failed").says(advice);
    }
    let mut key = Key::new(&world.origin);
    key.public_key = Some(rsa(256));
    world.register("Ann", &mut key).await.is("200 registered");
}

#[tokio::test]
#[ignore = "skipped unless CROSSLOGIN_TEST_DATA names a folder with authenticator-shapes.json"]
async fn every_recorded_shape_of_a_registration_is_taken_or_gets_advice() {
    let world = World::new().await;
    let folder = std::env::var("CROSSLOGIN_TEST_DATA").unwrap();
    let shapes = std::fs::read(format!("{folder}/authenticator-shapes.json")).unwrap();
    for (number, shape) in serde_json::from_slice::<Vec<Value>>(&shapes).unwrap().iter().enumerate()
    {
        let mut key = Key::new(&world.origin);
        key.id =
            key.id.into_iter().cycle().take(shape["idLength"].as_u64().unwrap() as usize).collect();
        key.attestation_format = shape["fmt"].as_str().unwrap().into();
        key.client_extras = shape["client"].as_object().unwrap().clone();
        key.client_extras.retain(|_, value| !value.is_null());
        let kind = &shape["cose"][0][1];
        let algorithm = shape["cose"][1][1].as_i64().unwrap();
        key.public_key = match algorithm {
            -7 => None,
            -257 => Some(rsa(256)),
            _ => Some(
                cbor!({1 => kind, 3 => algorithm, -1 => 6, -2 => Cbor::Bytes(vec![9; 32])})
                    .unwrap(),
            ),
        };
        let mut finish = world.registration(&format!("Person {number}"), &mut key).await;
        finish["credential"]["clientExtensionResults"] = shape["results"].clone();
        let reply = world.post("register", finish).await;
        match (algorithm, shape["client"]["tokenBinding"].is_string()) {
            (-7 | -257, false) => reply.is("200 registered"),
            _ => reply.is("401 authentication_failed").says("se another"),
        };
    }
}
