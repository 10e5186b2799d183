//! The joint credential's master secret in a PKCS #11 token.

use std::{fs, path::Path, process::Command};

use tempfile::TempDir;

use crate::{
    harness::{Node, PASSWORD, Program, until},
    joint::{ADDRESS, link_in},
    mail::take_files,
};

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
