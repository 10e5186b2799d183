-- With commas between. NULL is none.
ALTER TABLE accounts ADD COLUMN group_names TEXT;
-- Those of the account that an invitation makes.
ALTER TABLE codes ADD COLUMN group_names TEXT;
