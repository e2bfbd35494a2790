-- What people and programs have asked for. seen_at moves on while an action runs, so one whose process died is known.
-- The document is a what-if's answer, or the messages of an upload.
CREATE TABLE actions (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    network TEXT NOT NULL,
    actor TEXT NOT NULL,
    action TEXT NOT NULL,
    detail TEXT NOT NULL,
    begun_at BIGINT NOT NULL,
    seen_at BIGINT NOT NULL,
    state TEXT NOT NULL,
    progress DOUBLE PRECISION,
    outcome TEXT,
    document TEXT
);
CREATE INDEX actions_seen ON actions (network, seen_at);

-- The keys that protect the dashboard's cookies and forms, which all replicas share.
CREATE TABLE web_keys (
    generation INTEGER PRIMARY KEY,
    xml TEXT NOT NULL
);

CREATE INDEX events_id ON events (network, id);
