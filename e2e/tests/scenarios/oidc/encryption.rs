//! The signing keys, encrypted under a key from a file.

use crosslogin_server::{Admin, Crosslogin};
use serde_json::json;

use super::harness::{Provider, node, verified, visit};
use crate::{clients::run, harness::Premises};

const KEY: &str = "0123456789abcdef0123456789abcdef";
/// How every 2048-bit RSA key in PKCS#8 goes on after its length, in base64url.
const PLAIN_KEY: &str = "IBADANBgkqhkiG9w0BAQEFAASC";

async fn export(provider: &Provider) -> String {
    let mut export = Vec::new();
    provider.admin().await.export(&mut export).await.unwrap();
    String::from_utf8(export).unwrap()
}

async fn start(database: &str, key: Option<&str>) -> Result<(), String> {
    let builder = Crosslogin::builder("http://localhost").database(database).oidc(true);
    let built = key.into_iter().fold(builder, |builder, key| builder.encryption_key(key)).build();
    built.await.map_err(|error| error.to_string())?.close().await.map_err(|error| error.to_string())
}

#[tokio::test]
async fn a_backup_has_no_usable_key_and_a_restore_needs_the_file() {
    let provider = Provider::new().await;
    let token = provider.tokens().await.text("id_token");
    let ticket = provider.wiki.authorize("", json!({})).await.after_login();
    assert!(export(&provider).await.contains(PLAIN_KEY));

    let encrypting = node(&provider, |server| server.encryption_key(KEY)).await;
    assert!(verified(&encrypting, &token).await.is_some(), "the key stays the same");
    // Whoever has only the database can seal what the first node seals.
    assert_eq!(visit(&encrypting, &ticket, &provider.cookie).await.stop(), "400 malformed");
    assert!(run(&provider, "rotate-signing-key", 1).await.contains("--encryption-key-file"));
    std::fs::write(provider.folder.path().join("key"), format!("{KEY}\r\n")).unwrap();
    run(&provider, "rotate-signing-key --encryption-key-file key", 0).await;
    assert_eq!(encrypting.get("oidc/keys").await["keys"].as_array().unwrap().len(), 2);
    let backup = export(&provider).await;
    assert!(!backup.contains(PLAIN_KEY) && !backup.contains(KEY));

    let restored = Premises::new().await;
    let admin = Admin::open(&restored.database_url).await.unwrap();
    admin.import(backup.as_bytes()).await.unwrap();
    for (key, cause) in [
        (None, "give --encryption-key-file"),
        (Some(&*KEY.replace('0', "1")), "under another key"),
        (Some("short"), "at least 32"),
    ] {
        let said = start(&restored.database_url, key).await.unwrap_err();
        assert!(said.contains(cause), "{said}");
    }
    start(&restored.database_url, Some(KEY)).await.unwrap();

    admin.rotate_signing_key(true).await.unwrap();
    start(&restored.database_url, None).await.unwrap_err();
    run(
        &provider,
        &format!("rotate-signing-key --lost-encryption-key --database {}", restored.database_url),
        0,
    )
    .await;
    start(&restored.database_url, None).await.unwrap();
}

#[tokio::test]
async fn no_command_without_the_file_stores_a_plain_key() {
    let provider = Provider::with(|server| server.encryption_key(KEY)).await;
    run(&provider, "rotate-signing-key", 1).await;
    let old = provider.tokens().await.text("id_token");
    run(&provider, "rotate-signing-key --leaked", 0).await;
    let new = provider.tokens().await.text("id_token");
    assert!(verified(&provider, &old).await.is_none() && verified(&provider, &new).await.is_some());
    run(&provider, "rotate-signing-key", 1).await;
    assert!(!provider.stores(PLAIN_KEY).await);
}
