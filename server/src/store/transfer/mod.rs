//! All that lasts, as lines of JSON that either kind of database can take in.
//!
//! The first line names the format, each row is `{"table", "row"}`, and the last line counts the
//! rows, so that a file that was cut short is refused.

mod export;
mod import;

/// Version 1 lacks some tables and fields, and reads as this one with those empty.
const FORMAT_VERSION: u64 = 2;

/// In an order that the foreign keys allow. `#` marks a number, and every row has the first column.
/// Logins under way and waiting devices are left out, and so are the looks of names, which are
/// worked out again.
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
        ],
    ),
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
        ],
    ),
    ("clients", &["id", "look_key", "secret_hash", "settings", "#created_at"]),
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
        ],
    ),
    ("signing_keys", &["id", "private", "#signs_from"]),
    ("near_ignored", &["account_id"]),
    ("revocations", &["subject", "method", "#number", "#deleted"]),
    ("pairing_required", &["account_id"]),
    ("events", &["account_id", "#happened_at", "kind", "detail", "actor_id", "actor_name"]),
    ("outbox", &["id", "address", "letter", "#attempts", "#created_at", "#due_at"]),
];

fn names(columns: &[&str]) -> String {
    columns.join(", ").replace('#', "")
}
