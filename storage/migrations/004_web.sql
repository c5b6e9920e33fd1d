CREATE TABLE passes (
    id BIGINT PRIMARY KEY,
    code_hash TEXT NOT NULL UNIQUE,
    grants TEXT NOT NULL,
    name TEXT NOT NULL,
    person_id BIGINT REFERENCES people (id),
    expires_at TEXT
);
CREATE INDEX passes_by_person ON passes (person_id);

CREATE TABLE api_receipts (
    pass_id BIGINT NOT NULL,
    idempotency_key TEXT NOT NULL,
    request_digest TEXT NOT NULL,
    answer TEXT NOT NULL,
    at TEXT NOT NULL,
    PRIMARY KEY (pass_id, idempotency_key)
);

CREATE TABLE transcripts (
    id TEXT PRIMARY KEY,
    chat TEXT NOT NULL,
    position BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    at TEXT NOT NULL,
    author_id BIGINT REFERENCES people (id),
    author TEXT NOT NULL,
    content TEXT NOT NULL
);
CREATE INDEX transcripts_by_position ON transcripts (chat, position);
CREATE INDEX transcripts_by_revision ON transcripts (chat, revision);

CREATE TABLE chat_files (
    id TEXT PRIMARY KEY,
    chat TEXT NOT NULL,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    at TEXT NOT NULL
);

CREATE INDEX items_by_due_time ON items (due_at, id, state) WHERE state <> 'resolved';
CREATE INDEX items_paging ON items (id) WHERE state = 'escalated';
