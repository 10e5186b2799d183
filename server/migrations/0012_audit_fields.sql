-- JSON: the event's kind and its fields. NULL for an event that an earlier release stored.
ALTER TABLE events ADD COLUMN fields TEXT;
-- The account's name when the event happened.
ALTER TABLE events ADD COLUMN account_name TEXT;
-- That name as accounts.look_key has it, so that a search finds a former name. Only for an event with an actor.
ALTER TABLE events ADD COLUMN account_look TEXT;

-- The audit events of commands, until a server has written them to its log.
CREATE TABLE log_lines (
    queued_at       BIGINT NOT NULL,
    -- The order within one transaction.
    sequence_number BIGINT NOT NULL,
    -- JSON: the line's fields.
    line            TEXT NOT NULL
);
