//! The joint credential: a mailed seed and a password, of which neither is enough.

use std::{fs, path::Path, process::Command};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::joint::JointKey;
use crosslogin_server::Signup;
use serde_json::json;
use tempfile::TempDir;

use crate::{
    harness::{Joint, Node, PASSWORD, Program, until},
    mail::{Mailbox, code_in, take_files},
};

const ADDRESS: &str = "ann@example.org";

fn link_in(mail: &str) -> &str {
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
    let (mailbox_alone, password_alone) =
        (holder(&key, "a guess"), holder(&JointKey::grow(&[7; 32]), PASSWORD));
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

#[tokio::test]
async fn a_new_device_regrows_the_credential_from_a_secret_in_a_pkcs11_token() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    fs::write(
        path.join("softhsm.conf"),
        format!("directories.tokendir = {}/tokens\n", path.display()),
    )
    .unwrap();
    fs::create_dir(path.join("tokens")).unwrap();
    let init = "--init-token --free --label crosslogin --pin 1234 --so-pin 5678";
    let made = Command::new("softhsm2-util")
        .args(init.split(' '))
        .env("SOFTHSM2_CONF", path.join("softhsm.conf"))
        .output();
    assert!(made.expect("`./just test` installs SoftHSM").status.success());
    let flags = "--signup email --mail-dir mail --methods joint --pkcs11-module /usr/lib/softhsm/libsofthsm2.so --pkcs11-pin 1234";
    let mut node = Node::with_variables(path, "SOFTHSM2_CONF=softhsm.conf", flags).await;
    let origin = node.service.origin.clone();
    let app = |vault: &str, line: &str| {
        Program::start(path, &format!("app-sim --vault {vault} --method joint {line}"))
    };

    for (vault, password, status) in
        [("first", PASSWORD, 0), ("second", "a wrong password", 1), ("second", PASSWORD, 0)]
    {
        app(vault, &format!("register {origin} --email {ADDRESS}")).exits(0).await;
        let mut register =
            app(vault, &format!("register {}", link_in(&next_mail(&path.join("mail")).await)));
        register.types(password).await;
        register.exits(status).await;
        node.crash_and_restart().await;
    }
    for vault in ["first", "second"] {
        let mut browser = Program::start(path, &format!("browser-sim login {origin} --json"));
        let mut scan = app(vault, &format!("scan {} --yes", browser.field("link").await));
        scan.types(PASSWORD).await;
        scan.types(&browser.field("digits").await).await;
        assert_eq!(browser.event().await["account"]["name"], ADDRESS);
        assert!(
            !fs::read_to_string(path.join(vault).join("vault.json")).unwrap().contains(PASSWORD)
        );
    }
}

async fn next_mail(folder: &Path) -> String {
    let mut mails = Vec::new();
    until("a mail", async || {
        mails = take_files(folder);
        !mails.is_empty()
    })
    .await;
    mails.remove(0)
}
