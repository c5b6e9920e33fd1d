CREATE TABLE callouts (id INTEGER PRIMARY KEY, ref TEXT NOT NULL UNIQUE, body TEXT NOT NULL);

CREATE TABLE sites (name TEXT PRIMARY KEY, body TEXT NOT NULL);

CREATE TABLE units (
    id TEXT PRIMARY KEY,
    site TEXT NOT NULL REFERENCES sites (name),
    service TEXT NOT NULL,
    installation INTEGER NOT NULL,
    key_hash TEXT UNIQUE,
    heard_at TEXT,
    silent_from TEXT,
    test_from TEXT,
    test_until TEXT,
    tested_at TEXT
);

CREATE TABLE alarms (ref TEXT PRIMARY KEY, body TEXT NOT NULL);

ALTER TABLE roll_calls ADD COLUMN phoner_ids TEXT NOT NULL DEFAULT '[]';
ALTER TABLE roll_calls ADD COLUMN chase_minutes INTEGER;
ALTER TABLE roll_call_entries ADD COLUMN place INTEGER NOT NULL DEFAULT 0;
