CREATE TABLE item_grams (
    id BIGINT PRIMARY KEY REFERENCES items (id) ON DELETE CASCADE,
    grams TEXT NOT NULL
);

CREATE TABLE errands (
    id BIGINT PRIMARY KEY,
    event TEXT NOT NULL
);

CREATE INDEX outbox_cards_by_person ON outbox (person_id, card) WHERE card IS NOT NULL;
CREATE INDEX transcripts_by_change ON transcripts (revision);
