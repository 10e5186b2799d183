//! Export and import of all long-lived data, as JSON Lines that SQLite and PostgreSQL can both
//! import.
//!
//! The first line names the format, each row is `{"table", "row"}`, and the last line counts the
//! rows, so that a file that was cut short is refused.

mod export;
mod import;

/// Earlier versions lack some tables and fields, which are then read as empty.
const FORMAT_VERSION: u64 = 3;

/// The exported tables, in an order that satisfies the foreign keys. `#` marks an integer column,
/// and the first column is required. The test below lists what is left out.
const TABLES: &[(&str, &[&str])] = &[
    ("settings", &["name", "value"]),
    (
        "accounts",
        &[
            "id",
            "name",
            "name_key",
            "email",
            "email_key",
            "#created_at",
            "#disabled_at",
            "group_names",
            "#admin",
            "display_name",
            "given_name",
            "family_name",
            "#email_unconfirmed",
            "#managed",
            "managed_as",
        ],
    ),
    (
        "credentials",
        &[
            "id",
            "account_id",
            "method",
            "data",
            "label",
            "#synced",
            "#created_at",
            "#used_at",
            "added_by",
            "#probation_until",
            "acr",
            "added_in",
        ],
    ),
    (
        "codes",
        &[
            "code_hash",
            "account_id",
            "name",
            "email",
            "#expires_at",
            "#made_at",
            "group_names",
            "#admin",
            "invited_by",
            "given_email",
            "display_name",
        ],
    ),
    ("proofs", &["account_id", "id", "email", "code_hash", "#made_at", "#expires_at"]),
    ("spent", &["hash", "#expires_at"]),
    (
        "sessions",
        &[
            "token_hash",
            "account_id",
            "credential_id",
            "details",
            "#created_at",
            "#used_at",
            "#enrol_until",
            "replaces",
            "#borrowed",
            "given_by",
        ],
    ),
    ("remote_logouts", &["token_hash", "session_id", "account_id", "#created_at", "notice"]),
    ("upstream_sessions", &["id", "account_id", "#used_at"]),
    ("apps", &["token_hash", "account_id", "label", "#created_at", "credential_id"]),
    (
        "browsers",
        &[
            "id",
            "token_hash",
            "account_id",
            "label",
            "credential_id",
            "app_id",
            "session_id",
            "#created_at",
            "#enrolled",
        ],
    ),
    ("clients", &["id", "look_key", "secret_hash", "settings", "#created_at", "#managed"]),
    ("hosts", &["name", "client_id"]),
    (
        "grants",
        &[
            "id",
            "account_id",
            "client_id",
            "session_id",
            "credential_id",
            "app_id",
            "browser",
            "#logged_in_at",
            "#created_at",
            "#used_at",
            "#collect_by",
            "family",
            "host",
            "sid",
            "#lasting",
            "label",
        ],
    ),
    (
        "backchannel_logouts",
        &[
            "id",
            "client_id",
            "application",
            "uri",
            "account_id",
            "sid",
            "#attempts",
            "#created_at",
            "#due_at",
            "failure",
        ],
    ),
    ("signing_keys", &["id", "private", "#signs_from"]),
    ("near_ignored", &["account_id"]),
    ("known_browsers_only", &["account_id"]),
    ("revocations", &["subject", "method", "#number", "#deleted", "#expires_at"]),
    ("pairing_required", &["account_id"]),
    (
        "events",
        &[
            "account_id",
            "#happened_at",
            "kind",
            "detail",
            "actor_id",
            "actor_name",
            "fields",
            "account_name",
            "account_look",
        ],
    ),
    ("outbox", &["id", "address", "letter", "#attempts", "#created_at", "#due_at"]),
];

fn names(columns: &[&str]) -> String {
    columns.join(", ").replace('#', "")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{db::sql, store::Store};

    /// The tables and columns that are not exported.
    const LEFT_OUT: &[&str] = &[
        // These rows expire within minutes.
        "logins",
        "device_requests",
        "confirmations",
        // The events themselves are exported.
        "log_lines",
        // The new database has its own.
        "_sqlx_migrations",
        // An import recomputes these columns.
        "accounts.look_key",
        "codes.look_key",
    ];

    #[tokio::test]
    async fn an_export_has_every_column_of_the_schema_with_its_type() {
        let (_folder, store) = Store::temporary().await;
        let schema = sql!(
            "SELECT tables.name, columns.name, columns.type
             FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
             WHERE tables.type = 'table'"
        );
        let schema: Vec<(String, String, String)> = store.read().rows(schema).await.unwrap();
        let mut expected = BTreeSet::new();
        for (table, column, sql_type) in schema {
            if !LEFT_OUT.contains(&&*table) && !LEFT_OUT.contains(&&*format!("{table}.{column}")) {
                let marker = if sql_type == "BIGINT" { "#" } else { "" };
                expected.insert(format!("{table}.{marker}{column}"));
            }
        }
        let exported = TABLES.iter().flat_map(|(table, columns)| {
            columns.iter().map(move |column| format!("{table}.{column}"))
        });
        assert_eq!(exported.collect::<BTreeSet<_>>(), expected);
    }
}
