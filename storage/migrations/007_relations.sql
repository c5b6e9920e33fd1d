ALTER TABLE items ADD COLUMN relations TEXT NOT NULL DEFAULT '[]';
ALTER TABLE roll_calls ADD COLUMN topic TEXT;

CREATE TABLE item_relations (
    ref TEXT NOT NULL REFERENCES items (ref) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (ref, kind, name)
);
CREATE INDEX item_relations_by_name ON item_relations (kind, name);
