//! Requests for wrk, and databases that are as full as a real service's.

use std::{fs, path::Path, time::SystemTime};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::TokenHash;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use sqlx::{AnyPool, AssertSqlSafe};

/// More than a run gets through, so that each pending claim has a session id of its own.
const CLAIMS: u32 = 150_000;
const ACTIVE_SESSIONS: usize = 1_000;
/// Too many for any to come round again while it is cached.
const KNOWN_SESSIONS: usize = 30_000;

pub(crate) fn claim(number: u32) -> Value {
    let token = Sha256::digest(number.to_be_bytes());
    json!({"session_id": BASE64.encode(Sha256::digest(token)), "claim_token": BASE64.encode(token)})
}

fn token(number: usize) -> String {
    TokenHash::of(&number.to_string()).to_string()
}

pub(crate) fn write_requests(folder: &Path) {
    fs::write(
        folder.join("claims"),
        (0..CLAIMS).map(|it| format!("{}\n", claim(it))).collect::<String>(),
    )
    .unwrap();
    for (file, count) in [("active", ACTIVE_SESSIONS), ("scattered", KNOWN_SESSIONS)] {
        fs::write(
            folder.join(file),
            (0..count).map(|it| format!("crosslogin={}\n", token(it))).collect::<String>(),
        )
        .unwrap();
    }
}

/// Each account gets a passkey and a session. The sessions that the load uses lie among the rest.
pub(crate) async fn fill(database: &str, accounts: usize) {
    sqlx::any::install_default_drivers();
    let pool = AnyPool::connect(database).await.unwrap();
    let mut transaction = pool.begin().await.unwrap();
    let sqlite = database.starts_with("sqlite");
    let random = if sqlite { "hex(randomblob(21))" } else { "md5(CAST(random() AS TEXT))" };
    let now = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap().as_millis();
    let identity = json!({"account": {"id": "filler", "name": "Filler"}, "method": "passkey", "credential": null});
    let details = json!({"identity": identity, "browser": "Firefox on Linux", "direct": false, "delivery": "cookie"});
    let known: Vec<_> =
        (0..KNOWN_SESSIONS).map(|it| format!("('{}')", TokenHash::of(&token(it)))).collect();
    let session = "INSERT INTO sessions (token_hash, account_id, details, created_at, used_at)";

    let cache = sqlite.then(|| "PRAGMA cache_size = -2000000".to_owned());
    for statement in cache.into_iter().chain([
        format!(
            "WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {accounts})
             INSERT INTO accounts (id, name, name_key, look_key, created_at) SELECT {random}, 'u' || n, 'u' || n, 'u' || n, {now} FROM numbers"
        ),
        format!(
            "INSERT INTO credentials (id, account_id, method, data, label, created_at)
             SELECT 'passkey:' || id, id, 'passkey', '{}', '', {now} FROM accounts ORDER BY id",
            "x".repeat(500)
        ),
        format!("{session} SELECT {random}, id, '{details}', {now}, {now} FROM accounts LIMIT {}", accounts - KNOWN_SESSIONS),
        // Last used in the future, so that the minutely write falls in no run.
        format!("{session} SELECT column1, 'filler', '{details}', {now}, {now} + 3600000 FROM (VALUES {}) AS known", known.join(",")),
    ]) {
        sqlx::raw_sql(AssertSqlSafe(statement)).execute(&mut *transaction).await.unwrap();
    }
    transaction.commit().await.unwrap();
    pool.close().await;
}
