//! Writes wrk's request files, and fills databases to the size of a real service's.

use std::{fs, ops::Range, path::Path, time::SystemTime};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::TokenHash;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use sqlx::{AnyConnection, AssertSqlSafe, Connection};

/// More claims than a run can send, so that each pending claim has a session id of its own.
const CLAIMS: u32 = 150_000;
/// The number of active people. People are numbered, and the active ones come first.
pub(crate) const ACTIVE: usize = 1_000;
/// So many people that no session is checked again while it is cached.
const SCATTERED: Range<usize> = 0..20_000;
/// People who return after a pause. There are more than a run can reach.
const RETURNING: Range<usize> = 20_000..100_000;
const HOUR: u128 = 3_600_000;
/// SQL conditions that select the returning people's sessions, and the expired sessions.
const IS_RETURNING: &str = "enrol_until = 0";
const IS_EXPIRED: &str = "created_at < 10000000";

/// A database, identified by its URL.
#[derive(Clone)]
pub(crate) struct Database(pub(crate) String);

pub(crate) fn claim(number: u32) -> Value {
    let token = Sha256::digest(number.to_be_bytes());
    json!({"session_id": BASE64.encode(Sha256::digest(token)), "claim_token": BASE64.encode(token)})
}

pub(crate) fn cookie(person: usize) -> String {
    format!("crosslogin={}", token(person))
}

fn token(person: usize) -> String {
    TokenHash::of(&person.to_string()).to_string()
}

pub(crate) fn write_requests(folder: &Path) {
    let claims = (0..CLAIMS).map(|number| format!("{}\n", claim(number)));
    fs::write(folder.join("claims"), String::from_iter(claims)).unwrap();
    for (file, people) in
        [("active", 0..ACTIVE), ("scattered", SCATTERED), ("returning", RETURNING)]
    {
        fs::write(folder.join(file), Vec::from_iter(people.map(cookie)).join("\n")).unwrap();
    }
}

impl Database {
    /// Creates accounts, each with a passkey and a session. The accounts that the load uses lie at
    /// random among the rest.
    pub(crate) async fn fill(&self, accounts: usize) {
        let random = self.random();
        let session = self.new_session();
        let now = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap().as_millis();
        let people = (0..RETURNING.end)
            .map(|number| format!("('u{number}', '{}', {number})", TokenHash::of(&token(number))));
        // The other sessions' last use is in the future, so that checking them writes nothing.
        let returns = format!("column3 >= {}", RETURNING.start);
        let before = now - HOUR;
        let later = now + 24 * HOUR;
        self.run(&[
            format!(
                "{} INSERT INTO accounts (id, name, name_key, look_key, created_at)
                 SELECT {random}, 'u' || n, 'u' || n, 'u' || n, {now} FROM numbers ORDER BY 1",
                numbers(accounts as i64)
            ),
            format!(
                "INSERT INTO credentials (id, account_id, method, data, label, created_at)
                 SELECT 'passkey:' || id, id, 'passkey', '{}', '', {now} FROM accounts ORDER BY id",
                "x".repeat(500)
            ),
            format!(
                "CREATE TEMPORARY TABLE people AS SELECT * FROM (VALUES {}) AS list",
                Vec::from_iter(people).join(",")
            ),
            "CREATE INDEX people_by_name ON people (column1)".into(),
            format!(
                "{session} COALESCE(column2, {random}), {before},
                 CASE WHEN {returns} THEN {before} ELSE {later} END, CASE WHEN {returns} THEN 0 END
                 FROM accounts LEFT JOIN people ON column1 = name ORDER BY id"
            ),
        ])
        .await;
    }

    /// Makes the returning people's last uses due for writing again. Returns how many had been
    /// written.
    pub(crate) async fn make_uses_due(&self) -> u64 {
        self.run(&[format!(
            "UPDATE sessions SET used_at = created_at WHERE {IS_RETURNING} AND used_at > created_at"
        )])
        .await
    }

    /// Adds expired rows. They are sessions, since no table has more indexes to maintain.
    pub(crate) async fn add_expired(&self, rows: i64) {
        let numbers = numbers(rows);
        let session = self.new_session();
        let random = self.random();
        let account_match = format!("name_key = 'u' || (n % {})", RETURNING.end);
        self.run(&[format!("{numbers} {session} {random}, n, n, NULL FROM numbers JOIN accounts ON {account_match} ORDER BY n")]).await;
    }

    pub(crate) async fn expired(&self) -> i64 {
        let count = AssertSqlSafe(format!("SELECT COUNT(*) FROM sessions WHERE {IS_EXPIRED}"));
        sqlx::query_scalar(count).fetch_one(&mut self.connect().await).await.unwrap()
    }

    /// Runs the statements, and leaves the database no maintenance to do during a run. Returns the
    /// number of rows that the last statement changed.
    async fn run(&self, statements: &[String]) -> u64 {
        let mut connection = self.connect().await;
        let mut changed = 0;
        let mut run = async |text: &str| {
            sqlx::raw_sql(AssertSqlSafe(text))
                .execute(&mut connection)
                .await
                .unwrap()
                .rows_affected()
        };
        run(self.either("PRAGMA cache_size = -2000000", "SET work_mem = '500MB'")).await;
        for statement in statements {
            changed = run(statement).await;
        }
        run(self.either("PRAGMA wal_checkpoint(TRUNCATE)", "VACUUM ANALYZE sessions")).await;
        connection.close().await.unwrap();
        changed
    }

    async fn connect(&self) -> AnyConnection {
        sqlx::any::install_default_drivers();
        AnyConnection::connect(&self.0).await.unwrap()
    }

    /// Returns the start of a statement that adds a session for a row of `accounts`. The caller
    /// appends the token's hash and the three times.
    fn new_session(&self) -> String {
        let identity = json!({"account": {"id": "' || id || '", "name": "' || name || '"}, "method": "passkey", "credential": null});
        let details = json!({"identity": identity, "browser": "Firefox on Linux", "direct": false, "delivery": "cookie"});
        format!(
            "INSERT INTO sessions (account_id, credential_id, details, token_hash, created_at, used_at, enrol_until)
             SELECT id, 'passkey:' || id, '{details}',"
        )
    }

    fn random(&self) -> &str {
        self.either("hex(randomblob(21))", "md5(CAST(random() AS TEXT))")
    }

    fn either<'a>(&self, on_sqlite: &'a str, on_postgres: &'a str) -> &'a str {
        if self.0.starts_with("sqlite") { on_sqlite } else { on_postgres }
    }
}

/// Returns SQL for a table of `count` numbers, starting at 0.
fn numbers(count: i64) -> String {
    format!(
        "WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n + 1 < {count})"
    )
}
