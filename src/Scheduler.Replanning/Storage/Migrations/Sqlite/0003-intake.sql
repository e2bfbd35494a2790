-- A source is an exchange, the inbox or the broker. Reasons and causes are JSON strings.

CREATE TABLE rejects (
    source TEXT PRIMARY KEY,
    total BIGINT NOT NULL,
    last_at BIGINT NOT NULL,
    reason TEXT NOT NULL
);

CREATE TABLE holdups (
    source TEXT PRIMARY KEY,
    since BIGINT NOT NULL,
    cause TEXT NOT NULL,
    seen_at BIGINT NOT NULL
);
