-- Times are ISO 8601 text in UTC, of one length, so that they sort. Flags are 0 or 1.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE counters (name TEXT PRIMARY KEY, value BIGINT NOT NULL);

CREATE TABLE journal (
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    actor_id BIGINT,
    action TEXT NOT NULL,
    ref TEXT NOT NULL,
    detail TEXT NOT NULL,
    words TEXT NOT NULL
);
CREATE INDEX journal_by_time ON journal (at);
CREATE INDEX journal_by_ref ON journal (ref, id);

CREATE TABLE seen_events (
    platform TEXT NOT NULL,
    event_key TEXT NOT NULL,
    at TEXT NOT NULL,
    PRIMARY KEY (platform, event_key)
);

CREATE TABLE failed_inputs (
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    input TEXT NOT NULL,
    error TEXT NOT NULL
);

CREATE TABLE people (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    language TEXT NOT NULL,
    roles TEXT NOT NULL,
    member_of TEXT NOT NULL,
    contact TEXT NOT NULL DEFAULT '{}',
    first_deputy_id BIGINT REFERENCES people (id),
    second_deputy_id BIGINT REFERENCES people (id),
    removed_at TEXT
);

-- A person's roles and groups again, so that finding a team does not read everyone.
CREATE TABLE memberships (
    name TEXT NOT NULL,
    person_id BIGINT NOT NULL REFERENCES people (id),
    PRIMARY KEY (name, person_id)
);
CREATE INDEX memberships_by_person ON memberships (person_id);

CREATE TABLE accounts (
    platform TEXT NOT NULL,
    user_id TEXT NOT NULL,
    person_id BIGINT NOT NULL REFERENCES people (id),
    unreachable INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (platform, user_id),
    UNIQUE (person_id, platform)
);

CREATE TABLE invitations (
    id INTEGER PRIMARY KEY,
    code_hash TEXT NOT NULL UNIQUE,
    roles TEXT NOT NULL,
    member_of TEXT NOT NULL,
    person_id BIGINT REFERENCES people (id),
    issuer_id BIGINT REFERENCES people (id),
    uses_left INTEGER NOT NULL,
    expires_at TEXT NOT NULL
);

