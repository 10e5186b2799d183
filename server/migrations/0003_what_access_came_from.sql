-- The credential whose session added this one.
ALTER TABLE credentials ADD COLUMN added_by TEXT;
-- Until then it cannot touch older credentials. NULL once it is confirmed, or if it never needed to be.
ALTER TABLE credentials ADD COLUMN probation_until BIGINT;
-- NULL for an app that a service enrolled, or an earlier release.
ALTER TABLE apps ADD COLUMN credential_id TEXT;
ALTER TABLE codes ADD COLUMN made_at BIGINT;

-- The latest revocation of each account and credential that has had one. No row is ever deleted.
CREATE TABLE revocations (
    -- A hash of the id, which may say who the person was.
    subject TEXT PRIMARY KEY,
    -- NULL for an account.
    method  TEXT,
    -- They rise in the order of their commits. A check that began at a lower one counts for nothing.
    number  BIGINT NOT NULL,
    -- 1 for an account that is deleted.
    deleted BIGINT NOT NULL
);
CREATE INDEX revocations_by_number ON revocations (number);
CREATE INDEX accounts_disabled ON accounts (id) WHERE disabled_at IS NOT NULL;
