-- The hash of the cookie whose grants this session has taken over. Until the session is first used,
-- its browser may have only that one.
ALTER TABLE sessions ADD COLUMN replaces TEXT;
CREATE INDEX sessions_by_replaced ON sessions (replaces) WHERE replaces IS NOT NULL;
