-- 1 for an administrator.
ALTER TABLE accounts ADD COLUMN admin BIGINT;
CREATE INDEX accounts_admin ON accounts (id) WHERE admin = 1;
-- 1 if the account that an invitation makes is one.
ALTER TABLE codes ADD COLUMN admin BIGINT;
-- The administrator whose invitation it is, and with whose rights it ends.
ALTER TABLE codes ADD COLUMN invited_by TEXT;

-- Who made the change: an administrator's id and name at the time, or an empty id for the operator.
-- NULL for what an account does itself. An event that is about no account has an empty account_id.
ALTER TABLE events ADD COLUMN actor_id TEXT;
ALTER TABLE events ADD COLUMN actor_name TEXT;
CREATE INDEX events_by_actors ON events (happened_at) WHERE actor_id IS NOT NULL;
