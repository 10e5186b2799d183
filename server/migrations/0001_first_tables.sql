-- Only TEXT and BIGINT, which SQLite and PostgreSQL share. Times are Unix milliseconds.
-- Some tables have no foreign key to accounts, because a service may bring accounts of its own.

CREATE TABLE accounts (
    id          TEXT PRIMARY KEY,
    name        TEXT NOT NULL,
    -- The name trimmed, in NFC and case-folded. No collation does that on both databases.
    name_key    TEXT NOT NULL UNIQUE,
    -- Only an address that a mailed link has proved, and then also in ASCII lower case.
    email       TEXT,
    email_key   TEXT UNIQUE,
    created_at  BIGINT NOT NULL,
    disabled_at BIGINT
);

-- Passkeys, and whatever else a method keeps for an account.
CREATE TABLE credentials (
    -- The method's name, a colon, and what that method finds the credential by.
    id         TEXT PRIMARY KEY,
    account_id TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
    method     TEXT NOT NULL,
    -- JSON of the method's own.
    data       TEXT NOT NULL,
    label      TEXT NOT NULL,
    synced     BIGINT,
    created_at BIGINT NOT NULL,
    used_at    BIGINT
);
CREATE INDEX credentials_by_account ON credentials (account_id);

-- Mailed links and invitations. Without an account id, the code makes a new account.
CREATE TABLE codes (
    code_hash  TEXT PRIMARY KEY,
    account_id TEXT REFERENCES accounts (id) ON DELETE CASCADE,
    name       TEXT NOT NULL,
    email      TEXT,
    expires_at BIGINT NOT NULL
);

-- What works once and has worked, until it would have expired anyway.
CREATE TABLE spent (
    hash       TEXT PRIMARY KEY,
    expires_at BIGINT NOT NULL
);

CREATE TABLE logins (
    session_id     TEXT PRIMARY KEY,
    approve_hash   TEXT NOT NULL UNIQUE,
    finalize_hash  TEXT UNIQUE,
    account_id     TEXT NOT NULL,
    -- JSON: the protocol's record. The other columns are there to find it by.
    record         TEXT NOT NULL,
    -- A service's own session, encrypted under the finalize token.
    sealed_session TEXT,
    -- A write names the version that it read, so that of two racing writes one fails.
    version        BIGINT NOT NULL,
    deadline       BIGINT NOT NULL
);

CREATE TABLE sessions (
    token_hash    TEXT PRIMARY KEY,
    account_id    TEXT NOT NULL,
    -- The session ends with the credential that let it in.
    credential_id TEXT REFERENCES credentials (id) ON DELETE CASCADE ON UPDATE CASCADE,
    -- JSON: who logged in, and how.
    details       TEXT NOT NULL,
    created_at    BIGINT NOT NULL,
    -- NULL until the first use, which is how long finalize may be repeated.
    used_at       BIGINT,
    -- Until when a session from another device may add a passkey, if ever.
    enrol_until   BIGINT
);
CREATE INDEX sessions_by_account ON sessions (account_id);
CREATE INDEX sessions_by_credential ON sessions (credential_id);
CREATE INDEX sessions_by_age ON sessions (created_at);

-- The audit trail.
CREATE TABLE events (
    account_id  TEXT NOT NULL,
    happened_at BIGINT NOT NULL,
    kind        TEXT NOT NULL,
    detail      TEXT NOT NULL
);
CREATE INDEX events_by_account ON events (account_id, happened_at);
CREATE INDEX events_by_age ON events (happened_at);

-- Mail to send. A link's code is made when it is sent, so none lies here.
CREATE TABLE outbox (
    id         TEXT PRIMARY KEY,
    address    TEXT NOT NULL,
    -- JSON: which letter.
    letter     TEXT NOT NULL,
    attempts   BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    due_at     BIGINT NOT NULL
);
CREATE INDEX outbox_by_due ON outbox (due_at);

-- What all nodes must agree on, such as the key that seals challenges.
CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);

-- Apps that are enrolled for pairing.
CREATE TABLE apps (
    token_hash TEXT PRIMARY KEY,
    account_id TEXT NOT NULL,
    label      TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX apps_by_account ON apps (account_id);

CREATE TABLE pairing_required (
    account_id TEXT PRIMARY KEY
);
