-- The `sid` in the grant's ID tokens, which stays when the grant moves to another session. If this is
-- NULL, the `sid` follows from session_id.
ALTER TABLE grants ADD COLUMN sid TEXT;
-- An application is told when its grant goes idle, so the purge must find that grant.
CREATE INDEX grants_by_use ON grants (used_at) WHERE host IS NULL;

-- Logouts that applications have yet to be told of. A logout token is signed when it is sent.
CREATE TABLE backchannel_logouts (
    id          TEXT PRIMARY KEY,
    -- No foreign key, because an application is also told when it is removed.
    client_id   TEXT NOT NULL,
    application TEXT NOT NULL,
    uri         TEXT NOT NULL,
    account_id  TEXT NOT NULL,
    sid         TEXT NOT NULL,
    attempts    BIGINT NOT NULL,
    created_at  BIGINT NOT NULL,
    -- NULL once the server has given up.
    due_at      BIGINT,
    -- Why the latest attempt failed.
    failure     TEXT
);
CREATE INDEX backchannel_logouts_by_client ON backchannel_logouts (client_id, attempts, due_at);
CREATE INDEX backchannel_logouts_by_due ON backchannel_logouts (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX backchannel_logouts_by_age ON backchannel_logouts (created_at);
