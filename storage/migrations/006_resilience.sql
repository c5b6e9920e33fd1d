CREATE TABLE pursuits (
    card TEXT NOT NULL,
    person_id BIGINT NOT NULL REFERENCES people (id),
    routes_tried INTEGER NOT NULL,
    tried_at TEXT NOT NULL,
    PRIMARY KEY (card, person_id)
);

CREATE INDEX seen_events_by_time ON seen_events (at);
CREATE INDEX transcripts_by_time ON transcripts (at);
CREATE INDEX items_by_end ON items (handled_at) WHERE state = 'resolved';
CREATE INDEX items_by_need ON items ((state <> 'escalated'), (urgency IS NULL), logged_at, id, desk)
    WHERE state <> 'resolved';
