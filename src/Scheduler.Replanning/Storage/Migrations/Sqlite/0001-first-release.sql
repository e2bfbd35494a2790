-- Times are milliseconds since 1970 in UTC. Documents are JSON.

CREATE TABLE facts (
    name TEXT PRIMARY KEY
);

CREATE TABLE networks (
    network TEXT PRIMARY KEY,
    file TEXT NOT NULL,
    registered_at BIGINT NOT NULL,
    version BIGINT NOT NULL DEFAULT 0,
    definition TEXT,
    state TEXT,
    notes TEXT,
    refusal TEXT,
    next_period INTEGER,
    next_sequence BIGINT NOT NULL DEFAULT 1,
    plan_period INTEGER,
    plan_revision INTEGER,
    committed_at BIGINT,
    forecast_at BIGINT,
    gap DOUBLE PRECISION,
    violations INTEGER NOT NULL DEFAULT 0,
    degraded_plans BIGINT NOT NULL DEFAULT 0,
    missed_periods BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE inputs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    network TEXT NOT NULL,
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    body TEXT NOT NULL,
    traceparent TEXT,
    received_at BIGINT NOT NULL,
    used_at BIGINT,
    UNIQUE (network, kind, id)
);
CREATE INDEX inputs_pending ON inputs (network, kind, number) WHERE used_at IS NULL;
CREATE INDEX inputs_used ON inputs (used_at) WHERE used_at IS NOT NULL;

CREATE TABLE cycles (
    network TEXT NOT NULL,
    period INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    committed_at BIGINT NOT NULL,
    source TEXT NOT NULL,
    options TEXT,
    scenario TEXT,
    warm_start TEXT,
    plan TEXT,
    PRIMARY KEY (network, period, revision)
);
CREATE INDEX cycles_committed ON cycles (committed_at);

CREATE TABLE events (
    network TEXT NOT NULL,
    sequence BIGINT NOT NULL,
    id TEXT NOT NULL,
    type TEXT NOT NULL,
    period INTEGER NOT NULL,
    queued_at BIGINT NOT NULL,
    sent_at BIGINT,
    traceparent TEXT,
    body TEXT NOT NULL,
    PRIMARY KEY (network, sequence)
);
CREATE INDEX events_unsent ON events (network, sequence) WHERE sent_at IS NULL;
CREATE INDEX events_sent ON events (sent_at) WHERE sent_at IS NOT NULL;

CREATE TABLE holds (
    network TEXT PRIMARY KEY,
    version BIGINT NOT NULL,
    period INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    held_at BIGINT NOT NULL,
    rejected_at BIGINT,
    reasons TEXT NOT NULL,
    pending TEXT NOT NULL
);

CREATE TABLE wakeups (
    network TEXT PRIMARY KEY,
    taken INTEGER NOT NULL DEFAULT 0
);
