CREATE TABLE rotations (post TEXT PRIMARY KEY, person_ids TEXT NOT NULL, since TEXT NOT NULL);

CREATE TABLE overrides (
    id BIGINT PRIMARY KEY,
    post TEXT NOT NULL,
    person_id BIGINT REFERENCES people (id),
    starts_at TEXT NOT NULL,
    ends_at TEXT NOT NULL
);
CREATE INDEX overrides_by_post ON overrides (post, ends_at);

CREATE TABLE returns (
    id BIGINT PRIMARY KEY,
    form TEXT NOT NULL,
    body TEXT NOT NULL,
    author_id BIGINT REFERENCES people (id),
    at TEXT NOT NULL,
    answers TEXT NOT NULL
);
CREATE INDEX returns_by_form ON returns (form, body, id);

CREATE TABLE rounds (form TEXT PRIMARY KEY, counts_from TEXT NOT NULL, due_at TEXT NOT NULL);

CREATE TABLE lessons (
    ref TEXT PRIMARY KEY,
    text TEXT NOT NULL,
    author_id BIGINT REFERENCES people (id),
    at TEXT NOT NULL,
    forum TEXT,
    raised_at TEXT,
    work_ref TEXT,
    closed INTEGER NOT NULL
);
