ALTER TABLE deadlines ADD COLUMN failures BIGINT NOT NULL DEFAULT 0;
ALTER TABLE reports ADD COLUMN basis TEXT NOT NULL DEFAULT '';

CREATE INDEX items_unresolved_by_ref ON items (ref) WHERE state <> 'resolved';
CREATE INDEX items_held ON items (handler_id) WHERE state = 'acknowledged';
CREATE INDEX items_owned ON items (owner_id) WHERE state <> 'resolved' AND owner_id IS NOT NULL;
CREATE INDEX deadlines_failing ON deadlines (failures) WHERE failures > 0;

CREATE TABLE acted_on (
    message TEXT PRIMARY KEY,
    ref TEXT NOT NULL,
    body TEXT NOT NULL,
    at TEXT NOT NULL
);
