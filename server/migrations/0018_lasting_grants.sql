-- A lasting grant outlives the session that gave it, so it belongs to a copy of that session, whose
-- token nobody has. For such a copy: the session that gave the grant, or that session's replacement.
ALTER TABLE sessions ADD COLUMN given_by TEXT;
CREATE INDEX sessions_by_giver ON sessions (given_by) WHERE given_by IS NOT NULL;
-- 1 for a lasting grant.
ALTER TABLE grants ADD COLUMN lasting BIGINT;
-- For a device: what the account page calls it.
ALTER TABLE grants ADD COLUMN label TEXT;

-- Lasting grants have timeouts of their own, and the purge must not walk past them to find others.
DROP INDEX sessions_by_age;
CREATE INDEX sessions_by_age ON sessions (created_at) WHERE given_by IS NULL;
DROP INDEX grants_by_age;
CREATE INDEX grants_by_age ON grants (logged_in_at) WHERE lasting IS NULL;
DROP INDEX grants_by_use;
CREATE INDEX grants_by_use ON grants (used_at) WHERE host IS NULL AND lasting IS NULL;
CREATE INDEX lasting_grants_by_age ON grants (created_at) WHERE lasting = 1;
CREATE INDEX lasting_grants_by_use ON grants (used_at) WHERE lasting = 1;
