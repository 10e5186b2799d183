-- The name without what cannot be seen. No new account may share it with another, but older ones
-- can, so it is not unique. The program fills it in, and renews name_key with it.
ALTER TABLE accounts ADD COLUMN look_key TEXT;
CREATE INDEX accounts_by_look ON accounts (look_key);
ALTER TABLE codes ADD COLUMN look_key TEXT;
