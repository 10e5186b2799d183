-- Actions that a session has asked a phone to confirm.
CREATE TABLE confirmations (
    id           TEXT PRIMARY KEY,
    account_id   TEXT NOT NULL,
    session_id   TEXT NOT NULL REFERENCES sessions (token_hash) ON DELETE CASCADE,
    -- The hash of the request that the confirmation allows. The request itself may hold a secret.
    request_hash TEXT NOT NULL,
    -- JSON: the text, as keys of the catalogues and their values.
    wording      TEXT NOT NULL,
    return_to    TEXT,
    -- The latest login that a browser has started for the confirmation, and its login link.
    login_id     TEXT,
    link         TEXT,
    -- Both are NULL until the phone has confirmed.
    acr          TEXT,
    approve_hash TEXT,
    -- 1 once the action has been carried out.
    used         BIGINT,
    expires_at   BIGINT NOT NULL
);
CREATE INDEX confirmations_by_account ON confirmations (account_id);
CREATE INDEX confirmations_by_session ON confirmations (session_id);
CREATE INDEX confirmations_by_login ON confirmations (login_id);
CREATE INDEX confirmations_by_app ON confirmations (approve_hash);
CREATE INDEX confirmations_by_age ON confirmations (expires_at);
