-- The upstream provider's sessions through which people logged in here, for a logout token that has only a `sid`.
CREATE TABLE upstream_sessions (
    -- The hash of the issuer and the `sid`.
    id         TEXT PRIMARY KEY,
    account_id TEXT NOT NULL,
    -- The latest login through that session.
    used_at    BIGINT NOT NULL
);
CREATE INDEX upstream_sessions_by_use ON upstream_sessions (used_at);
