-- The upstream provider's sessions through which people logged in here, for a logout token that has only a `sid`.
CREATE TABLE upstream_sessions (
    -- The hash of the issuer and the `sid`.
    id         TEXT NOT NULL,
    account_id TEXT NOT NULL,
    -- The latest login through that session.
    used_at    BIGINT NOT NULL,
    PRIMARY KEY (id, account_id)
);
CREATE INDEX upstream_sessions_by_use ON upstream_sessions (used_at);

-- Set if the subject is a person or a session at the upstream provider: when the last login that the row can void is over.
ALTER TABLE revocations ADD COLUMN expires_at BIGINT;
CREATE INDEX revocations_by_expiry ON revocations (expires_at) WHERE expires_at IS NOT NULL;
