CREATE TABLE plans (
    id BIGINT PRIMARY KEY,
    text TEXT NOT NULL,
    at TEXT NOT NULL,
    actor_id BIGINT,
    taken_from TEXT,
    undoes BIGINT
);

CREATE TABLE coming_rotations (
    post TEXT PRIMARY KEY,
    person_ids TEXT NOT NULL,
    since TEXT NOT NULL
);

ALTER TABLE overrides ADD COLUMN is_planned INTEGER NOT NULL DEFAULT 0;
ALTER TABLE overrides ADD COLUMN is_own INTEGER NOT NULL DEFAULT 0;
