//! An export, read into an SQLite database and written out again.

use std::cell::RefCell;

use crosslogin_server::Admin;
use serde_json::Value;
use sqlx::{AssertSqlSafe, Connection, Executor, SqliteConnection};
use tempfile::TempDir;

use crate::runtime::block_on;

/// The columns that an import recomputes.
const DERIVED: [&str; 2] = ["name_key", "email_key"];

thread_local! {
    static DATABASE: RefCell<Database> = RefCell::new(block_on(Database::open()));
}

pub(crate) fn check(input: &[u8]) {
    DATABASE.with_borrow_mut(|database| block_on(check_in(database, &counted(input))));
}

/// Appends the correct row count to an input that has none, since few mutations would leave a count
/// correct.
fn counted(input: &[u8]) -> Vec<u8> {
    let text = String::from_utf8_lossy(input);
    if text.contains(r#""rows""#) || text.contains('\0') {
        return input.into();
    }
    [input, format!("\n{{\"rows\":{}}}\n", rows(&text).len()).as_bytes()].concat()
}

async fn check_in(database: &mut Database, file: &[u8]) {
    let text = String::from_utf8_lossy(file);
    let imported = database.admin.import(file).await;
    let written = database.export().await;
    let Ok(count) = imported else {
        assert_eq!(rows(&written), [] as [Value; 0], "a refused file left rows:\n{text}");
        return;
    };
    // An accepted file that is not UTF-8 is UTF-16, which only the round trip below checks.
    if str::from_utf8(file).is_ok() {
        let given = rows(&text);
        let mut counts = lines(&text).filter_map(|line| line["rows"].as_u64());
        assert!(count == given.len() as u64 && counts.any(|stated| stated == count), "{text}");
        assert_nothing_is_lost(&given, &rows(&written));
    }
    for line in rows(&written) {
        let key = database.keys.iter().find(|(table, _)| line["table"] == *table);
        let has_key = key.is_none_or(|(_, column)| !line["row"][column].is_null());
        assert!(has_key, "PostgreSQL would refuse {line}");
    }

    database.empty().await;
    database.admin.import(written.as_bytes()).await.unwrap();
    assert_eq!(database.export().await, written, "{text}");
    database.empty().await;
}

fn assert_nothing_is_lost(given: &[Value], written: &[Value]) {
    for (index, line) in given.iter().enumerate() {
        let fields = line["row"].as_object().unwrap_or_else(|| panic!("{line} has no row"));
        let mut values = Vec::from_iter(fields.iter().filter(|(_, value)| !value.is_null()));
        values.retain(|(column, _)| !DERIVED.contains(&column.as_str()));
        let is_same_table = |other: &&Value| other["table"] == line["table"];
        let is_kept =
            |other: &Value| values.iter().all(|&(column, value)| other["row"][column] == *value);
        // Some tables skip a row whose key is there already.
        let is_repeat =
            |other: &Value| values.iter().any(|&(column, value)| other["row"][column] == *value);
        let is_skipped = written.len() < given.len()
            && given[..index].iter().filter(is_same_table).any(is_repeat);
        assert!(
            is_skipped || written.iter().filter(is_same_table).any(is_kept),
            "{line} was changed"
        );
    }
}

fn rows(file: &str) -> Vec<Value> {
    lines(file).filter(|line| line.get("table").is_some()).collect()
}

fn lines(file: &str) -> impl Iterator<Item = Value> {
    let bare = file.lines().map(|line| line.trim_start_matches('\u{feff}').trim());
    bare.filter_map(|line| serde_json::from_str(line).ok())
}

struct Database {
    admin: Admin,
    /// A connection for the queries that `Admin` does not offer.
    direct: SqliteConnection,
    /// Each table that has a primary key, and its column.
    keys: Vec<(String, String)>,
    emptying: String,
    _folder: TempDir,
}

impl Database {
    async fn open() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let url = format!("sqlite://{}/db", folder.path().display());
        let admin = Admin::open(&url).await.unwrap();
        let mut direct = SqliteConnection::connect(&url).await.unwrap();
        let keys = "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c
                    WHERE t.type = 'table' AND c.pk = 1";
        let keys = sqlx::query_as(keys).fetch_all(&mut direct).await.unwrap();
        let emptying = "SELECT group_concat('DELETE FROM ' || name, ';') FROM sqlite_schema
                        WHERE type = 'table' AND name != '_sqlx_migrations'";
        let emptying = sqlx::query_scalar(emptying).fetch_one(&mut direct).await.unwrap();
        Self { admin, direct, keys, emptying, _folder: folder }
    }

    async fn export(&self) -> String {
        let mut file = Vec::new();
        self.admin.export(&mut file).await.unwrap();
        String::from_utf8(file).unwrap()
    }

    async fn empty(&mut self) {
        let script = format!("BEGIN IMMEDIATE; {}; COMMIT", self.emptying);
        self.direct.execute(AssertSqlSafe(script)).await.unwrap();
    }
}
