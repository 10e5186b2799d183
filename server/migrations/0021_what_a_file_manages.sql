-- 1 for an application that a set-up file lists, or listed and has not pruned.
ALTER TABLE clients ADD COLUMN managed BIGINT;
-- The key of the name under which a set-up file lists the account. A rename does not change it.
ALTER TABLE accounts ADD COLUMN managed_as TEXT;
CREATE INDEX managed_accounts ON accounts (managed_as) WHERE managed_as IS NOT NULL;
