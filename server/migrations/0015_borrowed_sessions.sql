-- 1 for a borrowed session, which the purge ends sooner than others. Its terms are in details.
ALTER TABLE sessions ADD COLUMN borrowed BIGINT;
CREATE INDEX sessions_borrowed ON sessions (created_at) WHERE borrowed = 1;
