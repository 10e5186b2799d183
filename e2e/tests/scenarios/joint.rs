//! The joint credential: a mailed seed and a password, of which neither is enough.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::joint::JointKey;
use crosslogin_server::Signup;
use serde_json::json;

use crate::{
    harness::{Joint, PASSWORD},
    mail::{Mailbox, code_in},
};

pub(crate) const ADDRESS: &str = "ann@example.org";

pub(crate) fn link_in(mail: &str) -> &str {
    mail.lines().find(|line| line.contains("#code=")).expect(mail)
}

#[tokio::test]
async fn the_database_holds_no_key_password_or_seed_and_neither_factor_is_enough() {
    let (world, mailbox) = Mailbox::world(Signup::Email).await;
    let ask = async || {
        world.post("enrol", json!({"email": ADDRESS, "seed": true})).await;
        link_in(&mailbox.collect(&world).await[0]).to_owned()
    };
    let link = ask().await;
    let seed = link.split_once("&seed=").unwrap().1;
    let key = JointKey::grow(&BASE64.decode(seed).unwrap().try_into().unwrap());
    let holder =
        |key: &JointKey, password| Joint { name: ADDRESS.into(), key: key.clone(), password };
    let finish =
        holder(&key, PASSWORD).answer(&world, "register", json!({"code": code_in(&link)})).await;
    world.post("register", finish.clone()).await.is("200 registered");

    let sent = |field: &str| finish["credential"][field].as_str().unwrap();
    for secret in [sent("public_key"), sent("salted_password"), PASSWORD, seed] {
        assert!(!world.stores(secret).await);
    }
    let mailbox_alone = holder(&key, "a guess");
    let password_alone = holder(&JointKey::grow(&[7; 32]), PASSWORD);
    for thief in [&mailbox_alone, &password_alone] {
        world.raw_login().authenticate(thief).await.is("401 authentication_failed");
    }
    let link = ask().await;
    let code = json!({"code": code_in(&link)});
    world
        .post("register", mailbox_alone.answer(&world, "register", code).await)
        .await
        .is("401 authentication_failed");
    for method in ["passkey", "password"] {
        let request = json!({"method": method, "step": "start", "code": code_in(&link), "password": "a long guess"});
        world.post("register", request).await.is("401 authentication_failed").says("password too");
    }
    world.raw_login().authenticate(&holder(&key, PASSWORD)).await.is("200 authenticated");
}
