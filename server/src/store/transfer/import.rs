//! Reading an export.

use std::io::{BufRead, BufReader};

use crosslogin_protocol::text::printable;
use serde_json::Value;
use sqlx::AssertSqlSafe;

use super::{FORMAT_VERSION, TABLES, names};
use crate::{
    authority::CauseKind,
    db::{Cell, Statement, placeholders, sql},
    error::Error,
    events::GrantEnding,
    store::{Store, Transaction},
    text::encoding,
};

const ENCODINGS: &str = "the file must be UTF-8, or UTF-16 with a byte-order mark";

/// Tables that can have rows even without accounts. Those rows may also be in the export.
const LEFT_OVER: &[&str] = &[
    "codes",
    "spent",
    "apps",
    "browsers",
    "near_ignored",
    "known_browsers_only",
    "pairing_required",
    "outbox",
    "backchannel_logouts",
    "remote_logouts",
];

impl Store {
    /// Imports atomically into a database without accounts or applications. Returns the number of
    /// rows.
    pub(crate) async fn import(
        &self,
        input: impl BufRead,
        end_sessions: bool,
    ) -> Result<u64, Error> {
        let mut transaction = self.begin_unlocked().await?;
        if self.database.is_postgres() {
            // The input may arrive slowly, so the transaction may be idle for long.
            transaction
                .write_unreported(sql!("SET LOCAL idle_in_transaction_session_timeout = 0"))
                .await?;
        }
        transaction.write_unreported(sql!("DELETE FROM settings")).await?;
        transaction.write_unreported(sql!("DELETE FROM revocations")).await?;
        transaction.delete_signing_keys().await?;

        let occupied = sql!(
            "SELECT id FROM accounts UNION ALL SELECT account_id FROM sessions
             UNION ALL SELECT id FROM clients LIMIT 1"
        );
        if transaction.read().row::<(String,)>(occupied).await?.is_some() {
            return Err(Error::internal(
                "this database is in use already; import into an empty one",
            ));
        }
        let mut version = None;
        let mut count = 0;
        let mut announced = None;
        for (index, line) in BufReader::new(encoding::decoded(input)).lines().enumerate() {
            let at_line = |error: &dyn std::fmt::Display| {
                Error::internal(format!("line {}: {error}", index + 1))
            };
            let line = line.map_err(|error| at_line(&format!("{error}; {ENCODINGS}")))?;
            let line = line.trim_start_matches('\u{feff}').trim();
            if line.contains('\0') {
                return Err(at_line(&format!("it has zero bytes; {ENCODINGS}")));
            }
            if line.is_empty() {
                continue;
            }
            // serde's message is left out, because its line number would be relative to this line.
            let json: Value =
                serde_json::from_str(line).map_err(|_| at_line(&"it is not whole JSON"))?;
            let version = *version.get_or_insert(json["crosslogin_export"].as_u64());
            if !matches!(version, Some(1..=FORMAT_VERSION)) {
                return Err(at_line(&"this is no export of a version that this program reads"));
            } else if json.get("table").is_some() {
                insert(&json, &mut transaction).await.map_err(|error| at_line(&error))?;
                count += 1;
            } else {
                announced = json["rows"].as_u64();
            }
        }
        if announced != Some(count) {
            return Err(Error::internal(
                "the file is incomplete: its last line does not count its rows",
            ));
        }
        while transaction.read().has_names_without_keys().await? {
            transaction.backfill_some_name_keys().await?;
        }
        if end_sessions {
            transaction.end_every_session().await?;
        }
        transaction.commit().await?;
        Ok(count)
    }
}

impl Transaction<'_> {
    /// No node has cached what was imported just now. So only the grants with tokens are reported,
    /// whose applications are owed a back-channel logout.
    async fn end_every_session(&mut self) -> Result<(), Error> {
        for client in self.read().clients().await? {
            let grants = self.read().grants_with_tokens(&client.id, None).await?;
            self.end_grants(&grants, GrantEnding::Revoked(CauseKind::OtherSessions)).await?;
        }
        for table in ["grants", "sessions", "browsers", "codes", "proofs"] {
            self.write_unreported(sql!(AssertSqlSafe(format!("DELETE FROM {table}")))).await?;
        }
        Ok(())
    }
}

async fn insert(line: &Value, transaction: &mut Transaction<'_>) -> Result<(), Error> {
    let known = TABLES.iter().find(|(table, _)| line["table"] == *table);
    let (table, columns) = known.ok_or_else(|| Error::internal("it names an unknown table"))?;
    check_fields(&line["row"], columns)?;
    let cell =
        |column: &&str| match (column.strip_prefix('#'), &line["row"][column.replace('#', "")]) {
            (Some(_), value) if value.is_null() || value.is_i64() => Ok(Cell::from(value.as_i64())),
            (None, value) if value.is_null() || value.is_string() => Ok(Cell::from(value.as_str())),
            _ => Err(Error::internal(format!("{} has the wrong type", column.replace('#', "")))),
        };
    let cells = columns.iter().map(cell).collect::<Result<_, _>>()?;
    let names = names(columns);
    let places = placeholders(columns.len());
    let if_there = if LEFT_OVER.contains(table) { "ON CONFLICT DO NOTHING" } else { "" };
    let text = format!("INSERT INTO {table} ({names}) VALUES ({places}) {if_there}");
    transaction.write_unreported(Statement::new(AssertSqlSafe(text), cells)).await.map(drop)
}

/// Rejects unknown fields and a missing key. A misspelt `disabled_at` would enable its account, and
/// SQLite accepts NULL as a primary key.
fn check_fields(row: &Value, columns: &[&str]) -> Result<(), Error> {
    let is_known =
        |field: &&String| columns.iter().any(|column| column.trim_start_matches('#') == *field);
    let fields = row.as_object().ok_or_else(|| Error::internal("it has no row"))?;
    if let Some(unknown) = fields.keys().find(|field| !is_known(field)) {
        return Err(Error::internal(format!("it has an unknown field, {}", printable(unknown))));
    }
    match columns[0] {
        key if row[key].is_null() => Err(Error::internal(format!("{key} is missing"))),
        _ => Ok(()),
    }
}
