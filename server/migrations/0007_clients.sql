-- The applications that the operator has registered.
CREATE TABLE clients (
    id          TEXT PRIMARY KEY,
    -- As for accounts: two names that look alike are one.
    look_key    TEXT NOT NULL UNIQUE,
    -- NULL for a public client.
    secret_hash TEXT,
    -- JSON: its name, addresses and groups.
    settings    TEXT NOT NULL,
    created_at  BIGINT NOT NULL
);
