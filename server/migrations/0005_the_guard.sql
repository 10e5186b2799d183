-- NULL unless the app was told an address.
ALTER TABLE logins ADD COLUMN address_hash TEXT;
-- Of the finalize token of a claimant that lost the login to the browser at that address.
ALTER TABLE logins ADD COLUMN evicted_hash TEXT;
CREATE UNIQUE INDEX logins_by_address ON logins (address_hash) WHERE address_hash IS NOT NULL;
CREATE INDEX logins_by_evicted ON logins (evicted_hash) WHERE evicted_hash IS NOT NULL;
-- Every logout looks for the logins that its session started.
CREATE INDEX logins_by_account ON logins (account_id);

-- Known browsers. One that several accounts know has a row for each, with the same token.
CREATE TABLE browsers (
    id            TEXT PRIMARY KEY,
    token_hash    TEXT NOT NULL,
    account_id    TEXT NOT NULL,
    label         TEXT NOT NULL,
    -- The credential and enrolled app of the login that made it known, where it had them.
    credential_id TEXT,
    app_id        TEXT,
    -- The hash of its latest session's token.
    session_id    TEXT,
    created_at    BIGINT NOT NULL
);
CREATE INDEX browsers_by_token ON browsers (token_hash);
CREATE INDEX browsers_by_account ON browsers (account_id);
CREATE INDEX browsers_by_age ON browsers (created_at);

-- Accounts for which being on the app's network is not enough.
CREATE TABLE near_ignored (
    account_id TEXT PRIMARY KEY
);
