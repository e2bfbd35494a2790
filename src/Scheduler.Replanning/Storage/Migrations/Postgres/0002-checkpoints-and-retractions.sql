-- A rewind raises the epoch. published_until is set while consumers have events that the store lacks.
ALTER TABLE networks ADD COLUMN epoch INTEGER NOT NULL DEFAULT 0;
ALTER TABLE networks ADD COLUMN published_until BIGINT;
ALTER TABLE networks ADD COLUMN lineage TEXT;
ALTER TABLE networks ADD COLUMN concerns TEXT;

-- The id of the first plan that has been held since one was last committed or rejected.
ALTER TABLE networks ADD COLUMN first_hold TEXT;

-- used_version is the version of the network that its commit was made from.
ALTER TABLE inputs ADD COLUMN used_version BIGINT;
ALTER TABLE inputs ADD COLUMN retracted_at BIGINT;

-- A message that was set aside with a rejected plan looked like a used one. Only a used one shares its time with a cycle.
UPDATE inputs SET retracted_at = used_at
WHERE used_at IS NOT NULL AND kind <> 'disruption'
    AND NOT EXISTS (SELECT 1 FROM cycles c WHERE c.network = inputs.network AND c.committed_at = inputs.used_at);

-- 1 for an event of a period that a rewind has opened again.
ALTER TABLE events ADD COLUMN undone INTEGER NOT NULL DEFAULT 0;

-- A network as it stood before a commit closed a period. before_gap is 1 where a plan was followed by a missed period.
CREATE TABLE checkpoints (
    network TEXT NOT NULL,
    version BIGINT NOT NULL,
    before_gap INTEGER NOT NULL,
    definition TEXT,
    state TEXT,
    notes TEXT,
    next_period INTEGER,
    next_sequence BIGINT NOT NULL,
    plan_period INTEGER,
    plan_revision INTEGER,
    committed_at BIGINT,
    PRIMARY KEY (network, version)
);
