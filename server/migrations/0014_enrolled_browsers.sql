-- 1 if a same-device passkey login, or an enrolment from the account page, made the browser a remembered one.
ALTER TABLE browsers ADD COLUMN enrolled BIGINT;

-- Accounts that take a cross-device login only from a paired or an enrolled browser.
CREATE TABLE known_browsers_only (
    account_id TEXT PRIMARY KEY
);

-- For a provisional credential: the `acr` of the session that added it.
ALTER TABLE credentials ADD COLUMN acr TEXT;
