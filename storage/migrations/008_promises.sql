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

ALTER TABLE accounts ADD COLUMN closed INTEGER NOT NULL DEFAULT 0;
UPDATE accounts SET closed = 1 WHERE platform = 'browser';

CREATE TABLE subscriptions (
    id TEXT PRIMARY KEY,
    person_id BIGINT NOT NULL REFERENCES people (id),
    pass_id BIGINT NOT NULL,
    endpoint TEXT NOT NULL,
    p256dh TEXT NOT NULL,
    auth TEXT NOT NULL
);
CREATE INDEX subscriptions_by_person ON subscriptions (person_id);

CREATE TABLE downloads (
    event TEXT PRIMARY KEY,
    body TEXT NOT NULL
);

CREATE TABLE test_pages (
    code TEXT PRIMARY KEY,
    test BIGINT NOT NULL,
    person_id BIGINT NOT NULL REFERENCES people (id),
    route TEXT NOT NULL,
    sent_at TEXT NOT NULL,
    answered_at TEXT
);
CREATE INDEX test_pages_by_test ON test_pages (test);

ALTER TABLE outbox ADD COLUMN silent INTEGER NOT NULL DEFAULT 0;

ALTER TABLE items ADD COLUMN incident_ref TEXT;
UPDATE items SET incident_ref = (
    SELECT MIN(name) FROM item_relations WHERE item_relations.ref = items.ref AND kind = 'incident'
) WHERE ref IN (SELECT ref FROM item_relations WHERE kind = 'incident');
CREATE INDEX items_by_incident ON items (incident_ref) WHERE incident_ref IS NOT NULL;

CREATE TABLE attachments (
    id BIGINT PRIMARY KEY,
    ref TEXT NOT NULL,
    sender TEXT NOT NULL,
    file TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX attachments_by_ref ON attachments (ref);
