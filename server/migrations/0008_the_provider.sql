-- What a session has let a client have: one code, and the family of tokens that comes from it.
CREATE TABLE grants (
    id            TEXT PRIMARY KEY,
    account_id    TEXT NOT NULL,
    -- No foreign key, which would lock rows of many accounts. Without its client, it is of no use.
    client_id     TEXT NOT NULL,
    -- The session that gave it, or the one that took that session's place.
    session_id    TEXT NOT NULL REFERENCES sessions (token_hash) ON DELETE CASCADE,
    -- The credential, enrolled app, browser and moment of the login that it came from.
    credential_id TEXT REFERENCES credentials (id) ON DELETE CASCADE ON UPDATE CASCADE,
    app_id        TEXT,
    -- NULL for a device.
    browser       TEXT,
    logged_in_at  BIGINT NOT NULL,
    created_at    BIGINT NOT NULL,
    -- When it last gave tokens, or else was made.
    used_at       BIGINT NOT NULL,
    -- NULL once the client has exchanged its code.
    collect_by    BIGINT,
    -- JSON: the provider's record, with hashes in place of secrets.
    family        TEXT NOT NULL
);
CREATE INDEX grants_by_account ON grants (account_id);
CREATE INDEX grants_by_session ON grants (session_id);
CREATE INDEX grants_by_credential ON grants (credential_id);
CREATE INDEX grants_by_age ON grants (logged_in_at);
CREATE INDEX grants_uncollected ON grants (collect_by) WHERE collect_by IS NOT NULL;

-- Devices that wait for a person. An approval makes a grant with the same id.
CREATE TABLE device_requests (
    id             TEXT PRIMARY KEY,
    user_code_hash TEXT NOT NULL UNIQUE,
    client_id      TEXT NOT NULL,
    -- JSON: the provider's record.
    record         TEXT NOT NULL,
    -- NULL until it is answered.
    approved       BIGINT,
    expires_at     BIGINT NOT NULL
);
CREATE INDEX device_requests_by_client ON device_requests (client_id, expires_at);
CREATE INDEX device_requests_by_age ON device_requests (expires_at);

-- The keys that sign ID tokens.
CREATE TABLE signing_keys (
    id         TEXT PRIMARY KEY,
    -- PKCS#8, in base64url.
    private    TEXT NOT NULL,
    signs_from BIGINT NOT NULL
);
