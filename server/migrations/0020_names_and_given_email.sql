-- What applications call the person. The account's name stays the user name.
ALTER TABLE accounts ADD COLUMN display_name TEXT;
ALTER TABLE accounts ADD COLUMN given_name TEXT;
ALTER TABLE accounts ADD COLUMN family_name TEXT;
-- 1 while the email address is only the operator's word. Such an address recovers nothing.
ALTER TABLE accounts ADD COLUMN email_unconfirmed BIGINT;
-- What an invitation gives a new account. The column `email` is for mailed links.
ALTER TABLE codes ADD COLUMN given_email TEXT;
ALTER TABLE codes ADD COLUMN display_name TEXT;
