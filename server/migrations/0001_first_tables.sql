-- Only TEXT and BIGINT, which SQLite and PostgreSQL share. Times are Unix milliseconds.

CREATE TABLE accounts (
    id         TEXT PRIMARY KEY,
    name       TEXT NOT NULL,
    -- The name trimmed, in NFC and case-folded. No collation does that on both databases.
    name_key   TEXT NOT NULL UNIQUE,
    created_at BIGINT NOT NULL
);

CREATE TABLE passkeys (
    -- The credential id in base64url.
    id           TEXT PRIMARY KEY,
    account_id   TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    -- JSON, as webauthn-rs writes it.
    credential   TEXT NOT NULL,
    sign_count   BIGINT NOT NULL,
    created_at   BIGINT NOT NULL,
    last_used_at BIGINT
);
CREATE INDEX passkeys_by_account ON passkeys (account_id);

-- What a method remembers between two steps.
CREATE TABLE ceremonies (
    state_hash TEXT PRIMARY KEY,
    purpose    TEXT NOT NULL,
    data       TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX ceremonies_by_expiry ON ceremonies (expires_at);

CREATE TABLE logins (
    session_id     TEXT PRIMARY KEY,
    approve_hash   TEXT NOT NULL UNIQUE,
    finalize_hash  TEXT UNIQUE,
    -- JSON: the protocol's record. The other columns are there to find it by.
    record         TEXT NOT NULL,
    -- A service's own session, encrypted under the finalize token.
    sealed_session TEXT,
    -- A write names the version that it read, so that of two racing writes one fails.
    version        BIGINT NOT NULL,
    deadline       BIGINT NOT NULL
);
CREATE INDEX logins_by_deadline ON logins (deadline);

CREATE TABLE sessions (
    token_hash   TEXT PRIMARY KEY,
    -- No foreign key: a service's own method may bring accounts that are not in this database.
    account_id   TEXT NOT NULL,
    account_name TEXT NOT NULL,
    browser      TEXT NOT NULL,
    created_at   BIGINT NOT NULL,
    expires_at   BIGINT NOT NULL,
    -- NULL until the first use, which is how long finalize may be repeated.
    used_at      BIGINT,
    -- Until when the session may add a passkey, if ever.
    enrol_until  BIGINT
);
CREATE INDEX sessions_by_account ON sessions (account_id);
CREATE INDEX sessions_by_expiry ON sessions (expires_at);
