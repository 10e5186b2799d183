-- The hosts behind forward auth. By name and not by origin, since all ports of a host share its cookies.
CREATE TABLE hosts (
    name      TEXT PRIMARY KEY,
    client_id TEXT NOT NULL REFERENCES clients (id) ON DELETE CASCADE
);
-- For a grant that is a host's cookie. NULL for one of OpenID Connect.
ALTER TABLE grants ADD COLUMN host TEXT;