CREATE TABLE knocks (
    platform TEXT NOT NULL,
    user_id TEXT NOT NULL,
    kind TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX knocks_by_user ON knocks (platform, user_id, kind, at);

CREATE TABLE bindings (
    room TEXT NOT NULL,
    platform TEXT NOT NULL,
    chat TEXT NOT NULL,
    thread TEXT NOT NULL,
    language TEXT NOT NULL,
    broken INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (room, platform)
);

CREATE TABLE outbox (
    id INTEGER PRIMARY KEY,
    post_id TEXT NOT NULL,
    platform TEXT NOT NULL,
    chat TEXT NOT NULL,
    thread TEXT NOT NULL,
    shared INTEGER NOT NULL,
    language TEXT NOT NULL,
    person_id BIGINT,
    room TEXT,
    kind TEXT NOT NULL,
    priority INTEGER NOT NULL,
    card TEXT,
    ref TEXT,
    body TEXT NOT NULL,
    can_bundle INTEGER NOT NULL,
    bundle_id BIGINT,
    revision INTEGER NOT NULL DEFAULT 0,
    pages TEXT,
    state TEXT NOT NULL DEFAULT 'queued',
    error TEXT,
    created_at TEXT NOT NULL,
    expires_at TEXT,
    UNIQUE (post_id, platform, chat, thread)
);
CREATE INDEX outbox_queue ON outbox (platform, priority, id) WHERE state = 'queued';
CREATE INDEX outbox_queue_by_chat ON outbox (platform, chat, priority, id) WHERE state = 'queued';
CREATE INDEX outbox_by_card ON outbox (card) WHERE card IS NOT NULL;
CREATE INDEX outbox_by_ref ON outbox (ref) WHERE ref IS NOT NULL;
CREATE INDEX outbox_by_bundle ON outbox (bundle_id) WHERE bundle_id IS NOT NULL;
CREATE INDEX outbox_by_chat ON outbox (platform, chat, id);

CREATE TABLE deadlines (
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    due_at TEXT NOT NULL,
    PRIMARY KEY (kind, subject)
);
CREATE INDEX deadlines_by_time ON deadlines (due_at, kind, LENGTH(subject), subject);

CREATE TABLE drafts (
    id BIGINT PRIMARY KEY,
    person_id BIGINT NOT NULL REFERENCES people (id),
    position BIGINT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX drafts_by_person ON drafts (person_id, position);

CREATE TABLE remarks (
    id BIGINT PRIMARY KEY,
    person_id BIGINT NOT NULL REFERENCES people (id),
    at TEXT NOT NULL,
    body TEXT NOT NULL
);

CREATE TABLE items (
    id INTEGER PRIMARY KEY,
    ref TEXT NOT NULL UNIQUE,
    desk TEXT NOT NULL,
    text TEXT NOT NULL,
    brief TEXT,
    about TEXT,
    state TEXT NOT NULL,
    urgency TEXT,
    reporter_id BIGINT REFERENCES people (id),
    owner_id BIGINT REFERENCES people (id),
    logged_at TEXT NOT NULL,
    due_at TEXT NOT NULL,
    escalated_at TEXT,
    pages_sent INTEGER NOT NULL,
    handler_id BIGINT REFERENCES people (id),
    handled_at TEXT,
    note TEXT NOT NULL
);
CREATE INDEX items_unresolved ON items (id) WHERE state <> 'resolved';
CREATE INDEX items_by_subject ON items (about) WHERE about IS NOT NULL;

CREATE TABLE news (
    ref TEXT PRIMARY KEY,
    report TEXT NOT NULL,
    reporter_id BIGINT REFERENCES people (id),
    received_at TEXT NOT NULL,
    verdict TEXT,
    judge_id BIGINT REFERENCES people (id),
    judged_at TEXT,
    confirmed_by TEXT,
    incident_ref TEXT
);

CREATE TABLE incidents (
    id INTEGER PRIMARY KEY,
    ref TEXT NOT NULL UNIQUE,
    ended_at TEXT,
    body TEXT NOT NULL
);

CREATE TABLE assessments (
    incident_ref TEXT NOT NULL REFERENCES incidents (ref),
    number INTEGER NOT NULL,
    site TEXT NOT NULL,
    assessor_id BIGINT NOT NULL REFERENCES people (id),
    started_at TEXT NOT NULL,
    sent_at TEXT NOT NULL,
    findings TEXT NOT NULL,
    answers TEXT NOT NULL,
    PRIMARY KEY (incident_ref, number)
);

CREATE TABLE meetings (
    id BIGINT PRIMARY KEY,
    forum TEXT NOT NULL,
    slot TEXT,
    starts_at TEXT NOT NULL,
    skipped INTEGER NOT NULL,
    changed INTEGER NOT NULL,
    reminded INTEGER NOT NULL,
    guests TEXT NOT NULL,
    UNIQUE (forum, slot)
);
CREATE INDEX meetings_by_time ON meetings (starts_at);

CREATE TABLE roll_calls (
    subject TEXT PRIMARY KEY,
    message TEXT NOT NULL,
    replies TEXT NOT NULL,
    heading TEXT NOT NULL,
    tally_kind TEXT NOT NULL,
    watcher_ids TEXT NOT NULL,
    chased INTEGER NOT NULL,
    reminder TEXT,
    superseded INTEGER NOT NULL
);

CREATE TABLE roll_call_entries (
    subject TEXT NOT NULL REFERENCES roll_calls (subject),
    person_id BIGINT NOT NULL REFERENCES people (id),
    asked_at TEXT NOT NULL,
    chase INTEGER NOT NULL,
    deputy_ids TEXT NOT NULL,
    reply TEXT,
    replied_by BIGINT REFERENCES people (id),
    replied_at TEXT,
    PRIMARY KEY (subject, person_id)
);

CREATE TABLE checklist_marks (
    subject TEXT NOT NULL,
    number INTEGER NOT NULL,
    status TEXT NOT NULL,
    owner_id BIGINT REFERENCES people (id),
    marked_by BIGINT REFERENCES people (id),
    marked_at TEXT,
    PRIMARY KEY (subject, number)
);

CREATE TABLE reports (
    ref TEXT PRIMARY KEY,
    subject TEXT NOT NULL,
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    paper TEXT NOT NULL,
    facts TEXT NOT NULL,
    level INTEGER,
    final INTEGER NOT NULL,
    wording TEXT NOT NULL,
    asked_by TEXT NOT NULL,
    approver_id BIGINT REFERENCES people (id),
    approved_at TEXT,
    UNIQUE (subject, kind, number)
);

CREATE TABLE report_files (
    ref TEXT NOT NULL REFERENCES reports (ref),
    language TEXT NOT NULL,
    html TEXT NOT NULL,
    PRIMARY KEY (ref, language)
);

CREATE TABLE contributions (
    id BIGINT PRIMARY KEY,
    incident_ref TEXT NOT NULL REFERENCES incidents (ref),
    is_need INTEGER NOT NULL,
    text TEXT NOT NULL,
    desk TEXT,
    author_id BIGINT NOT NULL REFERENCES people (id),
    at TEXT NOT NULL,
    met INTEGER NOT NULL,
    reported_in TEXT
);
CREATE INDEX contributions_by_incident ON contributions (incident_ref, id);
