CREATE TABLE sightings (
    id BIGINT PRIMARY KEY,
    news_ref TEXT REFERENCES news (ref),
    time TEXT NOT NULL,
    seen_at TEXT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX sightings_by_news ON sightings (news_ref) WHERE news_ref IS NOT NULL;
CREATE INDEX sightings_by_time ON sightings (time) WHERE news_ref IS NOT NULL;

CREATE TABLE sighting_keys (
    source TEXT NOT NULL,
    name TEXT NOT NULL,
    sighting_id BIGINT NOT NULL REFERENCES sightings (id) ON DELETE CASCADE,
    PRIMARY KEY (source, name)
);
CREATE INDEX sighting_keys_by_sighting ON sighting_keys (sighting_id);

CREATE TABLE notices (
    id INTEGER PRIMARY KEY,
    identifier TEXT NOT NULL UNIQUE,
    incident_ref TEXT NOT NULL REFERENCES incidents (ref),
    body TEXT NOT NULL
);
CREATE INDEX notices_by_incident ON notices (incident_ref, id);
