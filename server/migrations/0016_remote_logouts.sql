-- The sessions that a phone, or a mailed link, can end. A token has a row for its own session, and for
-- each session that has replaced that session in the browser. The rows outlive their sessions.
CREATE TABLE remote_logouts (
    token_hash TEXT NOT NULL,
    session_id TEXT NOT NULL,
    account_id TEXT NOT NULL,
    -- The time of the token's own login.
    created_at BIGINT NOT NULL,
    -- The kind of mail that told the account holder of that login, if any did.
    notice     TEXT,
    PRIMARY KEY (token_hash, session_id)
);
CREATE INDEX remote_logouts_by_session ON remote_logouts (session_id);
CREATE INDEX remote_logouts_by_age ON remote_logouts (created_at);
CREATE INDEX remote_logouts_mailed ON remote_logouts (account_id, created_at) WHERE notice IS NOT NULL;

-- For a provisional credential: the session that added it.
ALTER TABLE credentials ADD COLUMN added_in TEXT;
