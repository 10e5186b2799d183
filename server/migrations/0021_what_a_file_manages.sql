-- 1 for an application that a set-up file lists, or listed and has not pruned.
ALTER TABLE clients ADD COLUMN managed BIGINT;
-- The same for an account.
ALTER TABLE accounts ADD COLUMN managed BIGINT;
CREATE INDEX managed_accounts ON accounts (managed) WHERE managed = 1;
-- The key of the name under which a file last listed the account. A rename or a prune leaves it.
ALTER TABLE accounts ADD COLUMN managed_as TEXT;
